cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


# The rows, or the columns, of a matrix that changes. Line k holds the entries start[k] to end[k],
# in no order. Any change to the matrix may move entries, so passes only read this.
@cython.final
cdef class Lines:
    cdef vector[int] start, end
    cdef vector[int] limit  # where the line's room ends
    cdef vector[int] index
    cdef vector[double] value
    cdef vector[int] twin  # the same entry's place in the crosswise Lines

    cdef inline int size(self, int line) noexcept:
        return self.end[line] - self.start[line]

    cdef double largest(self, int line) noexcept  # magnitude; 0 for an empty line
    cdef int find(self, int line, int index) noexcept  # the entry, or -1
    cdef int shortest_crossing(self, int line, Lines crosswise) noexcept  # an entry, or -1
    # Sets leader[k] to the first line of which line k is a multiple, or to -1, and scale[k] so
    # that line k / scale[k] is the same for all lines of a group.
    cdef int find_parallel(self, int width, int* leader, double* scale) except -1

    cdef int load(self, SparseMatrix matrix, Lines crosswise) except -1
    cdef int add_line(self) except -1
    cdef int append(self, int line, int index, double value, Lines crosswise) except -1
    cdef void remove(self, int line, int entry, Lines crosswise) noexcept
    cdef void _move(self, int source, int target, Lines crosswise) noexcept
    cdef unsigned long long _fingerprint(self, int line, double scale) noexcept
    cdef bint _is_multiple(self, int line, int other, double ratio, double* dense) noexcept


# The rows, or the columns, in the order of their changes. Each pass reads on from its own cursor.
@cython.final
cdef class Journal:
    cdef vector[int] log
    cdef vector[int] latest  # each line's last place in the log
    cdef int cursor
    cdef int frontier  # no pass has read this far

    cdef int add_line(self) except -1
    cdef int touch(self, int line) except -1
    cdef void retire(self, int line) noexcept
    cdef int next(self) noexcept  # -1 at the end
