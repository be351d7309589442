"""The pivot sequence, and the passes that find its triangular part.

Most of a simplex basis can be permuted to a triangle, which needs no arithmetic and makes no fill:
first the unit columns, then columns with one entry left, then rows with one entry left.
What remains is the nucleus. See Suhl and Suhl, "Computing sparse LU factorizations for
large-scale linear programming bases" (1990).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# A column with nothing larger left counts as dependent: a solve would keep under five digits.
SMALLEST_PIVOT = cython.declare(cython.double, 1e-11)


@cython.final
@cython.cclass
class Pivots:
    if TYPE_CHECKING:
        size: int
        count: int
        num_units: int
        num_singletons: int
        smallest: float
        row_of_slot: vector[cython.int]
        column_of_slot: vector[cython.int]
        slot_of_row: vector[cython.int]
        slot_of_column: vector[cython.int]
        reciprocal: vector[cython.double]
        open_columns: vector[cython.int]
        row_start: vector[cython.int]
        row_columns: vector[cython.int]
        row_count: vector[cython.int]
        column_count: vector[cython.int]
        queue: vector[cython.int]

    def find_singletons(self, basis: SparseMatrix) -> cython.int:
        self._reset(basis.num_lines)
        self._take_unit_columns(basis)
        self.num_units = self.count
        if self.count < self.size:
            self._index_rows(basis)
            self._take_column_singletons(basis)
        if self.count < self.size:
            self._take_row_singletons(basis)
        self.num_singletons = self.count
        return 0

    def add(self, row: cython.int, column: cython.int, pivot: cython.double) -> None:
        slot = self.count
        self.row_of_slot[slot] = row
        self.column_of_slot[slot] = column
        self.slot_of_row[row] = slot
        self.slot_of_column[column] = slot
        self.reciprocal[slot] = 1.0 / pivot
        self.count = slot + 1

    def _reset(self, size: cython.int) -> cython.int:
        self.size = size
        self.count = 0
        self.smallest = SMALLEST_PIVOT
        self.row_of_slot.resize(size)
        self.column_of_slot.resize(size)
        self.reciprocal.resize(size)
        self.slot_of_row.assign(size, -1)
        self.slot_of_column.assign(size, -1)
        self.column_count.resize(size)
        self.queue.resize(size + 1)
        return 0

    def _take_unit_columns(self, basis: SparseMatrix) -> cython.int:
        start, index, value = basis.start.data(), basis.index.data(), basis.value.data()
        slot_of_row = self.slot_of_row.data()
        self.open_columns.clear()
        for column in range(self.size):
            entry = start[column]
            if (
                start[column + 1] == entry + 1
                and slot_of_row[index[entry]] < 0
                and fabs(value[entry]) >= SMALLEST_PIVOT
            ):
                self.add(index[entry], column, value[entry])
            else:
                self.open_columns.push_back(column)
        return 0

    def _index_rows(self, basis: SparseMatrix) -> cython.int:
        size = self.size
        self.row_count.assign(size, 0)
        self.row_start.resize(size + 1)
        start, index = basis.start.data(), basis.index.data()
        slot_of_row, row_start = self.slot_of_row.data(), self.row_start.data()
        row_count, column_count = self.row_count.data(), self.column_count.data()
        for column in self.open_columns:
            count: cython.int = 0
            for entry in range(start[column], start[column + 1]):
                is_open: cython.int = slot_of_row[index[entry]] < 0
                row_count[index[entry]] += is_open
                count += is_open
            column_count[column] = count
        # Each row starts at its end, and is filled backwards. Place 0 swallows the entries of
        # rows that have a pivot, which spares an unpredictable branch.
        total: cython.int = 1
        for row in range(size):
            total += row_count[row]
            row_start[row] = total
        row_start[size] = total
        self.row_columns.resize(total)
        row_columns = self.row_columns.data()
        for column in self.open_columns:
            for entry in range(start[column], start[column + 1]):
                row = index[entry]
                is_open = slot_of_row[row] < 0
                row_start[row] -= is_open
                row_columns[row_start[row] * is_open] = column
        return 0

    def _take_column_singletons(self, basis: SparseMatrix) -> None:
        start, index, value = basis.start.data(), basis.index.data(), basis.value.data()
        row_start, row_columns = self.row_start.data(), self.row_columns.data()
        slot_of_row, column_count = self.slot_of_row.data(), self.column_count.data()
        queue = self.queue.data()
        queued: cython.int = 0
        for column in self.open_columns:
            queue[queued] = column
            queued += column_count[column] == 1
        taken: cython.int = 0
        while taken < queued:
            column = queue[taken]
            taken += 1
            if column_count[column] != 1:
                continue
            entry = start[column]
            while slot_of_row[index[entry]] >= 0:
                entry += 1
            if fabs(value[entry]) < SMALLEST_PIVOT:
                continue
            row = index[entry]
            self.add(row, column, value[entry])
            for place in range(row_start[row], row_start[row + 1]):
                other = row_columns[place]
                column_count[other] -= 1
                queue[queued] = other
                queued += column_count[other] == 1

    def _take_row_singletons(self, basis: SparseMatrix) -> None:
        start, index, value = basis.start.data(), basis.index.data(), basis.value.data()
        row_start, row_columns = self.row_start.data(), self.row_columns.data()
        slot_of_row, slot_of_column = self.slot_of_row.data(), self.slot_of_column.data()
        row_count, queue = self.row_count.data(), self.queue.data()
        queued: cython.int = 0
        for row in range(self.size):
            row_count[row] *= slot_of_row[row] < 0
            queue[queued] = row
            queued += row_count[row] == 1
        taken: cython.int = 0
        while taken < queued:
            row = queue[taken]
            taken += 1
            if row_count[row] != 1:
                continue
            place = row_start[row]
            while slot_of_column[row_columns[place]] >= 0:
                place += 1
            column = row_columns[place]
            entry = start[column]
            while index[entry] != row:
                entry += 1
            if fabs(value[entry]) < SMALLEST_PIVOT:
                continue
            self.add(row, column, value[entry])
            for entry in range(start[column], start[column + 1]):
                other = index[entry]
                row_count[other] -= 1
                queue[queued] = other
                queued += row_count[other] == 1
