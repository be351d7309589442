cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sparse_vector cimport SparseVector
from lpsolve_bfp_lusol.line_pool cimport LinePool
from lpsolve_bfp_lusol.pivots cimport Pivots
from lpsolve_bfp_lusol.triangle cimport Triangle
from lpsolve_bfp_lusol.work_vector cimport Packed, WorkVector


@cython.final
cdef class Factors:
    cdef int size  # of the basis; negative while there are no factors
    cdef long long nonzeros  # before any update
    cdef Pivots pivots
    cdef Triangle lower, lower_rows, upper, upper_rows
    cdef vector[double] is_row  # by slot: one, or zero for the slot of an update
    cdef vector[double] retired_reciprocals  # by update
    cdef WorkVector scratch

    # For the owner, who decides when to start afresh.
    cdef long long factorize_work
    cdef double update_burden  # the work of solves that fresh factors would have spared

    # From complete `pivots`, and the columns that elimination has changed.
    cdef int assemble(self, SparseMatrix basis, LinePool nucleus) except -1
    # Each keeps the result of its first stage, unless given None, and returns its work.
    cdef Py_ssize_t ftran(self, SparseVector rhs, Packed spike) except -1
    cdef Py_ssize_t btran(self, SparseVector rhs, Packed row_operation) except -1
    # `rate` is the entering column's ftran at `position`. False changes nothing.
    cdef bint update(self, int position, double rate, Packed spike, Packed row_operation) except -1
    cdef int undo_update(self) except -1
    cdef int num_updates(self) noexcept

    cdef int _split_columns(self, SparseMatrix basis, LinePool nucleus) except -1
    cdef int _begin_solve(self, SparseVector rhs) except -1
    cdef long long _end_solve(self, SparseVector result) noexcept
