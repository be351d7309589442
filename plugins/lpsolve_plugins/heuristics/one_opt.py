"""1-opt: move each integer column of the incumbent the cheap way, as far as its rows allow."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, floor
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.heuristic import Heuristic, Timing

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Floats
    from lpsolve.native.arrays import doubles_array, load_doubles, load_ints
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles, load_ints

# A step that a row misses by this much is left for the core to judge.
TOLERANCE = cython.declare(cython.double, 1e-9)
CALL_WORK, CALL_WORK_PER_ENTRY = 50_000, 10


class OneOpt(Heuristic):
    timing = Timing.AFTER_SUCCESS | Timing.ROOT | Timing.TREE
    effort = 0.005

    def __init__(self) -> None:
        self.last_cutoff = INFINITY

    def run(self, view: SearchView) -> None:
        """Each shift lets the core choose the continuous columns anew, which may allow another."""
        while view.cutoff < self.last_cutoff and not view.should_stop():
            self.last_cutoff = view.cutoff
            incumbent = view.get_incumbent()
            if incumbent is not None:
                shifted = _shifted(view, incumbent)
                if not np.array_equal(shifted, incumbent):
                    view.submit(shifted)


@cython.cfunc
def _shifted(view: SearchView, start: Floats) -> Floats:
    """The dearest columns come first."""
    problem, columns, model = view.problem, view.problem.columns, view.problem.model
    values = cython.declare(vector[cython.double])
    activities = cython.declare(vector[cython.double])
    order = cython.declare(vector[cython.int])
    load_doubles(values, start)
    load_doubles(activities, model.matrix.times(start))
    priced = np.flatnonzero(model.integer & (model.objective != 0))
    load_ints(order, priced[np.argsort(-np.abs(model.objective[priced]), kind="stable")])
    view.work += CALL_WORK + CALL_WORK_PER_ENTRY * model.num_nonzeros
    for k in range(order.size()):
        column = order[k]
        sign = -1.0 if problem.cost[column] > 0 else 1.0
        end = view.global_bounds.lower[column] if sign < 0 else view.global_bounds.upper[column]
        room = sign * (end - values[column])
        for entry in range(columns.start[column], columns.start[column + 1]):
            row, rate = columns.index[entry], sign * columns.value[entry]
            limit = problem.row_upper[row] if rate > 0 else problem.row_lower[row]
            room = min(room, (limit - activities[row]) / rate)
        steps = floor(room + TOLERANCE)
        if 0 < steps < INFINITY:
            values[column] += sign * steps
            for entry in range(columns.start[column], columns.start[column + 1]):
                activities[columns.index[entry]] += sign * steps * columns.value[entry]
    return doubles_array(values.data(), values.size())
