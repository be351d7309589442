cimport cython
from libcpp.vector cimport vector

from lpsolve.simplex.dual cimport DualSimplex
from lpsolve.simplex.primal cimport PrimalSimplex
from lpsolve.simplex.tableau cimport Tableau


# Decides which method runs when, on the scaled LP, and confirms what they claim.
@cython.final
cdef class Simplex:
    cdef readonly Tableau state
    cdef DualSimplex dual
    cdef PrimalSimplex primal
    cdef str phase1, phase2

    cdef vector[int] changed  # the variables whose true bounds changed since the last solve
    cdef vector[signed char] is_changed
    cdef bint is_current  # the values and duals fit the basis, but for those changes
    cdef bint has_crossed_bounds

    cdef void set_bounds(self, int variable, double lower, double upper) except *
    cdef void forget_changes(self) except *  # after the variables were renumbered or replaced
    cdef void forget_weights(self) noexcept
    cdef int solve(self) except -1
    cdef int resolve(self, double cutoff, int iteration_limit) except -1
    cdef int settle(self) except -1  # goes on to a confirmed outcome from wherever it is
    cdef bint catch_up(self) except -1  # makes the state current; false if two bounds cross

    cdef void _apply_bound_change(self, int variable) except *
    cdef void _recompute(self) except *
    cdef int _run_preferred_methods(self) except -1
    cdef bint _prefers_primal(self) noexcept
    cdef bint _needs_dual_phase_one(self) noexcept
    cdef int _count_unboxed_gains(self) noexcept
    cdef int _run_dual(self, bint with_phase_one) except -1
    cdef int _run_primal(self, bint only_phase_one) except -1
    cdef int _confirm_unbounded(self) except -1
