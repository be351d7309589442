cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sparse_vector cimport SparseVector
from lpsolve.simplex.simplex cimport Simplex
from lpsolve.simplex.checkpoint cimport Checkpoint


# One LP that stays scaled and factorized while it is changed and solved again.
#
# Everything here is in the model's own units, for a minimisation. A "variable" is a column j,
# or num_columns + i for the activity of row i: the LP is  matrix @ x - activities = 0  with
# bounds on all variables, and the reduced cost of a row's variable is that row's dual.
# Outcomes are in lpsolve.simplex.outcome; basis statuses in lpsolve.native.basis_status.
@cython.final
cdef class ResidentLp:
    cdef readonly int num_columns, num_rows
    cdef readonly double objective  # of the last solve, with its constant; for CUT_OFF and
                                    # ITERATION_LIMIT an estimate from below
    # By variable; filled by `load_solution`. After `resolve` a fixed column's reduced cost is zero.
    cdef vector[double] values, reduced_costs

    cdef Simplex simplex
    cdef vector[double] scale  # a variable's value is its scale times the simplex's value
    cdef double cost_scale, constant
    cdef Checkpoint checkpoint
    cdef int outcome  # of the last solve
    cdef bint was_light
    cdef public object rivalry  # None, or a `Rivalry` for the next `solve`

    # Changes. Each keeps the basis; a bound change costs almost nothing until the next solve.
    cpdef void set_bounds(self, int variable, double lower, double upper) except *
    cpdef void set_cost(self, int column, double cost) except *
    cdef void add_rows(self, SparseMatrix rows, const double* lower, const double* upper) except *
    cdef void delete_rows(self, const signed char* doomed) except *  # by row; all must be basic
    cdef double lower(self, int variable) noexcept
    cdef double upper(self, int variable) noexcept

    # Solves with the methods that the options choose, and confirms the outcome from scratch.
    cpdef int solve(self) except -1
    # The light solve of a tree search: dual simplex from the present basis. It ends with CUT_OFF
    # once its duals show an optimum above `cutoff`.
    cpdef int resolve(self, double cutoff, int iteration_limit) except -1
    cdef void load_solution(self) except *
    cdef long long work(self) noexcept  # operations so far
    cdef long long iterations(self) noexcept

    # Bases. `load_basis` takes any statuses, repairs them if need be, and makes rows beyond
    # `statuses` basic. The next solve factorizes afresh, unless the basic variables are the same.
    cdef int status(self, int variable) noexcept
    cdef int basic_variable(self, int position) noexcept
    cdef void store_basis(self, vector[signed char]& statuses) except *
    cdef void load_basis(self, vector[signed char]& statuses) except *
    # For strong branching and dives: `restore` returns to the basis, values and pricing weights
    # of `save`, any number of times. Put the bounds back first; rows must not change in between.
    cdef void save(self) except *
    cdef void restore(self) except *

    # After a solve. Each resizes `result` as needed.
    # Row multipliers whose combination of the rows gives the basic variable at `position` the
    # coefficient one, and the other basic variables zero.
    cdef void basis_inverse_row(self, int position, SparseVector result) except *
    # By variable, nonbasic ones only: that basic variable + result @ variables = 0.
    cdef void tableau_row(self, int position, SparseVector result) except *
    # By position: how much each basic variable falls when nonbasic `variable` rises by one.
    cdef void tableau_column(self, int variable, SparseVector result) except *
    # After INFEASIBLE: the multipliers of `Solution.farkas`. False if two bounds cross instead.
    cdef bint farkas_multipliers(self, SparseVector result) except -1

    cdef void _load(self, object model) except *
    cdef int _solve_beside_rival(self) except -1
    cdef int _conclude(self, int outcome) except -1
    cdef bint _tighten_tolerances(self) except -1
