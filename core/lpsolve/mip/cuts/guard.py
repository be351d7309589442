"""Makes a separator's cut fit for the LP, or refuses it.

Every step keeps all solutions within the global bounds, in exact arithmetic. In order:

1. Fixed columns move to the right-hand side.
2. An integer's coefficient is cut down to what can matter, which takes the big M out of a row.
3. Coefficients that are tiny beside the largest are relaxed through their columns' bounds.
4. So are the least important ones of a cut that is too long.
5. A cut on integers is scaled to whole numbers if small ones do, and its limit is rounded down.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import copysign, exp2, fabs, floor, fma, isfinite, isinf, log2, rint
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Floats, Ints
    from lpsolve.native import sums
    from lpsolve.native.arrays import doubles_array, ints_array, load_doubles
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import CANCELLED, NEGLIGIBLE, ROUNDING
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import doubles_array, ints_array, load_doubles
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import CANCELLED, NEGLIGIBLE, ROUNDING

# The smallest coefficient, as a share of the largest, both in the simplex method's units.
SMALLEST_SHARE = cython.declare(cython.double, 1e-5)
# A violation must be well above the LP's tolerance, and above the noise in the cut's own terms.
LEAST_VIOLATION = cython.declare(cython.double, 1e-5)
LEAST_RELATIVE_VIOLATION = cython.declare(cython.double, 1e-9)
# A cut may have this many entries, and this share of the columns.
BASE_LENGTH = cython.declare(cython.int, 100)
LENGTH_SHARE = cython.declare(cython.double, 0.15)
# For step 5: the largest whole coefficient, the most that the smallest may be, and how near the
# limit must come to the next whole number to be raised to it, which only weakens a cut.
LARGEST_WHOLE = cython.declare(cython.double, 1000.0)
LARGEST_MULTIPLE = cython.declare(cython.int, 12)
WHOLE_LIMIT = cython.declare(cython.double, 1e-4)


@cython.final
@cython.cclass
class CutGuard:
    if TYPE_CHECKING:
        view: SearchView
        scales: vector[cython.double]
        longest: int
        columns: vector[cython.int]
        coefficients: vector[cython.double]
        limit: float
        precise_limit: sums.Sum
        order: vector[pair[cython.double, cython.int]]

    def __init__(self, view: SearchView, scales: ArrayLike) -> None:
        self.view = view
        load_doubles(self.scales, scales)
        self.longest = BASE_LENGTH + int(LENGTH_SHARE * view.problem.num_columns)

    def admitted(self, cut: SparseMatrix, limit: float) -> tuple[Ints, Floats, float] | None:
        """`admit` for plain Python: the columns, coefficients and limit of the first line."""
        if not self.admit(cut, 0, limit):
            return None
        size = self.columns.size()
        coefficients = doubles_array(self.coefficients.data(), size)
        return ints_array(self.columns.data(), size), coefficients, self.limit

    def admit(self, rows: SparseMatrix, line: cython.int, limit: cython.double) -> cython.bint:
        self.view.work += 12 * (rows.start[line + 1] - rows.start[line])
        _load(self, rows, line, limit)
        _tighten_coefficients(self)
        if not (_relax_tiny(self) and _shorten(self)) or self.columns.empty():
            return False
        self.limit = sums.at_most(self.precise_limit)
        if not _make_whole(self):
            _multiply(self, exp2(-rint(log2(_largest(self)))))
        return _is_violated(self)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _bound(guard: CutGuard, column: cython.int, is_upper: cython.bint) -> cython.double:
    bounds = guard.view.global_bounds
    return bounds.upper[column] if is_upper else bounds.lower[column]


@cython.cfunc
@cython.exceptval(check=False)
def _change(guard: CutGuard, place: cython.int, coefficient: cython.double) -> cython.bint:
    """Set a coefficient, and pay for it in the limit. False if the bound for that is missing."""
    rise = coefficient - guard.coefficients[place]
    if rise == 0:
        return True
    bound = _bound(guard, guard.columns[place], rise > 0)
    if isinf(bound):
        return False
    _replace(guard, place, coefficient, bound)
    return True


@cython.cfunc
@cython.exceptval(check=False)
def _replace(
    guard: CutGuard, place: cython.int, coefficient: cython.double, bound: cython.double
) -> cython.void:
    """Set a coefficient, so that the cut stays the same where the column is at this bound."""
    before = guard.coefficients[place]
    guard.coefficients[place] = coefficient
    if bound != 0:
        limit = sums.plus_product(guard.precise_limit, coefficient, bound)
        guard.precise_limit = sums.plus_product(limit, -before, bound)
        guard.precise_limit.doubt += fabs(coefficient - before) * _doubt(bound)
        guard.precise_limit.doubt += _doubt(before) * fabs(bound)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _doubt(number: cython.double) -> cython.double:
    """A number that is not whole may stand for a decimal, or for a few operations on some."""
    return 0.0 if number == rint(number) and sums.spacing(number) < 1 else ROUNDING * fabs(number)


@cython.cfunc
def _load(
    guard: CutGuard, rows: SparseMatrix, line: cython.int, limit: cython.double
) -> cython.void:
    guard.columns.clear()
    guard.coefficients.clear()
    guard.precise_limit = sums.sum_of(limit)
    for entry in range(rows.start[line], rows.start[line + 1]):
        column = rows.index[entry]
        guard.columns.push_back(column)
        guard.coefficients.push_back(rows.value[entry])
        if _bound(guard, column, False) == _bound(guard, column, True):
            _change(guard, guard.columns.size() - 1, 0.0)
    _drop_zeros(guard)


@cython.cfunc
@cython.exceptval(check=False)
def _drop_zeros(guard: CutGuard) -> cython.void:
    kept = 0
    for k in range(guard.columns.size()):
        guard.columns[kept], guard.coefficients[kept] = guard.columns[k], guard.coefficients[k]
        kept += guard.coefficients[k] != 0
    guard.columns.resize(kept)
    guard.coefficients.resize(kept)


@cython.cfunc
@cython.exceptval(check=False)
def _tighten_coefficients(guard: CutGuard) -> cython.void:
    """If one step of an integer from its worst bound meets the cut anyway, it need do no more."""
    if not _may_tighten(guard):
        return
    # Tightening magnifies any noise in the cut's numbers, so the limit first makes room for that.
    activity, noise = sums.sum_of(0.0), _doubt(sums.nearest(guard.precise_limit))
    for k in range(guard.columns.size()):
        coefficient = guard.coefficients[k]
        bound = _bound(guard, guard.columns[k], coefficient > 0)
        activity = sums.plus_product(activity, coefficient, bound)
        noise += _doubt(coefficient) * fabs(bound) + fabs(coefficient) * _doubt(bound)
    excess = sums.at_most(sums.plus_multiple(activity, -1.0, guard.precise_limit))
    if excess <= 0:
        return
    guard.precise_limit.doubt += noise
    for k in range(guard.columns.size()):
        column, coefficient = guard.columns[k], guard.coefficients[k]
        if guard.view.problem.integer[column] and fabs(coefficient) > excess * (1 + NEGLIGIBLE):
            bound = _bound(guard, column, coefficient > 0)
            if _doubt(bound) == 0:
                _replace(guard, k, copysign(excess, coefficient), bound)


@cython.cfunc
@cython.exceptval(check=False)
def _may_tighten(guard: CutGuard) -> cython.bint:
    """A plain sum spares most cuts the precise one."""
    excess, largest = -sums.nearest(guard.precise_limit), 0.0
    for k in range(guard.columns.size()):
        column, coefficient = guard.columns[k], guard.coefficients[k]
        excess += coefficient * _bound(guard, column, coefficient > 0)
        if guard.view.problem.integer[column]:
            largest = max(largest, fabs(coefficient))
    return isfinite(excess) and largest > excess * (1 + NEGLIGIBLE)


@cython.cfunc
@cython.exceptval(check=False)
def _largest(guard: CutGuard) -> cython.double:
    largest = 0.0
    for k in range(guard.columns.size()):
        largest = max(largest, fabs(guard.coefficients[k]) * guard.scales[guard.columns[k]])
    return largest


@cython.cfunc
@cython.exceptval(check=False)
def _relax_tiny(guard: CutGuard) -> cython.bint:
    """A tiny coefficient goes to zero, or up to the smallest size, by the column's nearer bound."""
    smallest = SMALLEST_SHARE * _largest(guard)
    for k in range(guard.columns.size()):
        column, coefficient = guard.columns[k], guard.coefficients[k]
        least = smallest / guard.scales[column]
        if fabs(coefficient) < least:
            value = guard.view.values[column]
            cost_of_zero = fabs(coefficient * (value - _bound(guard, column, coefficient < 0)))
            cost_of_least = least * fabs(value - _bound(guard, column, coefficient > 0))
            is_dropped = cost_of_zero <= cost_of_least + LEAST_VIOLATION * smallest
            if not _change(guard, k, 0.0 if is_dropped else copysign(least, coefficient)):
                return False
    _drop_zeros(guard)
    return True


