"""Sparse Gaussian elimination of the nucleus, with Markowitz's rule and threshold pivoting.

The pivot is the entry with the least (row count - 1) * (column count - 1), a bound on its fill,
among those that are not much smaller than the largest of their column. Lines are searched by
increasing count, and only a few of them (Zlatev, 1980; Suhl and Suhl, 1990).

Columns are transformed in place. In the end a column holds its part of U (the rows pivoted before
it), its pivot, and its part of L times the pivot. A column that finds no pivot is left without one.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve_bfp_lusol.line_pool import LinePool
    from lpsolve_bfp_lusol.pivots import Pivots
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve_bfp_lusol.line_pool import LinePool
    from cython.cimports.lpsolve_bfp_lusol.pivots import Pivots

# Searching more lines than this costs more than the fill that it saves.
SEARCHED_LINES = cython.declare(cython.int, 4)
# From this share of nonzeros on, the rest fills in anyway, and dense arithmetic is faster.
DENSE_SHARE = cython.declare(cython.double, 0.4)
# A difference this much smaller than its terms is rounding noise.
CANCELLATION = cython.declare(cython.double, 1e-14)
# Room for fill in each line, before it has to move.
SPARE_ROOM = cython.declare(cython.int, 4)
# The list and search work for one line, in units of one entry's.
LINE_WORK = cython.declare(cython.int, 12)
NO_MERIT = cython.declare(cython.longlong, 2**62)


@cython.final
@cython.cclass
class CountLists:
    """The head of a list has -1 - count as its `previous`, so that removal needs no count."""

    if TYPE_CHECKING:
        first: vector[cython.int]
        next: vector[cython.int]
        previous: vector[cython.int]

    def reset(self, num_lines: cython.int, largest_count: cython.int) -> cython.int:
        self.first.assign(largest_count + 1, -1)
        self.next.resize(num_lines)
        self.previous.resize(num_lines)
        return 0

    def insert(self, line: cython.int, count: cython.int) -> None:
        head: cython.int = self.first[count]
        self.first[count] = line
        self.next[line] = head
        self.previous[line] = -1 - count
        if head >= 0:
            self.previous[head] = line

    def remove(self, line: cython.int) -> None:
        before: cython.int = self.previous[line]
        after: cython.int = self.next[line]
        if before >= 0:
            self.next[before] = after
        else:
            self.first[-1 - before] = after
        if after >= 0:
            self.previous[after] = before


@cython.final
@cython.cclass
class Nucleus:
    if TYPE_CHECKING:
        pivots: Pivots
        threshold: float
        work: int
        columns: LinePool
        num_finished: vector[cython.int]
        largest: vector[cython.double]
        rows: LinePool
        column_lists: CountLists
        row_lists: CountLists
        num_columns: int
        num_entries: int
        pivot_row: int
        pivot_column: int
        multiplier_rows: vector[cython.int]
        multiplier: vector[cython.double]
        last_visit: vector[cython.longlong]
        visit: int

    def __init__(self) -> None:
        self.columns = LinePool()
        self.rows = LinePool()
        self.column_lists = CountLists()
        self.row_lists = CountLists()

    def load(self, basis: SparseMatrix, pivots: Pivots) -> cython.int:
        self.pivots = pivots
        size = self.pivots.size
        self.num_columns = size - self.pivots.count
        self.num_entries = 0
        self.num_finished.resize(size)
        self.largest.resize(size)
        self.multiplier_rows.resize(size)
        self.multiplier.resize(size)
        self.last_visit.resize(size)
        self.column_lists.reset(size, self.num_columns)
        columns = self.columns
        columns.reset(size)
        columns.reserve(basis.start[size] + SPARE_ROOM * self.num_columns)
        start, index, value = basis.start.data(), basis.index.data(), basis.value.data()
        new_index, new_value = columns.index.data(), columns.value.data()
        slot_of_row = self.pivots.slot_of_row.data()
        for column in self.pivots.open_columns:
            if self.pivots.slot_of_column[column] >= 0:
                continue
            front: cython.int = columns.used
            end: cython.int = front + start[column + 1] - start[column]
            back = end
            for entry in range(start[column], start[column + 1]):
                is_active: cython.int = slot_of_row[index[entry]] < 0
                back -= is_active
                place = back if is_active else front
                front += 1 - is_active
                new_index[place] = index[entry]
                new_value[place] = value[entry]
            columns.start[column] = columns.used
            columns.end[column] = end
            self.num_finished[column] = front - columns.used
            columns.used = end + SPARE_ROOM
            columns.limit[column] = columns.used
            self.largest[column] = -1.0
            self.column_lists.insert(column, end - front)
            self.num_entries += end - front
        self.work = columns.used + self.num_entries
        return self._index_rows()

    def _index_rows(self) -> cython.int:
        pivots, rows = self.pivots, self.rows
        self.row_lists.reset(pivots.size, self.num_columns)
        rows.reset(pivots.size)
        rows.reserve(self.num_entries + SPARE_ROOM * self.num_columns)
        for row in range(pivots.size):
            if pivots.slot_of_row[row] < 0:
                rows.start[row] = rows.used
                rows.end[row] = rows.used
                rows.used += pivots.row_count[row] + SPARE_ROOM
                rows.limit[row] = rows.used
                self.row_lists.insert(row, pivots.row_count[row])
        index, row_index, row_end = self.columns.index.data(), rows.index.data(), rows.end.data()
        for column in pivots.open_columns:
            if pivots.slot_of_column[column] < 0:
                end: cython.int = self.columns.end[column]
                for entry in range(end - self._count(column), end):
                    row_index[row_end[index[entry]]] = column
                    row_end[index[entry]] += 1
        return 0

    def eliminate_while_sparse(self, work: cython.longlong) -> cython.bint:
        """False if it pauses after `work`. Else `column_lists` holds the dense rest's columns."""
        pause = self.work + work
        while self.num_entries < DENSE_SHARE * self.num_columns * self.num_columns:
            if self.work > pause:
                return False
            if self._choose_pivot():
                self._eliminate()
            else:
                self._drop_column(self.pivot_column)
        return True

    def _choose_pivot(self) -> cython.bint:
        """Set `pivot_row` and `pivot_column`; or return False, with a dependent `pivot_column`."""
        index, value = self.columns.index.data(), self.columns.value.data()
        column_end, row_index = self.columns.end.data(), self.rows.index.data()
        row_start, row_end = self.rows.start.data(), self.rows.end.data()
        best = NO_MERIT
        searched: cython.int = 0
        merit: cython.longlong
        count: cython.longlong
        for count in range(cython.cast(cython.int, self.column_lists.first.size())):
            column: cython.int = self.column_lists.first[count]
            while column >= 0:
                allowed = self._smallest_allowed(column)
                if self.largest[column] < self.pivots.smallest:
                    self.pivot_column = column
                    return False
                for entry in range(column_end[column] - count, column_end[column]):
                    row: cython.int = index[entry]
                    merit = (count - 1) * (row_end[row] - row_start[row] - 1)
                    if merit < best and fabs(value[entry]) >= allowed:
                        best, self.pivot_row, self.pivot_column = merit, row, column
                searched += 1
                if best == NO_MERIT:  # only values that are not numbers fail every comparison
                    self.pivot_column = column
                    return False
                if searched >= SEARCHED_LINES or best <= (count - 1) * (count - 1):
                    return True
                column = self.column_lists.next[column]
            row = self.row_lists.first[count] if count > 0 else -1
            while row >= 0:
                for entry in range(row_start[row], row_end[row]):
                    column = row_index[entry]
                    merit = (count - 1) * (self._count(column) - 1)
                    if merit < best:
                        allowed = self._smallest_allowed(column)
                        if fabs(value[self._find(column, row)]) >= allowed:
                            best, self.pivot_row, self.pivot_column = merit, row, column
                searched += 1
                if best < NO_MERIT and (searched >= SEARCHED_LINES or best <= count * (count - 1)):
                    return True
                row = self.row_lists.next[row]
        return True

    def _smallest_allowed(self, column: cython.int) -> cython.double:
        if self.largest[column] < 0.0:
            value = self.columns.value.data()
            end: cython.int = self.columns.end[column]
            largest = 0.0
            for entry in range(end - self._count(column), end):
                largest = max(largest, fabs(value[entry]))
            self.largest[column] = largest
        return max(self.threshold * self.largest[column], self.pivots.smallest)

    def _count(self, column: cython.int) -> cython.int:
        return self.columns.end[column] - self.columns.start[column] - self.num_finished[column]

    def _find(self, column: cython.int, row: cython.int) -> cython.int:
        index = self.columns.index.data()
        entry: cython.int = self.columns.start[column] + self.num_finished[column]
        while index[entry] != row:
            entry += 1
        return entry

    def _remove_from_row(self, row: cython.int, column: cython.int) -> None:
        index = self.rows.index.data()
        entry: cython.int = self.rows.start[row]
        while index[entry] != column:
            entry += 1
        self.rows.end[row] -= 1
        index[entry] = index[self.rows.end[row]]

    def _drop_column(self, column: cython.int) -> None:
        end: cython.int = self.columns.end[column]
        for entry in range(end - self._count(column), end):
            row: cython.int = self.columns.index[entry]
            self._remove_from_row(row, column)
            self.row_lists.remove(row)
            self.row_lists.insert(row, self.rows.end[row] - self.rows.start[row])
        self.column_lists.remove(column)
        self.num_entries -= self._count(column)
        self.num_columns -= 1

    def _eliminate(self) -> cython.int:
        num_multipliers = self._take_multipliers()
        # Fill may move the pool of rows, but never the pivot row within it.
        for entry in range(self.rows.start[self.pivot_row], self.rows.end[self.pivot_row]):
            column: cython.int = self.rows.index[entry]
            if column == self.pivot_column:
                continue
            self.column_lists.remove(column)
            factor = self._finish_entry(column)
            if num_multipliers > 0:
                self._update_column(column, factor, num_multipliers)
            self.largest[column] = -1.0
            self.column_lists.insert(column, self._count(column))
            self.work += LINE_WORK + self._count(column)
        for k in range(num_multipliers):
            row: cython.int = self.multiplier_rows[k]
            count: cython.int = self.rows.end[row] - self.rows.start[row]
            self.multiplier[row] = 0.0
            self.row_lists.insert(row, count)
            self.work += LINE_WORK + count
        self.work += SEARCHED_LINES * LINE_WORK
        return 0

    def _take_multipliers(self) -> cython.int:
        """Record the pivot, and take its column out of the active part."""
        column = self.pivot_column
        pivot = self._finish_entry(column)
        self.pivots.add(self.pivot_row, column, pivot)
        self.column_lists.remove(column)
        self.row_lists.remove(self.pivot_row)
        index, value = self.columns.index.data(), self.columns.value.data()
        reciprocal = 1.0 / pivot
        count = self._count(column)
        first: cython.int = self.columns.end[column] - count
        num_multipliers: cython.int = 0
        for entry in range(first, first + count):
            row = index[entry]
            self._remove_from_row(row, column)
            self.row_lists.remove(row)
            self.multiplier[row] = value[entry] * reciprocal
            if self.multiplier[row] != 0.0:
                self.multiplier_rows[num_multipliers] = row
                num_multipliers += 1
            else:
                self.row_lists.insert(row, self.rows.end[row] - self.rows.start[row])
        self.num_entries -= count
        self.num_columns -= 1
        return num_multipliers

    def _finish_entry(self, column: cython.int) -> cython.double:
        """Move the column's entry in the pivot row out of the active part, and return it."""
        index, value = self.columns.index.data(), self.columns.value.data()
        entry = self._find(column, self.pivot_row)
        front: cython.int = self.columns.start[column] + self.num_finished[column]
        index[entry], index[front] = index[front], index[entry]
        value[entry], value[front] = value[front], value[entry]
        self.num_finished[column] += 1
        self.num_entries -= 1
        return value[front]

    def _update_column(
        self, column: cython.int, factor: cython.double, num_multipliers: cython.int
    ) -> cython.int:
        """Subtract `factor` times the multipliers."""
        index, value = self.columns.index.data(), self.columns.value.data()
        multiplier, last_visit = self.multiplier.data(), self.last_visit.data()
        self.visit += 1
        visit = self.visit
        fill: cython.int = num_multipliers
        end: cython.int = self.columns.end[column]
        first: cython.int = end - self._count(column)
        for entry in range(end - 1, first - 1, -1):
            row = index[entry]
            change = factor * multiplier[row]
            fill -= multiplier[row] != 0.0
            last_visit[row] = visit
            value[entry] -= change
            if fabs(value[entry]) < CANCELLATION * fabs(change):
                end -= 1
                index[entry], value[entry] = index[end], value[end]
                self._remove_from_row(row, column)
                self.num_entries -= 1
        self.columns.end[column] = end
        if fill > 0:
            self._add_fill(column, factor, num_multipliers, fill)
        return 0

    def _add_fill(
        self,
        column: cython.int,
        factor: cython.double,
        num_multipliers: cython.int,
        fill: cython.int,
    ) -> cython.int:
        """Add entries in the rows with a multiplier that the last visit did not meet."""
        if self.columns.end[column] + fill >= self.columns.limit[column]:
            self.columns.make_room(column, fill + 1)  # the loop writes before it tests
        index, value = self.columns.index.data(), self.columns.value.data()
        multiplier_rows, last_visit = self.multiplier_rows.data(), self.last_visit.data()
        row_end, row_limit = self.rows.end.data(), self.rows.limit.data()
        visit = self.visit
        first: cython.int = self.columns.end[column]
        end: cython.int = first
        for k in range(num_multipliers):
            index[end] = multiplier_rows[k]
            end += last_visit[multiplier_rows[k]] != visit
        for entry in range(first, end):
            row = index[entry]
            value[entry] = -factor * self.multiplier[row]
            if row_end[row] == row_limit[row]:
                self.rows.make_room(row, 1)
            self.rows.index[row_end[row]] = column
            row_end[row] += 1
        self.columns.end[column] = end
        self.num_entries += fill
        self.work += num_multipliers + fill
        return 0
