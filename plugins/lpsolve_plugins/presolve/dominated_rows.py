"""-presolverowd: rows that one other row implies, with the help of the columns' bounds.

Where a short row's columns all stand in a long one,  long = ratio * short + rest,  and the bounds
limit the rest. Either row may then make the other redundant. If the two hold together only with
the rest at an extreme, its columns are fixed there. An LP is spared that last step, since no
optimal basis could be restored from it without pivoting.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, fma, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING

WORK_PER_NONZERO = cython.declare(cython.longlong, 30)
# The ratio multiplies the tolerance of the row that stays.
LARGEST_RATIO = cython.declare(cython.double, 1e3)


class DominatedRows(PresolvePass):
    stage = Stage.COSTLY

    def run(self, workspace: Workspace) -> Outcome:
        budget = workspace.work + WORK_PER_NONZERO * workspace.nonzeros
        pairs: RowPairs = RowPairs(workspace)
        for row in range(workspace.num_rows):
            if workspace.spend(1) or workspace.work > budget:
                break
            if workspace.rows.size(row) > 1:
                pairs.compare_with_longer(row, budget)
        return workspace.outcome()


@cython.final
@cython.cclass
class RowPairs:
    workspace: Workspace
    signature: vector[cython.ulonglong]  # by row: a bit for each column, modulo 64
    dense: vector[cython.double]  # the short row
    members: vector[cython.int]
    candidates: vector[cython.int]

    # The rest of the pair at hand: its least value, and its greatest.
    least: sums.Sum
    greatest: sums.Sum
    allowance: cython.double  # by how much a bound may be missed

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.dense.resize(workspace.num_columns)
        self.signature.resize(workspace.num_rows)
        rows = workspace.rows
        bit: cython.ulonglong = 1
        for row in range(workspace.num_rows):
            for entry in range(rows.start[row], rows.end[row]):
                self.signature[row] |= bit << (rows.index[entry] % 64)

    @cython.cfunc
    def compare_with_longer(self, short: cython.int, budget: cython.longlong) -> cython.int:
        workspace, rows, columns = self.workspace, self.workspace.rows, self.workspace.columns
        anchor: cython.int = rows.index[rows.shortest_crossing(short, columns)]
        self.candidates.clear()
        for entry in range(columns.start[anchor], columns.end[anchor]):
            row: cython.int = columns.index[entry]
            may_hold: cython.bint = (self.signature[short] & ~self.signature[row]) == 0
            if may_hold and row != short and rows.size(row) >= rows.size(short):
                self.candidates.push_back(row)
        workspace.work += columns.size(anchor)
        self.members.clear()
        for entry in range(rows.start[short], rows.end[short]):
            self.members.push_back(rows.index[entry])
            self.dense[rows.index[entry]] = rows.value[entry]
        for row in self.candidates:
            if not workspace.row_alive[short] or workspace.work > budget:
                break
            ratio = workspace.coefficient(row, anchor) / self.dense[anchor]
            is_moderate: cython.bint = 1.0 / LARGEST_RATIO <= fabs(ratio) <= LARGEST_RATIO
            if is_moderate and self.measure_rest(row, ratio):
                self.draw_conclusions(short, row, ratio)
        for column in self.members:
            self.dense[column] = 0.0
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def rest_of(self, entry: cython.int, ratio: cython.double) -> cython.double:
        """An entry of the long row, less its share of the short one."""
        rows = self.workspace.rows
        value = rows.value[entry]
        if self.dense[rows.index[entry]] == 0.0:
            return value
        rest = fma(-ratio, self.dense[rows.index[entry]], value)
        return 0.0 if fabs(rest) <= min(ROUNDING * fabs(value), NEGLIGIBLE) else rest

    @cython.cfunc
    def measure_rest(self, row: cython.int, ratio: cython.double) -> cython.bint:
        """False if the row lacks a column of the short row."""
        workspace, rows = self.workspace, self.workspace.rows
        workspace.work += rows.size(row)
        shared: cython.size_t = 0
        for entry in range(rows.start[row], rows.end[row]):
            shared += self.dense[rows.index[entry]] != 0.0
        if shared < self.members.size():
            return False
        self.least = self.greatest = sums.sum_of(0.0)
        smallest = min(1.0, fabs(ratio))
        for entry in range(rows.start[row], rows.end[row]):
            column, value = rows.index[entry], self.rest_of(entry, ratio)
            smallest = min(smallest, fabs(rows.value[entry]))
            if value == 0.0:
                continue
            smallest = min(smallest, fabs(value))
            share = doubts.product(self.dense[column], sums.sum_of(ratio))
            exact = doubts.difference(doubts.stated(rows.value[entry]), share)
            low = workspace.lower[column] if value > 0.0 else workspace.upper[column]
            high = workspace.upper[column] if value > 0.0 else workspace.lower[column]
            if low != 0.0:
                self.least = doubts.difference(self.least, doubts.product(-low, exact))
            if high != 0.0:
                self.greatest = doubts.difference(self.greatest, doubts.product(-high, exact))
        self.allowance = NEGLIGIBLE * smallest
        return True

    @cython.cfunc
    def draw_conclusions(
        self, short: cython.int, row: cython.int, ratio: cython.double
    ) -> cython.int:
        workspace = self.workspace
        short_lower = doubts.product(ratio, workspace.sides[2 * short + (ratio < 0.0)])
        short_upper = doubts.product(ratio, workspace.sides[2 * short + (ratio > 0.0)])
        lower, upper = workspace.sides[2 * row], workspace.sides[2 * row + 1]
        if self.is_met(_excess(short_upper, self.greatest, upper), 1.0) and (
            self.is_met(_excess(short_lower, self.least, lower), -1.0)
        ):
            workspace.remove_row(row)
            return 0
        if not workspace.is_lp:
            over = _excess(short_lower, self.least, upper)
            under = _excess(short_upper, self.greatest, lower)
            if fabs(over.high) + over.doubt <= self.allowance:
                self.fix_rest(row, ratio, False, fabs(over.high))
            elif fabs(under.high) + under.doubt <= self.allowance:
                self.fix_rest(row, ratio, True, fabs(under.high))
        least, greatest = doubts.product(-1.0, self.greatest), doubts.product(-1.0, self.least)
        if self.is_met(_excess(upper, greatest, short_upper), 1.0) and (
            self.is_met(_excess(lower, least, short_lower), -1.0)
        ):
            workspace.remove_row(short)
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_met(self, excess: sums.Sum, sign: cython.double) -> cython.bint:
        return sign * excess.high + excess.doubt <= self.allowance

    @cython.cfunc
    def fix_rest(
        self, row: cython.int, ratio: cython.double, high: cython.bint, room: cython.double
    ) -> cython.int:
        workspace, rows = self.workspace, self.workspace.rows
        for entry in range(rows.start[row], rows.end[row]):
            column, value = rows.index[entry], self.rest_of(entry, ratio)
            if value == 0.0 or workspace.guarded[column]:
                continue
            if workspace.can_ignore_move(column, room / fabs(value)):
                rises: cython.bint = (value > 0.0) == high
                bound = workspace.upper[column] if rises else workspace.lower[column]
                workspace.set_column_bounds(column, bound, bound)
        return 0


@cython.cfunc
@cython.exceptval(check=False)
def _excess(first: sums.Sum, second: sums.Sum, bound: sums.Sum) -> sums.Sum:
    """first + second - bound. A missing bound is met, even by an infinite sum."""
    if isinf(bound.high):
        return sums.sum_of(-bound.high)
    return doubts.difference(first, doubts.difference(bound, second))
