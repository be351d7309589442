# x * y + z, rounded once.
cdef extern from "<math.h>" nogil:
    double fma(double x, double y, double z)

# Start to bring memory into the cache, without waiting for it.
cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void* address)
