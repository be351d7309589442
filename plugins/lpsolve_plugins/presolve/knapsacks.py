"""-presolvek: gives a column of its own to a knapsack row that is parallel to the objective.

If the costs of a row's integer columns are a multiple of its coefficients, that part of the
objective is a multiple of the row's activity. A new column takes over the activity, the row's
bounds and the whole cost. Its bounds limit the objective, and it can be branched on.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.presolve import Answer, Outcome, PresolvePass, Stage, Undo, Workspace
from lpsolve.model import Floats, Ints
from lpsolve.native.tolerances import EXACT_WHOLE, NEGLIGIBLE, ROUNDOFF
from lpsolve_plugins.presolve.row_arrays import is_rounding, is_whole, rows_where_all


class Knapsacks(PresolvePass):
    # -presolveslk would take the new column out again.
    stage = Stage.FINAL

    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        model, rows, _, _ = workspace.snapshot()
        matrix = model.matrix
        entry_columns = matrix.entry_columns()
        ratios = model.objective[entry_columns] / matrix.value
        row_ratios = np.zeros(model.num_rows)
        row_ratios[matrix.index] = ratios
        costs = model.objective[entry_columns]
        alike = is_rounding(costs - row_ratios[matrix.index] * matrix.value, costs) & (costs != 0)
        parallel = np.flatnonzero(rows_where_all(model, alike & model.integer[entry_columns], 2))
        sizes = np.bincount(matrix.index, minlength=model.num_rows)
        for place in parallel[np.argsort(-sizes[parallel], kind="stable")].tolist():
            columns, values = workspace.row(rows[place])
            # A longer row may have taken some of these costs already.
            if all(map(workspace.column_cost, columns.tolist())):
                _add_activity(workspace, rows[place], columns, values, row_ratios[place])
        return workspace.outcome()


def _add_activity(
    workspace: Workspace, row: int, columns: Ints, values: Floats, ratio: float
) -> None:
    lower, upper = workspace.row_bounds(row)
    lower = min(max(lower, workspace.min_activity(row)), upper)
    upper = max(min(upper, workspace.max_activity(row)), lower)
    is_integer = is_whole(values).all()
    # A column's bounds get no room for rounding, as a row's do.
    size = max([abs(bound) for bound in (lower, upper) if np.isfinite(bound)], default=0.0)
    size = max(size, np.abs(values).sum())
    if size > (EXACT_WHOLE if is_integer else NEGLIGIBLE / ROUNDOFF):
        return
    activity = workspace.add_column(lower, upper)
    if is_integer:
        workspace.make_integer(activity)
    workspace.set_cost(activity, ratio)
    for column in columns.tolist():
        workspace.set_cost(column, 0.0)
    workspace.set_coefficient(row, activity, -1.0)
    workspace.set_row_bounds(row, 0.0, 0.0)
    workspace.push(AddedActivity(activity, columns, values))


class AddedActivity(Undo):
    def __init__(self, activity: int, columns: Ints, values: Floats) -> None:
        self.activity, self.columns, self.values = activity, columns, values

    def undo(self, answer: Answer) -> None:
        """The original columns kept their values, and the new one is simply dropped."""

    def redo(self, answer: Answer) -> None:
        x = [answer.column(column)[0] for column in self.columns.tolist()]
        answer.set_column(self.activity, float(self.values @ x))
