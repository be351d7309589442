cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


# Sorts the columns of a basis into three groups. Take `front` in order, then the spikes, then
# `back` in reverse order: only the spikes have entries in rows that were pivoted before them.
@cython.final
cdef class Ordering:
    cdef vector[int] front, spikes, back
    cdef vector[int] pivot_entry  # by column of `front` and `back`: a place in the basis
    cdef vector[signed char] is_row_open  # afterwards: the rows that are left for the spikes

    cdef SparseMatrix columns, rows
    cdef vector[signed char] is_column_open
    cdef vector[int] counts  # of open entries: first by column, then by row
    cdef vector[long long] heap  # of rows, shortest on top

    cdef void arrange(self, SparseMatrix basis) except *

    cdef void _fill_back(self) except *
    cdef void _fill_front(self) except *
    cdef int _best_pivot(self, int row) noexcept
    cdef int _close_column(self, int column) except -1
    cdef int _offer_row(self, int row) except -1
