"""Lends the simplex method to presolve passes, which may not import it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.native.products import sum_products
from lpsolve.native.tolerances import NEAR
from lpsolve.options import Options
from lpsolve.result import Status


class SimplexRelaxation:
    """A `Relaxation`. Each solve starts from the basis of the one before."""

    def __init__(self, model: Model, monitor: Monitor) -> None:
        from lpsolve.simplex.resident_lp import ResidentLp

        gap = model.semicontinuous
        self._costs: Floats = np.zeros(model.num_columns)
        relaxed = replace(
            model,
            objective=self._costs,
            column_lower=np.where(gap, np.minimum(model.column_lower, 0.0), model.column_lower),
            column_upper=np.where(gap, np.maximum(model.column_upper, 0.0), model.column_upper),
        )
        self._model = relaxed
        self._duals: Floats = np.zeros(model.num_rows)
        self._monitor = monitor
        self._lp = ResidentLp(relaxed, Options(phase1="primal", verbosity=0), monitor)
        self._size = model.num_nonzeros + model.num_rows + model.num_columns
        self.work = 0

    def minimize(self, costs: Floats) -> Floats | None:
        costs = np.array(costs, np.float64)
        if costs.shape != self._costs.shape or not np.isfinite(costs).all():
            raise ValueError(f"expected {len(self._costs)} finite costs")
        for column in np.flatnonzero(costs != self._costs).tolist():
            self._lp.set_cost(column, costs[column])
        self._costs = costs
        iterations = self._monitor.iterations
        self._lp.solve()
        self.work += (1 + self._monitor.iterations - iterations) * self._size
        solution = self._lp.solution()
        if solution.status != Status.OPTIMAL:
            return None
        if solution.duals is not None:
            self._duals = solution.duals
        return solution.x

    def proven_minimum(self, costs: Floats) -> float:
        if not np.array_equal(costs, self._costs):
            self.minimize(costs)
        bound = _dual_bound(self._model, costs, self._duals)
        if bound == -np.inf:
            # Noise gave a column without a bound a reduced cost of the wrong sign. Costs that
            # lean towards the missing bounds give duals that leave a margin there.
            model = self._model
            lean = np.isinf(model.column_lower) * 1.0 - np.isinf(model.column_upper)
            self.minimize(costs + NEAR * np.abs(costs).max() * lean)
            bound = _dual_bound(model, costs, self._duals)
        return bound


def _dual_bound(model: Model, costs: Floats, duals: Floats) -> float:
    """The bound that any duals give (Neumaier and Shcherbina, Math. Programming 99, 2004)."""
    sides = np.where(duals > 0, model.row_lower, model.row_upper)
    duals = np.where(np.isfinite(sides), duals, 0.0)
    matrix = model.matrix
    reduced = sum_products(costs, matrix.entry_columns(), matrix.value, -duals[matrix.index])
    # Each reduced cost is known to an interval. A sign that it may have counts at its worst.
    lower, upper = model.column_lower, model.column_upper
    rising = np.where(lower >= 0, reduced.least, reduced.most).clip(min=0.0)
    falling = np.where(upper >= 0, reduced.least, reduced.most).clip(max=0.0)
    factors = np.concatenate([duals, rising, falling])
    bounds = np.concatenate([sides, lower, upper])
    return float(sum_products([0.0], np.zeros(len(factors), np.int32), factors, bounds).least[0])
