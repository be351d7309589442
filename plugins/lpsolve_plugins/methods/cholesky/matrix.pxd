cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


@cython.final
cdef class ReducedMatrix:
    cdef readonly int size, num_rows
    cdef SparseMatrix columns  # A
    cdef vector[int] node_of_column  # -1 if it is eliminated
    cdef vector[int] kept  # the column of node num_rows + k
    cdef vector[double] weight  # W, by column
    cdef vector[double] diagonal  # by node

    # After `permute`, all by the nodes' places.
    cdef vector[int] order
    cdef SparseMatrix sorted_columns  # the eliminated ones
    cdef vector[int] run_start, run_column, run_entry  # where each row meets those
    cdef SparseMatrix links  # the lower triangle's entries from kept columns

    # Adds the entries from the diagonal down: that of place p to target[slot[p]].
    cdef void add_column(self, int place, const int* slot, double* target) noexcept
    cdef int _sort_columns(self, SparseMatrix rows) except -1
    cdef int _link_kept_columns(self, SparseMatrix rows) except -1
