cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView
from lpsolve.native.sparse_matrix cimport SparseMatrix


# Collects cuts: line k of `rows`, times the columns, is at most upper[k].
@cython.final
cdef class CutSink:
    cdef SparseMatrix rows
    cdef vector[double] upper
    cdef readonly int effort

    cdef void clear(self) except *
    # The columns must be valid and distinct, and the numbers finite.
    cdef int add_cut(
        self, const int* columns, const double* coefficients, int count, double upper
    ) except -1


# The contract of each method is its docstring in separator.py.
cdef class Separator:
    cpdef void start(self, SearchView view) except *
    cpdef void separate(self, SearchView view, CutSink sink) except *
