"""-presolves: turns a row that allows only one of its binary columns into a type 1 SOS.

The search then branches on the set, and the LPs have a row less. A row that also demands one of
its columns stays, beside its set.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage, Workspace
from lpsolve_plugins.presolve.row_arrays import rows_where_all

# On a smaller set, branching on the set is no different from branching on a column.
SMALLEST_SET = 4


class Sos(PresolvePass):
    # The members of a set are closed to all other passes.
    stage = Stage.FINAL

    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        model, rows, _, protected = workspace.snapshot()
        binary = model.integer & (model.column_lower == 0) & (model.column_upper == 1) & ~protected
        matrix = model.matrix
        on_binary = binary[matrix.entry_columns()]
        for sign, most, least in (
            (1.0, model.row_upper, model.row_lower),
            (-1.0, -model.row_lower, -model.row_upper),
        ):
            exclusive = on_binary & (sign * matrix.value == most[matrix.index])
            chosen = rows_where_all(model, exclusive, SMALLEST_SET) & (most > 0)
            for place in np.flatnonzero(chosen).tolist():
                workspace.add_sos1(np.sort(workspace.row(rows[place])[0]).tolist())
                if least[place] <= 0:
                    workspace.remove_row(rows[place])
        return workspace.outcome()
