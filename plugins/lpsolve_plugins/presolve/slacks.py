"""-presolveslk: a column that stands in one equation only is that equation's slack.

The column goes, its cost passes to the row's other columns, and its bounds become the row's.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isinf

from lpsolve.interfaces.presolve import Outcome, PresolvePass
from lpsolve.parameters import Parameter

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace

KEEPS_DUAL_FEASIBILITY = Parameter(
    "slacks.keeps_dual_feasibility",
    bool,
    False,
    "In an LP, keep a slack whose cost would draw another column towards a bound that it lacks",
)
# The row's tolerance, divided by the slack's coefficient, is the error in the slack.
SMALLEST_PIVOT_SHARE = cython.declare(cython.double, 1e-3)


class Slacks(PresolvePass):
    parameters = (KEEPS_DUAL_FEASIBILITY,)

    def run(self, workspace: Workspace) -> Outcome:
        is_choosy: cython.bint = workspace.is_lp and KEEPS_DUAL_FEASIBILITY.value(workspace.options)
        for row in range(workspace.num_rows):
            if workspace.spend(1):
                break
            if workspace.is_equation(row) and workspace.rows.size(row) > 1:
                column = _best_slack(workspace, row)
                if column < 0 or (is_choosy and _spoils_start(workspace, row, column)):
                    continue
                if workspace.can_substitute(column, row, workspace.row_lower[row]):
                    workspace.substitute(column, row)
                    if isinf(workspace.row_lower[row]) and isinf(workspace.row_upper[row]):
                        workspace.remove_row(row)
        return workspace.outcome()


@cython.cfunc
def _best_slack(workspace: Workspace, row: cython.int) -> cython.int:
    """The cheapest continuous singleton, else an integer one, or -1."""
    rows = workspace.rows
    smallest = SMALLEST_PIVOT_SHARE * rows.largest(row)
    best: cython.int = -1
    whole: cython.int = -1
    lowest_price: cython.double = INFINITY
    for entry in range(rows.start[row], rows.end[row]):
        column, size = rows.index[entry], fabs(rows.value[entry])
        if workspace.columns.size(column) > 1 or workspace.guarded[column] or size < smallest:
            continue
        if workspace.integer[column]:
            whole = column
        elif fabs(workspace.cost[column]) / size < lowest_price:
            best, lowest_price = column, fabs(workspace.cost[column]) / size
    return best if best >= 0 else whole


@cython.cfunc
def _spoils_start(workspace: Workspace, row: cython.int, slack: cython.int) -> cython.bint:
    """Whether passing the cost on would newly draw a column towards a bound that it lacks.

    The dual simplex method then needs a phase 1, which may end far from the optimum.
    """
    rows = workspace.rows
    price = workspace.cost[slack] / rows.value[workspace.find(row, slack)]
    for entry in range(rows.start[row], rows.end[row]):
        column = rows.index[entry]
        before = workspace.cost[column]
        after = before - price * rows.value[entry]
        rises: cython.bint = after < 0.0 <= before and isinf(workspace.upper[column])
        falls: cython.bint = before <= 0.0 < after and isinf(workspace.lower[column])
        if column != slack and (rises or falls):
            return True
    return False
