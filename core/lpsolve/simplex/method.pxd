from lpsolve.interfaces.candidates cimport Candidates
from lpsolve.interfaces.pricing cimport PricingRule
from lpsolve.simplex.degeneracy cimport StallWatch
from lpsolve.simplex.tableau cimport Tableau


# What the dual and the primal method have in common.
cdef class Method:
    cdef Tableau tableau
    cdef PricingRule pricing
    cdef StallWatch watch
    cdef long long weights_iteration  # the weights are valid if no iteration has passed since

    cdef int checked_choice(self, int choice, Candidates candidates) except -2
    cdef void note_trouble(self, str kind) except *
    cdef bint must_give_up(self) noexcept
