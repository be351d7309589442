"""A local search for a first solution, which needs no LP.

It minimises the weighted sum of the rows' violations. Each step picks a violated row and lets the
best of its columns jump to the value that mends it; where no jump helps, the row's weight rises.
After Luteberget and Sartor, "Feasibility Jump" (2023), with jumps taken from one row at a time.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.heuristic import Heuristic, Timing

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.native.arrays import doubles_array, load_doubles
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles

TOLERANCE = cython.declare(cython.double, 1e-7)
# How many of a row's columns a step looks at.
SAMPLE = cython.declare(cython.int, 25)
# A column that has jumped rests for up to this many steps, or it would jump straight back.
LONGEST_REST = cython.declare(cython.int, 10)
STEPS_BETWEEN_CHECKS = cython.declare(cython.int, 32)


class Jump(Heuristic):
    timing = Timing.BEFORE_LP | Timing.ROOT | Timing.TREE
    effort = 0.01
    runs_nested = False

    def run(self, view: SearchView) -> None:
        if view.get_incumbent() is None:
            Walk(view).run()


@cython.final
@cython.cclass
class Walk:
    view: SearchView
    values: vector[cython.double]
    activities: vector[cython.double]
    weights: vector[cython.double]
    units: vector[cython.double]  # by row: a first weight that makes the rows comparable
    violated: vector[cython.int]
    places: vector[cython.int]  # by row: where it is in `violated`, or -1
    rests_until: vector[cython.longlong]
    steps: cython.longlong

    def __init__(self, view: SearchView) -> None:
        self.view = view
        model = view.problem.model
        start = view.get_values()[: model.num_columns] if view.has_lp_solution else 0.0
        start = np.clip(np.where(model.integer, np.rint(start), start), *view.get_global_bounds())
        load_doubles(self.values, start)
        load_doubles(self.activities, model.matrix.times(start))
        sizes = np.bincount(model.matrix.index, np.abs(model.matrix.value), model.num_rows)
        lengths = np.bincount(model.matrix.index, minlength=model.num_rows)
        load_doubles(self.units, lengths / np.where(sizes > 0, sizes, 1.0))
        self.weights = self.units
        self.places.assign(model.num_rows, -1)
        self.rests_until.assign(model.num_columns, 0)
        for row in range(view.problem.num_rows):
            self._file(row)

    def run(self) -> None:
        view = self.view
        while not self.violated.empty():
            self.steps += 1
            if self.steps % STEPS_BETWEEN_CHECKS == 0 and view.should_stop():
                return
            self._step(self.violated[view.random.below(self.violated.size())])
        view.submit(doubles_array(self.values.data(), self.values.size()))

    @cython.cfunc
    def _step(self, row: cython.int) -> cython.void:
        view, rows = self.view, self.view.problem.rows
        first, length = rows.start[row], rows.start[row + 1] - rows.start[row]
        best: cython.int = -1
        best_gain, best_move = -INFINITY, 0.0
        view.work += 50
        for k in range(min(length, SAMPLE)):
            entry = first + (k if length <= SAMPLE else view.random.below(length))
            column = rows.index[entry]
            move = self._mending_move(row, column, rows.value[entry])
            if move != 0 and self.rests_until[column] <= self.steps:
                gain = self._gain(column, move)
                if gain > best_gain:
                    best, best_gain, best_move = column, gain, move
        if best_gain <= 0:
            self.weights[row] += self.units[row]
        if best_gain >= 0:
            self._jump(best, best_move)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _mending_move(
        self, row: cython.int, column: cython.int, coefficient: cython.double
    ) -> cython.double:
        problem, bounds = self.view.problem, self.view.global_bounds
        activity, value = self.activities[row], self.values[column]
        goal = min(max(activity, problem.row_lower[row]), problem.row_upper[row])
        move = (goal - activity) / coefficient
        if problem.integer[column]:
            move = ceil(move - TOLERANCE) if move > 0 else floor(move + TOLERANCE)
        return min(max(value + move, bounds.lower[column]), bounds.upper[column]) - value

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _violation(self, row: cython.int, activity: cython.double) -> cython.double:
        problem = self.view.problem
        return max(problem.row_lower[row] - activity, activity - problem.row_upper[row], 0.0)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _gain(self, column: cython.int, move: cython.double) -> cython.double:
        columns = self.view.problem.columns
        gain = 0.0
        for entry in range(columns.start[column], columns.start[column + 1]):
            row = columns.index[entry]
            before = self._violation(row, self.activities[row])
            after = self._violation(row, self.activities[row] + move * columns.value[entry])
            gain += self.weights[row] * (before - after)
        self.view.work += 10 + 4 * (columns.start[column + 1] - columns.start[column])
        return gain

    @cython.cfunc
    def _jump(self, column: cython.int, move: cython.double) -> cython.void:
        columns = self.view.problem.columns
        self.values[column] += move
        self.rests_until[column] = self.steps + 2 + self.view.random.below(LONGEST_REST)
        for entry in range(columns.start[column], columns.start[column + 1]):
            self.activities[columns.index[entry]] += move * columns.value[entry]
            self._file(columns.index[entry])

    @cython.cfunc
    def _file(self, row: cython.int) -> cython.void:
        """Keep the list of violated rows true for this one."""
        activity, place = self.activities[row], self.places[row]
        is_violated: cython.bint = self._violation(row, activity) > TOLERANCE * (
            1 + TOLERANCE * fabs(activity)
        )
        if is_violated and place < 0:
            self.places[row] = self.violated.size()
            self.violated.push_back(row)
        elif place >= 0 and not is_violated:
            self.violated[place] = self.violated.back()
            self.places[self.violated.back()] = place
            self.violated.pop_back()
            self.places[row] = -1
