"""Follows what an assumption about bounds implies for the other bounds, row by row.

The sums are plain, for speed, but each has a running bound on its error, and every implied bound
is looser by that. Whole numbers have none.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, floor, isfinite, isinf, rint
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve.native.tolerances import EXACT_WHOLE, ROUNDING
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.tolerances import EXACT_WHOLE, ROUNDING

# A contradiction must exceed the doubt and the tolerance by this factor.
CLEAR_FACTOR = cython.declare(cython.double, 10.0)
# The share of its range that a column must lose, lest two rows tighten each other for ever.
SMALLEST_GAIN = cython.declare(cython.double, 0.05)
SMALLEST_STEP = cython.declare(cython.double, 1e-3)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-6)
LARGEST_NEW_BOUND = cython.declare(cython.double, 1e7)
# One propagation ends after this much work for each nonzero. What it found by then is true.
WORK_PER_NONZERO = cython.declare(cython.longlong, 10)


@cython.final
@cython.cclass
class Propagator:
    if TYPE_CHECKING:
        workspace: Workspace
        lower: vector[cython.double]
        upper: vector[cython.double]
        infeasible: bool
        finite_sum: vector[cython.double]
        infinite_terms: vector[cython.int]
        doubt: vector[cython.double]
        swing: vector[cython.double]
        changed_columns: vector[cython.int]
        changed_rows: vector[cython.int]
        settled_lower: vector[cython.double]
        settled_upper: vector[cython.double]
        settled_sum: vector[cython.double]
        settled_doubt: vector[cython.double]
        settled_infinite: vector[cython.int]
        is_changed_row: vector[cython.schar]
        is_queued: vector[cython.schar]
        queue: vector[cython.int]

    def __init__(self, workspace: Workspace) -> None:
        """All rows are queued, so the first `propagate` finds what holds without assumptions."""
        self.workspace = workspace
        rows = workspace.rows
        for row in range(workspace.num_rows):
            workspace.recount(row)
            swing = 0.0
            for entry in range(rows.start[row], rows.end[row]):
                width = workspace.upper[rows.index[entry]] - workspace.lower[rows.index[entry]]
                swing = max(swing, fabs(rows.value[entry]) * width)
            self.swing.push_back(swing)
            self.doubt.push_back(workspace.rounding_error(row, False))
            self.doubt.push_back(workspace.rounding_error(row, True))
            self.is_queued.push_back(rows.size(row) > 0)
            if rows.size(row) > 0:
                self.queue.push_back(row)
        self.is_changed_row.resize(workspace.num_rows)
        self.lower, self.settled_lower = workspace.lower, workspace.lower
        self.upper, self.settled_upper = workspace.upper, workspace.upper
        self.finite_sum, self.settled_sum = workspace.finite_sum, workspace.finite_sum
        self.settled_doubt = self.doubt
        self.infinite_terms = workspace.infinite_terms
        self.settled_infinite = workspace.infinite_terms

    def activity(self, row: cython.int, greatest: cython.bint) -> cython.double:
        if self.infinite_terms[2 * row + greatest]:
            return INFINITY if greatest else -INFINITY
        total, doubt = self.finite_sum[2 * row + greatest], self.doubt[2 * row + greatest]
        return sums.add_up(total, doubt) if greatest else sums.add_down(total, -doubt)

    def tighten(self, column: cython.int, lower: cython.double, upper: cython.double) -> cython.int:
        old_lower, old_upper = self.lower[column], self.upper[column]
        lower, upper = max(lower, old_lower), min(upper, old_upper)
        if lower > upper:
            self.infeasible = True
        if self.infeasible or (lower == old_lower and upper == old_upper):
            return 0
        if old_lower == self.settled_lower[column] and old_upper == self.settled_upper[column]:
            self.changed_columns.push_back(column)
        self.lower[column], self.upper[column] = lower, upper
        columns = self.workspace.columns
        for entry in range(columns.start[column], columns.end[column]):
            row, value = columns.index[entry], columns.value[entry]
            if lower != old_lower:
                self._move_term(2 * row + (value < 0.0), value, old_lower, lower)
            if upper != old_upper:
                self._move_term(2 * row + (value > 0.0), value, old_upper, upper)
            if not self.is_changed_row[row]:
                self.is_changed_row[row] = True
                self.changed_rows.push_back(row)
            if not self.is_queued[row]:
                self.is_queued[row] = True
                self.queue.push_back(row)
        self.workspace.work += columns.size(column)
        return 0

    def _move_term(
        self, slot: cython.int, value: cython.double, old: cython.double, new: cython.double
    ) -> None:
        if isinf(old):
            self.infinite_terms[slot] -= 1
            old = 0.0
        before, change = self.finite_sum[slot], value * (new - old)
        self.finite_sum[slot] = before + change
        self.doubt[slot] += fabs(sums.addition_error(before, change, before + change))
        size = fabs(value) * (fabs(new) + fabs(old))
        if size > EXACT_WHOLE or value != rint(value) or new != rint(new) or old != rint(old):
            self.doubt[slot] += ROUNDING * size

    def propagate(self) -> cython.bint:
        workspace = self.workspace
        budget = workspace.work + WORK_PER_NONZERO * workspace.nonzeros
        head: cython.size_t = 0
        while head < self.queue.size():
            row: cython.int = self.queue[head]
            head += 1
            self.is_queued[row] = False
            if not self.infeasible and workspace.work < budget:
                self._scan(row, False)
                self._scan(row, True)
        self.queue.clear()
        return not self.infeasible

    def _scan(self, row: cython.int, greatest: cython.bint) -> cython.int:
        """Share out the room between one extreme of the activity and the opposite bound."""
        workspace, rows = self.workspace, self.workspace.rows
        slot: cython.int = 2 * row + greatest
        infinite: cython.int = self.infinite_terms[slot]
        if greatest:
            room = sums.add_up(self.finite_sum[slot], -workspace.row_lower[row])
        else:
            room = sums.add_up(workspace.row_upper[row], -self.finite_sum[slot])
        if infinite > 1 or isinf(room) or (infinite == 0 and room >= self.swing[row]):
            return 0
        if infinite == 0 and room < -CLEAR_FACTOR * (self.doubt[slot] + workspace.tolerance):
            self.infeasible = True
            return 0
        room = sums.add_up(room if infinite else max(room, 0.0), self.doubt[slot])
        workspace.work += rows.size(row)
        for entry in range(rows.start[row], rows.end[row]):
            column, size = rows.index[entry], fabs(rows.value[entry])
            is_upper: cython.bint = (rows.value[entry] > 0.0) != greatest
            base = self.lower[column] if is_upper else self.upper[column]
            if infinite:
                if isfinite(base):
                    continue
                base = 0.0
            elif size * (self.upper[column] - self.lower[column]) <= room:
                continue
            if size >= SMALLEST_PIVOT and not workspace.guarded[column]:
                self._limit(column, base, room, size, is_upper)
        return 0

    def _limit(
        self,
        column: cython.int,
        base: cython.double,
        room: cython.double,
        size: cython.double,
        is_upper: cython.bint,
    ) -> cython.int:
        """Keep a column within  room / size  of `base`. Mirrored, the bound is an upper one."""
        sign = 1.0 if is_upper else -1.0
        lower = self.lower[column] if is_upper else -self.upper[column]
        upper = self.upper[column] if is_upper else -self.lower[column]
        if size != rint(size) or size > EXACT_WHOLE:
            room += ROUNDING * fabs(room)
        if self.workspace.integer[column]:
            steps = sums.divide_up(room + self.workspace.tolerance, size)
            bound = floor(sums.add_up(sign * base, steps))
        else:
            # Whether bounds that would cross are a contradiction is for the row to say.
            bound = max(sums.add_up(sign * base, sums.divide_up(room, size)), lower)
        reach = upper - lower if isfinite(upper - lower) else fabs(bound)
        is_gain: cython.bint = upper - bound >= max(SMALLEST_GAIN * reach, SMALLEST_STEP)
        if not is_gain or fabs(bound) > LARGEST_NEW_BOUND:
            return 0
        if is_upper:
            return self.tighten(column, -INFINITY, bound)
        return self.tighten(column, 0.0 - bound, INFINITY)

    def settle(self) -> None:
        for column in self.changed_columns:
            self.settled_lower[column] = self.lower[column]
            self.settled_upper[column] = self.upper[column]
        for row in self.changed_rows:
            self.is_changed_row[row] = False
            for slot in range(2 * row, 2 * row + 2):
                self.settled_sum[slot] = self.finite_sum[slot]
                self.settled_doubt[slot] = self.doubt[slot]
                self.settled_infinite[slot] = self.infinite_terms[slot]
        self.changed_columns.clear()
        self.changed_rows.clear()

    def take_back(self) -> None:
        for column in self.changed_columns:
            self.lower[column] = self.settled_lower[column]
            self.upper[column] = self.settled_upper[column]
        for row in self.changed_rows:
            self.is_changed_row[row] = False
            for slot in range(2 * row, 2 * row + 2):
                self.finite_sum[slot] = self.settled_sum[slot]
                self.doubt[slot] = self.settled_doubt[slot]
                self.infinite_terms[slot] = self.settled_infinite[slot]
        self.changed_columns.clear()
        self.changed_rows.clear()
        self.infeasible = False
