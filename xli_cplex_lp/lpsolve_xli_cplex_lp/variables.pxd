cimport cython
from libcpp.vector cimport vector

from lpsolve.files.bounds cimport StatedBounds
from lpsolve.files.builder cimport ModelAssembler
from lpsolve_xli_cplex_lp.lexer cimport Lexer


@cython.final
cdef class Limits:
    cdef double lower, upper

    cdef void open(self, int relation, double value) noexcept  # from "value relation", if any
    cdef int close(self, Lexer lexer, int opening) except -1  # takes and returns a relation
    cdef int check(self, Lexer lexer) except -1


@cython.final
cdef class Variables:
    cdef Lexer lexer
    cdef ModelAssembler builder
    cdef object warn
    cdef Limits limits
    cdef StatedBounds stated
    cdef list sets

    # Judged by `settle_bounds` at the end, since sections may come in any order.
    cdef vector[int] binaries
    cdef vector[Py_ssize_t] binary_lines

    # The column of the present name. `is_declared` where it stands outside any sum.
    cdef int take_column(self, bint is_declared) except -1
    cdef void notice_dotted_name(self) noexcept  # a known ".5a" is no half of a
    cdef int read_bound(self) except -1
    cdef int read_list(self, object section) except -1
    cdef int read_set(self) except -1
    cdef int settle_bounds(self) except -1

    cdef bint _at_list_end(self) except -1
    cdef bint _at_member(self) except -1
