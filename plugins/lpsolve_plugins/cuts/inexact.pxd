# Numbers with a bound on their error. Whole numbers have none, and their sums and products neither.
# Each bound is nearly 1% too large or more, which covers the rounding of the bounds themselves.

from libc.math cimport fabs, fma

from lpsolve.native.sums cimport multiply_up, spacing
from lpsolve.native.tolerances cimport EXACT_WHOLE, ROUNDOFF


# The true number is within `error` of `value`.
cdef struct Inexact:
    double value
    double error


cdef inline bint is_whole(double number) noexcept:
    return fabs(number) <= EXACT_WHOLE and number == <double> <long long> number


cdef inline Inexact within(double value, double error) noexcept:
    return Inexact(value, error)


cdef inline Inexact exact(double number) noexcept:
    return Inexact(number, 0.0)


# A number of the model. Unless it is whole, it stands for any decimal that rounds to it.
cdef inline Inexact datum(double number) noexcept:
    return Inexact(number, 0.0 if is_whole(number) else ROUNDOFF * fabs(number))


cdef inline Inexact signed_by(double sign, Inexact number) noexcept:
    return Inexact(sign * number.value, number.error)


# What the factors' errors do to their product, apart from its own rounding.
cdef inline double spread(Inexact first, Inexact second) noexcept:
    return first.error * fabs(second.value) + (fabs(first.value) + first.error) * second.error


cdef inline Inexact times(Inexact first, Inexact second) noexcept:
    cdef double product = first.value * second.value
    cdef double error = spread(first, second)
    if fabs(first.value) != 1 and fabs(second.value) != 1:
        error += 2 * fabs(fma(first.value, second.value, -product))
    return Inexact(product, error)


# Of two numbers of the model: each may be off by one rounding, and the division adds a third.
cdef inline Inexact ratio(double dividend, double divisor) noexcept:
    cdef double quotient = dividend / divisor
    if is_whole(dividend) and is_whole(divisor) and is_whole(quotient):
        if quotient * divisor == dividend:
            return Inexact(quotient, 0.0)
    return Inexact(quotient, 3 * ROUNDOFF * fabs(quotient))


cdef inline double lowest(Inexact number) noexcept:
    if number.error == 0:
        return number.value
    return number.value - (number.error + spacing(number.value))


cdef inline double highest(Inexact number) noexcept:
    return 0.0 - lowest(signed_by(-1.0, number))


# `multiply_up`, made quick for the counts 0 and 1, which are the usual ones.
cdef inline double multiple_up(double number, double count) noexcept:
    return number * count if count == 0 or count == 1 else multiply_up(number, count)
