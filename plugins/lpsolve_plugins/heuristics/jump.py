"""Local search with no LP: for a first solution, and then for better ones.

A walk often ends with very few rows violated. While there is no solution, a small tree search
around those rows then tries to mend them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.heuristic import Timing
from lpsolve_plugins.heuristics.neighbourhood import Neighbourhood
from lpsolve_plugins.heuristics.vicinity import distances
from lpsolve_plugins.heuristics.walk import Walk

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Floats, Ints

# Much noise suits the search for better solutions, and little that for a first one, but not always.
NOISES = (1.0, 0.01)
# A point that violates more rows is no near miss.
MOST_VIOLATED = 10


class Jump(Neighbourhood):
    """A walk goes on for as long as its runs succeed. Then a new one starts."""

    timing = Timing.BEFORE_LP | Timing.ROOT | Timing.TREE
    effort = 0.02
    free_share = 0.1

    def __init__(self) -> None:
        super().__init__()
        self.walk: Walk | None = None
        self.walks = 0

    def run(self, view: SearchView) -> None:
        if not view.has_lp_solution and view.get_incumbent() is not None:
            return
        if self.walk is None:
            count = view.problem.num_columns
            start = view.get_values()[:count] if view.has_lp_solution else np.zeros(count)
            self.walk = Walk(view, start, NOISES[self.walks % len(NOISES)])
            self.walks += 1
        walk, is_first = self.walk, view.get_incumbent() is None
        has_found = walk.run(view.work_left() // (2 if is_first and view.has_lp_solution else 1))
        if not (has_found and view.has_lp_solution):
            self.walk = None
        if is_first and view.has_lp_solution:
            self._mend(view, *walk.nearest_miss())

    def _mend(self, view: SearchView, point: Floats, violated: Ints) -> None:
        """The neighbourhood grows for as long as it proves to hold no solution."""
        if len(violated) > MOST_VIOLATED:
            return
        matrix = view.problem.model.matrix
        sources = matrix.entry_columns()[np.isin(matrix.index, violated)]
        while len(sources) and view.get_incumbent() is None and not view.should_stop():
            bounds = self.fixed_but_nearest(view, point, distances(view, sources))
            if not self.search(view, *bounds):
                return
