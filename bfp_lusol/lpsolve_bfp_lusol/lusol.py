"""Sparse LU factors of the basis, kept up to date by Forrest and Tomlin's method (1972).

With rows and columns numbered by *slot*, their place in the pivot order,

    R L^-1 B = U D

where L and U are unit triangular, D holds the pivots, and R is the row operations of the updates.
L and U are stored twice, by columns for `ftran` and by rows for `btran`, so both skip zeros.

`factorize` takes singletons (pivots.py), eliminates the nucleus (nucleus.py, dense_kernel.py) and
splits the columns into L and U. `update` retires the slot of the leaving column and opens a new
last one. Its column is the *spike* R L^-1 a of the entering column a. Its row is the retired row,
cleared by the row operation w U = e, which is the first stage of `btran_leaving`. Entries in a
retired row or column stay where they are: the slot's reciprocal pivot of zero silences them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs

from lpsolve.options import Options

if TYPE_CHECKING:
    from lpsolve.interfaces.factorization import Factorization
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve_bfp_lusol.bits import BIT_MASK, ONE_BIT, WORD_SHIFT
    from lpsolve_bfp_lusol.dense_kernel import DenseKernel
    from lpsolve_bfp_lusol.nucleus import Nucleus
    from lpsolve_bfp_lusol.pivots import Pivots
    from lpsolve_bfp_lusol.row_etas import RowEtas
    from lpsolve_bfp_lusol.triangle import Triangle
    from lpsolve_bfp_lusol.work_vector import Packed, WorkVector
else:
    from cython.cimports.lpsolve.interfaces.factorization import Factorization
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve_bfp_lusol.bits import BIT_MASK, ONE_BIT, WORD_SHIFT
    from cython.cimports.lpsolve_bfp_lusol.dense_kernel import DenseKernel
    from cython.cimports.lpsolve_bfp_lusol.nucleus import Nucleus
    from cython.cimports.lpsolve_bfp_lusol.pivots import Pivots
    from cython.cimports.lpsolve_bfp_lusol.row_etas import RowEtas
    from cython.cimports.lpsolve_bfp_lusol.triangle import Triangle
    from cython.cimports.lpsolve_bfp_lusol.work_vector import Packed, WorkVector

MAX_UPDATES = 250  # the manual's interval for LUSOL
# The usual compromise between fill and stability, and the strictest that still leaves a choice.
USUAL_THRESHOLD = 0.1
STRICTEST_THRESHOLD = 0.9
# The two ways to compute an update's pivot may differ by this share before we start afresh.
PIVOT_DISAGREEMENT = cython.declare(cython.double, 1e-8)
# Below this expected share of nonzeros, a solve tracks where they are.
SPARSE_DENSITY = cython.declare(cython.double, 0.2)
# Room in each row of U for entries of spikes, before the row has to move.
SPARE_ROOM = cython.declare(cython.int, 2)
# The passes over the basis and its factors, in operations for each row and for each entry.
ROW_WORK = cython.declare(cython.int, 10)
ENTRY_WORK = cython.declare(cython.int, 4)
# A fresh start costs this many factorizations: the simplex also recomputes its values.
RESTART_COST = cython.declare(cython.double, 3.0)


@cython.final
@cython.cclass
class Lusol(Factorization):
    pivots: Pivots
    nucleus: Nucleus
    dense_kernel: DenseKernel
    lower: Triangle
    lower_rows: Triangle
    upper: Triangle
    upper_rows: Triangle
    etas: RowEtas
    scratch: WorkVector
    size: cython.int  # of the basis; negative while there are no factors

    spike: Packed
    has_spike: cython.bint
    row_operation: Packed
    leaving_position: cython.int  # that `row_operation` belongs to, or negative

    factorize_work: cython.longlong
    spike_entries: cython.longlong
    update_burden: cython.double  # the work of solves that fresh factors would have spared

    def __init__(self) -> None:
        self.default_max_updates = MAX_UPDATES
        self.pivots = Pivots()
        self.nucleus = Nucleus(self.pivots)
        self.nucleus.threshold = USUAL_THRESHOLD
        self.dense_kernel = DenseKernel()
        self.lower = Triangle(ascending=True)
        self.lower_rows = Triangle(ascending=False)
        self.upper = Triangle(ascending=False)
        self.upper_rows = Triangle(ascending=True)
        self.etas = RowEtas()
        self.scratch = WorkVector()
        self.spike = Packed()
        self.row_operation = Packed()
        self.size = -1

    @cython.ccall
    def configure(self, options: Options) -> cython.void:
        """Pivot more strictly as -trej rises above its default: three times for each decade."""
        caution = max(options.pivot_threshold / Options.pivot_threshold, 1.0)
        self.nucleus.threshold = min(USUAL_THRESHOLD * caution**0.5, STRICTEST_THRESHOLD)

    @cython.ccall
    def factorize(self, basis: SparseMatrix) -> cython.void:
        if basis.num_lines != basis.width:
            raise ValueError("the basis is not square")
        size = basis.num_lines
        self.size = -1
        self.factorize_work = ROW_WORK * size + ENTRY_WORK * basis.start[size]
        self.pivots.find_singletons(basis)
        if self.pivots.count < size:
            self.nucleus.load(basis)
            self.nucleus.eliminate_while_sparse()
            if self.nucleus.num_columns > 0:
                self.dense_kernel.finish(self.nucleus)
            self.factorize_work += self.nucleus.work
        if self.pivots.count < size:
            self._report_dependent_columns()
        else:
            self._split_columns(basis)
            self._start_updates()
        self.work += self.factorize_work

    @cython.cfunc
    def _report_dependent_columns(self) -> cython.void:
        row: cython.int = 0
        for column in range(self.pivots.size):
            if self.pivots.slot_of_column[column] < 0:
                while self.pivots.slot_of_row[row] >= 0:
                    row += 1
                self.mark_dependent(column, row)
                row += 1

    @cython.cfunc
    def _split_columns(self, basis: SparseMatrix) -> cython.void:
        """Divide each column by its pivot: above the pivot is U, and below it is L."""
        pivots, lower, upper, nucleus = self.pivots, self.lower, self.upper, self.nucleus.columns
        entries: cython.longlong = basis.start[pivots.size]
        if pivots.num_singletons < pivots.size:
            entries += nucleus.used
        lower.reset(pivots.size)
        upper.reset(pivots.size)
        lower.reserve(entries)
        upper.reserve(entries)
        lower_index, lower_value = lower.index.data(), lower.value.data()
        upper_index, upper_value = upper.index.data(), upper.value.data()
        slot_of_row = pivots.slot_of_row.data()
        start, end = basis.start.data(), basis.start.data() + 1
        index, value = basis.index.data(), basis.value.data()
        lower_used: cython.int = 0
        upper_used: cython.int = 0
        for slot in range(pivots.size):
            if slot == pivots.num_singletons:
                start, end = nucleus.start.data(), nucleus.end.data()
                index, value = nucleus.index.data(), nucleus.value.data()
            lower.start[slot], upper.start[slot] = lower_used, upper_used
            if slot >= pivots.num_units:
                column: cython.int = pivots.column_of_slot[slot]
                reciprocal: cython.double = pivots.reciprocal[slot]
                for entry in range(start[column], end[column]):
                    row_slot = slot_of_row[index[entry]]
                    lower_index[lower_used] = upper_index[upper_used] = row_slot
                    lower_value[lower_used] = upper_value[upper_used] = value[entry] * reciprocal
                    lower_used += row_slot > slot
                    upper_used += row_slot < slot
            lower.end[slot], upper.end[slot] = lower_used, upper_used
        lower.used, upper.used = lower_used, upper_used
        lower.find_filled_lines()
        upper.find_filled_lines()
        lower.transpose_into(self.lower_rows, 0)
        upper.transpose_into(self.upper_rows, SPARE_ROOM)
        self.nonzeros = pivots.size + lower_used + upper_used
        self.factorize_work += ENTRY_WORK * self.nonzeros

    @cython.cfunc
    def _start_updates(self) -> cython.void:
        self.size = self.pivots.size
        self.scratch.resize(self.size)
        self.etas.reset(self.size)
        self.has_spike = False
        self.leaving_position = -1
        self.spike_entries = 0
        self.update_burden = 0.0

    @cython.ccall
    def ftran(self, rhs: SparseVector) -> cython.void:
        self._ftran(rhs, False)

    @cython.ccall
    def ftran_entering(self, rhs: SparseVector) -> cython.void:
        self._ftran(rhs, True)
        self.has_spike = True

    @cython.ccall
    def btran(self, rhs: SparseVector) -> cython.void:
        self._btran(rhs, False)

    @cython.ccall
    def btran_leaving(self, rhs: SparseVector) -> cython.void:
        self.leaving_position = rhs.indices[0] if rhs.count == 1 else -1
        self._btran(rhs, True)

    @cython.cfunc
    def _ftran(self, rhs: SparseVector, keep_spike: cython.bint) -> cython.int:
        pivots, scratch = self.pivots, self.scratch
        self._choose_sparsity(rhs)
        scratch.load(rhs, pivots.slot_of_row.data(), cython.NULL)
        self.work += self.lower.solve(scratch)
        eta_work = self.etas.apply(scratch)
        if keep_spike:
            scratch.pack(self.spike)
        self.work += self.upper.solve(scratch)
        scratch.unload(
            rhs,
            pivots.slot_of_column.data(),
            pivots.column_of_slot.data(),
            pivots.reciprocal.data(),
        )
        self._account(rhs, eta_work)
        return 0

    @cython.cfunc
    def _btran(self, rhs: SparseVector, keep_row_operation: cython.bint) -> cython.int:
        pivots, scratch = self.pivots, self.scratch
        self._choose_sparsity(rhs)
        scratch.load(rhs, pivots.slot_of_column.data(), pivots.reciprocal.data())
        self.work += self.upper_rows.solve(scratch)
        if keep_row_operation:
            scratch.pack(self.row_operation)
        eta_work = self.etas.apply_transposed(scratch)
        self.work += self.lower_rows.solve(scratch)
        scratch.unload(rhs, pivots.slot_of_row.data(), pivots.row_of_slot.data(), cython.NULL)
        self._account(rhs, eta_work)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _choose_sparsity(self, rhs: SparseVector) -> cython.int:
        if rhs.size != self.size:
            raise ValueError("there are no factors of the vector's size")
        self.scratch.is_sparse = (
            rhs.expected_density < SPARSE_DENSITY and rhs.count < SPARSE_DENSITY * rhs.size
        )
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _account(self, result: SparseVector, eta_work: cython.longlong) -> cython.void:
        result.note_density()
        self.work += eta_work + result.count
        self.update_burden += eta_work + self.spike_entries * result.count / (self.size + 1.0)

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def update(self, position: cython.int, column: SparseVector) -> cython.bint:
        is_prepared: cython.bint = self.has_spike and position == self.leaving_position
        self.has_spike = False
        self.leaving_position = -1
        if not is_prepared or position < 0 or column.size != self.size:
            return False
        retired: cython.int = self.pivots.slot_of_column[position]
        expected = column.values[position] / self.pivots.reciprocal[retired]
        pivot = self._add_row_operation(retired)
        if not (
            fabs(pivot - expected) <= PIVOT_DISAGREEMENT * fabs(pivot)
            and fabs(pivot) >= self.pivots.smallest
        ):
            self.size = -1
            return False
        self._open_slot(position, retired, pivot)
        self._add_spike(retired, pivot)
        self.work += ENTRY_WORK * (self.spike.count + self.row_operation.count)
        return True

    @cython.cfunc
    def _add_row_operation(self, retired: cython.int) -> cython.double:
        """Append to R, and return what that makes of the spike's entry in the retired row."""
        values, reciprocal = self.scratch.values.data(), self.pivots.reciprocal.data()
        spike_slots, spike_values = self.spike.slots.data(), self.spike.values.data()
        slots, weights = self.row_operation.slots.data(), self.row_operation.values.data()
        count, terms = self.row_operation.count, self.etas.terms
        # Slots are packed in order, and the retired one comes first, unless it was dropped.
        if count == 0 or slots[0] != retired:
            return 0.0
        for k in range(self.spike.count):
            values[spike_slots[k]] = spike_values[k]
        pivot = values[retired]
        normalizer = 1.0 / weights[0]
        for k in range(1, count):
            if reciprocal[slots[k]] != 0.0:
                weight = weights[k] * normalizer
                pivot += weight * values[slots[k]]
                terms.index.push_back(slots[k])
                terms.value.push_back(weight)
        terms.end_line()
        self.etas.retired.push_back(retired)
        for k in range(self.spike.count):
            values[spike_slots[k]] = 0.0
        return pivot

    @cython.cfunc
    def _open_slot(
        self, position: cython.int, retired: cython.int, pivot: cython.double
    ) -> cython.int:
        self.pivots.reciprocal[retired] = 0.0
        self.upper.clear_line(retired)
        self.upper_rows.clear_line(retired)
        self.pivots.slot_of_column[position] = self.scratch.size
        self.pivots.column_of_slot.push_back(position)
        self.pivots.reciprocal.push_back(1.0 / pivot)
        self.upper.add_line()
        self.upper_rows.add_line()
        return self.scratch.resize(self.scratch.size + 1)

    @cython.cfunc
    def _add_spike(self, retired: cython.int, pivot: cython.double) -> cython.int:
        upper, rows = self.upper, self.upper_rows
        slots, values = self.spike.slots.data(), self.spike.values.data()
        new_slot = self.scratch.size - 1
        reciprocal = 1.0 / pivot
        upper.reserve(self.spike.count)
        index, value = upper.index.data(), upper.value.data()
        row_end, row_limit = rows.end.data(), rows.limit.data()
        end = upper.used
        for k in range(self.spike.count):
            slot = slots[k]
            if slot == retired:
                continue
            index[end] = slot
            value[end] = values[k] * reciprocal
            if row_end[slot] == row_limit[slot]:
                rows.make_room(slot, 1)
            rows.index[row_end[slot]] = new_slot
            rows.value[row_end[slot]] = value[end]
            row_end[slot] += 1
            rows.filled[slot >> WORD_SHIFT] |= ONE_BIT << (slot & BIT_MASK)
            end += 1
        self.spike_entries += end - upper.used
        upper.end[new_slot] = upper.used = end
        upper.note_filled(new_slot)
        return 0

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def is_worth_refactorizing(self) -> cython.bint:
        """The burden grows steadily, so the mean cost is least when it equals that of a restart."""
        return self.update_burden > RESTART_COST * self.factorize_work
