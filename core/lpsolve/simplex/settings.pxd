cimport cython


@cython.final
cdef class Settings:
    cdef double primal_tolerance, dual_tolerance
    cdef double pivot_threshold, reduced_cost_zero, rhs_zero, value_zero, perturbation
    cdef double harris_share
    cdef int max_updates
    cdef bint objective_in_matrix, traces_pivots
    cdef bint refines_values, flips_at_start, compares_pivots
    cdef bint breaks_cycles_at_once, checks_columns, expels_fixed, takes_long_steps
    cdef bint perturbs_at_start, perturbs_on_stall, perturbs_on_share, perturbs_on_trouble
    cdef bint perturbs_on_lost_feasibility, perturbs_on_infeasible, perturbs_in_search
    cdef bint perturbs_on_refactorization
