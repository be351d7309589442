cimport cython

from lpsolve.simplex.settings cimport Settings
from lpsolve.simplex.tableau cimport Tableau


# Watches a run of pivots for a lack of progress, and says what to do about it.
@cython.final
cdef class StallWatch:
    cdef Settings settings
    cdef bint wants_perturbation  # the caller perturbs, and calls `note_perturbed`
    cdef bint wants_first_index  # follow Bland's rule until there is progress
    cdef bint is_hopeless

    cdef long long stalled, unperturbed_stalled, patience, pivots_left, next_landmark
    cdef int stall_limit
    cdef double degenerate_share
    cdef unsigned long long basis_hash, landmark

    cdef void start(self, int num_variables, int stall_limit) noexcept
    cdef void record(self, bint progressed, int entering, int leaving) noexcept
    cdef void note_perturbed(self) noexcept


cdef void perturb_costs(Tableau tableau) noexcept  # keeps dual feasibility
cdef void perturb_bounds(Tableau tableau) noexcept  # keeps primal feasibility
cdef double cost_perturbation(Tableau tableau, int variable) noexcept
cdef double bound_perturbation(Tableau tableau, double bound) noexcept
