"""Fix and propagate with repair, for a first solution.

A pass goes on past the columns that have no value left. The next pass fixes those first, and
keeps the other values where it can (Joslin and Clements, "Squeaky wheel optimization", 1999).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve_plugins.heuristics.fixing import complete, fix_past_conflicts

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView

# Later failures of a pass are mostly the results of the first ones.
MOST_FAILURES = 10
BLAME_DECAY = 0.95
# Among columns without blame, those that the LP raises most come first.
TIE_WEIGHT = 1e-3


class Repair(Heuristic):
    timing = Timing.FIRST_LP | Timing.ROOT | Timing.TREE
    effort = 0.01

    def run(self, view: SearchView) -> None:
        if view.get_incumbent() is not None:
            return
        columns = np.flatnonzero(view.problem.model.integer)
        values = view.get_values()[: view.problem.num_columns]
        targets = np.ceil(values - view.options.integer_tolerance)
        blame = np.zeros(len(values))
        leanings = TIE_WEIGHT * np.minimum(values - view.get_local_bounds()[0], 1.0)
        mark = view.mark()
        while not view.should_stop():
            order = columns[np.argsort(-(blame + leanings)[columns], kind="stable")]
            failed = fix_past_conflicts(view, order, targets[order], MOST_FAILURES)
            if not failed:
                complete(view)
                return
            targets = np.clip(targets, *view.get_local_bounds())
            view.backtrack(mark)
            blame *= BLAME_DECAY
            blame[failed] += 1
