from libc.math cimport fabs

from lpsolve.native.basis_status cimport AT_ZERO


# Something that reaches its limit when the step of a ratio test is room / rate: a variable's
# reduced cost in the dual method, and the value at a basis position in the primal method.
cdef struct Breakpoint:
    double room
    double rate
    int index


# How far a reduced cost is on the wrong side of zero; zero or less if it is not.
cdef inline double dual_excess(int status, int move, double reduced_cost) noexcept:
    return fabs(reduced_cost) if status == AT_ZERO else -move * reduced_cost


# The square of what exceeds the tolerance. Written to compile without a branch, which would be
# taken at random.
cdef inline double squared_beyond(double excess, double tolerance) noexcept:
    cdef double beyond = max(excess, tolerance) - tolerance
    return beyond * beyond
