cimport cython

from lpsolve.files.bounds cimport StatedBounds
from lpsolve.files.builder cimport ModelAssembler
from lpsolve_plugins.formats.mps_cards cimport Cards


@cython.final
cdef class Bounds:
    cdef object context
    cdef Cards cards
    cdef ModelAssembler model
    cdef StatedBounds stated

    cdef void read_card(self) except *
    cdef tuple finish(self)  # the names of the integer columns that are left without bounds

    cdef void _read_other_bound(self, int column) except *
    cdef bint _is_binary(self, int column) noexcept
    cdef void _set(self, int column, bint is_lower, double value) except *
    cdef bint _lacks_set_name(self, bint needs_value) except -1
    cdef int _bounded_column(self) except -1
