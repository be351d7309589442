cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve_bfp_lusol.line_pool cimport LinePool
from lpsolve_bfp_lusol.pivots cimport Pivots


# Lines in doubly linked lists, one for each count of active entries. A negative link is an end.
@cython.final
cdef class CountLists:
    cdef vector[int] first  # by count
    cdef vector[int] next, previous  # by line

    cdef int reset(self, int num_lines, int largest_count) except -1
    cdef inline void insert(self, int line, int count) noexcept
    cdef inline void remove(self, int line) noexcept


# The part of the basis that the singleton passes leave, during and after its elimination.
@cython.final
cdef class Nucleus:
    cdef Pivots pivots
    cdef double threshold  # a pivot is at least this share of the largest in its column
    cdef long long work

    # A column begins with its entries in rows that were pivoted before it; the rest are active.
    cdef LinePool columns
    cdef vector[int] num_finished
    cdef vector[double] largest  # active magnitude by column; negative when not known
    cdef LinePool rows  # the pattern of the active entries
    cdef CountLists column_lists, row_lists
    cdef int num_columns  # still active
    cdef long long num_entries  # still active

    cdef int pivot_row, pivot_column
    cdef vector[int] multiplier_rows
    cdef vector[double] multiplier  # by row; zero outside the pivot column
    cdef vector[long long] last_visit  # by row
    cdef long long visit

    cdef int load(self, SparseMatrix basis, Pivots pivots) except -1
    cdef bint eliminate_while_sparse(self, long long work) except -1

    cdef int _index_rows(self) except -1
    cdef bint _choose_pivot(self) noexcept
    cdef inline double _smallest_allowed(self, int column) noexcept
    cdef inline int _count(self, int column) noexcept
    cdef inline int _find(self, int column, int row) noexcept
    cdef inline void _remove_from_row(self, int row, int column) noexcept
    cdef void _drop_column(self, int column) noexcept
    cdef int _eliminate(self) except -1
    cdef int _take_multipliers(self) noexcept
    cdef inline double _finish_entry(self, int column) noexcept
    cdef int _update_column(self, int column, double factor, int num_multipliers) except -1
    cdef int _add_fill(self, int column, double factor, int num_multipliers, int fill) except -1
