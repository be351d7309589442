from lpsolve.simplex.tableau cimport Tableau

cdef void restore_costs(Tableau tableau) except *  # the duals are then stale
cdef void restore_bounds(Tableau tableau) except *  # the values are then stale
cdef void place_nonbasic(Tableau tableau) noexcept  # after a change of the working bounds

cdef void compute_values(Tableau tableau) except *
cdef void compute_duals(Tableau tableau) except *
cdef double reduced_cost_of(Tableau tableau, int column) noexcept  # from the kept duals
cdef double compute_objective(Tableau tableau, const double* cost) noexcept

# Whether the updated values and duals have had enough work done on them to be worth replacing.
cdef bint is_recompute_due(Tableau tableau) noexcept
cdef void note_recomputed(Tableau tableau) noexcept

cdef bint is_primal_feasible(Tableau tableau) noexcept
cdef bint is_dual_feasible(Tableau tableau) noexcept
