cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sparse_vector cimport SparseVector


# The matrix by rows, with the entries of "priced" columns at the front of each row.
@cython.final
cdef class PricedRows:
    cdef SparseMatrix columns
    cdef vector[int] start, priced_end, column
    cdef vector[double] value
    cdef vector[int] place_of_entry, entry_at_place  # link the two copies of each entry
    cdef vector[signed char] is_priced
    cdef long long priced_entries, work
    cdef vector[double] sums  # by column; all zero between calls

    cdef void load(self, SparseMatrix columns) except *  # no column is priced
    cdef void set_priced(self, int column, bint priced) noexcept
    # Packs the entries of multipliers @ matrix above `zero`, for the priced columns, and returns
    # their count. The outputs need room for one more than the number of columns.
    cdef int multiply(
        self, SparseVector multipliers, double zero, int* variables, double* entries
    ) noexcept
    # The same for all columns, with nothing dropped, into a cleared vector.
    cdef void multiply_all(self, SparseVector multipliers, SparseVector result) noexcept

    cdef int _multiply_sparse(
        self, SparseVector multipliers, double zero, int* variables, double* entries
    ) noexcept
    cdef int _multiply_by_rows(
        self, SparseVector multipliers, double zero, int* variables, double* entries
    ) noexcept
    cdef int _multiply_by_columns(
        self, SparseVector multipliers, double zero, int* variables, double* entries
    ) noexcept
