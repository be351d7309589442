cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.separator cimport CutSink
from lpsolve.native.sums cimport Sum
from lpsolve_plugins.cuts.inexact cimport Inexact
from lpsolve_plugins.cuts.variables cimport Variables


# The sum of values[v] * v over the variables in `members`, and a right-hand side.
@cython.final
cdef class Combination:
    cdef Variables variables
    cdef vector[int] members
    cdef vector[double] values  # by variable
    cdef vector[double] errors  # by variable: how far the true coefficient may be from its value
    cdef vector[double] sizes  # by variable: the sum of the magnitudes added; 0 if no member
    cdef Sum limit
    cdef double limit_size  # the sum of the magnitudes added
    cdef vector[double] packed

    cdef void clear(self) except *  # also makes room for the LP's present variables
    cdef Inexact coefficient(self, int variable) noexcept
    cdef void add(self, int variable, Inexact coefficient) noexcept
    cdef void add_to_limit(self, Inexact factor, Inexact amount) noexcept  # their product
    cdef void add_columns_of(self, int row, double multiplier) noexcept
    cdef void add_equation(self, int row, double multiplier) noexcept  # row @ x - activity = 0
    cdef void drop_cancelled(self) noexcept
    cdef bint offer(self, CutSink sink) except -1  # as a cut on columns, if it is violated
