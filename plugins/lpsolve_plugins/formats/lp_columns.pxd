cimport cython

from lpsolve.files.bounds cimport StatedBounds
from lpsolve.files.builder cimport ModelAssembler
from lpsolve_plugins.formats.lp_lexer cimport Lexer


@cython.final
cdef class Columns:
    cdef Lexer lexer
    cdef ModelAssembler model
    cdef StatedBounds stated
    cdef list sets
    cdef bint in_sos  # the last keyword was sos, so a statement with none is another set
    cdef int sos_order  # that the keyword names, or 0

    cdef int current(self) except -1  # the column that the token names, added if it is new
    cdef int bound(self, int column, double factor, int relation, double side) except -1
    cdef bint read_declaration(self) except -1  # false if the statement is none
    cdef int warn_of_negative_uppers(self) except -1

    cdef int _tighten(self, int column, bint is_lower, double value) except -1
    cdef int _keyword(self) except -1
    cdef int _read_list(self, int keyword) except -1
    cdef int _known_column(self) except -2
    cdef int _replace_bounds(self, int column, double lower, double upper, str keyword) except -1
    cdef int _read_set(self) except -1
    cdef int _read_member(self, object draft, double place) except -1
    cdef double _signed_number(self, str what) except? -1
    cdef object _whole_number(self, str what, double least)
