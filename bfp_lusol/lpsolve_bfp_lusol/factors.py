"""The factors of the basis, their solves, and Forrest and Tomlin's update (1972).

With rows and columns numbered by *slot*, their place in the pivot order,

    B = L U D

where L and U are unit triangular, and D holds the pivots. L and U are stored twice, by columns for
`ftran` and by rows for `btran`, so that both can skip zeros.

An update retires the slot p of the leaving column, and opens a new last slot. U gets a new column,
the *spike* L^-1 a of the entering column a. L gets a new row, which forms the combination w of U's
rows that is zero in all columns but p: w U = e_p, the first stage of the leaving row's `btran`.
Entries that point to a retired slot stay where they are; what they put there is ignored.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve_bfp_lusol.line_pool import LinePool
    from lpsolve_bfp_lusol.pivots import Pivots
    from lpsolve_bfp_lusol.triangle import Triangle
    from lpsolve_bfp_lusol.work_vector import Packed, WorkVector

    MaybePacked = Packed | None
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve_bfp_lusol.line_pool import LinePool
    from cython.cimports.lpsolve_bfp_lusol.pivots import Pivots
    from cython.cimports.lpsolve_bfp_lusol.triangle import Triangle
    from cython.cimports.lpsolve_bfp_lusol.work_vector import Packed, WorkVector

# The two ways to compute an update's pivot may differ by this share before we start afresh.
PIVOT_DISAGREEMENT = cython.declare(cython.double, 1e-8)
# A solve tracks where its nonzeros are while these shares of nonzeros are not reached: that of the
# right-hand side, and that expected of the result, for the sparser first stage and for the second.
SPARSE_RHS = cython.declare(cython.double, 0.07)
SPARSE_FIRST_STAGE = cython.declare(cython.double, 0.4)
SPARSE_SECOND_STAGE = cython.declare(cython.double, 0.15)
# A solve meets the entries of updates about this much more often than an average slot.
UPDATE_BIAS = cython.declare(cython.double, 2.0)


@cython.final
@cython.cclass
class Factors:
    if TYPE_CHECKING:
        size: int
        nonzeros: int
        is_row: vector[cython.double]
        retired_reciprocals: vector[cython.double]
        factorize_work: int
        update_burden: float

    def __init__(self) -> None:
        self.size = -1
        self.pivots = Pivots()
        self.lower = Triangle(ascending=True)
        self.lower_rows = Triangle(ascending=False)
        self.upper = Triangle(ascending=False)
        self.upper_rows = Triangle(ascending=True)
        self.scratch = WorkVector()

    def assemble(self, basis: SparseMatrix, nucleus: LinePool) -> cython.int:
        size = self.pivots.size
        self._split_columns(basis, nucleus)
        self.lower.complete(self.lower_rows)
        self.upper.complete(self.upper_rows)
        self.nonzeros = size + self.lower.used + self.upper.used
        self.scratch.resize(size)
        self.is_row.assign(size, 1.0)
        self.retired_reciprocals.clear()
        self.update_burden = 0.0
        self.size = size
        return 0

    def _split_columns(self, basis: SparseMatrix, nucleus: LinePool) -> cython.int:
        """Divide each column by its pivot: above the pivot is U, and below it is L."""
        pivots, lower, upper = self.pivots, self.lower, self.upper
        entries: cython.longlong = basis.start[pivots.size]
        if pivots.num_singletons < pivots.size:
            entries += nucleus.used
        lower.reset(pivots.size)
        upper.reset(pivots.size)
        lower.reserve(entries)
        upper.reserve(entries)
        lower.line_of_entry.resize(lower.index.size())
        upper.line_of_entry.resize(upper.index.size())
        lower_line, upper_line = lower.line_of_entry.data(), upper.line_of_entry.data()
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
                    lower_line[lower_used] = upper_line[upper_used] = slot
                    lower_used += row_slot > slot
                    upper_used += row_slot < slot
            lower.end[slot], upper.end[slot] = lower_used, upper_used
        lower.used, upper.used = lower_used, upper_used
        return 0

    def ftran(self, rhs: SparseVector, spike: MaybePacked) -> cython.Py_ssize_t:
        pivots, scratch = self.pivots, self.scratch
        self._begin_solve(rhs)
        scratch.load(rhs, pivots.slot_of_row.data(), cython.NULL)
        work: cython.longlong = self.lower.solve(self.lower_rows, scratch)
        if spike is not None:
            scratch.pack(spike)
        scratch.is_sparse &= rhs.expected_density < SPARSE_SECOND_STAGE
        work += self.upper.solve(self.upper_rows, scratch)
        slots, positions = pivots.slot_of_column.data(), pivots.column_of_slot.data()
        scratch.unload(rhs, slots, positions, pivots.reciprocal.data())
        return work + self._end_solve(rhs)

    def btran(self, rhs: SparseVector, row_operation: MaybePacked) -> cython.Py_ssize_t:
        pivots, scratch = self.pivots, self.scratch
        self._begin_solve(rhs)
        scratch.load(rhs, pivots.slot_of_column.data(), pivots.reciprocal.data())
        work: cython.longlong = self.upper_rows.solve(self.upper, scratch)
        self.upper_rows.silence_cleared_lines(scratch)
        if row_operation is not None:
            scratch.pack(row_operation)
        scratch.is_sparse &= rhs.expected_density < SPARSE_SECOND_STAGE
        work += self.lower_rows.solve(self.lower, scratch)
        slots, rows = pivots.slot_of_row.data(), pivots.row_of_slot.data()
        scratch.unload(rhs, slots, rows, self.is_row.data())
        return work + self._end_solve(rhs)

    def _begin_solve(self, rhs: SparseVector) -> cython.int:
        if rhs.size != self.size:
            raise ValueError("there are no factors of the vector's size")
        self.scratch.is_sparse = (
            rhs.expected_density < SPARSE_FIRST_STAGE and rhs.count <= SPARSE_RHS * rhs.size
        )
        return 0

    def _end_solve(self, result: SparseVector) -> cython.longlong:
        result.note_density()
        entries: cython.longlong = (
            self.size - self.nonzeros + self.upper.used + self.lower_rows.used
        )
        share = min(UPDATE_BIAS * result.count / (self.size + 1.0), 1.0)
        self.update_burden += share * entries + self.num_updates()
        return result.count if self.scratch.is_sparse else result.size

    def update(
        self, position: cython.int, rate: cython.double, spike: Packed, row_operation: Packed
    ) -> cython.bint:
        pivots = self.pivots
        retired: cython.int = pivots.slot_of_column[position]
        # Slots are packed in order, so the retired one comes first, unless it was dropped.
        if row_operation.count == 0 or row_operation.slots[0] != retired:
            return False
        reciprocal = pivots.reciprocal.data()
        normalizer: cython.double = 1.0 / row_operation.values[0]
        pivot = normalizer * self.scratch.dot(row_operation, spike)
        disagreement = fabs(pivot - rate / reciprocal[retired])
        if not (
            disagreement <= PIVOT_DISAGREEMENT * fabs(pivot) and fabs(pivot) >= pivots.smallest
        ):
            return False
        self.lower_rows.extend(self.lower, row_operation, -normalizer, reciprocal)
        self.retired_reciprocals.push_back(reciprocal[retired])
        reciprocal[retired] = 0.0
        self.upper.clear_line(retired)
        self.upper_rows.clear_line(retired)
        self.upper.extend(self.upper_rows, spike, 1.0 / pivot, reciprocal)
        pivots.slot_of_column[position] = self.scratch.size
        pivots.column_of_slot.push_back(position)
        pivots.row_of_slot.push_back(0)
        pivots.reciprocal.push_back(1.0 / pivot)
        self.is_row.push_back(0.0)
        self.scratch.resize(self.scratch.size + 1)
        return True

    def undo_update(self) -> cython.int:
        pivots = self.pivots
        retired: cython.int = self.upper.cleared.back()
        self.is_row.pop_back()
        pivots.reciprocal.pop_back()
        pivots.row_of_slot.pop_back()
        pivots.column_of_slot.pop_back()
        pivots.slot_of_column[pivots.column_of_slot[retired]] = retired
        self.upper.undo_extend(self.upper_rows)
        self.upper_rows.undo_clear_line()
        self.upper.undo_clear_line()
        pivots.reciprocal[retired] = self.retired_reciprocals.back()
        self.retired_reciprocals.pop_back()
        self.lower_rows.undo_extend(self.lower)
        return self.scratch.resize(self.scratch.size - 1)

    def num_updates(self) -> cython.int:
        return self.retired_reciprocals.size()
