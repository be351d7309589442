"""Complemented mixed-integer rounding of a knapsack (Marchand and Wolsey, 2001).

Divide  a @ z - s <= b  by d, and let f(.) be the fractional part and f0 = f(b / d). Then

    sum of (floor(a_j / d) + max(0, f(a_j / d) - f0) / (1 - f0)) z_j  -  s / (d (1 - f0))

is at most floor(b / d). The search tries as d the weights of the terms that are off their bounds,
then halves of the best, and then measures each such term from its other bound.

The cut is stated times e = d (1 - f0), by which the next multiple of d exceeds b. It then holds no
quotient, so whole numbers give it exactly. Rounding e down amounts to raising b.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, floor, fma, isinf, rint, sqrt
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native import sums
    from lpsolve.native.bounds import column_of
    from lpsolve.native.tolerances import CANCELLED, NEAR, ROUNDING
    from lpsolve_plugins.cuts import inexact
    from lpsolve_plugins.cuts.knapsack import Knapsack
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.bounds import column_of
    from cython.cimports.lpsolve.native.tolerances import CANCELLED, NEAR, ROUNDING
    from cython.cimports.lpsolve_plugins.cuts import inexact
    from cython.cimports.lpsolve_plugins.cuts.knapsack import Knapsack

# Nearer to a whole number, the capacity gives a cut that is weak or that magnifies errors.
LEAST_FRACTION = cython.declare(cython.double, 0.01)
# The numbers divided must keep enough digits after the point.
LARGEST_QUOTIENT = cython.declare(cython.double, 1e7)
MOST_DIVISORS = cython.declare(cython.size_t, 8)
HALVINGS = cython.declare(cython.int, 3)
MOST_COMPLEMENTS = cython.declare(cython.size_t, 20)
# A change must raise the efficacy by this factor, so that noise decides nothing.
BETTER = cython.declare(cython.double, 1.0001)


@cython.final
@cython.cclass
class Rounding:
    if TYPE_CHECKING:
        knapsack: Knapsack
        inner: vector[cython.int]
        divisors: vector[cython.double]
        largest_weight: float
        resting_squared_norm: float

    def __init__(self, knapsack: Knapsack) -> None:
        self.knapsack = knapsack

    def divide_by(self, divisor: cython.double) -> cython.bint:
        knapsack = self.knapsack
        if _fraction(knapsack, divisor) == 0:
            return False
        capacity = _capacity_for(knapsack, divisor)
        steps = floor(capacity / divisor)
        excess = sums.add_down(sums.multiply_down(steps + 1, divisor), -capacity)
        if not 0 < excess <= divisor:
            return False
        terms, limit = knapsack.integers.data(), sums.multiply_up(steps, excess)
        is_whole: cython.bint = inexact.is_whole(divisor) and inexact.is_whole(excess)
        for k in range(knapsack.integers.size()):
            knapsack.trial[k] = _safely_rounded(terms[k].weight, divisor, excess, is_whole)
        for term in knapsack.free:
            multiple = inexact.exact(rint(terms[term].weight / divisor))
            coefficient = inexact.times(multiple, inexact.exact(excess))
            knapsack.trial[term] = coefficient.value
            reach = knapsack.variables.reach(column_of(terms[term].bound))
            limit = sums.add_up(limit, coefficient.error * reach)
        knapsack.variables.view.work += 4 * knapsack.integers.size()
        return knapsack.propose(True, limit)

    def search(self) -> None:
        _list_divisors(self)
        best, best_score = 0.0, 0.0
        for divisor in self.divisors:
            score = _score(self, divisor)
            if score > BETTER * best_score:
                best, best_score = divisor, score
        if best == 0:
            return
        divisor = best
        for _ in range(HALVINGS):
            divisor /= 2
            score = _score(self, divisor)
            if score > BETTER * best_score:
                best, best_score = divisor, score
        for k in range(min(self.inner.size(), MOST_COMPLEMENTS)):
            best_score = _try_complement(self, self.inner[k], best, best_score)
        self.divide_by(best)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _rounded(
    quotient: cython.double, fraction: cython.double, share: cython.double
) -> cython.double:
    whole = floor(quotient)
    return whole + max(quotient - whole - fraction, 0.0) * share


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _safely_rounded(
    weight: cython.double, divisor: cython.double, excess: cython.double, is_whole: cython.bint
) -> cython.double:
    """At most the true coefficient. Its slope in the weight is 0 or 1, so no error is magnified."""
    if -excess <= weight <= 0:
        return weight
    steps = floor(weight / divisor)
    coefficient = steps * excess + max(weight - (steps + 1) * divisor + excess, 0.0)
    if not (is_whole and inexact.is_whole(weight)):
        coefficient -= ROUNDING * (fabs(weight) + divisor)
    return max(coefficient, 0.0) if weight > 0 else coefficient


@cython.cfunc
@cython.exceptval(check=False)
def _capacity_for(knapsack: Knapsack, divisor: cython.double) -> cython.double:
    """The capacity once each free term's weight has become a multiple of the divisor."""
    capacity = knapsack.capacity
    for k in knapsack.free:
        term = knapsack.integers[k]
        remainder = fma(-rint(term.weight / divisor), divisor, term.weight)
        reach = knapsack.variables.reach(column_of(term.bound))
        capacity = sums.add_up(capacity, 2 * fabs(remainder) * reach)
    return capacity


