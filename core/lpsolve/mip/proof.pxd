cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView
from lpsolve.native.sparse_vector cimport SparseVector


# A globally valid inequality  coefficients @ x <= limit,  combined from the LP's rows. Like a
# side of the domain, it lists for each column the bound that gives the least activity.
@cython.final
cdef class Proof:
    cdef vector[int] bounds
    cdef vector[double] coefficients
    cdef double limit
    cdef double excess  # by how much its least activity within the local bounds is above the limit
    cdef vector[double] sums, sizes  # by column, while it is being built

    # Each returns whether the result does prove the node infeasible, or cut off.
    cdef bint from_farkas(self, SearchView view, SparseVector multipliers) except -1
    cdef bint from_duals(self, SearchView view, const double* duals) except -1
