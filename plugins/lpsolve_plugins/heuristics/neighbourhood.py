"""What the heuristics that search a subproblem share: how much of the problem to fix."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Bools, Floats

NODE_LIMIT = 500
# The share of the columns that is left free, at first and at its extremes.
FIRST_FREE_SHARE = 0.35
LEAST_FREE_SHARE, LARGEST_FREE_SHARE = 0.005, 0.7
ADAPTATION = 1.4


class Neighbourhood(Heuristic):
    """Frees more columns after a search that finished in vain, and fewer after one that did not."""

    runs_nested = False

    def __init__(self) -> None:
        self.free_share = FIRST_FREE_SHARE
        self.searches = 0

    def open_columns(self, view: SearchView) -> Bools:
        lower, upper = view.get_global_bounds()
        return np.logical_and(view.problem.model.integer, lower < upper)

    def firmness(self, view: SearchView) -> Floats:
        """From 0 to 1 by column: its reduced cost's rank, with enough noise to vary the runs."""
        sizes = np.abs(view.get_reduced_costs()[: view.problem.num_columns])
        noise = np.random.default_rng([abs(view.options.seed), self.searches]).random(len(sizes))
        firmness: Floats = 0.8 * np.searchsorted(np.sort(sizes), sizes) / len(sizes) + 0.2 * noise
        return firmness

    def search(self, view: SearchView, lower: Floats, upper: Floats) -> None:
        cutoff = view.cutoff
        finished = view.solve_subproblem(lower, upper, NODE_LIMIT)
        self.adapt(finished, view.cutoff < cutoff)

    def adapt(self, finished: bool, has_improved: bool) -> None:
        self.searches += 1
        if not has_improved:
            share = self.free_share * (ADAPTATION if finished else 1 / ADAPTATION**2)
            self.free_share = min(max(share, LEAST_FREE_SHARE), LARGEST_FREE_SHARE)
