# Sums in twice the precision of a double, and single operations rounded to a chosen side.
# Each addition and product is split into its rounded result and its exact error, and the errors
# are summed apart (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005).
# All arguments must be finite.

from libc.math cimport fabs, fma, rint


# The exact sum is within `doubt` of high + low. Both `low` and `doubt` stay zero while nothing
# has been rounded, so whole numbers pay nothing.
cdef struct Sum:
    double high
    double low
    double doubt


cdef inline Sum sum_of(double value) noexcept:
    return Sum(value, 0.0, 0.0)


# The exact amount by which `total`, the rounded first + second, falls short.
cdef inline double addition_error(double first, double second, double total) noexcept:
    cdef double from_second = total - first
    return (first - (total - from_second)) + (second - from_second)


# At least the distance from `value` to the next double on either side: 2**-52 of it.
cdef inline double spacing(double value) noexcept:
    return 2.220446049250313e-16 * fabs(value)


cdef inline Sum _with_error(Sum total, double error) noexcept:
    total.low += error
    total.doubt += spacing(total.low)
    return total


cdef inline Sum plus(Sum total, double term) noexcept:
    cdef double before = total.high
    total.high = before + term
    return _with_error(total, addition_error(before, term, total.high))


cdef inline Sum plus_product(Sum total, double first, double second) noexcept:
    cdef double product = first * second
    return _with_error(plus(total, product), fma(first, second, -product))


# Adds factor * other.
cdef inline Sum plus_multiple(Sum total, double factor, Sum other) noexcept:
    total = plus_product(total, factor, other.high)
    total.doubt += fabs(factor) * (other.doubt + spacing(other.low))
    return _with_error(total, factor * other.low)


cdef inline double nearest(Sum total) noexcept:
    return total.high + total.low


# How far `nearest` may be from the exact sum.
cdef inline double error_of(Sum total) noexcept:
    return fabs(addition_error(total.high, total.low, total.high + total.low)) + total.doubt


cdef inline double add_up(double first, double second) noexcept:
    cdef double total = first + second
    return total + spacing(total) if addition_error(first, second, total) > 0 else total


cdef inline double add_down(double first, double second) noexcept:
    return 0.0 - add_up(-first, -second)


cdef inline double multiply_up(double first, double second) noexcept:
    cdef double product = first * second
    return product + spacing(product) if fma(first, second, -product) > 0 else product


cdef inline double multiply_down(double first, double second) noexcept:
    return 0.0 - multiply_up(-first, second)


cdef inline double divide_up(double dividend, double divisor) noexcept:
    cdef double quotient = dividend / divisor
    cdef double rest = fma(-quotient, divisor, dividend)
    return quotient + spacing(quotient) if rest != 0 and (rest > 0) == (divisor > 0) else quotient


cdef inline double divide_down(double dividend, double divisor) noexcept:
    return 0.0 - divide_up(-dividend, divisor)


# The nearest doubles that the exact sum is known not to pass.
cdef inline double at_most(Sum total) noexcept:
    return add_up(total.high, add_up(total.low, total.doubt))


cdef inline double at_least(Sum total) noexcept:
    return add_down(total.high, add_down(total.low, -total.doubt))


# For iterative refinement: a number of two doubles, exact by definition, after a correction.
cdef inline Sum corrected(Sum number, double correction) noexcept:
    cdef Sum total = plus(number, correction)
    cdef double high = nearest(total)
    return Sum(high, addition_error(total.high, total.low, high), 0.0)


# Whether a double is surely the number that was meant: whole, and no more than 2**53.
cdef inline bint is_exact(double value) noexcept:
    return value == rint(value) and fabs(value) <= 9007199254740992.0
