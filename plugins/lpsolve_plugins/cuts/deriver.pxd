cimport cython

from lpsolve.interfaces.separator cimport CutSink
from lpsolve_plugins.cuts.combination cimport Combination
from lpsolve_plugins.cuts.covers cimport Cover
from lpsolve_plugins.cuts.knapsack cimport Knapsack
from lpsolve_plugins.cuts.rounding cimport Rounding
from lpsolve_plugins.cuts.variables cimport Variables


@cython.final
cdef class Deriver:
    cdef Variables variables
    cdef Combination equation  # the caller fills it
    cdef Knapsack knapsack
    cdef Rounding rounding
    cdef Cover cover

    # Offers the best cut of sign * equation. A positive divisor is tried besides the usual ones.
    cdef bint derive(self, double sign, double divisor, CutSink sink) except -1
    cdef bint offer_best(self, CutSink sink) except -1  # of a knapsack that the caller has loaded
