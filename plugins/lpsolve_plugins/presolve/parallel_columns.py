"""Columns that are multiples of each other.

If their costs are in the same ratio, one column can stand for their weighted sum. If not, the
dearer one goes to a bound wherever the other has room to make up for it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, fma, isfinite, isinf, rint
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.undo import Answer, Undo, resting_status
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve.native.basis_status import AT_LOWER, AT_ZERO, BASIC
    from lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.undo import Answer, Undo, resting_status
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_ZERO, BASIC
    from cython.cimports.lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING

# Splitting a sum multiplies its error by up to this ratio of the two columns,
LARGEST_RATIO = cython.declare(cython.double, 1e3)
# and loses the digits of a bound of this size.
LARGEST_BOUND = cython.declare(cython.double, 1e7)


class ParallelColumns(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        leader = cython.declare(vector[cython.int])
        scale = cython.declare(vector[cython.double])
        keeper = cython.declare(vector[cython.int])  # by leader: the column to compare with
        leader.resize(workspace.num_columns)
        scale.resize(workspace.num_columns)
        workspace.columns.find_parallel(workspace.num_rows, leader.data(), scale.data())
        for column in range(workspace.num_columns):
            keeper.push_back(column)
            if leader[column] < 0 or not _is_movable(workspace, column) or workspace.spend(1):
                continue
            kept: cython.int = keeper[leader[column]]
            if _is_movable(workspace, kept):
                ratio = scale[column] / scale[kept]
                if not (
                    _fix_if_beaten(workspace, column, kept, ratio)
                    or _fix_if_beaten(workspace, kept, column, 1.0 / ratio)
                ):
                    _merge(workspace, column, kept, ratio)
            if not _is_movable(workspace, kept):
                keeper[leader[column]] = column
        return workspace.outcome()


@cython.cfunc
def _is_movable(workspace: Workspace, column: cython.int) -> cython.bint:
    if workspace.guarded[column] or not workspace.column_alive[column]:
        return False
    return workspace.lower[column] < workspace.upper[column]


@cython.cfunc
def _extra_cost(
    workspace: Workspace, column: cython.int, other: cython.int, ratio: cython.double
) -> cython.double:
    extra = fma(-ratio, workspace.cost[other], workspace.cost[column])
    is_rounding: cython.bint = fabs(extra) <= min(
        ROUNDING * fabs(workspace.cost[column]), NEGLIGIBLE
    )
    return 0.0 if is_rounding else extra


@cython.cfunc
def _fix_if_beaten(
    workspace: Workspace, column: cython.int, other: cython.int, ratio: cython.double
) -> cython.bint:
    """`column` is `ratio` times `other`."""
    extra = _extra_cost(workspace, column, other, ratio)
    if extra == 0.0 and workspace.keep_ties:
        return False
    if workspace.integer[other] and not (workspace.integer[column] and ratio == rint(ratio)):
        return False
    lower, upper = workspace.lower[column], workspace.upper[column]
    room_if_falls = workspace.upper[other] if ratio > 0.0 else workspace.lower[other]
    room_if_rises = workspace.lower[other] if ratio > 0.0 else workspace.upper[other]
    if extra >= 0.0 and isfinite(lower) and isinf(room_if_falls):
        workspace.pin_column(column, lower)
    elif extra <= 0.0 and isfinite(upper) and isinf(room_if_rises):
        workspace.pin_column(column, upper)
    elif extra >= 0.0 and ratio == 1.0 and _exclude_each_other(workspace, column, other):
        workspace.pin_column(column, 0.0)
    return not _is_movable(workspace, column)


@cython.cfunc
def _exclude_each_other(workspace: Workspace, column: cython.int, twin: cython.int) -> cython.bint:
    """Whether two equal columns are binary, and cannot both be one."""
    if not (workspace.is_binary(column) and workspace.is_binary(twin)):
        return False
    columns = workspace.columns
    for entry in range(columns.start[column], columns.end[column]):
        row, value = columns.index[entry], columns.value[entry]
        if value > 0.0:
            violation = workspace.min_activity(row) + 2.0 * value - workspace.row_upper[row]
        else:
            violation = workspace.row_lower[row] - workspace.max_activity(row) - 2.0 * value
        if workspace.is_clear_violation(row, violation, workspace.peak[2 * row + (value < 0.0)]):
            return True
    return False


@cython.cfunc
def _merge(
    workspace: Workspace, merged: cython.int, kept: cython.int, ratio: cython.double
) -> cython.int:
    if workspace.keep_ties or _extra_cost(workspace, merged, kept, ratio) != 0.0:
        return 0
    if workspace.integer[merged] != workspace.integer[kept]:
        return 0
    limit = 1.0 if workspace.integer[kept] else LARGEST_RATIO
    if not 1.0 / limit <= fabs(ratio) <= limit:
        return 0
    record: MergedColumn = MergedColumn.__new__(MergedColumn)
    record.kept, record.merged, record.ratio = kept, merged, ratio
    record.kept_lower, record.kept_upper = workspace.lower[kept], workspace.upper[kept]
    record.merged_lower, record.merged_upper = workspace.lower[merged], workspace.upper[merged]
    first, second = ratio * record.merged_lower, ratio * record.merged_upper
    least = _sum_of_bounds(record.kept_lower, ratio, record.merged_lower, record.merged_upper)
    most = _sum_of_bounds(record.kept_upper, ratio, record.merged_upper, record.merged_lower)
    error = max(doubts.error_in(least), doubts.error_in(most))
    if not workspace.is_harmless(error * workspace.leverage(kept)):
        return 0
    lower, upper = least.high, most.high
    reach = max(_finite_size(first, second), _finite_size(record.kept_lower, record.kept_upper))
    # A free sum may rest at zero, and then both parts must be able to.
    if reach > (0.0 if workspace.is_lp and isinf(lower) and isinf(upper) else LARGEST_BOUND):
        return 0
    workspace.push(record)
    workspace.delete_column(merged)
    workspace.set_column_bounds(kept, lower, upper)
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _sum_of_bounds(
    kept: cython.double, ratio: cython.double, alike: cython.double, opposite: cython.double
) -> sums.Sum:
    part = doubts.product(-ratio, doubts.stated(alike if ratio > 0.0 else opposite))
    return doubts.difference(doubts.stated(kept), part)


@cython.cfunc
@cython.exceptval(check=False)
def _finite_size(first: cython.double, second: cython.double) -> cython.double:
    return max(fabs(first) if isfinite(first) else 0.0, fabs(second) if isfinite(second) else 0.0)


@cython.final
@cython.cclass
class MergedColumn(Undo):
    """Splits the sum so that at most one of the two columns is off its bounds."""

    kept: cython.int
    merged: cython.int
    ratio: cython.double
    kept_lower: cython.double
    kept_upper: cython.double
    merged_lower: cython.double
    merged_upper: cython.double

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        kept, merged = self.kept, self.merged
        status: cython.int = answer.column_status[kept] if answer.has_basis else BASIC
        answer.reduced_costs[merged] = self.ratio * answer.reduced_costs[kept]
        if status == BASIC:
            self.split_basic(answer)
            return
        if status == AT_ZERO:
            answer.x[kept] = answer.x[merged] = 0.0
        else:
            at_lower: cython.bint = (status == AT_LOWER) == (self.ratio > 0.0)
            answer.x[kept] = self.kept_lower if status == AT_LOWER else self.kept_upper
            answer.x[merged] = self.merged_lower if at_lower else self.merged_upper
        self.rest(answer, kept)
        self.rest(answer, merged)

    @cython.cfunc
    def split_basic(self, answer: Answer) -> cython.int:
        total: cython.double = answer.x[self.kept]
        lower, upper = self.merged_lower, self.merged_upper
        part = lower if isfinite(lower) else upper if isfinite(upper) else 0.0
        remainder = total - self.ratio * part
        answer.x[self.merged] = part
        answer.x[self.kept] = max(self.kept_lower, min(remainder, self.kept_upper))
        if answer.x[self.kept] == remainder:
            return self.rest(answer, self.merged)
        answer.x[self.merged] = (total - answer.x[self.kept]) / self.ratio
        answer.column_status[self.merged] = BASIC
        return self.rest(answer, self.kept)

    @cython.cfunc
    def rest(self, answer: Answer, column: cython.int) -> cython.int:
        lower = self.kept_lower if column == self.kept else self.merged_lower
        upper = self.kept_upper if column == self.kept else self.merged_upper
        answer.column_status[column] = resting_status(answer.x[column], lower, upper)
        return 0

    @cython.ccall
    def redo(self, answer: Answer) -> cython.void:
        answer.x[self.kept] += self.ratio * answer.x[self.merged]
