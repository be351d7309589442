"""Fix and propagate: round each integer column in turn, the nearly whole ones first."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve_plugins.heuristics.fixing import complete, fix_in_order

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView


class Rounding(Heuristic):
    timing = Timing.BEFORE_LP | Timing.FIRST_LP | Timing.ROOT | Timing.TREE
    effort = 0.005

    def run(self, view: SearchView) -> None:
        if view.has_lp_solution:
            self._round_solution(view)
        else:
            self._round_by_locks(view)

    def _round_by_locks(self, view: SearchView) -> None:
        """With no LP, each column goes to the bound that fewer rows object to."""
        columns = np.flatnonzero(view.problem.model.integer)
        down_locks, up_locks = view.problem.locks()
        lower, upper = view.get_local_bounds()
        targets = np.where(up_locks < down_locks, upper, lower)
        targets = np.where(np.isfinite(targets), targets, 0.0)
        if fix_in_order(view, columns, targets[columns]):
            view.submit(np.clip(0.0, *view.get_local_bounds()))

    def _round_solution(self, view: SearchView) -> None:
        columns = np.flatnonzero(view.problem.model.integer)
        values = view.get_values()[columns]
        down_locks, up_locks = (locks[columns] for locks in view.problem.locks())
        nearest = np.rint(values)
        is_fractional = np.abs(values - nearest) > view.options.integer_tolerance
        # No row objects to a move in a direction without locks.
        targets = np.where(is_fractional & (up_locks == 0), np.ceil(values), nearest)
        targets = np.where(is_fractional & (down_locks == 0), np.floor(values), targets)
        # Zeros come last: fixing the others first leaves them free to make up for it.
        order = np.lexsort((np.abs(values - targets), targets == 0))
        if fix_in_order(view, columns[order], targets[order]):
            complete(view)
