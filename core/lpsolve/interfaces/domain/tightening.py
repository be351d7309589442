"""Makes rows tighter for the LP without changing which whole solutions they allow."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lpsolve.interfaces.domain.holes import outer_bounds
from lpsolve.interfaces.domain.sides import row_units
from lpsolve.model import Bools, Floats, Ints, Matrix, Model
from lpsolve.native.products import sum_products
from lpsolve.native.shifting import Shifted, shift_rows
from lpsolve.native.tolerances import EXACT_WHOLE, FEASIBILITY, NEGLIGIBLE, ROUNDING

# Most data are whole numbers after one of these; the last also catches thirds and sevenths.
MULTIPLIERS = (1.0, 1e3, 21e6)
# A larger product would come within rounding of a whole number by mere chance.
LARGEST_INEXACT = 1e12
# A rounding error below this, in a row's units, disappears in the tolerances.
HARMLESS_ERROR = 1e-10
# Rounding a larger coefficient up to a whole number weakens it by under one percent.
LARGE_TIGHT = 100.0
# A coefficient is tightened only if it shrinks to this share or less.
WORTHWHILE_SHARE = 0.999


def common_divisors(
    groups: Ints, values: Floats, count: int, multipliers: tuple[float, ...] = MULTIPLIERS
) -> Floats:
    """For each group, the largest number that all its values are multiples of; else zero."""
    divisors, values = np.zeros(count), np.abs(values)
    for multiplier in multipliers:
        scaled = values * multiplier
        whole = np.rint(np.minimum(scaled, EXACT_WHOLE if multiplier == 1 else LARGEST_INEXACT))
        is_misfit = scaled != whole
        if is_misfit.any():
            allowed = np.where(whole < LARGEST_INEXACT, ROUNDING * whole, 0.0)
            is_misfit = np.abs(scaled - whole) > allowed
            is_misfit |= np.abs(values - whole / multiplier) > NEGLIGIBLE  # no big M hides a cent
        has_misfit, found = np.zeros(count, bool), np.zeros(count, np.int64)
        has_misfit[groups[is_misfit]] = True
        found[groups[whole == 1]] = 1  # most groups hold a one, and need no arithmetic
        is_open = (~has_misfit & (found == 0))[groups]
        np.gcd.at(found, groups[is_open], whole[is_open].astype(np.int64))
        divisors += np.where(has_misfit, 0, found) / multiplier
        if not has_misfit.any():
            break
        is_left = has_misfit[groups]
        groups, values = groups[is_left], values[is_left]
    return divisors


def objective_step(model: Model) -> float:
    """The objectives of any two solutions differ by a multiple of this; zero if unknown."""
    costs = model.objective[model.objective != 0]
    if not len(costs) or not model.integer[model.objective != 0].all():
        return 0.0
    smallest, one_group = np.abs(costs).min(), np.zeros(len(costs), np.int32)
    plain = common_divisors(one_group, costs, 1)[0]
    return float(plain or smallest * common_divisors(one_group, costs / smallest, 1)[0])


def row_divisors(model: Model, multipliers: tuple[float, ...] = MULTIPLIERS) -> Floats:
    """What each row's activity is a multiple of, or zero. A multiplier must make the row whole."""
    matrix = model.matrix
    has_continuous = np.zeros(model.num_rows, bool)
    has_continuous[matrix.index[np.repeat(~model.integer, np.diff(matrix.start))]] = True
    used = ~has_continuous[matrix.index]
    return common_divisors(matrix.index[used], matrix.value[used], model.num_rows, multipliers)


def most_multiples(limits: Floats, divisors: Floats, tolerance: Floats | float) -> Floats:
    """How often each divisor, which must be positive, fits into its limit and the tolerance."""
    is_exact = (limits == np.rint(limits)) & (divisors == np.rint(divisors))
    margin = tolerance + np.where(is_exact, 0.0, ROUNDING * np.abs(limits))
    multiples: Floats = np.floor((limits + margin) / divisors)
    return multiples


def with_rounded_sides(model: Model) -> Model:
    """Round the bounds of rows of integer columns to values that their activity can take."""
    divisors, tolerance = row_divisors(model), FEASIBILITY * row_units(model.matrix)
    lower, upper = -model.row_lower, model.row_upper.copy()
    for limits in (lower, upper):
        rows = np.flatnonzero((divisors > 10 * tolerance) & (np.abs(limits) < EXACT_WHOLE))
        # Also where that changes next to nothing: a row's two bounds must not cross by rounding.
        limits[rows] = divisors[rows] * most_multiples(
            limits[rows], divisors[rows], tolerance[rows]
        )
    return replace(model, row_lower=0.0 - lower, row_upper=upper)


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


