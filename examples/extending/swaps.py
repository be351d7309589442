"""A heuristic: improve the best solution by moving one or two integer columns by a unit.

    lp_solve --enable examples/extending/swaps.py MODEL

In a knapsack that packs one more item, or swaps one for a better one.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.interfaces.search import SearchView
from lpsolve.model import Floats

TOLERANCE = 1e-9
MOST_ENTRIES = 1_000_000  # the matrix is held dense
PASS_WORK = 20_000  # what a few calls of numpy cost, however short the arrays


class Swaps(Heuristic):
    timing = Timing.ROOT | Timing.TREE

    def __init__(self) -> None:
        self.tried: Floats | None = None

    def run(self, view: SearchView) -> None:
        if view.problem.num_rows * view.problem.num_columns > MOST_ENTRIES:
            return
        while (x := view.get_incumbent()) is not None and not view.should_stop():
            if self.tried is not None and np.array_equal(x, self.tried):
                return
            self.tried = x
            self._improve(view, x)

    def _improve(self, view: SearchView, x: Floats) -> None:
        model = view.problem.model
        matrix = np.zeros((model.num_columns, model.num_rows))
        matrix[model.matrix.entry_columns(), model.matrix.index] = model.matrix.value
        activities = model.matrix.times(x)

        # The moves: steps up, steps down, and a step of zero, which leaves its partner alone.
        ups = np.flatnonzero(model.integer & (x + 1 <= model.column_upper))
        downs = np.flatnonzero(model.integer & (x - 1 >= model.column_lower))
        columns = np.r_[ups, downs, 0]
        steps = np.r_[np.ones(len(ups)), -np.ones(len(downs)), 0]
        costs, changes = steps * model.objective[columns], steps[:, None] * matrix[columns]

        for first in np.argsort(costs, kind="stable"):
            if costs[first] >= 0 or view.should_stop():
                return
            view.work += PASS_WORK + changes.size
            after = activities + changes[first] + changes
            fits = (model.row_lower - TOLERANCE <= after) & (after <= model.row_upper + TOLERANCE)
            is_other = (columns != columns[first]) | (steps == 0)
            totals = np.where(fits.all(axis=1) & is_other, costs[first] + costs, np.inf)
            second = totals.argmin()
            if totals[second] < -TOLERANCE:
                moved = x.copy()
                np.add.at(moved, columns[[first, second]], steps[[first, second]])
                if view.submit(moved):
                    return
