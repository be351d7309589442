"""A pivot order that keeps the product form sparse.

A column with no entry in earlier pivot rows is its own eta, without fill. So we seek a lower
triangle: column singletons go to the back, and the shortest row gives the next pivot at the front.
That row's other columns stick out of the triangle, and are put off as *spikes*.
After Hellerman and Rarick, "Reinversion with the preassigned pivot procedure" (1971).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import pop_heap, push_heap
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# A smaller entry gets no place in the triangle; as a spike, its column is checked for dependence.
SMALLEST_PIVOT = cython.declare(cython.double, 1e-9)
# Spikes grow along the triangle by the inverse of this share, at worst at every pivot.
PIVOT_SHARE = cython.declare(cython.double, 0.5)


@cython.final
@cython.cclass
class Ordering:
    if TYPE_CHECKING:
        front: vector[cython.int]
        spikes: vector[cython.int]
        back: vector[cython.int]
        pivot_entry: vector[cython.int]
        is_row_open: vector[cython.schar]
        columns: SparseMatrix
        rows: SparseMatrix
        is_column_open: vector[cython.schar]
        counts: vector[cython.int]
        heap: vector[cython.longlong]

    def __init__(self) -> None:
        self.rows = SparseMatrix()

    def arrange(self, basis: SparseMatrix) -> None:
        size = basis.num_lines
        self.columns = basis
        basis.transpose_into(self.rows)
        self.front.clear()
        self.spikes.clear()
        self.back.clear()
        self.pivot_entry.resize(size)
        self.counts.resize(size)
        self.is_row_open.assign(size, True)
        self.is_column_open.assign(size, True)
        self._fill_back()
        self._fill_front()
        for column in range(size):
            if self.is_column_open[column]:
                self.spikes.push_back(column)

    def _fill_back(self) -> None:
        columns, rows = self.columns, self.rows
        singletons = cython.declare(vector[cython.int])
        for column in range(columns.num_lines):
            self.counts[column] = columns.start[column + 1] - columns.start[column]
            if self.counts[column] == 1:
                singletons.push_back(column)
        while not singletons.empty():
            column = singletons.back()
            singletons.pop_back()
            if self.counts[column] != 1:
                continue
            entry: cython.int = columns.start[column]
            while not self.is_row_open[columns.index[entry]]:
                entry += 1
            if fabs(columns.value[entry]) < SMALLEST_PIVOT:
                continue
            row: cython.int = columns.index[entry]
            self.back.push_back(column)
            self.pivot_entry[column] = entry
            self.is_row_open[row] = self.is_column_open[column] = False
            for entry in range(rows.start[row], rows.start[row + 1]):
                self.counts[rows.index[entry]] -= 1
                if self.counts[rows.index[entry]] == 1:
                    singletons.push_back(rows.index[entry])

    def _fill_front(self) -> None:
        rows = self.rows
        size = rows.num_lines
        for row in range(size):
            self.counts[row] = rows.start[row + 1] - rows.start[row]
            self._offer_row(row)
        while not self.heap.empty():
            pop_heap(self.heap.begin(), self.heap.end())
            key: cython.longlong = -self.heap.back()
            self.heap.pop_back()
            row = key % size
            if not self.is_row_open[row] or key // size != self.counts[row]:
                continue
            chosen = self._best_pivot(row)
            if chosen < 0:
                continue
            self.is_row_open[row] = False
            self.front.push_back(chosen)
            for entry in range(rows.start[row], rows.start[row + 1]):
                column: cython.int = rows.index[entry]
                if self.is_column_open[column]:
                    self._close_column(column)
                    if column != chosen:
                        self.spikes.push_back(column)

    def _best_pivot(self, row: cython.int) -> cython.int:
        """The open column in which the row's entry is relatively largest, or -1 if none will do."""
        columns, rows = self.columns, self.rows
        # Until there is a spike, nothing is eliminated, and so nothing can grow.
        is_harmless: cython.bint = self.spikes.empty() and self.counts[row] == 1
        best_share = 0.0 if is_harmless else PIVOT_SHARE
        best: cython.int = -1
        for place in range(rows.start[row], rows.start[row + 1]):
            column: cython.int = rows.index[place]
            size = fabs(rows.value[place])
            if not self.is_column_open[column] or size < SMALLEST_PIVOT:
                continue
            largest = size
            for entry in range(columns.start[column], columns.start[column + 1]):
                if columns.index[entry] == row:
                    self.pivot_entry[column] = entry
                elif self.is_row_open[columns.index[entry]]:
                    largest = max(largest, fabs(columns.value[entry]))
            if size >= best_share * largest:
                best, best_share = column, size / largest
        return best

    def _close_column(self, column: cython.int) -> cython.int:
        self.is_column_open[column] = False
        for entry in range(self.columns.start[column], self.columns.start[column + 1]):
            self.counts[self.columns.index[entry]] -= 1
            self._offer_row(self.columns.index[entry])
        return 0

    def _offer_row(self, row: cython.int) -> cython.int:
        """Put a row on the heap with its present count; its older places there go stale."""
        count: cython.longlong = self.counts[row]
        if self.is_row_open[row] and count > 0:
            self.heap.push_back(-(count * self.rows.num_lines + row))
            push_heap(self.heap.begin(), self.heap.end())
        return 0
