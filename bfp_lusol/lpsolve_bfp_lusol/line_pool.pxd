from libcpp.vector cimport vector


# Sparse lines (rows or columns) in one pool, each of which can grow.
# Line k holds the entries start[k] to end[k], and owns the pool up to limit[k].
cdef class LinePool:
    cdef vector[int] start, end, limit
    cdef vector[int] index
    cdef vector[double] value
    cdef int used  # the pool is free from here on

    cdef int reset(self, int num_lines) except -1  # an empty pool; each line is yet to be placed
    # These may move the pool, so fetch pointers into it afterwards.
    cdef int reserve(self, long long extra) except -1  # free room in the pool
    cdef int make_room(self, int line, int extra) except -1  # free room at the end of a line
