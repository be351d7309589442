cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve.native.random cimport Random


# What a pricing rule chooses among: basis positions in the dual method, variables in the primal.
@cython.final
cdef class Candidates:
    cdef readonly int size
    cdef vector[double] violation  # squared, and zero within the tolerance; kept by the core
    cdef vector[double] weight  # positive; kept by the rule
    # While few merits change in an iteration, a weight w counts as w * (1 + weight_price * w).
    cdef double weight_price
    cdef long long work

    cdef vector[int] shortlist
    cdef vector[signed char] is_listed
    cdef vector[pair[double, int]] ranking
    cdef double cutoff, change_share
    cdef int shortlist_size
    cdef bint has_shortlist

    cdef bint has_modes, leftwards, alternates, reuses_runner_up
    cdef int runner_up
    cdef Random noise

    cpdef int best(self) except -2  # the largest violation / weight, or -1
    cdef int first(self, const int* keys) noexcept  # the violated one of lowest key, or -1
    cpdef void reset_weights(self) noexcept

    # `best` must hear of every change to `violation` or `weight`. The core announces those along
    # the pivot row and column, after the rule's update.
    cdef void note_changes(self, const int* indices, int count) except *
    cdef void note_all_changed(self) noexcept
    cdef void resize(self, int size) except *

    cdef inline double _divisor(self, int index) noexcept
    cdef int _scan(self) noexcept
    cdef int _scan_with_modes(self) noexcept
    cdef int _scan_shortlist(self) noexcept
    cdef void _rank_all(self) except *
    cdef void _rank_shortlist(self) except *
    cdef void _keep_best_ranked(self) except *
