from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve.interfaces.domain.bounds cimport Domain


# A subclass sets `domain`, whose trail must be empty, and overrides the steps that it needs.
cdef class ProbingLoop:
    cdef Domain domain
    cdef vector[pair[int, double]] zero_bounds  # what the last probe of a zero implied
    cdef vector[pair[int, double]] learnt  # global bounds that wait for `settle`

    cdef bint probe_all(self, object columns) except -1  # false if there is no solution

    cdef bint should_stop(self) except -1
    cdef bint is_candidate(self, int column) except -1
    # Make a literal true, and propagate. False if that fails; else the trail has what it implies.
    cdef bint assume(self, int literal) except -1
    cdef void learn(self, int bound, double value) except *  # it holds in every solution
    cdef bint settle(self) except -1  # makes what was learnt global; false if there is no solution
