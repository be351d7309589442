"""The decimals that people write, and the doubles that stand for them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import NAN, fabs, fma, ilogb, isinf, isnan, rint
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Floats
    from lpsolve.native import sums
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve.native.tolerances import ROUNDING
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve.native.tolerances import ROUNDING

# No two decimals of this many digits have the same double.
DISTINCT_DIGITS = cython.declare(cython.int, 15)
# By chance, few numbers come within rounding of a decimal of this many digits.
SHORT_DIGITS = cython.declare(cython.int, 12)
# An error may reach this share of a decimal's last place: so often a number is near one by chance.
CHANCE = cython.declare(cython.double, 0.002)
# From this size on, a decimal of a few places has more digits than that.
BIG_M = cython.declare(cython.double, 1e11)
MOST_PLACES = cython.declare(cython.int, 4)
# The powers of ten that are exact doubles.
POWERS = cython.declare(vector[cython.double], [float(10**power) for power in range(23)])
DIGITS_PER_BIT = cython.declare(cython.double, 0.30103)


def tidy(value: cython.double) -> cython.double:
    """The short decimal within rounding of `value`, such as 0.3 for 0.30000000000000004."""
    return decimal_near(value, ROUNDING * fabs(value))


def decimal_near(value: cython.double, error: cython.double) -> cython.double:
    """The decimal that `value` was surely meant to be, if it may be off by `error`; or `value`."""
    if value == 0 or not fabs(value) < POWERS[SHORT_DIGITS]:
        return value
    power = _power_for(value, SHORT_DIGITS)
    while power > 1 and error * power > CHANCE:
        power /= 10
    decimal = rint(value * power) / power
    return decimal if fabs(decimal - value) <= error <= CHANCE / power else value


def tidy_all(values: Floats) -> Floats:
    numbers = cython.declare(vector[cython.double])
    load_doubles(numbers, values)
    for k in range(numbers.size()):
        numbers[k] = tidy(numbers[k])
    return doubles_array(numbers.data(), numbers.size())


def decimal_remainder(value: cython.double) -> cython.double:
    """What to add to a double to get the decimal that was written for it.

    NaN if no short decimal gives it: the number was then computed, and not written.
    """
    if sums.is_exact(value) or isinf(value):
        return 0.0
    if value == rint(value):
        return _large_remainder(value)
    power = _power_for(value, DISTINCT_DIGITS)
    digits = rint(value * power)
    if digits / power == value:
        return fma(-value, power, digits) / power
    return _cents_remainder(value) if fabs(value) >= BIG_M else NAN


def as_written(value: cython.double) -> sums.Sum:
    """The decimal that was written, in twice the precision; or else the double itself."""
    number, remainder = sums.sum_of(value), decimal_remainder(value)
    number.low = 0.0 if isnan(remainder) else remainder
    return number


def plus_written(total: sums.Sum, value: cython.double, factor: sums.Sum) -> sums.Sum:
    """total + as_written(value) * factor."""
    total = sums.plus_multiple(total, value, factor)
    remainder = as_written(value).low
    return total if remainder == 0 else sums.plus_product(total, remainder, factor.high)


@cython.cfunc
@cython.exceptval(check=False)
def _cents_remainder(value: cython.double) -> cython.double:
    """Beside a big M people write more digits than a double has. Take the fewest that give it."""
    fraction = value - rint(value)
    for places in range(1, MOST_PLACES + 1):
        power = POWERS[places]
        remainder = fma(-fraction, power, rint(fraction * power)) / power
        if value + remainder == value:
            return remainder
    return NAN


@cython.cfunc
@cython.exceptval(check=False)
def _large_remainder(value: cython.double) -> cython.double:
    """For a decimal that ends in zeros before the point. Take the fewest digits that give it."""
    for exponent in range(cython.cast(cython.int, POWERS.size()) - 1, 0, -1):
        digits = rint(value / POWERS[exponent])
        if sums.is_exact(digits) and digits * POWERS[exponent] == value:
            return fma(digits, POWERS[exponent], -value)
    return NAN


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _power_for(value: cython.double, digits: cython.int) -> cython.double:
    """The power of ten that brings at most this many digits before the point."""
    exponent = cython.cast(cython.int, digits - DIGITS_PER_BIT * max(ilogb(value), -100))
    exponent = min(max(exponent, 0), cython.cast(cython.int, POWERS.size()) - 1)
    if exponent > 0 and fabs(value) * POWERS[exponent] >= POWERS[digits]:
        exponent -= 1
    return POWERS[exponent]
