from libcpp.vector cimport vector

from lpsolve.interfaces.search_history cimport History
from lpsolve.interfaces.search_problem cimport Bounds, Problem
from lpsolve.native.random cimport Random
from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sparse_vector cimport SparseVector


# A tree search at one of its nodes, as plugins see it. They only read these fields, `work` and
# `random` aside. The contract of each method is its docstring in search.py.
cdef class SearchView:
    cdef readonly Problem problem
    cdef readonly object options
    cdef readonly History history
    cdef readonly int depth  # 0 at the root
    cdef readonly long long nodes
    cdef readonly bint nested  # whether this search serves a heuristic of another
    cdef readonly double cutoff  # only solutions with an objective up to this are of interest
    cdef readonly double best_bound  # no solution is better than this
    cdef vector[double] incumbent  # empty while there is none
    cdef Random random
    cdef public long long work  # a plugin adds its own operations here

    # The global bounds hold for every solution of interest, the local ones at this node.
    cdef Bounds global_bounds, local_bounds

    # A literal is 2 * column + value: the statement that a binary column has that value.
    # All three are empty until the root has been probed, and do not change afterwards.
    cdef SparseMatrix cliques  # each line: literals of which at most one is true
    cdef SparseMatrix cliques_of  # line `literal`: the cliques that hold it, sorted
    # Line `literal`: the bounds that it implies for columns that are not binary. An entry's index
    # is 2 * column for a lower bound, or 2 * column + 1 for an upper one.
    cdef SparseMatrix implications

    # The LP: the problem's rows, and then the cuts. A variable is a column j, or
    # num_columns + i for the activity of LP row i.
    cdef SparseMatrix lp_rows
    cdef vector[double] lp_row_lower, lp_row_upper

    # Its optimum, if `has_lp_solution`.
    cdef readonly bint has_lp_solution
    cdef readonly double objective
    cdef vector[double] values, reduced_costs  # by variable
    cdef vector[int] fractional  # the integer columns whose value is not whole

    cdef readonly double down_gain, up_gain  # the results of `look_ahead`
    cdef readonly long long look_ahead_work  # what all calls of it have cost

    cdef bint in_conflict(self, int literal, int other) noexcept  # whether a clique holds both
    cdef int check_column(self, int column) except -1
    cpdef long long total_work(self) except -1
    cpdef bint should_stop(self) except -1

    cpdef int basis_status(self, int variable) except -1
    cpdef int basic_variable(self, int position) except -1
    cpdef void basis_inverse_row(self, int position, SparseVector result) except *
    cpdef void tableau_row(self, int position, SparseVector result) except *

    cpdef void look_ahead(self, int column, int iteration_limit) except *

    cpdef int mark(self) except -1
    cpdef bint restrict(self, int column, double lower, double upper) except -1
    cpdef void backtrack(self, int mark) except *
    cpdef bint solve_lp(self, int iteration_limit) except -1
    cpdef void set_lp_objective(self, object costs) except *
    cpdef bint submit(self, object values) except -1
    cpdef bint solve_subproblem(self, object lower, object upper, int node_limit) except -1
