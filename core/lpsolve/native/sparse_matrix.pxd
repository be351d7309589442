cimport cython
from libcpp.vector cimport vector


# A list of sparse lines that can grow: the columns of a matrix, or its rows.
# Line k holds the entries start[k] to start[k + 1]; each index is below `width`.
@cython.final
cdef class SparseMatrix:
    cdef readonly int num_lines
    cdef readonly int width
    cdef vector[int] start
    cdef vector[int] index
    cdef vector[double] value

    cdef void reset(self, int width) except *  # no lines; keeps its storage
    cdef int add_entry(self, int index, double value) except -1  # to the line being built
    cdef int end_line(self) except -1
    cdef void load(self, object matrix) except *  # the columns of an lpsolve.Matrix
    cdef void transpose_into(self, SparseMatrix target) except *  # its indices come out sorted
