cimport cython


# Holds one token, and the place of the one before it.
@cython.final
cdef class Lexer:
    cdef object source
    cdef object warn
    cdef bytes data
    cdef const unsigned char* text
    cdef Py_ssize_t at  # where the next token starts
    cdef Py_ssize_t next_line
    cdef unsigned int count

    cdef int kind
    cdef Py_ssize_t start
    cdef Py_ssize_t length
    cdef Py_ssize_t line
    cdef double value  # of a number, or 1 or -1 for a sign

    cdef int previous_kind
    cdef Py_ssize_t previous_start
    cdef Py_ssize_t previous_length
    cdef Py_ssize_t previous_line

    cdef int advance(self) except -1
    cdef bint spells(self, bytes word) noexcept  # in any letter case
    cdef bint name_or_end_follows(self) noexcept
    cdef str word(self)
    cdef str previous_word(self)
    cdef object error(self, str cause, str hint=*)
    cdef object unexpected(self, str expected)

    cdef int _take_name(self) except -1
    cdef int _take_symbol(self) except -1
    cdef int _skip_space(self) except -1
    cdef int _skip_comment(self) except -1
