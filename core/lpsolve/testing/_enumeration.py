"""Lists the solutions of a small model, with no solver."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.model import Bools, Floats, Model

# A listed point meets the rows this closely, so that no right cut can seem to exclude it.
EXACT = 1e-9
# A point counts as excluded from this violation on, relative to the sizes involved.
MARGIN = 1e-6
# A column with no bound on a side is followed this far from its other bound, or from zero.
REACH = 12
MOST_ENTRIES = 10_000_000  # of the table of points: 80 MB


@dataclass(frozen=True, eq=False)
class Solutions:
    """Those in which each column is whole, or at a bound: all, of a bounded integer model."""

    points: Floats  # one in each row, the best first
    costs: Floats  # their objectives, as those of a minimisation

    def within(self, lower: Floats, upper: Floats, cutoff: float) -> Floats:
        wanted = self.points[: np.searchsorted(self.costs, cutoff, "right")]
        inside: Floats = wanted[((lower <= wanted) & (wanted <= upper)).all(axis=1)]
        return inside


def exceeds(values: Floats, limit: float) -> Bools:
    return values > limit + MARGIN * max(1.0, abs(limit))


def dense_rows(model: Model) -> Floats:
    rows = np.zeros((model.num_rows, model.num_columns))
    np.add.at(rows, (model.matrix.index, model.matrix.entry_columns()), model.matrix.value)
    return rows


def list_solutions(model: Model) -> Solutions:
    """Extends all partial points column by column, and drops those that no row can take."""
    rows = dense_rows(model)
    choices = [_values_of(model, column) for column in range(model.num_columns)]
    ends = np.array([(each.min(), each.max()) if len(each) else (0, 0) for each in choices])
    terms = rows[:, :, None] * ends.reshape(-1, 2)
    points = np.zeros((1, 0))
    for column, values in enumerate(choices):
        _check_size(len(points) * len(values) * (column + 1 + model.num_rows))
        points = np.column_stack([points.repeat(len(values), 0), np.tile(values, len(points))])
        activities, rest = points @ rows[:, : column + 1].T, terms[:, column + 1 :]
        may_fit = activities + rest.min(axis=2).sum(axis=1) <= model.row_upper + EXACT
        may_fit &= activities + rest.max(axis=2).sum(axis=1) >= model.row_lower - EXACT
        points = points[may_fit.all(axis=1)]
    for sos in model.sos:
        is_used = points[:, list(sos.columns)] != 0
        span = len(sos.columns) - is_used.argmax(axis=1) - is_used[:, ::-1].argmax(axis=1)
        points = points[(span <= sos.order) | ~is_used.any(axis=1)]
    costs = (points @ model.objective + model.objective_constant) * (-1 if model.maximize else 1)
    order = np.argsort(costs, kind="stable")
    return Solutions(points[order], costs[order])


def _values_of(model: Model, column: int) -> Floats:
    lower, upper = float(model.column_lower[column]), float(model.column_upper[column])
    if lower == -math.inf:
        lower = min(upper, 0.0) - REACH
    if upper == math.inf:
        upper = max(lower, 0.0) + REACH
    _check_size(upper - lower)
    values = np.arange(math.ceil(lower), math.floor(upper) + 1.0)
    if not model.integer[column] and lower <= upper:
        values = np.append(values, (lower, upper))
    return np.unique(np.append(values, 0.0) if model.semicontinuous[column] else values)


def _check_size(entries: float) -> None:
    if entries > MOST_ENTRIES:
        raise ModelError("the suite cannot list this model's solutions: give it a smaller one")
