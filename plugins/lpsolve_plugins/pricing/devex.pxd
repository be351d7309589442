from libcpp.vector cimport vector

from lpsolve.interfaces.pricing cimport PricingRule
from lpsolve.interfaces.simplex_state cimport SimplexState
from lpsolve.native.sparse_vector cimport SparseVector


cdef class Devex(PricingRule):
    cdef bint starts_with_true_norms
    cdef vector[double] dual_reference, primal_reference  # by variable: one for a member, or zero
    cdef SparseVector solved

    cpdef void configure(self, object options) except *
    cpdef void start_dual(self, SimplexState state) except *
    cpdef void update_dual(self, SimplexState state) except *
    cpdef void start_primal(self, SimplexState state) except *
    cpdef void update_primal(self, SimplexState state) except *

    cdef void reset_dual_reference(self, SimplexState state) except *
    cdef void reset_primal_reference(self, SimplexState state) except *
    cdef void compute_row_norms(self, SimplexState state) except *
    cdef void compute_column_norms(self, SimplexState state) except *
    cdef double entering_length(self, SimplexState state) noexcept
    cdef SparseVector work_vector(self, SimplexState state)
