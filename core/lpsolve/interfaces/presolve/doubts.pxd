# How far presolve's numbers may be from what the user meant. A whole number is taken at its word.
# Any other may be a rounded decimal, and brings that doubt into each Sum that it enters.

from libc.math cimport fabs, fma, isinf, rint

from lpsolve.native cimport sums
from lpsolve.native.sums cimport Sum
from lpsolve.native.tolerances cimport NEGLIGIBLE, ROUNDOFF, SUM_ERROR


# From 2**53 on every double is whole, whatever was written.
cdef inline bint is_exact(double value) noexcept:
    return value == rint(value) and fabs(value) <= 9007199254740992.0


cdef inline double blur(double value) noexcept:
    return 0.0 if is_exact(value) or isinf(value) else ROUNDOFF * fabs(value)


cdef inline Sum stated(double value) noexcept:
    return Sum(value, 0.0, blur(value))


# What a row with terms of this size may be missed by, without the check of the answer noticing.
# The cap keeps a big M from excusing a real demand.
cdef inline double slip(double size) noexcept:
    return min(NEGLIGIBLE, SUM_ERROR * fabs(size))


# The same sum, with the nearest double for its `high`.
cdef inline Sum normalised(Sum total) noexcept:
    cdef double high = sums.nearest(total)
    return Sum(high, sums.addition_error(total.high, total.low, high), total.doubt)


# factor * other. Either may be infinite, if the other is not zero.
cdef inline Sum product(double factor, Sum other) noexcept:
    cdef Sum total = sums.sum_of(factor * other.high)
    if isinf(total.high):
        return total
    total = sums.plus_multiple(sums.sum_of(0.0), factor, other)
    total.doubt += blur(factor) * fabs(other.high)
    return total


# first - second. One of them may be infinite.
cdef inline Sum difference(Sum first, Sum second) noexcept:
    if isinf(first.high) or isinf(second.high):
        return sums.sum_of(first.high - second.high)
    first = sums.plus(sums.plus(first, -second.high), -second.low)
    first.doubt += second.doubt
    return normalised(first)


cdef inline Sum quotient(Sum dividend, double divisor) noexcept:
    cdef double high = dividend.high / divisor
    if isinf(high):
        return sums.sum_of(high)
    cdef double low = (fma(-high, divisor, dividend.high) + dividend.low) / divisor
    cdef double doubt = (dividend.doubt + blur(divisor) * fabs(high)) / fabs(divisor)
    return normalised(Sum(high, low, doubt + 2.0 * sums.spacing(low)))


# How far `high` alone may be from the truth.
cdef inline double error_in(Sum total) noexcept:
    return fabs(total.low) + total.doubt
