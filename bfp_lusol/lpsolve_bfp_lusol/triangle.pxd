cimport cython
from libcpp.vector cimport vector

from lpsolve_bfp_lusol.lines cimport Lines
from lpsolve_bfp_lusol.work_vector cimport WorkVector


# A triangular matrix with a unit diagonal, which is not stored. Lines and indices are slots.
@cython.final
cdef class Triangle(Lines):
    cdef bint ascending  # whether a line's indices are above its own slot, or below
    cdef vector[unsigned long long] filled  # a bitmap of the lines that have entries

    cdef int find_filled_lines(self) except -1  # call once the lines are written
    cdef int transpose_into(self, Triangle target, int spare_room) except -1
    cdef int add_line(self) except -1  # an empty one, after the last
    cdef void note_filled(self, int line) noexcept
    cdef void clear_line(self, int line) noexcept
    cdef long long solve(self, WorkVector work) noexcept  # returns the operations spent

    cdef long long _solve_sparse(self, WorkVector work) noexcept
    cdef long long _solve_dense(self, WorkVector work) noexcept