class Shrinkage(NamedTuple):
    """Coefficients that are larger than their rows need."""

    entries: Ints  # places in the model's matrix
    values: Floats  # what will do instead; anything between that and the old value will too
    pivots: Floats  # the value of the column at which the row must stay as it is


def excessive_coefficients(model: Model, rows: Bools | bool = True) -> Shrinkage:
    """Find the coefficients of integer columns that exceed what their row can be violated by.

    Take a row  a x + rest <= b  with x integer, whose activity can exceed b by at most e < a. It
    binds only with x at its upper bound u, so  e x + rest <= b - (a - e) u  allows the same integer
    points, and fewer fractional ones. This is what cuts a big M down to size (Savelsbergh,
    "Preprocessing and probing techniques", 1994). Only one-sided rows among `rows` are looked at.
    """
    matrix = model.matrix
    sign, limit = _upper_form(model)
    usable = rows & (np.isfinite(model.row_lower) != np.isfinite(model.row_upper))
    entries = np.flatnonzero(usable[matrix.index]).astype(np.int32)
    owners, columns = matrix.index[entries], matrix.entry_columns()[entries]
    values = sign[owners] * matrix.value[entries]
    worst = _worst_bounds(model, columns, values)
    usable[owners[np.isinf(worst)]] = False
    worst[~usable[owners]] = 0.0
    room = _less_terms(np.where(usable, limit, 0.0), owners, values, worst)
    excess = room.doubt - room.upper
    usable &= excess > FEASIBILITY * row_units(matrix)
    shrinks = usable[owners] & model.integer[columns]
    shrinks &= WORTHWHILE_SHARE * np.abs(values) > excess[owners]
    entries = entries[shrinks]
    tight = np.copysign(excess[owners[shrinks]], matrix.value[entries])
    return Shrinkage(entries, tight, worst[shrinks])


def with_tight_coefficients(model: Model) -> Model:
    """The model with its `excessive_coefficients` shrunk."""
    entries, tight, pivots = excessive_coefficients(model)
    if not len(entries):
        return model
    matrix, rows = model.matrix, model.matrix.index[entries]
    sign, limit = _upper_form(model)
    changed = np.bincount(rows, minlength=model.num_rows) > 0
    rest = _less_terms(limit, rows, sign[rows] * matrix.value[entries], pivots)
    harmless = HARMLESS_ERROR * row_units(matrix)
    _, rest_upper = rest.widened(harmless)
    # The new limit holds each new coefficient times its pivot. A large whole product is exact.
    is_coarse = (ROUNDING * np.abs(tight * pivots) > harmless[rows]) & (np.abs(tight) > LARGE_TIGHT)
    tight = np.where(is_coarse, np.copysign(np.ceil(np.abs(tight)), tight), tight)
    limit = sum_products(rest_upper, rows, sign[rows] * tight, pivots).nearest
    # A row whose limit has lost too much in rounding would allow other points, and stays as it is.
    again = _less_terms(limit, rows, sign[rows] * tight, pivots)
    with np.errstate(invalid="ignore"):  # rows without a limit
        error = np.abs(again.upper - rest_upper) + again.doubt
    changed &= error <= harmless + ROUNDING * np.abs(rest_upper)
    if not changed.any():
        return model
    values = matrix.value.copy()
    values[entries] = np.where(changed[rows], tight, values[entries])
    return replace(
        model,
        matrix=replace(matrix, value=values),
        row_lower=np.where(changed & (sign < 0), -limit, model.row_lower),
        row_upper=np.where(changed & (sign > 0), limit, model.row_upper),
    )


def _upper_form(model: Model) -> tuple[Floats, Floats]:
    """The sign and the limit that make  sign * row <= limit  of each one-sided row."""
    sign = np.where(np.isfinite(model.row_upper), 1.0, -1.0)
    return sign, np.where(sign > 0, model.row_upper, -model.row_lower)


def _worst_bounds(model: Model, columns: Ints, values: Floats) -> Floats:
    """By entry: where its term is largest, if its coefficient were the one in `values`."""
    lower, upper = outer_bounds(model)
    return np.where(values > 0, upper[columns], lower[columns])


def _largest_excess(model: Model, values: Floats, limits: Floats) -> Floats:
    """By how much  values @ x <= limits  can be violated within the column bounds."""
    if (limits == np.inf).all():
        return -limits
    worst = _worst_bounds(model, model.matrix.entry_columns(), values)
    excess = sum_products(-limits, model.matrix.index, values, worst).nearest
    return np.where(limits == np.inf, -np.inf, excess)


def _less_terms(limits: Floats, rows: Ints, coefficients: Floats, places: Floats) -> Shifted:
    """Each limit less its row's terms, where each entry has a value of its own."""
    start = np.arange(len(rows) + 1, dtype=np.int32)
    return shift_rows(Matrix(len(limits), start, rows, coefficients), limits, limits, places)
