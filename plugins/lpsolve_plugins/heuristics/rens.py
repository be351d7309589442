"""RENS: fix the columns that the LP leaves whole, and search the rest (Berthold, 2014)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve_plugins.heuristics.fixing import fix_in_order
from lpsolve_plugins.heuristics.neighbourhood import Neighbourhood

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView


class Rens(Neighbourhood):
    effort = 0.04

    def run(self, view: SearchView) -> None:
        """The neighbourhood grows until it is large enough, or half the budget is spent."""
        mark, budget = view.mark(), view.work_left()
        while self._is_too_small(view) and 2 * view.work_left() > budget:
            view.backtrack(mark)

    def _is_too_small(self, view: SearchView) -> bool:
        columns = np.flatnonzero(self.open_columns(view))
        values = view.get_values()[columns]
        targets = np.rint(values)
        doubt = np.abs(values - targets) - 1e-3 * self.firmness(view)[columns]
        fixed = np.argsort(doubt)[: int((1 - self.free_share) * len(columns))]
        fix_in_order(view, columns[fixed], targets[fixed])
        lower, upper = view.get_local_bounds()
        # A general integer stays near its value, unless propagation has ruled that out.
        low, high = lower[columns], upper[columns]
        lower[columns] = np.clip(np.ceil(values - 1), low, high)
        upper[columns] = np.clip(np.floor(values + 1), low, high)
        return not view.should_stop() and self.search(view, lower, upper)