@cython.cfunc
def _shorten(guard: CutGuard) -> cython.bint:
    """Drop the smallest of the terms that cost no violation."""
    surplus: cython.int = guard.columns.size() - guard.longest
    if surplus <= 0:
        return True
    guard.order.clear()
    for k in range(guard.columns.size()):
        column, coefficient = guard.columns[k], guard.coefficients[k]
        if fabs(guard.view.values[column] - _bound(guard, column, coefficient < 0)) <= NEGLIGIBLE:
            size = fabs(coefficient) * guard.scales[column]
            guard.order.push_back(pair[cython.double, cython.int](size, k))
    if cython.cast(cython.int, guard.order.size()) < surplus:
        return False
    sort(guard.order.begin(), guard.order.end())
    guard.view.work += 20 * guard.order.size()
    for place in range(surplus):
        _change(guard, guard.order[place].second, 0.0)
    _drop_zeros(guard)
    return True


@cython.cfunc
@cython.exceptval(check=False)
def _make_whole(guard: CutGuard) -> cython.bint:
    smallest, largest = fabs(guard.coefficients[0]), 0.0
    for k in range(guard.columns.size()):
        if not guard.view.problem.integer[guard.columns[k]]:
            return False
        smallest = min(smallest, fabs(guard.coefficients[k]))
        largest = max(largest, fabs(guard.coefficients[k]))
    for multiple in range(1, LARGEST_MULTIPLE + 1):
        factor = multiple / smallest
        if factor * largest <= LARGEST_WHOLE and _can_round(guard, factor):
            _round(guard, factor)
            return True
    return False


