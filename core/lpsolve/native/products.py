"""The precise sums of sums.pxd, for code that works on numpy arrays."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import cython
import numpy as np
from cython.cimports.libc.math import isfinite
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.model import Floats, Ints
    from lpsolve.native import sums
    from lpsolve.native.arrays import doubles_array, load_doubles, load_ints
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles, load_ints


class Totals(NamedTuple):
    """Each exact total lies between `least` and `most`, and is nearly `nearest + remainder`."""

    nearest: Floats
    remainder: Floats
    least: Floats
    most: Floats


def sum_products(starts: ArrayLike, groups: Ints, first: ArrayLike, second: ArrayLike) -> Totals:
    """For each group g,  starts[g] + the sum of first[k] * second[k] where groups[k] is g.

    Infinite terms give what plain arithmetic would.
    """
    numbers = cython.declare(vector[cython.int])
    left = cython.declare(vector[cython.double])
    right = cython.declare(vector[cython.double])
    totals = cython.declare(vector[sums.Sum])
    load_doubles(left, starts)
    count: cython.int = left.size()
    totals.resize(count)
    for group in range(count):
        totals[group] = sums.sum_of(left[group])
    load_ints(numbers, groups)
    load_doubles(left, first)
    load_doubles(right, second)
    if not numbers.size() == left.size() == right.size():
        raise ValueError("each term needs a group and two factors")
    for k in range(numbers.size()):
        number = numbers[k]
        if not 0 <= number < count:
            raise IndexError(f"there is no group {number}")
        if left[k] != 0 and right[k] != 0:
            totals[number] = sums.plus_product(totals[number], left[k], right[k])
    return _as_totals(totals.data(), count)


def dot(first: Floats, second: Floats, start: float = 0.0) -> float:
    """start + first @ second, rounded only once."""
    return float(sum_products([start], np.zeros(len(first), np.int32), first, second).nearest[0])


@cython.cfunc
def _as_totals(totals: cython.pointer[sums.Sum], count: cython.int) -> Totals:
    table = cython.declare(vector[cython.double])
    table.resize(4 * count)
    for group in range(count):
        total = totals[group]
        is_finite = isfinite(total.high)
        rounded = table[group] = sums.nearest(total) if is_finite else total.high
        remainder = sums.addition_error(total.high, total.low, rounded)
        table[count + group] = remainder if is_finite else 0.0
        table[2 * count + group] = sums.at_least(total) if is_finite else rounded
        table[3 * count + group] = sums.at_most(total) if is_finite else rounded
    return Totals(*doubles_array(table.data(), 4 * count).reshape(4, count))
