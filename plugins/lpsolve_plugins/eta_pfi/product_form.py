"""The product form of the inverse (Dantzig and Orchard-Hays, 1954).

    B^-1 = Ek^-1 ... E1^-1

where each *eta* E is the identity with one column replaced. Bringing in a column a appends the eta
B^-1 a, so `factorize` is a run of updates from the identity, in the order of ordering.py.
The etas know a position by its pivot row, so a solve ends or begins with a permutation.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.factorization import Factorization
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve_plugins.eta_pfi.ordering import Ordering
else:
    from cython.cimports.lpsolve.interfaces.factorization import Factorization
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve_plugins.eta_pfi.ordering import Ordering

SMALLEST_PIVOT = cython.declare(cython.double, 1e-11)  # a column with nothing larger is dependent
ZERO = cython.declare(cython.double, 1e-14)  # smaller results are rounding noise
# An update's pivot this far below the largest of its column would spoil all later solves.
SMALLEST_PIVOT_SHARE = cython.declare(cython.double, 1e-8)
# Start afresh once the updates have made the eta file this many times as long.
GROWTH_LIMIT = cython.declare(cython.int, 8)
# With this many entries in the eta file, a spike takes far longer than a look at the clock.
POLLED_FROM = cython.declare(cython.size_t, 20_000)


@cython.final
@cython.cclass
class ProductForm(Factorization):
    ordering: Ordering
    etas: SparseMatrix  # without their pivots
    pivot_rows: vector[cython.int]
    reciprocals: vector[cython.double]
    row_of_position: vector[cython.int]
    by_row: SparseVector  # the vector that the etas work on

    def __init__(self) -> None:
        self.ordering = Ordering()
        self.etas = SparseMatrix()
        self.by_row = SparseVector()

    @cython.ccall
    def factorize(self, basis: SparseMatrix) -> cython.void:
        size = basis.num_lines
        if size != basis.width:
            raise ValueError("the basis is not square")
        self.etas.reset(size)
        self.pivot_rows.clear()
        self.reciprocals.clear()
        self.by_row.resize(size)
        self.row_of_position.assign(size, -1)
        self.ordering.arrange(basis)
        for column in self.ordering.front:
            self._append_original(basis, column)
        for column in self.ordering.spikes:
            self._append_spike(basis, column)
            if self.etas.index.size() > POLLED_FROM:
                self.poll()
        for k in range(cython.cast(cython.int, self.ordering.back.size()) - 1, -1, -1):
            self._append_original(basis, self.ordering.back[k])
        self.nonzeros = size + self.etas.index.size()
        self.work += self.nonzeros + size + basis.start[size]
        if self.etas.num_lines < size:
            self._report_dependent_columns()

    @cython.cfunc
    def _append_original(self, basis: SparseMatrix, column: cython.int) -> cython.int:
        pivot_entry: cython.int = self.ordering.pivot_entry[column]
        for entry in range(basis.start[column], basis.start[column + 1]):
            if entry != pivot_entry:
                self.etas.add_entry(basis.index[entry], basis.value[entry])
        self.row_of_position[column] = basis.index[pivot_entry]
        return self._end_eta(basis.index[pivot_entry], basis.value[pivot_entry])

    @cython.cfunc
    def _append_spike(self, basis: SparseMatrix, column: cython.int) -> cython.int:
        spike = self.by_row
        spike.clear()
        for entry in range(basis.start[column], basis.start[column + 1]):
            spike.insert(basis.index[entry], basis.value[entry])
        self._apply_etas(spike.values.data())
        spike.reindex(ZERO)
        pivot_row: cython.int = -1
        largest = SMALLEST_PIVOT
        for k in range(spike.count):
            row: cython.int = spike.indices[k]
            if self.ordering.is_row_open[row] and fabs(spike.values[row]) >= largest:
                pivot_row, largest = row, fabs(spike.values[row])
        if pivot_row >= 0:
            self.ordering.is_row_open[pivot_row] = False
            self.row_of_position[column] = pivot_row
            for k in range(spike.count):
                row = spike.indices[k]
                if row != pivot_row:
                    self.etas.add_entry(row, spike.values[row])
            self._end_eta(pivot_row, spike.values[pivot_row])
        return 0

    @cython.cfunc
    def _end_eta(self, pivot_row: cython.int, pivot: cython.double) -> cython.int:
        self.pivot_rows.push_back(pivot_row)
        self.reciprocals.push_back(1.0 / pivot)
        return self.etas.end_line()

    @cython.cfunc
    def _report_dependent_columns(self) -> cython.void:
        column: cython.int = 0
        for row in range(self.etas.width):
            if self.ordering.is_row_open[row]:
                while self.row_of_position[column] >= 0:
                    column += 1
                self.mark_dependent(column, row)
                column += 1
        self.etas.reset(0)

    @cython.ccall
    def ftran(self, rhs: SparseVector) -> cython.void:
        self._require_size(rhs)
        self.by_row.values = rhs.values
        self._apply_etas(self.by_row.values.data())
        for position in range(rhs.size):
            rhs.values[position] = self.by_row.values[self.row_of_position[position]]
        self._finish(rhs)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _apply_etas(self, values: cython.p_double) -> cython.void:
        start, index, value = self.etas.start.data(), self.etas.index.data(), self.etas.value.data()
        pivot_rows = self.pivot_rows.data()
        for eta in range(self.etas.num_lines):
            if fabs(values[pivot_rows[eta]]) > ZERO:
                multiple: cython.double = values[pivot_rows[eta]] * self.reciprocals[eta]
                values[pivot_rows[eta]] = multiple
                for entry in range(start[eta], start[eta + 1]):
                    values[index[entry]] -= multiple * value[entry]
                self.work += start[eta + 1] - start[eta]
            else:
                values[pivot_rows[eta]] = 0.0

    @cython.ccall
    def btran(self, rhs: SparseVector) -> cython.void:
        self._require_size(rhs)
        start, index, value = self.etas.start.data(), self.etas.index.data(), self.etas.value.data()
        values, pivot_rows = rhs.values.data(), self.pivot_rows.data()
        self.by_row.values = rhs.values
        for position in range(rhs.size):
            values[self.row_of_position[position]] = self.by_row.values[position]
        for eta in range(self.etas.num_lines - 1, -1, -1):
            total = values[pivot_rows[eta]]
            for entry in range(start[eta], start[eta + 1]):
                total -= value[entry] * values[index[entry]]
            values[pivot_rows[eta]] = total * self.reciprocals[eta]
        self.work += self.etas.index.size()
        self._finish(rhs)

    @cython.cfunc
    def _require_size(self, rhs: SparseVector) -> cython.int:
        if rhs.size != self.etas.width:
            raise ValueError("there are no factors of the vector's size")
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _finish(self, result: SparseVector) -> cython.void:
        result.reindex(ZERO)
        result.note_density()
        self.work += self.etas.num_lines + result.size

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def update(self, position: cython.int, column: SparseVector) -> cython.bint:
        self._require_size(column)
        if not 0 <= position < column.size:
            raise ValueError("the position is outside the basis")
        pivot = fabs(column.values[position])
        if pivot < SMALLEST_PIVOT or pivot**2 < SMALLEST_PIVOT_SHARE**2 * column.squared_norm():
            return False
        for k in range(column.count):
            other: cython.int = column.indices[k]
            if other != position:
                self.etas.add_entry(self.row_of_position[other], column.values[other])
        self._end_eta(self.row_of_position[position], column.values[position])
        self.work += column.count
        return True

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def is_worth_refactorizing(self) -> cython.bint:
        return cython.cast(cython.longlong, self.etas.index.size()) > GROWTH_LIMIT * self.nonzeros
