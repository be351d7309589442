from lpsolve.simplex.tableau cimport Tableau

cdef bint farkas_is_proof(Tableau tableau) noexcept
cdef double dual_bound(Tableau tableau) noexcept  # needs the duals of the true costs
cdef bint rows_hold(Tableau tableau) noexcept  # needs all of `value`: see compute_objective
