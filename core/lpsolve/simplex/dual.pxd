cimport cython

from lpsolve.simplex.dual_ratio cimport DualRatioTest
from lpsolve.simplex.chains cimport ChainWatch
from lpsolve.simplex.method cimport Method


@cython.final
cdef class DualSimplex(Method):
    cdef DualRatioTest ratio_test
    cdef ChainWatch chains
    cdef double cutoff
    cdef long long last_iteration, next_cutoff_check

    # From current values and duals that are dual feasible, pivots until the values are feasible.
    # OPTIMAL is for the working costs and bounds, and the caller confirms it.
    cdef int run(self, double cutoff, long long iteration_limit) except -1
    # Finds a basis that is dual feasible if any is, and leaves current values and duals.
    cdef int run_phase_one(self) except -1
    # Flips variables to their other bound, and changes the costs of those that have none.
    cdef void force_dual_feasibility(self, bint may_flip) except *

    cdef int _iterate(self) except -1
    cdef int _choose_leaving(self) except -2
    cdef int _choose_entering(self, double excess) except -2
    cdef void _pivot(self, int leaving_status) except *
    cdef int _without_entering(self) except -1
    cdef void _refactorize(self, bint must_recompute) except *
    cdef bint _is_cut_off(self) except -1
