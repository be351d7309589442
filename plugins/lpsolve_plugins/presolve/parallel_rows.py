"""-presolvem: rows that are multiples of each other become one row, with the tighter bounds."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.undo import Answer, Undo
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.undo import Answer, Undo
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC


class ParallelRows(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        leader = cython.declare(vector[cython.int])
        scale = cython.declare(vector[cython.double])
        keeper = cython.declare(vector[cython.int])  # by leader: the row that its group has left
        leader.resize(workspace.num_rows)
        scale.resize(workspace.num_rows)
        workspace.rows.find_parallel(workspace.num_columns, leader.data(), scale.data())
        for row in range(workspace.num_rows):
            keeper.push_back(row)
            if leader[row] < 0 or workspace.spend(1):
                continue
            # The row with the larger coefficients stays, since its tolerance is the stricter.
            kept, merged = keeper[leader[row]], row
            if fabs(scale[merged]) > fabs(scale[kept]):
                kept, merged = merged, kept
            if _merge(workspace, kept, merged, scale[merged] / scale[kept]):
                keeper[leader[row]] = kept
        return workspace.outcome()


@cython.cfunc
def _merge(
    workspace: Workspace, kept: cython.int, merged: cython.int, ratio: cython.double
) -> cython.bint:
    lower = doubts.quotient(workspace.sides[2 * merged + (ratio < 0.0)], ratio)
    upper = doubts.quotient(workspace.sides[2 * merged + (ratio > 0.0)], ratio)
    if fabs(ratio) != 1.0 and not workspace.is_harmless(
        max(doubts.error_in(lower), doubts.error_in(upper))
    ):
        return False
    record: MergedRow = MergedRow.__new__(MergedRow)
    record.kept, record.merged, record.ratio = kept, merged, ratio
    record.gave_lower = lower.high > workspace.row_lower[kept]
    record.gave_upper = upper.high < workspace.row_upper[kept]
    lower = lower if record.gave_lower else workspace.sides[2 * kept]
    upper = upper if record.gave_upper else workspace.sides[2 * kept + 1]
    crossing = lower.high - upper.high
    if crossing > 0.0:
        shifted = max(workspace.shifted[kept], workspace.shifted[merged] / fabs(ratio))
        size = min(fabs(lower.high), fabs(upper.high)) + shifted
        if crossing > doubts.slip(size):
            if workspace.is_clear_violation(kept, crossing * fabs(ratio), size):
                workspace.declare_infeasible()
            return False
        lower = upper = upper if record.gave_lower else lower
    record.is_equation = lower.high == upper.high
    workspace.push(record)
    workspace.remove_row(merged)
    workspace.set_sides(kept, lower, upper)
    return True


@cython.final
@cython.cclass
class MergedRow(Undo):
    """The dual goes to the row whose bound is the one that holds."""

    kept: cython.int
    merged: cython.int
    ratio: cython.double
    gave_lower: cython.bint
    gave_upper: cython.bint
    is_equation: cython.bint

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        if answer.row_status[self.kept] == BASIC:
            return
        at_lower = answer.row_at_lower(self.kept, self.is_equation)
        if self.gave_lower if at_lower else self.gave_upper:
            answer.duals[self.merged] = answer.duals[self.kept] / self.ratio
            answer.row_status[self.merged] = (
                AT_LOWER if at_lower == (self.ratio > 0.0) else AT_UPPER
            )
            answer.duals[self.kept] = 0.0
            answer.row_status[self.kept] = BASIC
        else:
            answer.row_status[self.kept] = AT_LOWER if at_lower else AT_UPPER
