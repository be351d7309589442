cimport cython


# A small seeded generator, so that a run is repeatable on every platform.
@cython.final
cdef class Random:
    cdef unsigned long long state

    cdef double fraction(self) noexcept  # in [0, 1)
    cdef int below(self, int limit) noexcept  # in [0, limit)
