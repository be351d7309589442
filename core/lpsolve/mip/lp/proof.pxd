cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView
from lpsolve.mip.domain.reach cimport Reach
from lpsolve.native cimport sums
from lpsolve.native.sparse_vector cimport SparseVector
from lpsolve.simplex.resident_lp cimport ResidentLp


# A lower bound on the objective within the local bounds, which holds whatever the LP has done.
# The LP that lends the multipliers must have the view's rows and columns, and its solution loaded.
@cython.final
cdef class Proof:
    cdef SearchView view
    cdef Reach reach
    cdef bint has_objective  # if not, the objective is zero: a bound above zero leaves no solution
    cdef double least  # the bound

    cdef vector[sums.Sum] multipliers  # by row
    # By column: the reduced cost, how far that may be off, and the size of its terms. The first
    # two are zero unless `least` rests on the local bound that the sign selects.
    cdef vector[double] rates, errors, sizes
    cdef vector[sums.Sum] precise_rates
    cdef vector[double] residuals
    cdef SparseVector farkas

    # Each sets `least`, and returns it.
    cdef double from_duals(self, ResidentLp lp) except? 0
    cdef double from_farkas(self, ResidentLp lp) except? 0
    cdef double sharpen(self, ResidentLp lp) except? 0  # after either: slower, and loses far less

    # The bound rises at least this fast as the column leaves that local bound. Positive for the
    # lower bound, negative for the upper, and zero if nothing is known.
    cdef double sure_rate(self, int column) noexcept
