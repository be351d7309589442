"""Diving: round a fractional column, solve the LP again, and go on until the solution is whole.

At a dead end it tries the last column's other side, once. Each run takes the next of five ways
to choose the column (Berthold, "Primal heuristics for mixed integer programs", 2006).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.heuristic import Heuristic, Timing

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.native.bounds import column_of, is_upper_bound, opposite
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native.bounds import column_of, is_upper_bound, opposite

BY_LARGEST_FRACTION = cython.declare(cython.int, 0)  # up, where that is nearest
BY_LOCKS = cython.declare(cython.int, 1)  # the way that fewer rows object to
BY_INCUMBENT = cython.declare(cython.int, 2)  # towards the incumbent; else to the nearest
BY_COST_PER_ROW = cython.declare(cython.int, 3)  # the costly way, for the most rows settled
WAYS = 5  # the last goes by pseudo-costs, where one way is much cheaper than the other

ITERATIONS_PER_STEP = cython.declare(cython.int, 2000)
# With many fractional columns, each step rounds this share of them at once.
STEP_SHARE = cython.declare(cython.double, 0.02)
# A dive that the budget cuts short is wasted. So a step rounds this many times the share that it
# takes of the work left, but no more than the next.
HASTE = cython.declare(cython.double, 1.5)
LARGEST_SHARE = cython.declare(cython.double, 0.3)
TINY = cython.declare(cython.double, 1e-6)


class Diving(Heuristic):
    timing = Timing.ROOT | Timing.TREE
    effort = 0.04

    def __init__(self) -> None:
        self.dives = 0

    def run(self, view: SearchView) -> None:
        mark = view.mark()
        for _ in range(WAYS if view.depth == 0 else 1):
            _dive(view, self.dives % WAYS)
            self.dives += 1
            view.backtrack(mark)
            if view.depth > 0 or view.should_stop() or not view.solve_lp(ITERATIONS_PER_STEP):
                return


@cython.cfunc
def _dive(view: SearchView, way: cython.int) -> cython.void:
    # Each move is 2 * column to round down, or 2 * column + 1 to round up; lowest penalty first.
    moves = cython.declare(vector[pair[cython.double, cython.int]])
    step_work = 0.0
    while not view.fractional.empty():
        if view.should_stop():
            return
        moves.clear()
        candidates: cython.int = view.fractional.size()
        for k in range(candidates):
            moves.push_back(_rate(view, view.fractional[k], way))
        sort(moves.begin(), moves.end())
        view.work += 40 * moves.size()
        mark = view.mark()
        first = moves[0].second
        value = view.values[column_of(first)]
        started = view.total_work()
        share = min(max(STEP_SHARE, HASTE * step_work / (view.work_left() + 1.0)), LARGEST_SHARE)
        count: cython.int = max(1, cython.cast(cython.int, share * moves.size()))
        if _round(view, first, value):
            for k in range(1, count):
                before = view.mark()
                if not _round(view, moves[k].second, view.values[column_of(moves[k].second)]):
                    view.backtrack(before)
            if view.solve_lp(ITERATIONS_PER_STEP):
                step_work = (step_work + view.total_work() - started) / 2
                continue
        view.backtrack(mark)
        if not (_round(view, opposite(first), value) and view.solve_lp(ITERATIONS_PER_STEP)):
            return
    view.submit(view.get_values()[: view.problem.num_columns])


@cython.cfunc
def _round(view: SearchView, move: cython.int, value: cython.double) -> cython.bint:
    if is_upper_bound(move):
        return view.restrict(column_of(move), ceil(value), INFINITY)
    return view.restrict(column_of(move), -INFINITY, floor(value))


@cython.cfunc
def _rate(view: SearchView, column: cython.int, way: cython.int) -> pair[cython.double, cython.int]:
    """The penalty of the column's better move, and that move."""
    problem, value = view.problem, view.values[column]
    fraction = value - floor(value)
    up: cython.bint = fraction >= 0.5
    if way == BY_LARGEST_FRACTION:
        up, penalty = True, 1 - fraction
    elif way == BY_LOCKS:
        down_locks, up_locks = problem.down_locks[column], problem.up_locks[column]
        up = up if down_locks == up_locks else up_locks < down_locks
        # A column with no locks can wait: it can always be rounded.
        locks = min(down_locks, up_locks)
        penalty = (locks if locks > 0 else problem.num_rows) + (1 - fraction if up else fraction)
    elif way == BY_INCUMBENT:
        up = up if view.incumbent.empty() else view.incumbent[column] > value
        penalty = 1 - fraction if up else fraction
    elif way == BY_COST_PER_ROW:
        up = problem.cost[column] >= 0
        length = problem.columns.start[column + 1] - problem.columns.start[column]
        penalty = (1 - fraction if up else fraction) * (fabs(problem.cost[column]) + TINY)
        penalty /= length + 1
    else:
        down_gain = view.history.gains.expected(2 * column) * fraction + TINY
        up_gain = view.history.gains.expected(2 * column + 1) * (1 - fraction) + TINY
        up = fraction > 0.7 or (fraction > 0.3 and up_gain < down_gain)
        penalty = up_gain / down_gain if up else down_gain / up_gain
    return pair[cython.double, cython.int](penalty, 2 * column + up)
