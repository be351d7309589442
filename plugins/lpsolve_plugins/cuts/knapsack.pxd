cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.separator cimport CutSink
from lpsolve_plugins.cuts.combination cimport Combination
from lpsolve_plugins.cuts.inexact cimport Inexact
from lpsolve_plugins.cuts.terms cimport Term
from lpsolve_plugins.cuts.variables cimport Variables


# weights @ terms <= capacity,  in exact arithmetic.
# Only continuous terms of negative weight are kept.
@cython.final
cdef class Knapsack:
    cdef Variables variables
    cdef vector[Term] integers, continuous
    cdef vector[int] free  # the integer terms that have no bound, and may be negative
    cdef double capacity
    cdef double magnitude  # of the numbers that went into the capacity
    cdef double continuous_activity, continuous_squared_norm

    # The best cut so far:  cuts @ integers + weights @ continuous <= cut_limit,
    # without the continuous terms unless it is mixed.
    cdef bint is_cut_mixed
    cdef double cut_limit
    cdef double efficacy  # its distance from the LP's optimum; 0 while there is none
    cdef vector[double] trial  # by integer term: the coefficients for `propose`

    cdef Combination scratch

    # From sign * equation. False if it cannot give a cut.
    cdef bint load(self, Combination equation, double sign) except -1
    # The same in steps, for callers that choose the bounds themselves.
    cdef void begin(self, Combination equation, double sign) except *
    cdef bint add(self, int variable, Inexact coefficient) noexcept
    cdef void substitute(self, int bound, bint is_switched, Inexact coefficient) noexcept
    cdef bint finish(self) noexcept

    cdef void complement(self, int term) noexcept  # measure it from its other bound
    cdef bint propose(self, bint is_mixed, double limit) noexcept  # keeps `trial` if it is better
    cdef bint offer(self, CutSink sink) except -1  # the best cut, in terms of the columns
