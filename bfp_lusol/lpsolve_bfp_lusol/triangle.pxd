cimport cython
from libcpp.vector cimport vector

from lpsolve_bfp_lusol.line_pool cimport LinePool
from lpsolve_bfp_lusol.work_vector cimport Packed, WorkVector


# A triangular matrix with a unit diagonal, which is not stored. Lines and indices are slots.
# Each comes with its transpose. In one of the two, indices are below their line's slot.
@cython.final
cdef class Triangle(LinePool):
    cdef bint ascending  # whether a line's indices are above its own slot, or below
    cdef vector[unsigned long long] filled  # a bitmap of the lines that have entries
    cdef vector[int] cleared, cleared_ends  # the cleared lines, and where they ended
    cdef vector[double] cleared_values

    # The entries that the factorization wrote stay at the start of the pool, in order of their
    # lines, even when a line moves on.
    cdef int num_first_lines, num_first_entries
    cdef vector[int] line_of_entry
    cdef bint has_short_lines

    cdef int complete(self, Triangle transpose) except -1  # once the lines are written
    # Gives a descending triangle a new last line: `factor` times the entries that are `alive`.
    cdef int extend(
        self, Triangle transpose, Packed entries, double factor, const double* alive
    ) except -1
    cdef int clear_line(self, int line) except -1  # it takes no more entries
    # Each undoes the latest such change.
    cdef void undo_extend(self, Triangle transpose) noexcept
    cdef void undo_clear_line(self) noexcept

    cdef void silence_cleared_lines(self, WorkVector work) noexcept  # sets their slots to zero
    cdef long long solve(self, Triangle transpose, WorkVector work) noexcept  # returns its work

    cdef int _index_lines(self) except -1
    cdef int _add_line(self) except -1
    cdef void _remove_line(self) noexcept
    cdef int _first_entry(self, int line) noexcept
    cdef long long _solve_sparse(self, WorkVector work) noexcept
    cdef long long _solve_by_lines(self, WorkVector work, int first_line) noexcept
    cdef long long _solve_by_entries(self, WorkVector work) noexcept
    cdef long long _gather_new_slots(self, WorkVector work) noexcept
