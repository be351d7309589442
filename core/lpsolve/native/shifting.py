"""Moves known terms of rows over to their bounds, without losing what is left when they cancel.

With b at 100,  x + 1e8 b >= 9999999999.999  must become  x >= -0.001.  That takes a precise sum,
and the decimal that was written instead of its double, which is off by 1e-6.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import cython
import numpy as np
from cython.cimports.libc.math import fabs, isfinite, isnan
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Floats, Matrix
    from lpsolve.native import sums
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve.native.decimals import as_written, decimal_remainder
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import ROUNDOFF
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve.native.decimals import as_written, decimal_remainder
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import ROUNDOFF

# What twice the precision leaves of terms that cancel exactly, as a share of them.
LEFT_OVER = cython.declare(cython.double, 1e-28)


class Shifted(NamedTuple):
    lower: Floats
    upper: Floats
    doubt: Floats  # the rounding of those numbers that are neither whole nor written decimals

    def widened(self, harmless: Floats) -> tuple[Floats, Floats]:
        """The bounds, moved outwards past any doubt that is more than harmless."""
        matters = self.doubt > harmless
        if not matters.any():
            return self.lower, self.upper
        lower = np.where(matters, np.nextafter(self.lower - self.doubt, -np.inf), self.lower)
        return lower, np.where(matters, np.nextafter(self.upper + self.doubt, np.inf), self.upper)


def shift_rows(matrix: Matrix, lower: Floats, upper: Floats, values: Floats) -> Shifted:
    """The rows' bounds less matrix @ values, each rounded only once."""
    columns: SparseMatrix = SparseMatrix(matrix)
    numbers = cython.declare(vector[cython.double])
    doubts = cython.declare(vector[cython.double])
    totals = cython.declare(vector[sums.Sum])
    load_doubles(numbers, values)
    if not (len(values) == columns.num_lines and len(lower) == len(upper) == columns.width):
        raise ValueError("the bounds and values do not fit the matrix")
    totals.assign(columns.width, sums.sum_of(0.0))
    doubts.assign(columns.width, 0.0)
    for column in range(columns.num_lines):
        value = numbers[column]
        if value == 0:
            continue
        value_share = decimal_remainder(value) / value
        for entry in range(columns.start[column], columns.start[column + 1]):
            row, coefficient = columns.index[entry], columns.value[entry]
            total = sums.plus_product(totals[row], -coefficient, value)
            term = coefficient * value
            remainder = decimal_remainder(coefficient) * value + value_share * term
            if isnan(remainder):
                doubts[row] += 2 * ROUNDOFF * fabs(term)
            else:
                total = sums.plus(total, -remainder)
            totals[row] = total
    new_lower = _added(lower, totals.data(), doubts.data())
    new_upper = _added(upper, totals.data(), doubts.data())
    return Shifted(new_lower, new_upper, doubles_array(doubts.data(), doubts.size()))


@cython.cfunc
def _added(bounds: Floats, totals: cython.pointer[sums.Sum], doubts: cython.p_double) -> Floats:
    numbers = cython.declare(vector[cython.double])
    load_doubles(numbers, bounds)
    for row in range(numbers.size()):
        bound, total = numbers[row], totals[row]
        if not isfinite(bound) or (total.high == 0 and total.low == 0):
            continue
        remainder = decimal_remainder(bound)
        if isnan(remainder):
            doubts[row] += ROUNDOFF * fabs(bound)
            remainder = 0.0
        total = sums.plus(sums.plus(total, bound), remainder)
        shifted = sums.nearest(total)
        # What is left may itself be too long for a double.
        lost = sums.nearest(sums.plus(total, -shifted)) - as_written(shifted).low
        doubts[row] += fabs(lost)
        is_left_over: cython.bint = fabs(shifted) <= total.doubt + LEFT_OVER * fabs(bound)
        numbers[row] = 0.0 if is_left_over else shifted
    return doubles_array(numbers.data(), numbers.size())
