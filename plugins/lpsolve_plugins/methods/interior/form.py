"""The LP as the iteration takes it: scaled, with equations only.

    minimise cost @ x,  where  matrix @ x = rhs  and  lower <= x <= upper

Each inequality gets a column for its activity. Fixed columns and free rows are left out.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.interfaces.scaling_passes import Measure, Scaler
from lpsolve.model import Floats, Matrix, Model
from lpsolve.options import Options

# Scaling changes only the starting point and the measures of error, so a rough one will do.
SCALING = Options(scale_limit=3.0)


class Form:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._has_column = columns = model.column_lower < model.column_upper
        self._has_row = rows = np.isfinite(model.row_lower) | np.isfinite(model.row_upper)
        self._fixed_values = np.where(columns, 0.0, model.column_lower)
        row_scale, column_scale = _scale_factors(model)
        self._row_scale, self._column_scale = row_scale[rows], column_scale[columns]

        moved = model.matrix.times(self._fixed_values) if self._fixed_values.any() else 0.0
        row_lower = (model.row_lower - moved)[rows] * self._row_scale
        row_upper = (model.row_upper - moved)[rows] * self._row_scale
        # An activity is measured from one of its bounds, as rounding is finest near zero.
        self.rhs = np.where(np.abs(row_lower) <= np.abs(row_upper), row_lower, row_upper)
        loose = np.flatnonzero(row_lower < row_upper).astype(np.int32)

        scaled = model.matrix.value * row_scale[model.matrix.index]
        scaled *= np.repeat(column_scale, np.diff(model.matrix.start))
        kept = replace(model.matrix, value=scaled).part(rows, columns)
        self.matrix = Matrix(
            kept.num_rows,
            np.append(kept.start, kept.start[-1] + 1 + np.arange(len(loose), dtype=np.int32)),
            np.append(kept.index, loose),
            np.append(kept.value, np.full(len(loose), -1.0)),
        )
        self.cost = np.append(model.objective[columns] * self._column_scale, np.zeros(len(loose)))
        self.constant = model.objective_constant + float(model.objective @ self._fixed_values)
        self.lower = np.append(
            model.column_lower[columns] / self._column_scale, (row_lower - self.rhs)[loose]
        )
        self.upper = np.append(
            model.column_upper[columns] / self._column_scale, (row_upper - self.rhs)[loose]
        )
        # The point within the bounds that is nearest to zero, and what the rows lack there.
        self.origin = np.clip(0.0, self.lower, self.upper)
        self.lack = self.rhs - self.matrix.times(self.origin)

    def values(self, x: Floats) -> Floats:
        """The model's columns at a point of this form."""
        return self.direction(x) + self._fixed_values

    def direction(self, x: Floats) -> Floats:
        values = np.zeros(self._model.num_columns)
        values[self._has_column] = x[: len(self._column_scale)] * self._column_scale
        return values

    def duals(self, y: Floats) -> Floats:
        duals = np.zeros(self._model.num_rows)
        duals[self._has_row] = y * self._row_scale
        return duals


def _scale_factors(model: Model) -> tuple[Floats, Floats]:
    scaler = Scaler(model, SCALING)
    scaler.balance(Measure.GEOMETRIC)
    scaler.equilibrate(powers_of_two=True)
    return scaler.factors()
