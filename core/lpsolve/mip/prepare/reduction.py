"""Prepares a model for a search, at its start and at each restart.

Unlike presolve it discards no solution, so it is safe for ties and needs no undo but filling in
the fixed columns. It drops those and the slack rows, and tightens what is left.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lpsolve.interfaces.domain.bounds import Domain
from lpsolve.interfaces.domain.holes import outer_bounds, within
from lpsolve.interfaces.domain.sides import row_units
from lpsolve.interfaces.domain.tightening import (
    HARMLESS_ERROR,
    with_rounded_sides,
    with_tight_coefficients,
    without_slack_sides,
)
from lpsolve.interfaces.search_problem import Problem
from lpsolve.model import Bools, Floats, Ints, Model
from lpsolve.native.products import dot
from lpsolve.native.shifting import Shifted, shift_rows
from lpsolve.native.tolerances import FEASIBILITY

# Tighter rows let bounds propagate further, and the other way round, but seldom for long.
ROUNDS = 2


@dataclass(frozen=True, eq=False)
class Reduction:
    model: Model
    kept_columns: Ints
    kept_rows: Ints
    fixed_values: Floats  # by column of the original; unused for the kept ones

    def restore(self, x: Floats) -> Floats:
        values = self.fixed_values.copy()
        values[self.kept_columns] = x
        return values

    def reduce(self, x: Floats) -> Floats:
        return x[self.kept_columns]


def reduce_model(model: Model, propagates: bool) -> Reduction | None:
    """None if the model proves infeasible. It must be `normalised`."""
    columns = np.arange(model.num_columns, dtype=np.int32)
    rows = np.arange(model.num_rows, dtype=np.int32)
    fixed_values = np.zeros(model.num_columns)
    model = submodel(model, np.ones(len(rows), bool), np.ones(len(columns), bool), fixed_values)
    for _ in range(ROUNDS):
        if (model.column_lower > model.column_upper).any():
            return None
        if propagates:
            domain = Domain(Problem(model), *outer_bounds(model))
            if not domain.propagate_globally():
                return None
            model = within(model, *domain.get_bounds())
        lower, upper = outer_bounds(model)
        keeps_column = lower != upper
        for sos in model.sos:
            keeps_column[list(sos.columns)] = True  # it still separates its neighbours
        values = np.where(keeps_column, 0.0, lower)
        keeps_row = _needed_rows(model, keeps_column, values)
        if keeps_row is None:
            return None
        fixed_values[columns] = values
        columns, rows = columns[keeps_column], rows[keeps_row]
        rounded = with_rounded_sides(submodel(model, keeps_row, keeps_column, values))
        if (rounded.row_lower > rounded.row_upper).any():
            return None
        model = with_tight_coefficients(without_slack_sides(rounded))
        if model.matrix is rounded.matrix:
            break
    return Reduction(model, columns, rows, fixed_values)


def _needed_rows(model: Model, keeps_column: Bools, values: Floats) -> Bools | None:
    """The rows that can still be violated. None if one always is."""
    matrix = model.matrix
    is_empty = ~rows_of(model, keeps_column)
    room = shift_rows(matrix, model.row_lower, model.row_upper, values)
    if (is_empty & (np.maximum(room.lower, -room.upper) > FEASIBILITY + room.doubt)).any():
        return None
    loose = without_slack_sides(model)
    return ~is_empty & (np.isfinite(loose.row_lower) | np.isfinite(loose.row_upper))


def rows_of(model: Model, columns: Bools) -> Bools:
    rows = np.zeros(model.num_rows, bool)
    rows[model.matrix.index[columns[model.matrix.entry_columns()]]] = True
    return rows


def submodel(model: Model, keeps_row: Bools, keeps_column: Bools, values: Floats) -> Model:
    """The model on some rows and columns, nameless. `values` is zero for the columns kept."""
    part = model.part(keeps_row, keeps_column)
    row_lower, row_upper = shifted_row_bounds(model, values, keeps_row, row_units(part.matrix))
    return replace(
        part,
        objective_constant=dot(model.objective, values, model.objective_constant),
        row_lower=row_lower,
        row_upper=row_upper,
        lazy_rows=(),  # to a search they are rows like any other
        user_cuts=(),
    )


def shifted_row_bounds(
    model: Model, values: Floats, rows: Bools, units: Floats
) -> tuple[Floats, Floats]:
    """The bounds of some rows, less the activity of fixed values. `units` are those of the rest.

    Where the rest of a row is tiny, the rounding of the data could decide what it allows.
    Such bounds are widened by that much.
    """
    lower, upper, doubt = shift_rows(model.matrix, model.row_lower, model.row_upper, values)
    return Shifted(lower[rows], upper[rows], doubt[rows]).widened(HARMLESS_ERROR * units)
