from lpsolve.interfaces.simplex_state cimport SimplexState


# The contract of each method is its docstring in pricing.py.
cdef class PricingRule:
    cpdef void configure(self, object options) except *

    cpdef void start_dual(self, SimplexState state) except *
    cpdef int choose_leaving(self, SimplexState state) except? -2
    cpdef bint accept_leaving(self, SimplexState state) except -1
    cpdef void update_dual(self, SimplexState state) except *

    cpdef void start_primal(self, SimplexState state) except *
    cpdef int choose_entering(self, SimplexState state) except? -2
    cpdef void update_primal(self, SimplexState state) except *
