cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.domain.bounds cimport Domain
from lpsolve.native.sparse_matrix cimport SparseMatrix


# Conflict constraints: sets of bounds on integer columns that cannot all hold at once.
@cython.final
cdef class Clauses:
    cdef Domain domain
    cdef SparseMatrix members  # each line a clause: bounds and values; the first two are watched
    cdef vector[vector[int]] watchers  # by bound: the clauses that watch it
    cdef vector[long long] last_used
    cdef int capacity
    cdef int attached  # the clauses from this one on are not watched yet
    cdef long long clock, deductions

    cdef void add(self, vector[int]& trail_positions) except *
    cdef void propagate(self) noexcept  # the clauses and the domain's rows, to a fixed point
    cdef bint is_full(self) noexcept
    cdef void forget_stale(self) except *  # only while the trail is empty
