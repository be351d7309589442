cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve.interfaces.search_history cimport History
from lpsolve.mip.domain.clauses cimport Clauses
from lpsolve.interfaces.domain.bounds cimport Domain


# Finds a few of a dead node's bound changes that are enough to make it so.
@cython.final
cdef class ConflictAnalysis:
    cdef Domain domain
    cdef Clauses clauses
    cdef History history
    cdef vector[int] conflict  # the result: trail positions, latest first

    cdef vector[int] heap  # trail positions yet to be looked at
    cdef vector[signed char] blamed  # by trail position
    cdef vector[pair[double, int]] terms  # of the inequality being explained
    # The side that explained the last change, if that fixed a binary column; the size of that
    # column's coefficient; and the latest change among the side's terms.
    cdef int last_side, last_cause
    cdef double last_weight
    cdef double bump  # what a conflict adds to the history; it grows, so old ones fade
    cdef int longest
    cdef vector[vector[int]] explanations  # by trail position: the changes that a plugin blamed
    cdef double seconds
    cdef long long attempts, skipped

    cdef bint is_due(self) noexcept  # false for more and more nodes while clauses prove useless
    # For the next change or failure, if its reason is EXPLAINED: the bounds that it rests on.
    cdef void note_explanation(self, vector[int] bounds) except *
    # Each returns whether it has found a conflict that is short enough to keep.
    cdef bint explain_failure(self) except -1  # of the domain
    # Of a `Proof` with these rates and errors, whose bound has `excess` to spare.
    cdef bint explain_proof(
        self, const double* rates, const double* errors, double excess
    ) except -1
