cimport cython
from libcpp.vector cimport vector

from lpsolve.files.builder cimport ModelAssembler
from lpsolve_plugins.formats.mps_cards cimport Cards


@cython.final
cdef class Bounds:
    cdef object context
    cdef Cards cards
    cdef ModelAssembler model
    cdef vector[signed char] has_bound  # by column
    cdef vector[signed char] has_lower
    cdef vector[Py_ssize_t] upper_line

    cdef int add_column(self, const unsigned char* name, Py_ssize_t length) except -1
    cdef void read_card(self) except *
    cdef void finish(self) except *

    cdef void _read_other_bound(self, int column) except *
    cdef void _set_lower(self, int column, double value) noexcept
    cdef bint _lacks_set_name(self, bint needs_value) except -1
    cdef int _bounded_column(self) except -1
