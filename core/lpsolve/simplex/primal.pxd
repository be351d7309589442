cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_vector cimport SparseVector
from lpsolve.simplex.method cimport Method
from lpsolve.simplex.primal_ratio cimport PrimalRatioTest


@cython.final
cdef class PrimalSimplex(Method):
    cdef PrimalRatioTest ratio_test
    cdef vector[double] ray  # by column, after UNBOUNDED
    cdef SparseVector cost_changes
    cdef bint in_phase_one
    cdef int num_infeasible
    cdef vector[int] set_aside
    cdef int degenerate_refusals
    cdef bint takes_any_pivot

    # From any basis with factors, pivots until it is optimal, or only until it is feasible.
    # OPTIMAL and UNBOUNDED are for the working bounds, and the caller confirms them.
    cdef int run(self, bint only_phase_one) except -1

    cdef int _iterate(self) except -1
    cdef int _without_entering(self) except -1
    cdef bint _is_still_attractive(self) except -1
    cdef bint _should_set_aside(self) noexcept
    cdef void _flip(self, double direction) except *
    cdef void _pivot(self, double direction) except *
    cdef double _row_entry(self) noexcept
    cdef int _without_leaving(self, double direction) except -1
    cdef void _recompute(self) except *
    cdef void _refactorize(self, bint must_recompute) except *
    cdef void _widen_violated_bounds(self) noexcept
    cdef void _set_costs(self) except *
    cdef void _update_phase_one_costs(self) except *
    cdef void _update_candidates(self, const int* variables, int count) except *
    cdef void _update_all_candidates(self) noexcept
