cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve_plugins.cuts.knapsack cimport Knapsack


@cython.final
cdef class Cover:
    cdef Knapsack knapsack
    cdef vector[int] members  # binary terms whose weights overfill the knapsack
    cdef vector[signed char] is_member  # by integer term
    cdef double excess  # by how much, at least
    cdef double tolerance  # a smaller excess gives too weak a cut
    cdef vector[double] heavy_sums  # of the 1, 2, ... heaviest members that exceed the excess
    cdef vector[pair[double, int]] order

    cdef bint find(self) noexcept  # complements the terms of negative weight
    cdef void make_minimal(self) noexcept
    cdef bint prepare_lifting(self) noexcept
    cdef double lifted(self, double weight) noexcept  # the coefficient of a term outside the cover
    cdef bint propose(self) noexcept  # the lifted mixed cover inequality
