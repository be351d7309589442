"""A heuristic: round the column that is nearest to whole, solve the LP again, and repeat.

lp_solve --enable examples/extending/confident_dive.py MODEL
"""

from __future__ import annotations

import math

import numpy as np

from lpsolve import Parameter
from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.interfaces.search import SearchView

ITERATIONS = Parameter("confident_dive.iterations", int, 200, "For each LP of the dive", 1, 1e9)


class ConfidentDive(Heuristic):
    parameters = (ITERATIONS,)
    timing = Timing.ROOT | Timing.TREE

    def run(self, view: SearchView) -> None:
        while not view.should_stop():
            values, fractional = view.get_values(), view.get_fractional()
            view.work += len(values)
            if not len(fractional):
                view.submit(values[: view.problem.num_columns])
                return
            column = fractional[np.abs(values - np.rint(values))[fractional].argmin()]
            if not self._round(view, column, values[column]):
                return

    def _round(self, view: SearchView, column: int, value: float) -> bool:
        """The nearer way first. The core takes back all changes when `run` returns."""
        ranges = [(-math.inf, math.floor(value)), (math.ceil(value), math.inf)]
        mark = view.mark()
        for lower, upper in ranges if value % 1 < 0.5 else ranges[::-1]:
            if view.restrict(column, lower, upper) and view.solve_lp(
                ITERATIONS.value(view.options)
            ):
                return True
            view.backtrack(mark)
        return False
