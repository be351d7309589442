"""-presolverow: rows that the bounds of their columns settle.

A row that cannot be violated is redundant, and so is a single bound of a range. A row of one
entry is a bound. A row that holds only when each column is at its most helpful bound is forcing.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.undo import Answer, Undo
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.undo import Answer, Undo
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC


class Rows(PresolvePass):
    stage = Stage.QUEUED

    def run(self, workspace: Workspace) -> Outcome:
        row = workspace.next_row()
        while row >= 0:
            if workspace.rows.size(row) != 1 or not workspace.row_to_bounds(row):
                _compare_with_activity(workspace, row)
            row = workspace.next_row()
        return workspace.outcome()


@cython.cfunc
def _compare_with_activity(workspace: Workspace, row: cython.int) -> cython.int:
    lower, upper = workspace.row_lower[row], workspace.row_upper[row]
    over, under = workspace.gap(row, False, True), workspace.gap(row, True, False)
    excess, shortfall = over.high, -under.high
    greatest_at_fault: cython.bint = shortfall > excess
    size: cython.double = workspace.peak[2 * row + greatest_at_fault]
    if workspace.is_clear_violation(row, max(excess, shortfall), size):
        workspace.declare_infeasible()
    elif workspace.rows.size(row) == 0:
        if max(excess, shortfall) <= workspace.tolerance + workspace.rounding_error(row, False):
            workspace.remove_row(row)
    else:
        needs_lower = isfinite(lower) and _can_pass(workspace, row, False)
        needs_upper = isfinite(upper) and _can_pass(workspace, row, True)
        if not (needs_lower or needs_upper):
            workspace.remove_row(row)
        elif _is_forcing(workspace, row, over, False):
            _force(workspace, row, False)
        elif _is_forcing(workspace, row, under, True):
            _force(workspace, row, True)
        elif lower != upper:
            workspace.set_row_bounds(
                row, lower if needs_lower else -INFINITY, upper if needs_upper else INFINITY
            )
    return 0


@cython.cfunc
def _can_pass(workspace: Workspace, row: cython.int, at_upper: cython.bint) -> cython.bint:
    overshoot = workspace.gap(row, at_upper, at_upper).high * (1.0 if at_upper else -1.0)
    return overshoot > _slip(workspace, row, at_upper)


@cython.cfunc
@cython.exceptval(check=False)
def _slip(workspace: Workspace, row: cython.int, greatest: cython.bint) -> cython.double:
    return doubts.slip(workspace.magnitude[2 * row + greatest] + workspace.shifted[row])


@cython.cfunc
def _is_forcing(
    workspace: Workspace, row: cython.int, gap: sums.Sum, at_lower: cython.bint
) -> cython.bint:
    if fabs(gap.high) > _slip(workspace, row, at_lower):
        return False
    room = gap.high if at_lower else -gap.high
    most_room = room if workspace.is_lp else room + gap.doubt
    rows = workspace.rows
    for entry in range(rows.start[row], rows.end[row]):
        column, size = rows.index[entry], fabs(rows.value[entry])
        if workspace.guarded[column] or max(gap.doubt, -room) > workspace.tolerance * size:
            return False
        if not workspace.can_ignore_move(column, most_room / size):
            return False
    return True


@cython.cfunc
def _force(workspace: Workspace, row: cython.int, at_lower: cython.bint) -> cython.int:
    record: ForcingRow = ForcingRow.__new__(ForcingRow)
    record.row, record.line, record.at_lower = row, workspace.save_row(row), at_lower
    workspace.push(record)
    workspace.remove_row(row)
    saved = workspace.saved
    for entry in range(saved.start[record.line], saved.start[record.line + 1]):
        column: cython.int = saved.index[entry]
        rises: cython.bint = (saved.value[entry] > 0.0) == at_lower
        workspace.pin_column(column, workspace.upper[column] if rises else workspace.lower[column])
    return 0


@cython.final
@cython.cclass
class ForcingRow(Undo):
    """The row takes the smallest dual that holds all its columns at their bounds."""

    row: cython.int
    line: cython.int
    at_lower: cython.bint

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        saved = answer.saved
        start, end = saved.start[self.line], saved.start[self.line + 1]
        dual = 0.0
        entering: cython.int = -1
        for entry in range(start, end):
            column: cython.int = saved.index[entry]
            rises: cython.bint = (saved.value[entry] > 0.0) == self.at_lower
            answer.column_status[column] = AT_UPPER if rises else AT_LOWER
            needed = answer.reduced_costs[column] / saved.value[entry]
            if needed > dual if self.at_lower else needed < dual:
                dual, entering = needed, column
        if entering < 0:
            return
        for entry in range(start, end):
            answer.reduced_costs[saved.index[entry]] -= dual * saved.value[entry]
        answer.reduced_costs[entering] = 0.0
        answer.column_status[entering] = BASIC
        answer.duals[self.row] = dual
        answer.row_status[self.row] = AT_LOWER if self.at_lower else AT_UPPER
