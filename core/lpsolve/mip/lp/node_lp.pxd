from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView
from lpsolve.mip.domain.clauses cimport Clauses
from lpsolve.mip.domain.conflict cimport ConflictAnalysis
from lpsolve.interfaces.domain.bounds cimport Domain
from lpsolve.mip.lp.proof cimport Proof
from lpsolve.mip.domain.reach cimport Reach
from lpsolve.mip.domain.sets cimport OrderedSets
from lpsolve.mip.lp.propagators cimport Propagators
from lpsolve.mip.lp.retired_cuts cimport RetiredCuts
from lpsolve.monitor cimport Monitor
from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.simplex.resident_lp cimport ResidentLp


# The present node: its bounds and its LP, kept in step. Outcomes are those of simplex.outcome.
cdef class NodeLp(SearchView):
    cdef readonly ResidentLp lp
    cdef readonly Domain domain
    cdef readonly Monitor monitor
    cdef readonly object witness  # a known optimum that nothing may exclude, or None
    cdef Clauses clauses
    cdef ConflictAnalysis analysis
    cdef OrderedSets sets  # None if there are none
    cdef Propagators propagators  # None if there are none
    cdef Proof proof
    cdef Reach reach
    cdef bint reach_is_stale
    cdef long long sharpenings, sharp_closures
    cdef double sharp_seconds
    # Proven by the last `solve` and what came after it: no solution in the node is better.
    cdef readonly double bound
    cdef bint propagates, checks_every_node
    cdef bint has_own_objective  # false while a heuristic has set another
    cdef double integer_tolerance
    cdef double largest_stray  # of an integer column beyond its bounds, in the LP's solution

    cdef vector[int] cut_ids  # of the LP's cuts, in order; never used twice
    cdef int next_cut_id
    cdef RetiredCuts retired
    cdef long long recalls
    cdef vector[signed char] statuses

    # Global bound changes that wait for the next return to the root.
    cdef vector[int] pending_bounds
    cdef vector[double] pending_values

    cpdef bint propagate(self) except -1  # false if the node is infeasible
    cdef void tighten_globally(self, int bound, double value) except *
    cpdef bint return_to_root(self) except -1  # false if the whole problem is infeasible
    cpdef void set_cutoff(self, double cutoff) except *

    cdef void update_lp_bounds(self) except *
    # Leaves the view's solution alone. Its outcome is only the LP's claim.
    cdef int run_simplex(self, int iteration_limit) except -1
    # Solves the LP; after OPTIMAL the view holds its solution. INFEASIBLE and CUT_OFF are proven.
    cpdef int solve(self, int iteration_limit=*) except -1
    cpdef int solve_afresh(self) except -1  # the same, by the methods that the options choose
    cdef int adopt(self, int outcome) except -1
    # Whether the LP's claim of INFEASIBLE or CUT_OFF can be proven. If so, it may leave a conflict.
    cdef bint confirm(self, int claim) except -1
    # After OPTIMAL: sets `bound` and `proof`, trying harder if the first falls short of `aim`.
    cdef void prove_bound(self, double aim) except *
    cdef bint is_cut_off(self) except -1  # after OPTIMAL, when the cutoff may have fallen

    # Cuts are globally valid rows  line @ x <= upper.  Call `solve` after either change.
    cdef void add_cuts(self, SparseMatrix rows, const double* upper) except *
    cdef void add_cuts_as(self, SparseMatrix rows, const double* upper, const int* ids) except *
    cdef void remove_cuts(self, const signed char* doomed) except *  # by LP row; all basic