@cython.cfunc
@cython.exceptval(check=False)
def _fraction(knapsack: Knapsack, divisor: cython.double) -> cython.double:
    """That of the divided capacity, or zero if this divisor is unsafe."""
    if knapsack.magnitude > LARGEST_QUOTIENT * divisor:
        return 0.0
    for k in knapsack.free:
        quotient = knapsack.integers[k].weight / divisor
        if fabs(quotient - rint(quotient)) > CANCELLED * fabs(quotient):
            return 0.0
    fraction = knapsack.capacity / divisor - floor(knapsack.capacity / divisor)
    return fraction if LEAST_FRACTION <= fraction <= 1.0 - LEAST_FRACTION else 0.0


@cython.cfunc
@cython.exceptval(check=False)
def _list_divisors(rounding: Rounding) -> cython.void:
    terms = rounding.knapsack.integers.data()
    rounding.inner.clear()
    rounding.divisors.clear()
    rounding.largest_weight = 0.0
    rounding.resting_squared_norm = 0.0
    for k in range(rounding.knapsack.integers.size()):
        weight = fabs(terms[k].weight)
        rounding.largest_weight = max(rounding.largest_weight, weight)
        if fabs(terms[k].value) > NEAR:
            rounding.inner.push_back(k)
        else:
            rounding.resting_squared_norm += weight * weight * terms[k].squared_norm
    for term in rounding.inner:
        if rounding.divisors.size() < MOST_DIVISORS:
            _add_divisor(rounding, fabs(terms[term].weight))
    _add_divisor(rounding, rounding.largest_weight)


@cython.cfunc
@cython.exceptval(check=False)
def _add_divisor(rounding: Rounding, divisor: cython.double) -> cython.void:
    if divisor * LARGEST_QUOTIENT <= rounding.largest_weight:
        return
    for known in rounding.divisors:
        if fabs(known - divisor) <= NEAR * divisor:
            return
    rounding.divisors.push_back(divisor)


@cython.cfunc
@cython.exceptval(check=False)
def _score(rounding: Rounding, divisor: cython.double) -> cython.double:
    """The cut's efficacy, with the terms on their bounds taken as merely divided."""
    knapsack = rounding.knapsack
    fraction = _fraction(knapsack, divisor)
    if fraction == 0:
        return 0.0
    terms, share, scale = knapsack.integers.data(), 1.0 / (1.0 - fraction), 1.0 / divisor
    violation = share * scale * knapsack.continuous_activity - floor(knapsack.capacity / divisor)
    squared_norm = share * share * knapsack.continuous_squared_norm + rounding.resting_squared_norm
    squared_norm *= scale * scale
    for k in rounding.inner:
        coefficient = _rounded(terms[k].weight * scale, fraction, share)
        violation += coefficient * terms[k].value
        squared_norm += coefficient * coefficient * terms[k].squared_norm
    knapsack.variables.view.work += 10 + 4 * rounding.inner.size()
    return violation / sqrt(squared_norm) if violation > NEAR and squared_norm > 0 else 0.0


@cython.cfunc
@cython.exceptval(check=False)
def _try_complement(
    rounding: Rounding, term: cython.int, divisor: cython.double, best_score: cython.double
) -> cython.double:
    knapsack = rounding.knapsack
    span = knapsack.integers[term].span
    if isinf(span) or fabs(knapsack.integers[term].weight) * span > LARGEST_QUOTIENT * divisor:
        return best_score
    capacity, magnitude, cut_limit = knapsack.capacity, knapsack.magnitude, knapsack.cut_limit
    knapsack.complement(term)
    score = _score(rounding, divisor)
    if score > BETTER * best_score:
        return score
    knapsack.complement(term)
    knapsack.capacity, knapsack.magnitude, knapsack.cut_limit = capacity, magnitude, cut_limit
    return best_score
