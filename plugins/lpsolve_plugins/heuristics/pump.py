"""The feasibility pump, for when nothing else has found a solution.

It rounds the LP's solution, finds the LP solution nearest to that rounding, and repeats until the
two meet. The true objective steers the first rounds (Achterberg and Berthold, "Improving the
feasibility pump", 2007). A column rounded to a value inside its bounds is left to itself.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve_plugins.heuristics.fixing import complete, fix_in_order

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Floats

ROUNDS = 60
ITERATIONS_PER_ROUND = 5000
OBJECTIVE_DECAY = 0.8
# When a rounding comes round again, about this many of its most doubtful columns are flipped.
FLIPS = 15


class Pump(Heuristic):
    timing = Timing.ROOT
    effort = 0.05
    runs_nested = False

    def run(self, view: SearchView) -> None:
        if view.get_incumbent() is not None:
            return
        model, random = view.problem.model, np.random.default_rng(abs(view.options.seed))
        columns = np.flatnonzero(model.integer)
        lower, upper = (bounds[columns] for bounds in view.get_local_bounds())
        objective = model.objective * len(columns) ** 0.5 / (np.linalg.norm(model.objective) or 1)
        seen: set[bytes] = set()
        mark = view.mark()
        for number in range(1, ROUNDS + 1):
            values = view.get_values()[columns]
            targets = np.rint(values)
            order = np.lexsort((np.abs(values - targets), targets == 0))
            if fix_in_order(view, columns[order], targets[order]) and complete(view):
                return
            targets = np.clip(targets, *(bounds[columns] for bounds in view.get_local_bounds()))
            view.backtrack(mark)
            if targets.tobytes() in seen:
                targets = np.clip(_flipped(targets, values, random), lower, upper)
            seen.add(targets.tobytes())
            weight = OBJECTIVE_DECAY**number
            costs = weight * objective
            costs[columns] += (1 - weight) * (1.0 * (targets <= lower) - (targets >= upper))
            view.set_lp_objective(costs)
            if view.should_stop() or not view.solve_lp(ITERATIONS_PER_ROUND):
                return


def _flipped(targets: Floats, values: Floats, random: np.random.Generator) -> Floats:
    doubt = np.abs(values - targets) + 0.1 * random.random(len(values))
    chosen = np.argsort(-doubt)[: random.integers(FLIPS // 2, 3 * FLIPS // 2)]
    flipped = targets.copy()
    flipped[chosen] += np.sign(values - targets)[chosen]
    return flipped
