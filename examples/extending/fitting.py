"""A propagator with reasons: what does not fit beside the items that are packed stays out.

lp_solve --no-propagation --enable examples/extending/fitting.py MODEL
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.propagator import Deductions, Propagator, lower_of
from lpsolve.interfaces.search import SearchView

CLEARLY = 1e-6


class Fitting(Propagator):
    def start(self, view: SearchView) -> None:
        """Keep the rows with no negative weight, on integer columns that start at zero."""
        model = view.problem.model
        weights = np.zeros((model.num_rows, model.num_columns))
        weights[model.matrix.index, model.matrix.entry_columns()] = model.matrix.value
        is_item = model.integer & (model.column_lower == 0)
        is_knapsack = ((weights == 0) | ((weights > 0) & is_item)).all(axis=1)
        self.weights, self.items = weights[is_knapsack], is_item
        self.capacities = model.row_upper[is_knapsack] + CLEARLY * self.weights.sum(axis=1)

    def propagate(self, view: SearchView, deductions: Deductions) -> None:
        lower, upper = (np.where(self.items, bounds, 0.0) for bounds in view.get_local_bounds())
        for weights, room in zip(self.weights, self.capacities - self.weights @ lower, strict=True):
            # Only the items that are packed in this row matter, so conflicts stay short.
            because = [lower_of(column) for column in np.flatnonzero(weights * lower)]
            if room < 0:
                deductions.infeasible(because)
                return
            for column in np.flatnonzero(weights):
                most = lower[column] + room // weights[column] if room < np.inf else np.inf
                if most < upper[column]:
                    deductions.at_most(column, most, because)
