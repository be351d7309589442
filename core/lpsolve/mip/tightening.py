"""Makes rows tighter for the LP without changing which whole solutions they allow."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.mip.holes import outer_bounds
from lpsolve.mip.sides import EXACT_SUM, ROW_TOLERANCE, row_units
from lpsolve.model import Floats, Ints, Model

# Most data are whole numbers after one of these; the last also catches thirds and sevenths.
MULTIPLIERS = (1.0, 1e3, 21e6)
# How far, relatively, a result may be off through rounding alone.
ROUNDING = 1e-15
# A row is left alone if its largest violation is not known to this share of itself.
EXCESS_ACCURACY = 1e-9
# A coefficient is tightened only if it shrinks to this share or less.
WORTHWHILE_SHARE = 0.999


def common_divisors(groups: Ints, values: Floats, count: int) -> Floats:
    """For each group, the largest number that all its values are multiples of; else zero."""
    divisors = np.zeros(count)
    for multiplier in MULTIPLIERS:
        scaled = np.abs(values) * multiplier
        whole = np.rint(np.minimum(scaled, EXACT_SUM))
        misfits = np.bincount(groups, np.abs(scaled - whole) > ROUNDING * whole, count)
        fits = misfits[groups] == 0
        found = np.zeros(count, np.int64)
        np.gcd.at(found, groups[fits], whole[fits].astype(np.int64))
        divisors += found / multiplier
        groups, values = groups[~fits], values[~fits]
    return divisors


def objective_step(model: Model) -> float:
    """The objectives of any two solutions differ by a multiple of this; zero if unknown."""
    costs = model.objective[model.objective != 0]
    if not len(costs) or not model.integer[model.objective != 0].all():
        return 0.0
    smallest, one_group = np.abs(costs).min(), np.zeros(len(costs), np.int32)
    plain = common_divisors(one_group, costs, 1)[0]
    return float(plain or smallest * common_divisors(one_group, costs / smallest, 1)[0])


def with_rounded_sides(model: Model) -> Model:
    """Round the bounds of rows of integer columns to values that their activity can take."""
    matrix = model.matrix
    has_continuous = np.zeros(model.num_rows, bool)
    has_continuous[matrix.index[~model.integer[matrix.entry_columns()]]] = True
    used = ~has_continuous[matrix.index]
    divisors = common_divisors(matrix.index[used], matrix.value[used], model.num_rows)
    tolerance = ROW_TOLERANCE * row_units(matrix)
    upper = _rounded_down(model.row_upper, divisors, tolerance)
    lower = 0.0 - _rounded_down(-model.row_lower, divisors, tolerance)
    return replace(model, row_lower=lower, row_upper=upper)


def _rounded_down(limits: Floats, divisors: Floats, tolerance: Floats) -> Floats:
    rows = np.flatnonzero((divisors > 10 * tolerance) & np.isfinite(limits))
    margin = tolerance[rows] + ROUNDING * np.abs(limits[rows])
    rounded = limits.copy()
    # Also where that changes next to nothing: a row's two bounds must not cross by rounding.
    rounded[rows] = np.floor((limits[rows] + margin) / divisors[rows]) * divisors[rows]
    return rounded


def without_slack_sides(model: Model) -> Model:
    """Make infinite each row bound that the column bounds already keep."""
    matrix = model.matrix
    is_equation = model.row_lower == model.row_upper
    most = np.bincount(matrix.index, _largest_terms(model, matrix.value), model.num_rows)
    least = -np.bincount(matrix.index, _largest_terms(model, -matrix.value), model.num_rows)
    slack_upper, slack_lower = most <= model.row_upper, least >= model.row_lower
    keeps_both = is_equation & (slack_lower != slack_upper)
    return replace(
        model,
        row_lower=np.where(slack_lower & ~keeps_both, -np.inf, model.row_lower),
        row_upper=np.where(slack_upper & ~keeps_both, np.inf, model.row_upper),
    )


def with_tight_coefficients(model: Model) -> Model:
    """Shrink the coefficients of integer columns to the most that a one-sided row can be violated.

    One step of such a column from its worst bound already makes the row slack. This is what turns
    a big M into the smallest that will do.
    """
    matrix, count = model.matrix, model.num_rows
    rows, columns = matrix.index, matrix.entry_columns()
    sign = np.where(np.isfinite(model.row_upper), 1.0, -1.0)
    limit = np.where(sign > 0, model.row_upper, -model.row_lower)
    values, integer = sign[rows] * matrix.value, model.integer[columns]
    terms = _largest_terms(model, values)
    usable = np.isfinite(model.row_lower) != np.isfinite(model.row_upper)
    usable[rows[np.isinf(terms)]] = False
    terms, limit = np.where(usable[rows], terms, 0.0), np.where(usable, limit, 0.0)

    # Whole terms come first: they cancel a large limit exactly.
    whole = terms == np.rint(terms)
    excess = np.bincount(rows, terms * whole, count) - limit
    excess += np.bincount(rows, terms * ~whole, count)
    sizes = np.bincount(rows, np.abs(terms), count)
    error = ROUNDING * np.where(
        sizes < EXACT_SUM, np.bincount(rows, np.abs(terms) * ~whole, count), sizes
    )
    usable &= excess > np.maximum(ROW_TOLERANCE * row_units(matrix), error / EXCESS_ACCURACY)
    shrinks = usable[rows] & integer & (WORTHWHILE_SHARE * np.abs(values) > excess[rows])
    if not shrinks.any():
        return model

    values = np.where(shrinks, np.copysign(excess[rows], values), values)
    changed = np.bincount(rows, shrinks, count) > 0
    new_terms = np.where(changed[rows], _largest_terms(model, values), 0.0)
    limit = np.bincount(rows, new_terms, count) - excess
    return replace(
        model,
        matrix=replace(matrix, value=sign[rows] * values),
        row_lower=np.where(changed & (sign < 0), -limit, model.row_lower),
        row_upper=np.where(changed & (sign > 0), limit, model.row_upper),
    )


def _largest_terms(model: Model, values: Floats) -> Floats:
    """The largest value of each entry's term, if its coefficient were the one in `values`."""
    lower, upper = outer_bounds(model)
    columns = model.matrix.entry_columns()
    return values * np.where(values > 0, upper[columns], lower[columns])
