"""Marks continuous columns that take whole values once the integer columns do.

Call a row whole for a column if that is its only continuous column, and its coefficient divides
the others and the bounds. One whole equation settles it. So do whole bounds together with rows
that are all whole, since some optimum has the column against one of them.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage, Workspace
from lpsolve.model import Bools, Floats
from lpsolve.native.tolerances import EXACT_WHOLE
from lpsolve_plugins.presolve.row_arrays import count_by_row, is_whole, rows_where_all


class ImpliedIntegers(PresolvePass):
    # An integer column is harder to substitute, so the sweeps get their chance first.
    stage = Stage.COSTLY

    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        model, _, columns, protected = workspace.snapshot()
        if model.integer.all() or not model.integer.any():
            return Outcome.FOUND_NOTHING
        matrix = model.matrix
        entry_columns = matrix.entry_columns()
        continuous = ~model.integer[entry_columns]
        pivots = np.ones(model.num_rows)
        pivots[matrix.index[continuous]] = matrix.value[continuous]
        whole = count_by_row(model, continuous) == 1
        whole &= rows_where_all(model, _divides(pivots[matrix.index], matrix.value), at_least=2)
        whole &= _divides(pivots, model.row_lower) & _divides(pivots, model.row_upper)

        implied = np.zeros(model.num_columns, np.bool_)
        if not workspace.keep_ties:
            implied = is_whole(model.column_lower) & is_whole(model.column_upper)
            implied[entry_columns[~whole[matrix.index]]] = False
        equations = whole & (model.row_lower == model.row_upper)
        implied[entry_columns[equations[matrix.index]]] = True
        for column in columns[implied & ~model.integer & ~protected].tolist():
            workspace.make_integer(column)
        return workspace.outcome()


def _divides(pivots: Floats, values: Floats) -> Bools:
    """A quotient so large that it has no digits after the point only seems whole."""
    ratios = values / pivots
    is_known = (np.abs(ratios) < EXACT_WHOLE) | np.isinf(values) | (np.abs(pivots) == 1)
    divides: Bools = is_whole(ratios) & is_known
    return divides
