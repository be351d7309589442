cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


# A solution on its way back through the undo records, in the workspace's numbering.
@cython.final
cdef class Answer:
    cdef readonly bint has_basis  # if not, only `x` means anything
    cdef vector[double] x, reduced_costs, duals
    cdef vector[signed char] column_status, row_status
    cdef SparseMatrix saved  # the lines of Workspace.save_row and Workspace.save_column

    cdef double dot(self, int line, const double* dense) noexcept
    cdef double shortfall(self, int line, double side) noexcept  # side - line @ x, rounded once
    # Whether a nonbasic column or row is held by its lower bound. Where the two bounds are equal
    # (`is_fixed`), the sign of its reduced cost or dual tells, and its status does not.
    cdef bint column_at_lower(self, int column, bint is_fixed) noexcept
    cdef bint row_at_lower(self, int row, bint is_fixed) noexcept


cdef class Undo:
    cpdef void undo(self, Answer answer) except *
    cpdef void redo(self, Answer answer) except *


# The status of a nonbasic value: at the nearer bound, or at zero if there is none.
cdef int resting_status(double value, double lower, double upper) noexcept
