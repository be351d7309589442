cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.simplex_state cimport SimplexState
from lpsolve.native.random cimport Random
from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sparse_vector cimport SparseVector
from lpsolve.simplex.priced_rows cimport PricedRows
from lpsolve.simplex.settings cimport Settings


# The scaled LP at one basis, and the steps of a pivot that both methods share.
@cython.final
cdef class Tableau(SimplexState):
    cdef Settings settings
    cdef Random random
    cdef PricedRows priced_rows

    # By variable. The methods work on copies that they may perturb or replace for a phase 1.
    cdef vector[double] true_cost, true_lower, true_upper
    cdef vector[double] cost, lower, upper
    cdef bint costs_are_modified, bounds_are_modified
    cdef vector[double] value  # of a nonbasic variable
    cdef vector[signed char] status
    cdef vector[signed char] move  # the way off its bound: 1, -1, or 0 if basic, fixed or free
    cdef bint has_free_nonbasic  # may be true when there is none

    # By position.
    cdef vector[double] basic_value, basic_lower, basic_upper
    cdef double objective  # by the working costs; only the dual method keeps it up to date

    cdef bint has_factors
    cdef int updates  # since the basis was factorized
    cdef int troubles  # numerical ones, in this solve
    cdef bint is_recomputed  # no pivot since values and duals were computed from scratch
    cdef object rival  # None, or called with the work at each poll; a true value stops the solve
    cdef long long next_poll, work_at_recompute
    cdef vector[double] parked_weight  # by variable, while positions change
    cdef SparseMatrix basis_matrix
    cdef SparseVector moves  # by row: the columns of the nonbasic moves not yet applied
    cdef SparseVector scratch  # by row or position, for solves that are usually dense
    cdef SparseVector farkas  # by row, after INFEASIBLE
    cdef SparseVector by_variable  # scratch

    cdef void fit_to_matrix(self) except *  # sizes everything after the matrix has changed
    cdef long long total_work(self) noexcept
    cdef bint should_stop(self) except -1

    # Nonbasic variables. `place` puts one on the bound that `status` asks for, or the nearest
    # thing to it. `shift` does so too, and notes the move for `apply_moves`.
    cdef void place(self, int variable, int status) noexcept
    cdef void shift(self, int variable, int status) noexcept
    cdef void apply_moves(self) except *
    cdef void mark_basic(self, int variable) noexcept  # the caller gives it a position

    # The steps of a pivot.
    cdef void compute_pivot_column(self, int variable) except *
    cdef void compute_inverse_row(self, int position) except *
    cdef void compute_pivot_row(self, SparseVector multipliers) noexcept
    cdef bint pivots_agree(self, double from_row) noexcept
    cdef void update_reduced_costs(self, double step) noexcept
    cdef void update_values(self, SparseVector column, double step) except *
    cdef void update_violation(self, int position) except *
    cdef void update_all_violations(self) noexcept  # also fetches the basic variables' bounds
    cdef void exchange(self, double entering_value, int leaving_status) except *
    cdef void count_iteration(self, str method, double step) except *
