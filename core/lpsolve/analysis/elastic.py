"""The elastic form of a model, in which rows and bounds give way (Chinneck, 2008, chapter 6).

Bounds that may give become rows. Each side of a row that may give gets a slack column:

    lower <= row + below - above <= upper

Rows and columns go by their `places`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lpsolve.analysis.extension import (
    with_binary_indicators,
    with_columns,
    with_exclusions,
    with_rows,
)
from lpsolve.check.discrete import rows_off
from lpsolve.files.names import column_names, row_names
from lpsolve.model import Floats, Model
from lpsolve.model_arrays import from_triplets
from lpsolve.native.decimals import tidy_all
from lpsolve.native.tolerances import SUM_ERROR, VANISHED
from lpsolve.places import row_sizes, variable_bounds, variable_values, with_bounds
from lpsolve.result import Basis, BasisStatus


@dataclass(frozen=True)
class Change:
    """A bound of a row or of a column that gives way, from `old` to `new`."""

    kind: Literal["row", "column"]
    index: int
    name: str
    side: Literal["lower", "upper"]
    old: float
    new: float
    amount: float


class Elastic:
    """`model` is the elastic form of `original`. The arrays have an item for each soft side."""

    def __init__(self, original: Model, penalties: Floats) -> None:
        self.original = original
        lower, upper = variable_bounds(original)
        is_soft = np.isfinite(penalties)
        sides = np.column_stack([np.isfinite(lower), np.isfinite(upper)]) & is_soft[:, None]
        self.places, side = np.nonzero(sides)
        self.is_upper = side == 1
        self.signs = np.where(self.is_upper, 1.0, -1.0)  # the direction in which each gives
        self.bounds = np.where(self.is_upper, upper[self.places], lower[self.places])
        self.weights = penalties[self.places]
        self.slacks = original.num_columns + np.arange(len(self.places))
        self.rows = self.places - original.num_columns
        self._place_names = [*column_names(original), *row_names(original)]
        model = self._with_crossed_sides_apart(self._with_bounds_as_rows(original))
        model = with_columns(model, self.names("violation"), np.inf, self.rows, -self.signs)
        self.model = self._with_zero_allowed(model)

    def names(self, role: str) -> list[str]:
        """For a column or a row that each side gets."""
        sides = zip(self.places.tolist(), self.is_upper.tolist(), strict=True)
        return [f"{self._place_names[k]}.{'upper' if up else 'lower'}.{role}" for k, up in sides]

    def _with_bounds_as_rows(self, model: Model) -> Model:
        is_bound = self.places < model.num_columns
        columns, position = np.unique(self.places[is_bound], return_inverse=True)
        self.rows[is_bound] = model.num_rows + position
        count = len(columns)
        entries = from_triplets(count, model.num_columns, range(count), columns, np.ones(count))
        names = [f"{model.column_name(j)}.bounds" for j in columns.tolist()]
        lower, upper = model.column_lower.copy(), model.column_upper.copy()
        model = with_rows(model, names, entries, lower[columns], upper[columns])
        semicontinuous = model.semicontinuous.copy()
        lower[columns], upper[columns], semicontinuous[columns] = -np.inf, np.inf, False
        model = replace(model, column_lower=lower, column_upper=upper)
        return with_binary_indicators(replace(model, semicontinuous=semicontinuous))

    def _with_crossed_sides_apart(self, model: Model) -> Model:
        """No slack helps a row whose lower bound exceeds its upper one, but it helps two rows."""
        moved = self.is_upper & (model.row_lower > model.row_upper)[self.rows]
        rows, matrix = self.rows[moved], model.matrix
        copy_of = np.full(model.num_rows, -1)
        copy_of[rows] = range(len(rows))
        self.rows[moved] = model.num_rows + copy_of[rows]
        kept = copy_of[matrix.index] >= 0
        triplets = copy_of[matrix.index[kept]], matrix.entry_columns()[kept], matrix.value[kept]
        entries = from_triplets(len(rows), model.num_columns, *triplets)
        names = [f"{model.row_name(i)}.upper" for i in rows.tolist()]
        switches = [
            replace(each, row=model.num_rows + int(copy_of[each.row]))
            for each in model.indicators
            if copy_of[each.row] >= 0
        ]
        upper = np.where(copy_of >= 0, np.inf, model.row_upper)
        rest = replace(model, row_upper=upper, indicators=(*model.indicators, *switches))
        return with_rows(rest, names, entries, -np.inf, model.row_upper[rows])

    def _with_zero_allowed(self, model: Model) -> Model:
        """A semi-continuous column that is off breaks no bound, so then a free slack stands in."""
        is_semi = np.pad(self.original.semicontinuous, (0, self.original.num_rows))[self.places]
        sides = np.flatnonzero(is_semi & (self.signs * self.bounds < 0))
        names = [f"{model.column_name(slack)}.off" for slack in self.slacks[sides].tolist()]
        excuses = range(model.num_columns, model.num_columns + len(sides))
        reach = np.abs(self.bounds[sides])
        model = with_columns(model, names, reach, self.rows[sides], -self.signs[sides])
        return with_exclusions(model, self.places[sides].tolist(), excuses)

    def amounts(self, point: Floats) -> Floats:
        """How far each side gives at a point of the elastic form.

        A slack has the exact digits, but short of an optimum it may be larger than it need be.
        """
        x = point[: self.original.num_columns]
        sizes = np.append(np.abs(x), row_sizes(self.original, x))
        noise = SUM_ERROR * sizes[self.places] + VANISHED
        excess, slacks = self.signs * (self._values(x) - self.bounds), point[self.slacks]
        is_off = np.append(self.original.semicontinuous & (x == 0), rows_off(self.original, x))
        amounts = np.where(slacks > excess + noise, excess, slacks)
        return np.where((amounts > noise) & ~is_off[self.places], amounts, 0.0)

    def changes(self, point: Floats) -> tuple[Change, ...]:
        """The rows first, and then the columns."""
        amounts, count = self.amounts(point), self.original.num_columns
        # A column's own value is its new bound: a rounded sum might just miss a whole number.
        values = self._values(point[:count])
        new = np.where(self.places < count, values, tidy_all(self.bounds + self.signs * amounts))
        changes = [
            Change(
                "column" if place < count else "row",
                place if place < count else place - count,
                self._place_names[place],
                "upper" if self.is_upper[k] else "lower",
                float(self.bounds[k]),
                float(new[k]) + 0.0,
                float(amounts[k]),
            )
            for k in np.flatnonzero(amounts)
            for place in [int(self.places[k])]
        ]
        return tuple(sorted(changes, key=lambda change: change.kind == "column"))

    def without_soft_sides(self, model: Model) -> Model:
        lower, upper = variable_bounds(model)
        lower[self.places], upper[self.places] = -np.inf, np.inf
        return with_binary_indicators(with_bounds(model, lower, upper))

    def original_basis(self, basis: Basis | None) -> Basis | None:
        """The same vertex in the repaired model, as nearly as statuses alone can say."""
        if basis is None:
            return None
        columns, rows = self.original.num_columns, self.original.num_rows
        statuses = np.append(basis.columns[:columns], basis.rows[:rows])
        is_held = basis.rows[self.rows] != BasisStatus.BASIC
        statuses[self.places[is_held]] = basis.rows[self.rows[is_held]]
        gives = basis.columns[self.slacks] == BasisStatus.BASIC
        sides = np.where(self.is_upper, BasisStatus.AT_UPPER, BasisStatus.AT_LOWER)
        statuses[self.places[gives]] = sides[gives]
        return Basis(statuses[:columns], statuses[columns:])

    def _values(self, x: Floats) -> Floats:
        """The value that each side bounds."""
        values: Floats = variable_values(self.original, x)[self.places]
        return values


def repaired(model: Model, changes: tuple[Change, ...]) -> Model:
    """The model with these changes. An equation stays one."""
    lower, upper = variable_bounds(model)
    is_equation, count = lower == upper, model.num_columns
    for change in changes:
        place = change.index + (count if change.kind == "row" else 0)
        if change.side == "lower" or is_equation[place]:
            lower[place] = change.new
        if change.side == "upper" or is_equation[place]:
            upper[place] = change.new
    return with_bounds(model, lower, upper)
