cimport cython
from libcpp.vector cimport vector

from lpsolve_plugins.cuts.knapsack cimport Knapsack


@cython.final
cdef class Rounding:
    cdef Knapsack knapsack
    cdef vector[int] inner  # the integer terms that are not zero in the LP's optimum
    cdef vector[double] divisors
    cdef double largest_weight
    cdef double resting_squared_norm  # of the other terms' weights

    cdef bint divide_by(self, double divisor) noexcept  # proposes that one cut
    cdef void search(self) noexcept  # proposes the best cut that it finds
