"""-presolvecol: columns that need no solver.

A fixed column is a constant. An empty one goes to the bound that its cost prefers. A continuous
one that costs nothing and stands in a single inequality only widens that row's bounds.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.undo import Answer, Undo, resting_status
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.undo import Answer, Undo, resting_status
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC

# Through a coefficient below this, the row's tolerance would be a large error in the column.
SMALLEST_SLACK = cython.declare(cython.double, 1e-3)
# Beyond this, a slack's bound would swamp the row's own.
LARGEST_SHIFT = cython.declare(cython.double, 1e7)
# Each slack saves its row, which for a long row with many slacks would take quadratic room.
MOST_SAVED = cython.declare(cython.longlong, 20)


class Columns(PresolvePass):
    stage = Stage.QUEUED

    def run(self, workspace: Workspace) -> Outcome:
        column = workspace.next_column()
        while column >= 0:
            if not workspace.guarded[column]:
                _reduce(workspace, column)
            column = workspace.next_column()
        return workspace.outcome()


@cython.cfunc
def _reduce(workspace: Workspace, column: cython.int) -> cython.int:
    lower, upper, cost = workspace.lower[column], workspace.upper[column], workspace.cost[column]
    size = workspace.columns.size(column)
    if lower == upper:
        workspace.pin_column(column, lower)
    elif size == 0 and cost != 0.0:
        best = lower if cost > 0.0 else upper
        if isfinite(best):
            workspace.fix_column(column, best)
        elif fabs(cost) > workspace.tolerance:
            workspace.declare_unbounded()
    elif cost == 0.0 and not workspace.keep_ties:
        if size == 0:
            workspace.fix_column(column, _smaller_bound(lower, upper))
        elif size == 1 and not workspace.integer[column]:
            _absorb_slack(workspace, column)
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _smaller_bound(lower: cython.double, upper: cython.double) -> cython.double:
    bound = lower if fabs(lower) <= fabs(upper) else upper
    return bound if isfinite(bound) else 0.0


@cython.cfunc
def _absorb_slack(workspace: Workspace, column: cython.int) -> cython.int:
    entry: cython.int = workspace.columns.start[column]
    row, value = workspace.columns.index[entry], workspace.columns.value[entry]
    first, second = value * workspace.lower[column], value * workspace.upper[column]
    if workspace.is_equation(row) or fabs(value) < SMALLEST_SLACK:
        return 0
    if workspace.saved.start.back() > MOST_SAVED * (workspace.nonzeros + workspace.changes):
        return 0
    if LARGEST_SHIFT < fabs(first) < INFINITY or LARGEST_SHIFT < fabs(second) < INFINITY:
        return 0
    low = doubts.stated(workspace.lower[column] if value > 0.0 else workspace.upper[column])
    high = doubts.stated(workspace.upper[column] if value > 0.0 else workspace.lower[column])
    lower = doubts.difference(workspace.sides[2 * row], doubts.product(value, high))
    upper = doubts.difference(workspace.sides[2 * row + 1], doubts.product(value, low))
    if not workspace.is_harmless(max(doubts.error_in(lower), doubts.error_in(upper))):
        return 0
    record: AbsorbedSlack = AbsorbedSlack.__new__(AbsorbedSlack)
    record.row, record.column, record.value = row, column, value
    record.lower, record.upper = workspace.lower[column], workspace.upper[column]
    record.row_lower, record.row_upper = workspace.row_lower[row], workspace.row_upper[row]
    workspace.delete_column(column)
    record.line = workspace.save_row(row)
    workspace.push(record)
    workspace.set_sides(row, lower, upper)
    return 0


@cython.final
@cython.cclass
class AbsorbedSlack(Undo):
    """The column rests on a bound if the row allows; if not, it takes the row's basic place."""

    row: cython.int
    column: cython.int
    line: cython.int
    value: cython.double
    lower: cython.double
    upper: cython.double
    row_lower: cython.double
    row_upper: cython.double

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        row, column = self.row, self.column
        answer.reduced_costs[column] = -self.value * answer.duals[row]
        if answer.has_basis and answer.row_status[row] != BASIC:
            rises: cython.bint = (answer.row_status[row] == AT_LOWER) == (self.value > 0.0)
            answer.x[column] = self.upper if rises else self.lower
            answer.column_status[column] = AT_UPPER if rises else AT_LOWER
            return
        least = answer.shortfall(self.line, self.row_lower)
        most = answer.shortfall(self.line, self.row_upper)
        value = _smaller_bound(self.lower, self.upper)
        answer.column_status[column] = resting_status(value, self.lower, self.upper)
        if not least <= self.value * value <= most:
            at_lower: cython.bint = self.value * value < least
            value = (least if at_lower else most) / self.value
            answer.column_status[column] = BASIC
            answer.row_status[row] = AT_LOWER if at_lower else AT_UPPER
        answer.x[column] = max(self.lower, min(value, self.upper))
