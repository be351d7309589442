cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.presolve.workspace cimport Workspace


# A private copy of a workspace's bounds, on which assumptions can be followed and taken back.
@cython.final
cdef class Propagator:
    cdef Workspace workspace
    cdef vector[double] lower, upper
    cdef bint infeasible

    # At 2 * row for the least activity, and at 2 * row + 1 for the greatest.
    cdef vector[double] finite_sum
    cdef vector[int] infinite_terms
    cdef vector[double] doubt  # the error that the sum, or a bound of its row, may have
    cdef vector[double] swing  # by row: no single column can move it further

    # What to put back: the columns and the rows that changed, each listed once.
    cdef vector[int] changed_columns, changed_rows
    cdef vector[double] settled_lower, settled_upper, settled_sum, settled_doubt
    cdef vector[int] settled_infinite
    cdef vector[signed char] is_changed_row, is_queued
    cdef vector[int] queue

    cdef int tighten(self, int column, double lower, double upper) except -1
    cdef bint propagate(self) except -1  # False if the assumptions cannot hold
    cdef void settle(self) noexcept  # keep the changes
    cdef void take_back(self) noexcept
    cdef double activity(self, int row, bint greatest) noexcept  # rounded outwards

    cdef void _move_term(self, int slot, double value, double old, double new) noexcept
    cdef int _scan(self, int row, bint greatest) except -1
    cdef int _limit(self, int column, double base, double room, double size, bint is_upper) except -1
