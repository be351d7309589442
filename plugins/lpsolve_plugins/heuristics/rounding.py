"""Fix and propagate: give each integer column a value in turn, and let the rows narrow the rest."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve_plugins.heuristics.fixing import complete, fix_in_order

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Floats

    # The integer columns in the order in which to fix them, and a target for each column.
    Plan = tuple[NDArray[np.intp], Floats]

RANDOM_ORDERS = 4


class Rounding(Heuristic):
    timing = Timing.BEFORE_LP | Timing.FIRST_LP | Timing.ROOT | Timing.TREE
    effort = 0.005

    def run(self, view: SearchView) -> None:
        """It follows one plan after another while there is no solution at all."""
        mark, has_lp = view.mark(), view.has_lp_solution
        if not has_lp and view.get_incumbent() is not None:
            return
        for columns, targets in _plans_from_lp(view) if has_lp else _blind_plans(view):
            if fix_in_order(view, columns, targets[columns]):
                if has_lp:
                    complete(view)
                else:
                    view.submit(np.clip(0.0, *view.get_local_bounds()))
            view.backtrack(mark)
            if view.get_incumbent() is not None or view.should_stop():
                return


def _plans_from_lp(view: SearchView) -> Iterator[Plan]:
    """To the nearest whole numbers; then, where no row objects to one direction, that way."""
    columns = np.flatnonzero(view.problem.model.integer)
    values = view.get_values()[: view.problem.num_columns]
    down_locks, up_locks = view.problem.locks()
    nearest = np.rint(values)
    is_fractional = np.abs(values - nearest) > view.options.integer_tolerance
    safe = np.where(is_fractional & (up_locks == 0), np.ceil(values), nearest)
    safe = np.where(is_fractional & (down_locks == 0), np.floor(values), safe)
    for targets in (nearest,) if np.array_equal(safe, nearest) else (nearest, safe):
        # The nearly whole come first, and zeros last: they are left free to make up for the rest.
        order = np.lexsort((np.abs(values - targets)[columns], targets[columns] == 0))
        yield columns[order], targets


def _blind_plans(view: SearchView) -> Iterator[Plan]:
    """To the bound that fewer rows object to; then upwards in random orders, as for assignments."""
    columns = np.flatnonzero(view.problem.model.integer)
    down_locks, up_locks = view.problem.locks()
    lower, upper = (np.where(np.isfinite(ends), ends, 0.0) for ends in view.get_local_bounds())
    yield columns, np.where(up_locks < down_locks, upper, lower)
    random = np.random.default_rng(abs(view.options.seed))
    for _ in range(RANDOM_ORDERS):
        yield random.permutation(columns), upper
