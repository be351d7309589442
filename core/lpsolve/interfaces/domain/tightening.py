"""Makes rows tighter for the LP without changing which whole solutions they allow."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.interfaces.domain.holes import outer_bounds
from lpsolve.interfaces.domain.sides import row_units
from lpsolve.model import Floats, Ints, Matrix, Model
from lpsolve.native.products import sum_products
from lpsolve.native.shifting import Shifted, shift_rows
from lpsolve.native.tolerances import EXACT_WHOLE, FEASIBILITY, ROUNDING

# Most data are whole numbers after one of these; the last also catches thirds and sevenths.
MULTIPLIERS = (1.0, 1e3, 21e6)
# A larger product would come within rounding of a whole number by mere chance.
LARGEST_INEXACT = 1e12
# A rounding error below this, in a row's units, disappears in the tolerances.
HARMLESS_ERROR = 1e-10
# A coefficient is tightened only if it shrinks to this share or less.
WORTHWHILE_SHARE = 0.999


def common_divisors(groups: Ints, values: Floats, count: int) -> Floats:
    """For each group, the largest number that all its values are multiples of; else zero."""
    divisors = np.zeros(count)
    for multiplier in MULTIPLIERS:
        scaled = np.abs(values) * multiplier
        whole = np.rint(np.minimum(scaled, EXACT_WHOLE if multiplier == 1 else LARGEST_INEXACT))
        allowed = np.where(whole < LARGEST_INEXACT, ROUNDING * whole, 0.0)
        misfits = np.bincount(groups, np.abs(scaled - whole) > allowed, count)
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
    tolerance = FEASIBILITY * row_units(matrix)
    upper = _rounded_down(model.row_upper, divisors, tolerance)
    lower = 0.0 - _rounded_down(-model.row_lower, divisors, tolerance)
    return replace(model, row_lower=lower, row_upper=upper)


def _rounded_down(limits: Floats, divisors: Floats, tolerance: Floats) -> Floats:
    rows = np.flatnonzero((divisors > 10 * tolerance) & (np.abs(limits) < EXACT_WHOLE))
    is_exact = (limits[rows] == np.rint(limits[rows])) & (divisors[rows] == np.rint(divisors[rows]))
    margin = tolerance[rows] + np.where(is_exact, 0.0, ROUNDING * np.abs(limits[rows]))
    rounded = limits.copy()
    # Also where that changes next to nothing: a row's two bounds must not cross by rounding.
    rounded[rows] = np.floor((limits[rows] + margin) / divisors[rows]) * divisors[rows]
    return rounded


def without_slack_sides(model: Model) -> Model:
    """Make infinite each row bound that the column bounds already keep."""
    is_equation = model.row_lower == model.row_upper
    slack_upper = _largest_excess(model, model.matrix.value, model.row_upper) <= 0
    slack_lower = _largest_excess(model, -model.matrix.value, -model.row_lower) <= 0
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
    values = sign[rows] * matrix.value
    worst = _worst_bounds(model, values)
    usable = np.isfinite(model.row_lower) != np.isfinite(model.row_upper)
    usable[rows[np.isinf(worst)]] = False
    limit = np.where(usable, limit, 0.0)

    # Any excess that is too large will do, since the new limit is summed from the old one.
    room = _less_terms(limit, rows, values, np.where(usable[rows], worst, 0.0))
    excess = room.doubt - room.upper
    units = row_units(matrix)
    usable &= excess > FEASIBILITY * units
    shrinks = usable[rows] & model.integer[columns]
    shrinks &= WORTHWHILE_SHARE * np.abs(values) > excess[rows]
    if not shrinks.any():
        return model

    tight = np.where(shrinks, np.copysign(excess[rows], values), values)
    worst = np.where(shrinks, worst, 0.0)
    rest = _less_terms(limit, rows, values, worst)
    widening = np.where(rest.doubt > HARMLESS_ERROR * units, rest.doubt, 0.0)
    limit = sum_products(rest.upper + widening, rows, tight, worst).nearest
    changed = np.bincount(rows, shrinks, count) > 0
    return replace(
        model,
        matrix=replace(matrix, value=sign[rows] * tight),
        row_lower=np.where(changed & (sign < 0), -limit, model.row_lower),
        row_upper=np.where(changed & (sign > 0), limit, model.row_upper),
    )


def _worst_bounds(model: Model, values: Floats) -> Floats:
    """By entry: where its term is largest, if its coefficient were the one in `values`."""
    lower, upper = outer_bounds(model)
    columns = model.matrix.entry_columns()
    return np.where(values > 0, upper[columns], lower[columns])


def _largest_excess(model: Model, values: Floats, limits: Floats) -> Floats:
    """By how much  values @ x <= limits  can be violated within the column bounds."""
    excess = sum_products(-limits, model.matrix.index, values, _worst_bounds(model, values)).nearest
    return np.where(limits == np.inf, -np.inf, excess)


def _less_terms(limits: Floats, rows: Ints, coefficients: Floats, places: Floats) -> Shifted:
    """Each limit less its row's terms, where each entry has a value of its own."""
    start = np.arange(len(rows) + 1, dtype=np.int32)
    return shift_rows(Matrix(len(limits), start, rows, coefficients), limits, limits, places)
