cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve.simplex.ratio_terms cimport Breakpoint
from lpsolve.simplex.tableau cimport Tableau


@cython.final
cdef class PrimalRatioTest:
    cdef Tableau tableau
    # The answer. With no position, the entering variable reaches its own other bound, or the
    # step is infinite.
    cdef int position, leaving_status
    cdef double step

    cdef vector[Breakpoint] blockers
    cdef int count
    cdef vector[pair[double, int]] recoveries
    cdef double direction

    # `direction` is 1 if the entering variable rises, and -1 if it falls.
    cdef void choose(self, double direction, bint phase_one, bint first_index) except *

    cdef double _collect(self, bint phase_one) except? -1
    cdef void _choose_blocker(self, double step, bint first_index) noexcept
    cdef void _stop_at_recovery(self, double limit) noexcept
