"""Restates a model's rows as one-sided inequalities, the form in which they are propagated."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lpsolve.model import Bools, Floats, Matrix, Model
from lpsolve.native.tolerances import EXACT_WHOLE, FEASIBILITY


@dataclass(frozen=True)
class Sides:
    """The inequalities  a @ x <= limit,  with the objective last and without a limit.

    Column 2 * j of `by_bound` holds the positive coefficients of column j, and column
    2 * j + 1 the negative ones.
    """

    by_bound: Matrix
    limit: Floats
    tolerance: Floats
    exact: Bools


def row_sizes(matrix: Matrix) -> Floats:
    """The largest absolute coefficient of each row."""
    sizes = np.zeros(matrix.num_rows)
    np.maximum.at(sizes, matrix.index, np.abs(matrix.value))
    return sizes


def row_units(matrix: Matrix) -> Floats:
    """What each row's absolute tolerance is multiplied by: less than one for tiny rows."""
    sizes = row_sizes(matrix)
    return np.where(sizes > 0, np.minimum(sizes, 1.0), 1.0)


def one_sided_rows(model: Model, magnitudes: Floats) -> Sides:
    """`magnitudes` holds the largest absolute value that each column can take."""
    matrix = model.matrix
    limits = np.concatenate([model.row_upper, -model.row_lower, [np.inf]])
    kept = np.isfinite(limits)
    kept[-1] = True
    numbers = np.cumsum(kept) - 1

    entry_columns, all_columns = matrix.entry_columns(), np.arange(model.num_columns)
    objective_side = np.full(model.num_columns, 2 * model.num_rows)
    sides = np.concatenate([matrix.index, matrix.index + model.num_rows, objective_side])
    columns = np.concatenate([entry_columns, entry_columns, all_columns])
    values = np.concatenate([matrix.value, -matrix.value, model.objective])
    used = kept[sides] & (values != 0)
    sides, columns, values = numbers[sides[used]], columns[used], values[used]

    count = int(kept.sum())
    whole = model.integer[columns] & (values == np.rint(values))
    sizes = np.bincount(sides, np.where(whole, np.abs(values) * magnitudes[columns], np.inf), count)
    bounds = 2 * columns + (values < 0)
    order = np.argsort(bounds, kind="stable")
    start = np.append(0, np.cumsum(np.bincount(bounds, minlength=2 * model.num_columns)))
    by_bound = Matrix(count, start.astype(np.int32), sides[order].astype(np.int32), values[order])
    tolerance = FEASIBILITY * row_units(matrix)
    tolerances = np.concatenate([tolerance, tolerance, [0.0]])
    return Sides(by_bound, limits[kept], tolerances[kept], sizes < EXACT_WHOLE)
