cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve.simplex.ratio_terms cimport Breakpoint
from lpsolve.simplex.tableau cimport Tableau


@cython.final
cdef class DualRatioTest:
    cdef Tableau tableau
    cdef double row_entry  # the chosen variable's, in the pivot row
    cdef vector[int] flips  # the variables that the step passes

    cdef vector[Breakpoint] breakpoints
    cdef int count
    cdef vector[pair[double, int]] order
    cdef vector[double] harris_step
    cdef vector[int] group_ends
    cdef double sign

    # The entering variable for a leaving one that is `excess` above its upper bound (or below
    # its lower bound, if negative); -1 if no pivot above `threshold` can make it feasible.
    cdef int choose(self, double excess, double threshold, bint first_index) except -2

    cdef void _aim_free_variables(self, double sign) noexcept
    cdef double _collect(self, double threshold) noexcept
    cdef int _choose_short_step(self, double step, double slope, bint first_index) noexcept
    cdef int _choose_long_step(self, double step, double slope) except -2
    cdef int _gather_reachable(self, double step, double slope) noexcept
    cdef void _form_groups(self, int reachable, double slope) except *
    cdef int _choose_from_groups(self) except -2
    cdef double _slope_loss(self, Breakpoint* point) noexcept
