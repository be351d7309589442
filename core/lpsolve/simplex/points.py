"""Reads statuses from an optimum that came without a basis.

At an optimum, each variable is on a bound or has a reduced cost of zero. Near one, the larger of
the two figures tells which (Tapia's indicator). A row's reduced cost is its dual.
"""

from __future__ import annotations

import numpy as np

from lpsolve.model import Bytes, Floats, Model
from lpsolve.result import Basis, BasisStatus

# A relative error that the rounding of no usable vertex explains.
MISMATCH = 1e-6


class Point:
    """Values and duals, by variable: the columns and then the rows."""

    def __init__(self, model: Model, x: Floats, duals: Floats) -> None:
        self._model, self._x, self._duals = model, x, duals
        self._values = np.concatenate([x, model.matrix.times(x)])
        self._costs = np.concatenate([model.objective - model.matrix.transpose_times(duals), duals])
        self._lower = np.concatenate([model.column_lower, model.row_lower])
        self._upper = np.concatenate([model.column_upper, model.row_upper])

    def statuses(self) -> Basis:
        """All that no bound holds count as basic, however many they are."""
        room = np.where(self._costs > 0, self._values - self._lower, self._upper - self._values)
        is_held = np.abs(self._costs) > np.maximum(room, 0.0)
        sides = np.where(self._costs > 0, BasisStatus.AT_LOWER, BasisStatus.AT_UPPER)
        return self._split(np.where(is_held, sides, BasisStatus.BASIC).astype(np.int8))

    def nearest_basis(self) -> Basis:
        """The variables with the most room for their reduced cost are basic. It may be singular."""
        below, above = self._values - self._lower, self._upper - self._values
        room = np.minimum(below, above)
        statuses = np.where(below <= above, BasisStatus.AT_LOWER, BasisStatus.AT_UPPER)
        statuses[np.isinf(room)] = BasisStatus.AT_ZERO
        order = np.argsort(room - np.abs(self._costs), kind="stable")
        statuses[order[self._model.num_columns :]] = BasisStatus.BASIC
        return self._split(statuses.astype(np.int8))

    def is_vertex_of(self, basis: Basis) -> bool:
        """Whether the nonbasic variables are where it says, and the basic ones cost nothing."""
        model, matrix = self._model, self._model.matrix
        columns, sizes = matrix.entry_columns(), np.abs(matrix.value)
        row_terms = np.bincount(matrix.index, sizes * np.abs(self._x[columns]), model.num_rows)
        cost_terms = np.bincount(columns, sizes * np.abs(self._duals[matrix.index]), len(self._x))
        statuses = np.concatenate([basis.columns, basis.rows])
        places = np.select(
            [statuses == BasisStatus.AT_LOWER, statuses == BasisStatus.AT_UPPER],
            [self._lower, self._upper],
        )
        is_placed = np.abs(self._values - places) <= MISMATCH * (
            1 + np.concatenate([np.abs(self._x), row_terms])
        )
        is_costless = np.abs(self._costs) <= MISMATCH * (
            1 + np.concatenate([cost_terms, np.zeros(model.num_rows)])
        )
        return bool(np.where(statuses == BasisStatus.BASIC, is_costless, is_placed).all())

    def _split(self, statuses: Bytes) -> Basis:
        return Basis(statuses[: self._model.num_columns], statuses[self._model.num_columns :])
