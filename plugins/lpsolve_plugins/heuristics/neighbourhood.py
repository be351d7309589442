"""What the heuristics that search a subproblem share: how much of the problem to fix."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Bools, Floats

NODE_LIMIT = 500
# The share of the columns that is left free, at first and at its extremes.
FIRST_FREE_SHARE = 0.35
LEAST_FREE_SHARE, LARGEST_FREE_SHARE = 0.005, 0.8
ADAPTATION = 1.4


class Neighbourhood(Heuristic):
    """Frees more columns after a search that finished in vain, and fewer after one that did not."""

    runs_nested = False
    free_share = FIRST_FREE_SHARE

    def __init__(self) -> None:
        self.searches = 0

    def open_columns(self, view: SearchView) -> Bools:
        lower, upper = view.get_global_bounds()
        return np.logical_and(view.problem.model.integer, lower < upper)

    def firmness(self, view: SearchView) -> Floats:
        """From 0 to 1 by column: its reduced cost's rank, with enough noise to vary the runs."""
        sizes = np.abs(view.get_reduced_costs()[: view.problem.num_columns])
        noise = self.random(view).random(len(sizes))
        firmness: Floats = 0.8 * np.searchsorted(np.sort(sizes), sizes) / len(sizes) + 0.2 * noise
        return firmness

    def fixed_but_nearest(
        self, view: SearchView, centre: Floats, remoteness: Floats
    ) -> tuple[Floats, Floats]:
        """Bounds that hold the integer columns at the centre, all but the least remote."""
        lower, upper = view.get_global_bounds()
        columns = self.random(view).permutation(np.flatnonzero(self.open_columns(view)))
        order = columns[np.argsort(remoteness[columns], kind="stable")]
        fixed = order[math.ceil(self.free_share * len(columns)) :]
        lower[fixed] = upper[fixed] = np.clip(np.rint(centre), lower, upper)[fixed]
        return lower, upper

    def random(self, view: SearchView) -> np.random.Generator:
        return np.random.default_rng([abs(view.options.seed), self.searches])

    def search(self, view: SearchView, lower: Floats, upper: Floats) -> bool:
        """Whether the neighbourhood proved too small, and has grown."""
        cutoff, share = view.cutoff, self.free_share
        finished = view.solve_subproblem(lower, upper, NODE_LIMIT)
        self.adapt(finished, view.cutoff < cutoff)
        return self.free_share > share

    def adapt(self, finished: bool, has_improved: bool) -> None:
        self.searches += 1
        if not has_improved:
            share = self.free_share * (ADAPTATION if finished else 1 / ADAPTATION**2)
            self.free_share = min(max(share, LEAST_FREE_SHARE), LARGEST_FREE_SHARE)
