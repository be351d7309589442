"""-presolvefd: columns whose dual constraint has terms of only one sign.

If neither a row nor the cost objects to a column falling, it goes to its lower bound. If it has
none and costs nothing, it can satisfy all of its rows, and they go with it. Likewise upwards.
An integer column that only some rows hold up need not exceed the most that they can ask of it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import ceil, fabs, isfinite
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.undo import Answer, Undo
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.undo import Answer, Undo
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC

# A bound beyond this would do the numerics more harm than the search good.
LARGEST_NEW_BOUND = cython.declare(cython.double, 1e6)


class DualFixing(PresolvePass):
    stage = Stage.QUEUED

    def run(self, workspace: Workspace) -> Outcome:
        column = workspace.next_column()
        while column >= 0:
            cost: cython.double = workspace.cost[column]
            if cost != 0.0 and not workspace.guarded[column]:
                _push(workspace, column, cost < 0.0)
            elif not (workspace.guarded[column] or workspace.keep_ties):
                upwards: cython.bint = fabs(workspace.upper[column]) < fabs(workspace.lower[column])
                if not _push(workspace, column, upwards):
                    _push(workspace, column, not upwards)
            column = workspace.next_column()
        return workspace.outcome()


@cython.cfunc
def _push(workspace: Workspace, column: cython.int, upwards: cython.bint) -> cython.bint:
    """Move the column as far as is safe. True if it is settled."""
    columns = workspace.columns
    for entry in range(columns.start[column], columns.end[column]):
        if workspace.locks(columns.index[entry], columns.value[entry], upwards):
            if workspace.integer[column] and not workspace.is_binary(column):
                _drop_useless_values(workspace, column, upwards)
            return False
    bound = workspace.upper[column] if upwards else workspace.lower[column]
    if isfinite(bound):
        workspace.pin_column(column, bound)
        return True
    if workspace.cost[column] == 0.0:
        _remove_with_rows(workspace, column, upwards)
    elif fabs(workspace.cost[column]) > workspace.tolerance:
        workspace.declare_unbounded()
    return not workspace.column_alive[column]


@cython.cfunc
def _drop_useless_values(
    workspace: Workspace, column: cython.int, upwards: cython.bint
) -> cython.int:
    # Mirrored for a column that wants to rise, so that it always wants to fall.
    sign = -1.0 if upwards else 1.0
    lower, upper = workspace.lower[column], workspace.upper[column]
    enough = -upper if upwards else lower
    columns = workspace.columns
    for entry in range(columns.start[column], columns.end[column]):
        row, value = columns.index[entry], columns.value[entry]
        if workspace.locks(row, value, upwards):
            at_upper: cython.bint = sign * value < 0.0
            asked = workspace.solved_for(row, column, value, at_upper, at_upper)
            most = -sums.at_least(asked) if upwards else sums.at_most(asked)
            # No tolerance here: it would take away the value that the row needs.
            allowance = doubts.slip(value * max(1.0, fabs(most))) / fabs(value)
            enough = max(enough, ceil(most - allowance))
            if enough > LARGEST_NEW_BOUND:
                return 0
    if upwards:
        workspace.set_column_bounds(column, max(lower, -enough), upper)
    else:
        workspace.set_column_bounds(column, lower, min(upper, enough))
    return 0


@cython.cfunc
def _remove_with_rows(workspace: Workspace, column: cython.int, upwards: cython.bint) -> cython.int:
    record: FreeingColumn = FreeingColumn.__new__(FreeingColumn)
    record.column, record.upwards, record.integer = column, upwards, workspace.integer[column] != 0
    record.bound = workspace.lower[column] if upwards else workspace.upper[column]
    record.line = workspace.save_column(column)
    workspace.delete_column(column)
    saved = workspace.saved
    for entry in range(saved.start[record.line], saved.start[record.line + 1]):
        row: cython.int = saved.index[entry]
        at_lower: cython.bint = (saved.value[entry] > 0.0) == upwards
        record.sides.push_back(workspace.row_lower[row] if at_lower else workspace.row_upper[row])
        workspace.save_row(row)
        workspace.remove_row(row)
    workspace.push(record)
    return 0


@cython.final
@cython.cclass
class FreeingColumn(Undo):
    """The column goes just far enough for its most demanding row, which leaves the basis."""

    column: cython.int
    line: cython.int  # the column's; those of its rows follow
    upwards: cython.bint
    integer: cython.bint
    bound: cython.double  # the one that it moves away from
    sides: vector[cython.double]

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        saved = answer.saved
        start: cython.int = saved.start[self.line]
        sign = 1.0 if self.upwards else -1.0
        reach = sign * self.bound
        binding: cython.int = -1
        for entry in range(start, saved.start[self.line + 1]):
            side, value = self.sides[entry - start], sign * saved.value[entry]
            shortfall = answer.shortfall(self.line + 1 + entry - start, side)
            needed = shortfall / value
            if self.integer and isfinite(needed):
                allowance = doubts.slip(shortfall) / fabs(value)
                needed = ceil(sums.divide_up(shortfall, value) - allowance)
            if needed > reach:
                reach, binding = needed, entry
        answer.x[self.column] = sign * reach + 0.0 if isfinite(reach) else 0.0
        answer.reduced_costs[self.column] = 0.0
        if binding >= 0:
            at_lower: cython.bint = (saved.value[binding] > 0.0) == self.upwards
            answer.row_status[saved.index[binding]] = AT_LOWER if at_lower else AT_UPPER
            answer.column_status[self.column] = BASIC
        elif isfinite(reach):
            answer.column_status[self.column] = AT_LOWER if self.upwards else AT_UPPER
        else:
            answer.column_status[self.column] = AT_ZERO