@cython.cfunc
@cython.exceptval(check=False)
def _can_round(guard: CutGuard, factor: cython.double) -> cython.bint:
    """Where the bound to pay with is infinite, a rise within CANCELLED is taken for none."""
    for k in range(guard.columns.size()):
        scaled = factor * guard.coefficients[k]
        if fabs(rint(scaled) - scaled) > NEGLIGIBLE:
            return False
        rise = fma(-factor, guard.coefficients[k], rint(scaled))
        is_payable: cython.bint = not isinf(_bound(guard, guard.columns[k], rise > 0))
        if not is_payable and fabs(rise) > CANCELLED * fabs(scaled):
            return False
    return True


@cython.cfunc
@cython.exceptval(check=False)
def _round(guard: CutGuard, factor: cython.double) -> cython.void:
    limit = sums.plus_product(sums.sum_of(WHOLE_LIMIT), factor, guard.limit)
    for k in range(guard.columns.size()):
        whole = rint(factor * guard.coefficients[k])
        rise = fma(-factor, guard.coefficients[k], whole)
        bound = _bound(guard, guard.columns[k], rise > 0)
        cost = fabs(rise * guard.view.values[guard.columns[k]]) if isinf(bound) else rise * bound
        limit = sums.plus(limit, cost + ROUNDING * fabs(cost))
        guard.coefficients[k] = whole
    guard.limit = floor(sums.at_most(limit))


@cython.cfunc
@cython.exceptval(check=False)
def _multiply(guard: CutGuard, power_of_two: cython.double) -> cython.void:
    for k in range(guard.columns.size()):
        guard.coefficients[k] *= power_of_two
    guard.limit *= power_of_two


@cython.cfunc
@cython.exceptval(check=False)
def _is_violated(guard: CutGuard) -> cython.bint:
    violation, size = -guard.limit, fabs(guard.limit)
    for k in range(guard.columns.size()):
        term = guard.coefficients[k] * guard.view.values[guard.columns[k]]
        violation += term
        size += fabs(term)
    return violation > LEAST_VIOLATION * _largest(guard) + LEAST_RELATIVE_VIOLATION * size
