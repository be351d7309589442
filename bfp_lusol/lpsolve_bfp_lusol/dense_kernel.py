"""Dense LU with partial pivoting, for the end of the nucleus, where little is zero.

It is left-looking: each column in turn takes the updates of all earlier pivots, while it stays in
the cache. Short columns go first, which keeps some of the zeros. In a large kernel a panel of
columns takes those updates at once, from BLAS. LAPACK's LU could neither pause nor skip a column.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

from lpsolve.native.blas_library import blas_threads

if TYPE_CHECKING:
    from lpsolve.interfaces.factorization import Factorization
    from lpsolve.native.blas import Blas
    from lpsolve.native.dense import block_at, part_of
    from lpsolve_bfp_lusol.nucleus import Nucleus

    MaybeBlas = Blas | None
else:
    from cython.cimports.lpsolve.native.blas import Blas
    from cython.cimports.lpsolve.native.dense import block_at, part_of
    from cython.cimports.lpsolve_bfp_lusol.nucleus import Nucleus

# An entry this much smaller than the pivot of its column is rounding noise.
SMALLEST_ENTRY = cython.declare(cython.double, 1e-16)
# Dense multiply-adds that take as long as one sparse one.
DENSE_SPEEDUP = cython.declare(cython.int, 4)
BLAS_SPEEDUP = cython.declare(cython.int, 50)
# From this size on BLAS pays, even for the time that it takes to load.
BLAS_FROM = cython.declare(cython.int, 300)
PANEL_WIDTH = cython.declare(cython.int, 48)


@cython.final
@cython.cclass
class DenseKernel:
    if TYPE_CHECKING:
        rows: vector[cython.int]
        columns: vector[cython.int]
        place_of_row: vector[cython.int]
        block: vector[cython.double]

    def finish(self, nucleus: Nucleus, owner: Factorization) -> cython.int:
        self._gather(nucleus)
        if nucleus.num_columns < BLAS_FROM:
            return self._eliminate(nucleus, owner, None)
        with blas_threads(1):
            return self._eliminate(nucleus, owner, Blas())

    def _eliminate(self, nucleus: Nucleus, owner: Factorization, blas: MaybeBlas) -> cython.int:
        height: cython.Py_ssize_t = self.rows.size()
        rank: cython.int = 0
        applied: cython.int = 0  # the pivots that this panel has had as a whole
        for k in range(cython.cast(cython.int, self.columns.size())):
            if blas is not None and rank > 0 and k % PANEL_WIDTH == 0:
                owner.poll()
                nucleus.work += self._update_panel(blas, k, rank) // BLAS_SPEEDUP
                applied = rank
            values = self.block.data() + k * height
            nucleus.work += self._apply_pivots(values, applied, rank) // DENSE_SPEEDUP + 3 * height
            best: cython.Py_ssize_t = rank
            for place in range(rank + 1, height):
                if fabs(values[place]) > fabs(values[best]):
                    best = place
            if not fabs(values[best]) >= nucleus.pivots.smallest:
                continue
            self._swap_rows(rank, best)
            pivot = values[rank]
            nucleus.pivots.add(self.rows[rank], self.columns[k], pivot)
            for place in range(height):
                if fabs(values[place]) < SMALLEST_ENTRY * min(fabs(pivot), 1.0):
                    values[place] = 0.0
            self._store(nucleus, self.columns[k], values)
            # The multipliers of pivot r live in column r, even after a dependent column.
            multipliers = self.block.data() + rank * height
            for place in range(rank + 1, height):
                multipliers[place] = values[place] / pivot
            rank += 1
        return 0

    def _gather(self, nucleus: Nucleus) -> cython.int:
        size = nucleus.pivots.size
        self.rows.clear()
        self.columns.clear()
        self.place_of_row.resize(size)
        for count in range(size - nucleus.pivots.num_singletons + 1):
            row: cython.int = nucleus.row_lists.first[count]
            while row >= 0:
                self.place_of_row[row] = self.rows.size()
                self.rows.push_back(row)
                row = nucleus.row_lists.next[row]
            column: cython.int = nucleus.column_lists.first[count]
            while column >= 0:
                self.columns.push_back(column)
                column = nucleus.column_lists.next[column]
        self.block.assign(self.rows.size() * self.columns.size(), 0.0)
        lines = nucleus.columns
        values = self.block.data()
        for column in self.columns:
            first: cython.int = lines.start[column] + nucleus.num_finished[column]
            for entry in range(first, lines.end[column]):
                values[self.place_of_row[lines.index[entry]]] = lines.value[entry]
            lines.end[column] = first
            values += self.rows.size()
        return 0

    def _update_panel(
        self, blas: Blas, first_column: cython.int, rank: cython.int
    ) -> cython.longlong:
        height: cython.int = self.rows.size()
        whole = block_at(self.block.data(), height, self.columns.size(), height)
        width: cython.int = min(PANEL_WIDTH, whole.width - first_column)
        top = part_of(whole, 0, first_column, rank, width)
        blas.solve_unit_lower(part_of(whole, 0, 0, rank, rank), top)
        bottom = part_of(whole, rank, first_column, height - rank, width)
        blas.subtract_product(bottom, part_of(whole, rank, 0, height - rank, rank), top)
        return cython.cast(cython.longlong, width) * rank * (height - rank // 2)

    def _apply_pivots(
        self, column: cython.p_double, first: cython.int, rank: cython.int
    ) -> cython.longlong:
        height: cython.Py_ssize_t = self.rows.size()
        operations: cython.longlong = 0
        for pivot in range(first, rank):
            factor = column[pivot]
            if factor != 0.0:
                multipliers = self.block.data() + pivot * height
                for place in range(pivot + 1, height):
                    column[place] -= factor * multipliers[place]
                operations += height - pivot
        return operations

    def _swap_rows(self, first: cython.int, second: cython.int) -> None:
        row: cython.int = self.rows[first]
        self.rows[first] = self.rows[second]
        self.rows[second] = row
        values = self.block.data()
        for _ in range(self.columns.size()):
            values[first], values[second] = values[second], values[first]
            values += self.rows.size()

    def _store(
        self, nucleus: Nucleus, column: cython.int, values: cython.p_const_double
    ) -> cython.int:
        height: cython.int = self.rows.size()
        lines = nucleus.columns
        lines.make_room(column, height + 1)  # the loop writes before it tests
        index, value, rows = lines.index.data(), lines.value.data(), self.rows.data()
        end: cython.int = lines.end[column]
        for place in range(height):
            index[end] = rows[place]
            value[end] = values[place]
            end += values[place] != 0.0
        lines.end[column] = end
        return 0
