cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


# A lower and an upper bound for each column.
cdef class Bounds:
    cdef vector[double] lower, upper


# The minimisation that a tree search works on. It does not change during that search.
@cython.final
cdef class Problem:
    cdef readonly object model  # the same, as an lpsolve.Model
    cdef readonly int num_columns, num_rows
    cdef SparseMatrix rows, columns  # the matrix, twice; a row's entries are sorted
    cdef vector[double] row_lower, row_upper, cost
    cdef double constant

    cdef vector[signed char] integer  # by column
    cdef vector[int] integer_columns
    # How many rows can be violated by lowering, or by raising, each column.
    cdef vector[int] down_locks, up_locks

    # By column: a semi-continuous column takes no value strictly between these two, one of
    # which is zero. For any other column both are zero.
    cdef vector[double] hole_lower, hole_upper
    cdef vector[int] holed_columns
    cdef SparseMatrix sets  # the special ordered sets by priority: columns and weights, in order
    cdef vector[int] set_orders
    cdef vector[signed char] discrete  # by column: integer, with a hole, or in a set
