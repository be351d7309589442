cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve.mip.lp.node_lp cimport NodeLp
from lpsolve.native.sparse_vector cimport SparseVector


# The view that plugins get: the relaxation, and the excursions that they may make from it.
@cython.final
cdef class SearchState(NodeLp):
    cdef public object host  # a Host, which verifies solutions and runs nested searches
    cdef public bint halted  # a solution has met a limit that ends the search

    cdef bint lp_is_saved  # whether the LP's snapshot holds this node's optimum
    cdef vector[pair[int, double]] forced  # the bounds that looking ahead has proven for this node
    cdef SparseVector tableau

    # The heuristic that is running, and the node's solution while it has replaced it.
    cdef bint in_trial, trial_may_solve, trial_has_solved
    cdef int trial_mark
    cdef long long trial_work_limit
    cdef double node_objective, node_bound
    cdef vector[double] node_values, node_reduced_costs
    cdef vector[int] node_fractional

    # By bound: the root LP that came nearest to fixing the column at that bound.
    cdef bint fixes_by_reduced_cost
    cdef vector[double] root_objectives, root_costs, root_values

    cpdef void set_best_bound(self, double bound) except *
    cdef void estimate_gains(self, int column) except *
    cdef void prove_objective(self) except *  # sets `bound` to nearly the LP's objective, if it can
    cdef void fix_by_reduced_costs(self) noexcept  # right after that
    cpdef void fix_by_root_duals(self) except *
