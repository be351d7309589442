"""RINS: fix the columns on which the LP and the incumbent agree best, and search the rest.

See Danna, Rothberg and Le Pape, "Exploring relaxation induced neighborhoods" (2005).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve_plugins.heuristics.neighbourhood import Neighbourhood

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView


class Rins(Neighbourhood):
    effort = 0.06

    def run(self, view: SearchView) -> None:
        """At the root it goes on for as long as each search improves the incumbent."""
        while self._improves(view) and view.depth == 0 and not view.should_stop():
            pass

    def _improves(self, view: SearchView) -> bool:
        incumbent, cutoff = view.get_incumbent(), view.cutoff
        if incumbent is None or view.objective > cutoff:
            return False
        lower, upper = view.get_global_bounds()
        targets = np.clip(np.rint(incumbent), lower, upper)
        columns = np.flatnonzero(self.open_columns(view))
        doubt = np.abs(view.get_values()[: len(targets)] - targets) - 1e-3 * self.firmness(view)
        fixed = columns[np.argsort(doubt[columns])[: int((1 - self.free_share) * len(columns))]]
        lower[fixed] = upper[fixed] = targets[fixed]
        self.search(view, lower, upper)
        return view.cutoff < cutoff
