cimport cython
from libcpp.vector cimport vector

from lpsolve.simplex.tableau cimport Tableau


@cython.final
cdef class ChainWatch:
    cdef Tableau tableau
    cdef int length  # of the last row of the inverse
    cdef int streak  # of rows that were each longer than the one before
    cdef vector[int] waiting  # positions

    cdef bint puts_off(self) except -1  # the row that was just computed; it then seems feasible
    cdef bint release(self) except -1  # false if none was waiting
