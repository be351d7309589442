cimport cython
from libcpp.vector cimport vector

from lpsolve.simplex.simplex cimport Simplex


# A state of the simplex method to come back to.
@cython.final
cdef class Checkpoint:
    cdef vector[int] basic
    cdef vector[signed char] status
    cdef vector[double] lower, upper, reduced_cost, basic_value, weight
    cdef double objective
    cdef bint is_complete, has_weights, has_factors
    cdef int updates

    cdef void save(self, Simplex simplex) except *
    cdef void restore(self, Simplex simplex) except *
    cdef void _restore_variables(self, Simplex simplex) except *
    cdef void _restore_positions(self, Simplex simplex) noexcept
