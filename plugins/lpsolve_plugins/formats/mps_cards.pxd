cimport cython


@cython.final
cdef class Cards:
    cdef object source
    cdef object warn
    cdef bytes data
    cdef const unsigned char* text
    cdef bint free
    cdef bint is_plain  # the file has no tab and is ASCII

    cdef Py_ssize_t line
    cdef Py_ssize_t line_start
    cdef Py_ssize_t line_end  # a reader may move it back, to the blank before a comment
    cdef Py_ssize_t next_start
    cdef bint is_header
    cdef bint by_words  # this card's fields are words, yet to be put in their places
    cdef bint by_characters
    cdef int count  # of words
    cdef Py_ssize_t start[7]  # the six fields, and whatever follows them
    cdef Py_ssize_t length[7]

    cdef bint advance(self) except -1  # to the next card; false at the end of the file
    cdef int split(self) except -1
    cdef void split_words(self) noexcept
    cdef void shift(self, int field, int places) noexcept  # move `field` and those after it right
    cdef bint code_is(self, bytes code) noexcept  # in any letter case
    cdef int ignore_from(self, int field) except -1
    cdef bint parse_number(self, int field, double* value) except -1
    cdef double number(self, int field) except? -1
    cdef str word(self, int field)
    cdef object error(self, int field, str cause, str hint=*)

    cdef bint _line_has_tab(self) noexcept
    cdef Py_ssize_t _split_columns(self) noexcept
    cdef Py_ssize_t _offset(self, int column) noexcept
    cdef Py_ssize_t _take_name(self, int field, Py_ssize_t at, int first, int last) noexcept
    cdef Py_ssize_t _take_value(self, int field, Py_ssize_t at, int first, int last) noexcept
    cdef Py_ssize_t _skip_blanks(self, Py_ssize_t at, Py_ssize_t end) noexcept
    cdef bint _parse_unusual_number(self, int field, double* value) except -1
