"""Lends the simplex method to presolve passes, which may not import it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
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
        return solution.x if solution.status == Status.OPTIMAL else None
