"""Local search with no LP: for a first solution, and then for better ones."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve_plugins.heuristics.walk import Walk

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView

# Much noise suits the search for better solutions, and little that for a first one, but not always.
NOISES = (1.0, 0.01)


class Jump(Heuristic):
    """A walk goes on for as long as its runs succeed. Then a new one starts."""

    timing = Timing.BEFORE_LP | Timing.ROOT | Timing.TREE
    effort = 0.02
    runs_nested = False

    def __init__(self) -> None:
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
        if not (self.walk.run() and view.has_lp_solution):
            self.walk = None
