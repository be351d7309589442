"""The factor R that Forrest-Tomlin updates put between L and U."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve_bfp_lusol.bits import BIT_MASK, ONE_BIT, WORD_SHIFT
    from lpsolve_bfp_lusol.work_vector import WorkVector
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve_bfp_lusol.bits import BIT_MASK, ONE_BIT, WORD_SHIFT
    from cython.cimports.lpsolve_bfp_lusol.work_vector import WorkVector

# Starting on a row operation takes about as long as this many of its terms.
ETA_WORK = cython.declare(cython.int, 2)


@cython.final
@cython.cclass
class RowEtas:
    if TYPE_CHECKING:
        first_slot: int
        retired: vector[cython.int]
        terms: SparseMatrix

    def __init__(self) -> None:
        self.terms = SparseMatrix()

    def reset(self, first_slot: cython.int) -> cython.int:
        self.first_slot = first_slot
        self.retired.clear()
        self.terms.reset(0)
        return 0

    def apply(self, work: WorkVector) -> cython.longlong:
        start, retired = self.terms.start.data(), self.retired.data()
        index, value = self.terms.index.data(), self.terms.value.data()
        values, marks = work.values.data(), work.marks.data()
        count, first_slot = self.terms.num_lines, self.first_slot
        for eta in range(count):
            total = values[retired[eta]]
            values[retired[eta]] = 0.0
            for entry in range(start[eta], start[eta + 1]):
                total += value[entry] * values[index[entry]]
            slot = first_slot + eta
            values[slot] = total
            is_nonzero: cython.ulonglong = total != 0.0
            marks[slot >> WORD_SHIFT] |= is_nonzero << (slot & BIT_MASK)
        return ETA_WORK * count + start[count]

    def apply_transposed(self, work: WorkVector) -> cython.longlong:
        start, retired = self.terms.start.data(), self.retired.data()
        index, value = self.terms.index.data(), self.terms.value.data()
        values, marks = work.values.data(), work.marks.data()
        count, first_slot = self.terms.num_lines, self.first_slot
        zero, is_sparse = work.zero, work.is_sparse
        operations: cython.longlong = ETA_WORK * count
        for eta in range(count - 1, -1, -1):
            multiple = values[first_slot + eta]
            values[first_slot + eta] = 0.0
            slot = retired[eta]
            if fabs(multiple) <= zero:
                values[slot] = 0.0  # the solve with U leaves leftovers in retired slots
                continue
            values[slot] = multiple
            marks[slot >> WORD_SHIFT] |= ONE_BIT << (slot & BIT_MASK)
            operations += start[eta + 1] - start[eta]
            for entry in range(start[eta], start[eta + 1]):
                slot = index[entry]
                values[slot] += multiple * value[entry]
                if is_sparse:
                    marks[slot >> WORD_SHIFT] |= ONE_BIT << (slot & BIT_MASK)
        return operations
