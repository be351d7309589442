cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView
from lpsolve_plugins.cuts.inexact cimport Inexact


# A variable is a column j, or num_columns + i for the activity of LP row i.
# A "bound" is 2 * variable for a lower bound, or 2 * variable + 1 for an upper one.
@cython.final
cdef class Variables:
    cdef SearchView view
    cdef int num_columns, size
    cdef vector[double] lower, upper, value
    cdef vector[signed char] integer  # whether it is whole in every solution
    cdef vector[double] squared_norm  # of the variable, as a combination of the columns
    cdef vector[signed char] has_whole_entries  # by row

    # By bound of a column: its tightest variable bound, offset + slope * switch.
    cdef vector[int] switch  # an integer column, or -1
    cdef vector[Inexact] offset, slope
    cdef vector[double] gap  # from the value to the tighter of that and the simple bound
    cdef vector[int] short_rows  # the rows of two entries, which may be variable bounds

    cdef void refresh(self) except *  # for the LP's present rows and optimum
    cdef double distance(self, int variable) noexcept  # to its nearest bound of either kind
    cdef double reach(self, int column) noexcept  # the size at which its errors are paid for
    cdef bint has_far_bound(self, int column) noexcept  # one that is finite, but counts as missing
    cdef bint is_binary(self, int column) noexcept
    cdef bint invites_rounding(self, int row) noexcept  # whether a fractional value is in reach
