cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search_problem cimport Bounds, Problem
from lpsolve.native.sparse_matrix cimport SparseMatrix


# The column bounds of the present node, with the trail of changes that led to them.
# A "bound" is 2 * column for a lower bound, or 2 * column + 1 for an upper one.
@cython.final
cdef class Domain(Bounds):
    cdef Problem problem
    cdef Bounds base  # the bounds before the trail: the global ones
    cdef readonly bint infeasible
    cdef int failure  # the side that is violated, a clause as a reason, or -1 if unknown
    cdef long long work

    # The trail, oldest change first. Reasons are explained in reasons.pxd.
    cdef vector[int] trail_bound, trail_reason
    cdef vector[int] trail_earlier  # the same bound's change before, or -1
    cdef vector[double] trail_value, trail_old_value
    cdef vector[int] latest  # by bound: its last change, or -1
    cdef int seen_by_clauses  # how much of the trail the conflict clauses have looked at

    # The columns that the LP has yet to be told about. Only `shared` ones are listed at a node.
    cdef vector[int] changed
    cdef vector[signed char] is_changed, shared

    # Each finite side of a row, and last the objective, as  line @ x <= limit.  An entry is
    # indexed by the bound of its column that gives the least activity.
    cdef SparseMatrix sides
    cdef SparseMatrix sides_of  # line `bound`: the sides whose least activity depends on it
    cdef vector[double] limit, tolerance
    cdef vector[double] activity  # the least, without its infinite terms
    cdef vector[int] infinite_terms
    cdef vector[signed char] exact  # whether `activity` is free of rounding errors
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
