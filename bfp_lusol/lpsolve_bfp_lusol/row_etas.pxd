cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve_bfp_lusol.work_vector cimport WorkVector


# The row operations of the updates. Number t moves slot retired[t] to slot first_slot + t,
# and adds line t of `terms`, a combination of other slots, to it.
@cython.final
cdef class RowEtas:
    cdef int first_slot
    cdef vector[int] retired
    cdef SparseMatrix terms

    cdef int reset(self, int first_slot) except -1
    # Both return the operations spent.
    cdef long long apply(self, WorkVector work) noexcept
    cdef long long apply_transposed(self, WorkVector work) noexcept
