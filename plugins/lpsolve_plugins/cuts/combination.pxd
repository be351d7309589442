cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.separator cimport CutSink
from lpsolve_plugins.cuts.variables cimport Variables


# The sum of values[v] * v over the variables in `members`, and a right-hand side.
@cython.final
cdef class Combination:
    cdef Variables variables
    cdef vector[int] members
    cdef vector[double] values  # by variable
    cdef vector[double] sizes  # by variable: the sum of the magnitudes added; 0 if no member
    cdef double limit, limit_size
    cdef vector[double] packed

    cdef void clear(self) except *  # also makes room for the LP's present variables
    cdef void add(self, int variable, double coefficient) noexcept
    cdef void add_to_limit(self, double amount) noexcept
    cdef void add_columns_of(self, int row, double multiplier) noexcept
    cdef void add_equation(self, int row, double multiplier) noexcept  # row @ x - activity = 0
    cdef void drop_cancelled(self) noexcept
    cdef double rounding_error(self) noexcept  # an estimate from above, in units of the limit
    cdef bint offer(self, CutSink sink) except -1  # as a cut on columns, if it is violated
