cimport cython


# Holds one token at a time. Its kinds are in tokens.pxd.
@cython.final
cdef class Lexer:
    cdef object source
    cdef const unsigned char* text

    cdef int kind
    cdef Py_ssize_t start, length  # of the token, in `text`
    cdef double value
    cdef int relation
    cdef double taken
    cdef Py_ssize_t line
    cdef bint starts_line  # no token stands before it on its line

    cdef Py_ssize_t position  # where the search for the next token starts
    cdef Py_ssize_t previous_start

    cdef int advance(self) except -1
    cdef int restart(self, Py_ssize_t position, Py_ssize_t line) except -1  # and advance
    cdef void reread_as_label(self) noexcept  # for row names that start with a digit
    # The length of a word such as ".5a" that was taken for a number; 0 for any other token.
    cdef Py_ssize_t dotted_length(self) noexcept
    cdef void scan_name(self) noexcept  # take the present token for a name or a label
    cdef bint is_word(self, bytes word) noexcept
    cdef bint is_infinity(self) noexcept
    cdef bint is_last_word(self) noexcept
    cdef str word(self)

    cdef object heading(self)  # the Section that this token opens, or None
    cdef object take_heading(self)
    cdef bint at_section_end(self) except -1

    cdef double take_signs(self) except 0  # their product
    # Take any signs; then a number or an infinity into `taken`, if one stands here.
    cdef bint take_value(self) except -1

    cdef object error(self, str cause, str hint)
    cdef object error_before(self, str cause)  # at the token that has just been taken
    cdef object expected(self, str what, str hint)

    cdef Py_ssize_t _skip_gap(self) noexcept
    cdef int _scan_number(self) except -1
    cdef int _scan_relation(self) except -1
    cdef object _refusal(self)
