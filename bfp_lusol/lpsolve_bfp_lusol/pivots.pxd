cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


# The pivots of a factorization, in order. The k-th of them has slot k.
@cython.final
cdef class Pivots:
    cdef int size  # of the basis
    cdef int count
    cdef int num_units  # the first slots, whose columns have no other entry
    cdef int num_singletons  # the slots before the nucleus
    cdef double smallest  # nothing smaller is a pivot
    cdef vector[int] row_of_slot, column_of_slot
    cdef vector[int] slot_of_row, slot_of_column  # negative until pivoted
    cdef vector[double] reciprocal  # one over the pivot, by slot

    # The columns that are not unit columns, and their pattern in the rows that those leave.
    cdef vector[int] open_columns
    cdef vector[int] row_start, row_columns
    cdef vector[int] row_count, column_count  # entries in lines that have no pivot yet
    cdef vector[int] queue

    cdef int find_singletons(self, SparseMatrix basis) except -1  # starts afresh
    cdef void add(self, int row, int column, double pivot) noexcept

    cdef int _reset(self, int size) except -1
    cdef int _take_unit_columns(self, SparseMatrix basis) except -1
    cdef int _index_rows(self, SparseMatrix basis) except -1
    cdef void _take_column_singletons(self, SparseMatrix basis) noexcept
    cdef void _take_row_singletons(self, SparseMatrix basis) noexcept
