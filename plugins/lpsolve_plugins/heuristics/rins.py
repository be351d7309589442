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
        doubt = np.abs(view.get_values()[: len(incumbent)] - incumbent) - 1e-3 * self.firmness(view)
        self.search(view, *self.fixed_but_nearest(view, incumbent, doubt))
        return view.cutoff < cutoff
