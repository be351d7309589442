cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search_problem cimport Bounds
from lpsolve.interfaces.domain.bounds cimport Domain


# How far each column can go in a solution within the cutoff: its global bounds, and where those
# are missing or huge, any that the rows imply.
@cython.final
cdef class Reach(Bounds):
    cdef Domain domain
    cdef vector[int] queue
    cdef vector[signed char] queued  # by side

    cdef void update(self) except *
