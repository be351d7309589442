cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


# The cuts that have left the LP during the tree search, by their ids.
@cython.final
cdef class RetiredCuts:
    cdef SparseMatrix rows
    cdef vector[double] upper
    cdef vector[int] ids  # by line
    cdef vector[int] line_of  # by id, or -1
    cdef size_t capacity  # in entries

    cdef void keep(self, int cut_id, SparseMatrix rows, int row, double upper) except *
    cdef int find(self, int cut_id) noexcept  # its line, or -1


cdef void copy_line(SparseMatrix source, int line, SparseMatrix target) except *
