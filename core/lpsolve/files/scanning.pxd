# What compiled readers share: exact number parsing, and a table of names.
# Text is the buffer of `Source.data`; like every bytes object, it ends in a zero byte.

cimport cython
from libcpp.vector cimport vector


# Parse the unsigned decimal that starts at `text` (12, 1.5, .5, 5., 1e-3) into the nearest double,
# and return its length: 0 if there is none. An `e` with no digits is left. Overflow gives infinity.
cdef Py_ssize_t scan_number(const unsigned char* text, double* value) except -1

cdef str decode_span(const unsigned char* text, Py_ssize_t length)

# Whether a span is `word`, in any letter case. `word` is in lower case.
cdef bint is_word(const unsigned char* text, Py_ssize_t length, bytes word) noexcept


# Numbers names in the order in which they are added. It keeps its own copy of them.
@cython.final
cdef class NameTable:
    cdef readonly int size
    cdef vector[unsigned char] letters
    cdef vector[Py_ssize_t] start
    cdef object slot_array
    cdef unsigned long long* slots
    cdef int slot_bits
    cdef Py_ssize_t scouted  # how far `look_ahead` has come

    cdef int find(self, const unsigned char* text, Py_ssize_t length) noexcept  # -1 if absent
    # Add a name that `find` misses. An empty one takes a number, but is never found.
    cdef int add(self, const unsigned char* text, Py_ssize_t length) except -1
    cdef bint holds_at(self, int number, const unsigned char* text, Py_ssize_t length) noexcept
    # Call this as reading moves on through `text`, to have the coming words' slots fetched.
    cdef void look_ahead(self, const unsigned char* text, Py_ssize_t at) noexcept
    cpdef str name(self, int number)
    cpdef tuple names(self)

    cdef size_t _first_slot(self, unsigned long long* key) noexcept
    cdef size_t _next_slot(self, size_t slot) noexcept
    cdef void _place(self, unsigned long long* key, unsigned long long entry) noexcept
    cdef int _allocate(self, int slot_bits) except -1
    cdef int _grow(self) except -1
