"""Checks the proofs that a minimisation is infeasible or unbounded.

Both proofs are directions, whose length means nothing, so there is no absolute tolerance here:
a sum counts as zero only against the size of its own terms. A computed direction carries noise
where it should be zero. It is tried with more and more of its small entries dropped, and
whichever version holds is a proof in its own right.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lpsolve.model import Floats, Matrix, Model
from lpsolve.native.tolerances import SUM_ERROR

# Entries whose effect is below these shares of the largest one's are dropped, in turn.
NOISE_LEVELS = (0.0, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7)
# No need to look for a better version than one with this error.
SMALL_ERROR = 1e-12


@dataclass(frozen=True, eq=False)
class Certificate:
    """`error` is the relative change of coefficients that would make `direction` an exact proof.

    It is infinite where no small change would. `place` is where it is worst: a column, or the
    number of columns plus a row.
    """

    direction: Floats
    error: float
    place: int | None = None


def check_farkas(model: Model, multipliers: Floats) -> Certificate:
    """Whether `multipliers` combine the rows into one that the column bounds cannot meet."""
    matrix = model.matrix
    bounds = np.where(multipliers > 0, model.row_lower, model.row_upper)
    usable = np.where(np.isfinite(bounds), multipliers, 0.0)
    row_norms = np.bincount(matrix.index, np.abs(matrix.value), matrix.num_rows)
    weights = np.where(row_norms > 0, row_norms, 1.0)
    return _best_version(usable, weights, lambda y: _measure_farkas(model, y))


def check_ray(model: Model, ray: Floats) -> Certificate:
    """Whether the objective falls along `ray`, and no row or column ever meets a bound."""
    bounds = np.where(ray > 0, model.column_upper, model.column_lower)
    usable = np.where(np.isinf(bounds), ray, 0.0)
    column_norms = _absolute(model.matrix).transpose_times(np.ones(model.num_rows))
    weights = column_norms + np.abs(model.objective)
    return _best_version(usable, weights, lambda direction: _measure_ray(model, direction))


def crossed_bounds(model: Model) -> int | None:
    """The first column, or number of columns plus row, whose lower bound exceeds its upper."""
    columns = (model.column_lower > model.column_upper) & ~model.semicontinuous
    crossed = np.concatenate([columns, model.row_lower > model.row_upper])
    return int(crossed.argmax()) if crossed.any() else None


def against_empty_row(model: Model) -> Floats | None:
    """The multipliers that pick the empty row whose bounds are furthest from zero, if any is."""
    matrix = model.matrix
    misses = np.maximum(model.row_lower, -model.row_upper)
    misses[matrix.index[matrix.value != 0]] = 0.0
    if misses.max(initial=0.0) <= SUM_ERROR:
        return None
    multipliers, row = np.zeros(model.num_rows), misses.argmax()
    multipliers[row] = 1.0 if model.row_lower[row] > 0 else -1.0
    return multipliers


def combined_row(model: Model, multipliers: Floats) -> tuple[Floats, Floats]:
    """The coefficients of multipliers @ matrix, and each one's share of the size of its terms."""
    sizes = _absolute(model.matrix).transpose_times(np.abs(multipliers))
    return _without_rounding(model.matrix.transpose_times(multipliers), sizes)


def _best_version(
    direction: Floats, weights: Floats, measure: Callable[[Floats], Certificate]
) -> Certificate:
    effects = np.abs(direction) * weights
    best = Certificate(direction, math.inf)
    if not effects.any() or not np.isfinite(effects).all():
        return best
    for level in NOISE_LEVELS:
        kept = np.where(effects > level * effects.max(), direction, 0.0)
        # A power of two scales exactly.
        version = measure(np.ldexp(kept, 1 - math.frexp(np.abs(kept).max())[1]))
        if version.error <= best.error:
            best = version
        if best.error <= SMALL_ERROR:
            break
    return best


def _measure_farkas(model: Model, multipliers: Floats) -> Certificate:
    coefficients, shares = combined_row(model, multipliers)
    reach = np.where(coefficients > 0, model.column_upper, model.column_lower)
    bounded = np.isfinite(reach)
    used = multipliers != 0
    demands = np.where(multipliers > 0, model.row_lower, model.row_upper)[used] * multipliers[used]
    if not _is_positive(np.concatenate([demands, -coefficients[bounded] * reach[bounded]])):
        return Certificate(multipliers, math.inf)
    return _worst(multipliers, np.where(bounded, 0.0, shares), 0)


def _measure_ray(model: Model, ray: Floats) -> Certificate:
    if not _is_positive(-model.objective * ray):
        return Certificate(ray, math.inf)
    sizes = _absolute(model.matrix).times(np.abs(ray))
    changes, shares = _without_rounding(model.matrix.times(ray), sizes)
    blocked = np.isfinite(np.where(changes > 0, model.row_upper, model.row_lower))
    return _worst(ray, np.where(blocked, shares, 0.0), model.num_columns)


def _absolute(matrix: Matrix) -> Matrix:
    return replace(matrix, value=np.abs(matrix.value))


def _without_rounding(sums: Floats, sizes: Floats) -> tuple[Floats, Floats]:
    sums = np.where(np.abs(sums) > SUM_ERROR * sizes, sums, 0.0)
    return sums, np.abs(sums) / np.where(sizes > 0, sizes, 1.0)


def _is_positive(terms: Floats) -> bool:
    return bool(terms.sum() > SUM_ERROR * np.abs(terms).sum())


def _worst(direction: Floats, errors: Floats, first_place: int) -> Certificate:
    if not errors.any():
        return Certificate(direction, 0.0)
    return Certificate(direction, float(errors.max()), first_place + int(errors.argmax()))
