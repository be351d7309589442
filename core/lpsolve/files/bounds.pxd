cimport cython
from libcpp.vector cimport vector

from lpsolve.files.builder cimport ModelAssembler


@cython.final
cdef class StatedBounds:
    cdef ModelAssembler model
    cdef object warn
    cdef vector[Py_ssize_t] lines  # for each column so far, of its upper bound and of its lower

    cdef Py_ssize_t line_of(self, int column, bint is_lower) noexcept  # 0 if none gave that bound
    # Warns if this changes a bound that an earlier line gave. `cause` is the warning's subject.
    cdef int state(
        self, int column, bint is_lower, double value, Py_ssize_t line, str cause
    ) except -1
    cdef str text(self, int column, bint is_lower)  # such as "x <= 4 of line 7"
