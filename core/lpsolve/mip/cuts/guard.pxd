cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView
from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sums cimport Sum


@cython.final
cdef class CutGuard:
    cdef SearchView view
    cdef vector[double] scales  # by column: the unit in which the simplex method sees it
    cdef int longest  # the most entries that a cut may have

    # The cut being worked on:  coefficients @ x[columns] <= limit.
    cdef vector[int] columns
    cdef vector[double] coefficients
    cdef double limit
    cdef Sum precise_limit  # stands for `limit` until the last step
    cdef vector[pair[double, int]] order

    # Load a line and make it safe. False if it cannot be, or is then no longer violated.
    cdef bint admit(self, SparseMatrix rows, int line, double limit) except -1
