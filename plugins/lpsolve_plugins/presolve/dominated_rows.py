"""-presolverowd: rows that one other row implies, with the help of the columns' bounds.

Where a short row's columns all stand in a long one,  long = ratio * short + rest,  and the bounds
limit the rest. Either row may then make the other redundant. If the two hold together only with
the rest at an extreme, its columns are fixed there. An LP is spared that last step, since no
optimal basis could be restored from it without pivoting.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isfinite
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.editor import cancelling_sum
    from lpsolve.interfaces.presolve.workspace import Workspace
else:
    from cython.cimports.lpsolve.interfaces.presolve.editor import cancelling_sum
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace

WORK_PER_NONZERO = cython.declare(cython.longlong, 30)
# A bound may be missed by this share of the smallest coefficient involved, or of one.
NEGLIGIBLE = cython.declare(cython.double, 1e-9)
ROUNDING = cython.declare(cython.double, 1e-15)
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

    # The rest of the pair at hand.
    least: cython.double
    greatest: cython.double
    allowance: cython.double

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
    def measure_rest(self, row: cython.int, ratio: cython.double) -> cython.bint:
        """False if the row lacks a column of the short row, or if rounding leaves doubt."""
        workspace, rows = self.workspace, self.workspace.rows
        workspace.work += rows.size(row)
        self.least = self.greatest = size = 0.0
        smallest = min(1.0, fabs(ratio))
        shared: cython.size_t = 0
        for entry in range(rows.start[row], rows.end[row]):
            column: cython.int = rows.index[entry]
            shared += self.dense[column] != 0.0
            smallest = min(smallest, fabs(rows.value[entry]))
            value = cancelling_sum(rows.value[entry], -ratio * self.dense[column])
            if value != 0.0:
                first, second = value * workspace.lower[column], value * workspace.upper[column]
                self.least += min(first, second)
                self.greatest += max(first, second)
                size += fabs(first) if isfinite(first) else 0.0
                size += fabs(second) if isfinite(second) else 0.0
                smallest = min(smallest, fabs(value))
        self.allowance = NEGLIGIBLE * smallest
        return shared == self.members.size() and ROUNDING * size <= workspace.tolerance * smallest

    @cython.cfunc
    def draw_conclusions(
        self, short: cython.int, row: cython.int, ratio: cython.double
    ) -> cython.int:
        workspace = self.workspace
        first, second = ratio * workspace.row_lower[short], ratio * workspace.row_upper[short]
        short_lower, short_upper = min(first, second), max(first, second)
        lower, upper = workspace.row_lower[row], workspace.row_upper[row]
        if self.is_within(short_lower + self.least, short_upper + self.greatest, lower, upper):
            workspace.remove_row(row)
        elif not workspace.is_lp and fabs(short_lower + self.least - upper) <= self.allowance:
            self.fix_rest(row, ratio, False)
        elif not workspace.is_lp and fabs(short_upper + self.greatest - lower) <= self.allowance:
            self.fix_rest(row, ratio, True)
        if not workspace.row_alive[row]:
            return 0
        if self.is_within(lower - self.greatest, upper - self.least, short_lower, short_upper):
            workspace.remove_row(short)
        return 0

    @cython.cfunc
    def is_within(
        self,
        least: cython.double,
        greatest: cython.double,
        lower: cython.double,
        upper: cython.double,
    ) -> cython.bint:
        return least >= lower - self.allowance and greatest <= upper + self.allowance

    @cython.cfunc
    def fix_rest(self, row: cython.int, ratio: cython.double, high: cython.bint) -> cython.int:
        workspace, rows = self.workspace, self.workspace.rows
        for entry in range(rows.start[row], rows.end[row]):
            column: cython.int = rows.index[entry]
            value = cancelling_sum(rows.value[entry], -ratio * self.dense[column])
            if value != 0.0 and not workspace.guarded[column]:
                rises: cython.bint = (value > 0.0) == high
                bound = workspace.upper[column] if rises else workspace.lower[column]
                workspace.set_column_bounds(column, bound, bound)
        return 0
