cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.domain.sides cimport Sides
from lpsolve.interfaces.search_problem cimport Bounds


# The column bounds of the present node, with the trail of changes that led to them.
# A "bound" is 2 * column for a lower bound, or 2 * column + 1 for an upper one.
@cython.final
cdef class Domain(Sides):
    cdef Bounds base  # the bounds before the trail: the global ones
    cdef readonly bint infeasible
    cdef int failure  # the side that is violated, a clause as a reason, or -1 if unknown
    cdef long long work
    cdef long long most_work  # of one propagation; what it has found by then is true
    cdef double worthwhile_share  # to which a continuous column's range must shrink
    # The limits already allow for their errors, and every slack is summed in twice the precision.
    cdef bint is_precise

    # The trail, oldest change first. A reason is the side that implied the change, or a negative
    # number of the caller's choice.
    cdef vector[int] trail_bound, trail_reason
    cdef vector[int] trail_earlier  # the same bound's change before, or -1
    cdef vector[double] trail_value, trail_old_value
    cdef vector[int] latest  # by bound: its last change, or -1
    cdef int seen_by_clauses  # how much of the trail the conflict clauses have looked at

    # The columns that the LP has yet to be told about. Only `shared` ones are listed at a node.
    cdef vector[int] changed
    cdef vector[signed char] is_changed, shared

    # By side.
    cdef vector[double] activity  # the least, without its infinite terms
    cdef vector[int] infinite_terms
    cdef vector[double] reach  # a side with at least this slack tightens nothing
    cdef vector[int] reach_side, reach_mark  # with the next: the trail of `reach`
    cdef vector[double] reach_old
    cdef vector[int] queue
    cdef vector[signed char] queued

    cdef double value_of(self, int bound) noexcept
    cdef bint holds(self, int bound, double value) noexcept
    cdef void tighten(self, int bound, double value, int reason) noexcept
    cdef void backtrack(self, int mark) noexcept
    cpdef void commit(self) except *  # makes the present bounds the global ones
    cdef void set_cutoff(self, double cutoff) noexcept
    cdef void propagate(self) noexcept
    cdef void enqueue(self, int side) noexcept
    cdef void note_change(self, int column) noexcept
    cdef bint is_binary(self, int column) noexcept  # within the global bounds
    # At least `limit` less the finite terms of the side's least activity.
    cdef double slack_below(self, int side, double limit) noexcept
    cpdef bint check_invariants(self) except -1  # true, or raises; for use in an `assert`
