"""A weighted local search, which needs no LP.

It minimises the weighted sum of the rows' violations. Each step lets one column jump to its best
value. Where no jump helps, the weights of the violated rows rise, and one of them is mended by
force. From the first solution on, the objective has a weight too.
After Luteberget and Sartor, "Feasibility Jump" (2023).

The gain of flipping a two-valued column is kept up to date. Any other is rated when it is drawn.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor, isinf
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.search_problem import Problem
    from lpsolve.model import Floats, Ints
    from lpsolve.native.arrays import doubles_array, ints_array, load_doubles
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.search_problem import Problem
    from cython.cimports.lpsolve.native.arrays import doubles_array, ints_array, load_doubles

TOLERANCE = cython.declare(cython.double, 1e-9)
# A step takes the best of this many columns whose jump has a gain.
SAMPLE = cython.declare(cython.int, 5)
STEPS_BETWEEN_CHECKS = cython.declare(cython.int, 32)
# A smaller gain may be the error of its sum.
LEAST_GAIN = cython.declare(cython.double, 1e-7)
# At each solution the objective's weight rises by one, or by this share. It stays below the next.
PRESSURE_GROWTH = cython.declare(cython.double, 0.1)
LARGEST_PRESSURE = cython.declare(cython.double, 1e9)
SETUP_WORK, SETUP_WORK_PER_ENTRY = 100_000, 15


@cython.final
@cython.cclass
class Walk:
    """It stays within the global bounds that it started with, and can go on in a later run."""

    view: SearchView
    problem: Problem
    # By column.
    lower: vector[cython.double]
    upper: vector[cython.double]
    values: vector[cython.double]
    costs: vector[cython.double]  # scaled to be comparable with the rows
    flips: vector[cython.double]  # the move to its other value; 0 unless it has just two
    gains: vector[cython.double]  # of that flip, the objective aside
    is_listed: vector[cython.schar]
    # By row.
    activities: vector[cython.double]
    weights: vector[cython.double]
    units: vector[cython.double]  # a first weight that makes the rows comparable
    reaches: vector[cython.double]  # the most that one flip changes it by
    places: vector[cython.int]  # where it is in `violated`, or -1

    violated: vector[cython.int]
    listed: vector[cython.int]  # the columns whose jump may have a gain
    kinks: vector[pair[cython.double, cython.double]]  # distances, and the rises of the slope there
    best: vector[cython.double]  # of this run: the best solution, or else the nearest miss
    best_violated: vector[cython.int]
    objective: cython.double
    pressure: cython.double  # the objective's weight
    noise: cython.double
    move: cython.double  # the jump that `_rate` has found

    def __init__(self, view: SearchView, start: Floats, noise: cython.double) -> None:
        """A forced move's loss is rated too high by a random share, up to `noise`."""
        self.view, self.problem, self.noise = view, view.problem, noise
        model, matrix = view.problem.model, view.problem.model.matrix
        lower, upper = view.get_global_bounds()
        start = np.clip(np.where(model.integer, np.rint(start), start), lower, upper)
        is_two_valued = model.integer & (upper - lower == 1)
        load_doubles(self.lower, lower)
        load_doubles(self.upper, upper)
        load_doubles(self.values, start)
        load_doubles(self.flips, np.where(start == lower, 1.0, -1.0) * is_two_valued)
        sizes = np.abs(model.objective[model.objective != 0])
        load_doubles(self.costs, model.objective / (sizes.mean() if len(sizes) else 1.0))
        for row in range(self.problem.num_rows):
            self._measure(row)
        self.weights = self.units
        self.places.assign(model.num_rows, -1)
        self.is_listed.assign(model.num_columns, False)
        self._sum_up()
        view.work += SETUP_WORK + SETUP_WORK_PER_ENTRY * len(matrix.value)

    def run(self, work: cython.longlong) -> bool:
        """Walk for so much work, and submit the best find. True for a new incumbent."""
        view = self.view
        goal, end = view.cutoff, view.work + work
        fewest: cython.size_t = self.problem.num_rows + 1
        steps: cython.longlong = 0
        self.best_violated.clear()
        while view.work < end:
            steps += 1
            if steps % STEPS_BETWEEN_CHECKS == 0 and view.should_stop():
                break
            if self._step():
                continue
            if not self.violated.empty():
                if self.violated.size() < fewest:
                    fewest = self._keep()
                self._raise_weights()
                self._force()
                continue
            if self.objective <= goal:
                fewest = self._keep()
                goal = self.objective - TOLERANCE * (1 + fabs(self.objective))
                if view.incumbent.empty() or goal < view.best_bound:
                    break  # the first solution should come soon, and none is below the bound
            if not self._raise_pressure():
                break
        return fewest == 0 and view.submit(self.nearest_miss()[0])

    def nearest_miss(self) -> tuple[Floats, Ints]:
        """The best point of the last run, and the rows that it violates."""
        rows = ints_array(self.best_violated.data(), self.best_violated.size())
        return doubles_array(self.best.data(), self.best.size()), rows

    @cython.cfunc
    def _keep(self) -> cython.size_t:
        self.best, self.best_violated = self.values, self.violated
        self.view.work += self.values.size() // 2
        return self.violated.size()

    @cython.cfunc
    def _measure(self, row: cython.int) -> cython.void:
        rows = self.problem.rows
        total = reach = 0.0
        for entry in range(rows.start[row], rows.start[row + 1]):
            total += fabs(rows.value[entry])
            reach = max(reach, fabs(rows.value[entry] * self.flips[rows.index[entry]]))
        self.units.push_back((rows.start[row + 1] - rows.start[row]) / total if total > 0 else 1.0)
        self.reaches.push_back(reach)

    @cython.cfunc
    def _sum_up(self) -> cython.void:
        problem, rows = self.problem, self.problem.rows
        self.activities.assign(problem.num_rows, 0.0)
        for row in range(problem.num_rows):
            for entry in range(rows.start[row], rows.start[row + 1]):
                self.activities[row] += rows.value[entry] * self.values[rows.index[entry]]
            self._file(row)
        self.gains.assign(problem.num_columns, 0.0)
        self.objective = problem.constant
        for column in range(problem.num_columns):
            self.objective += problem.cost[column] * self.values[column]
            if self.flips[column] != 0:
                self.gains[column] = self._gain(column, self.flips[column])
            self._enlist(column)

    @cython.cfunc
    def _step(self) -> cython.bint:
        """False if no jump has a gain."""
        best: cython.int = -1
        drawn: cython.size_t = 0
        best_gain, best_move = 0.0, 0.0
        while drawn < SAMPLE and drawn < self.listed.size():
            place = drawn + self.view.random.below(self.listed.size() - drawn)
            column = self.listed[place]
            gain = self._rate(column)
            self.view.work += 15
            if gain <= LEAST_GAIN:
                self.listed[place] = self.listed.back()
                self.listed.pop_back()
                self.is_listed[column] = False
                continue
            self.listed[place], self.listed[drawn] = self.listed[drawn], column
            drawn += 1
            if gain > best_gain:
                best, best_gain, best_move = column, gain, self.move
        if best >= 0:
            self._jump(best, best_move)
        return best >= 0

    @cython.cfunc
    def _rate(self, column: cython.int) -> cython.double:
        """The gain of the column's best jump, which is left in `move`."""
        price = self.pressure * self.costs[column]
        if self.flips[column] != 0:
            self.move = self.flips[column]
            return self.gains[column] - price * self.move
        self.move = self._descent(column, 1.0) or -self._descent(column, -1.0)
        if self.move == 0:
            return 0.0
        if not self.problem.integer[column]:
            return self._gain(column, self.move) - price * self.move
        down, up = floor(self.move + TOLERANCE), ceil(self.move - TOLERANCE)
        down_gain = self._gain(column, down) - price * down
        up_gain = down_gain if up == down else self._gain(column, up) - price * up
        self.move = up if up_gain > down_gain else down
        return max(down_gain, up_gain)

    @cython.cfunc
    def _descent(self, column: cython.int, sign: cython.double) -> cython.double:
        """How far the weighted sum falls in one direction. It is convex, so there is one answer."""
        problem, columns, value = self.problem, self.problem.columns, self.values[column]
        room = self.upper[column] - value if sign > 0 else value - self.lower[column]
        if room <= 0:
            return 0.0
        slope = sign * self.pressure * self.costs[column]
        self.kinks.clear()
        for entry in range(columns.start[column], columns.start[column + 1]):
            row, rate = columns.index[entry], sign * columns.value[entry]
            rise = self.weights[row] * fabs(rate)
            to_lower = (problem.row_lower[row] - self.activities[row]) / rate
            to_upper = (problem.row_upper[row] - self.activities[row]) / rate
            enters, leaves = min(to_lower, to_upper), max(to_lower, to_upper)
            if enters > 0 and self.places[row] >= 0:
                slope -= rise
                self.kinks.push_back(pair[cython.double, cython.double](enters, rise))
            if leaves <= 0:
                slope += rise
            elif leaves < room:
                self.kinks.push_back(pair[cython.double, cython.double](leaves, rise))
        self.view.work += 10 + 8 * (columns.start[column + 1] - columns.start[column])
        if slope >= 0:
            return 0.0
        sort(self.kinks.begin(), self.kinks.end())
        self.view.work += 20 * self.kinks.size()
        distance = 0.0
        for k in range(self.kinks.size()):
            distance = self.kinks[k].first
            slope += self.kinks[k].second
            if slope >= -LEAST_GAIN * self.kinks[k].second:
                return min(distance, room)
        return distance if isinf(room) else room

    @cython.cfunc
    @cython.exceptval(check=False)
    def _gain(self, column: cython.int, move: cython.double) -> cython.double:
        columns = self.problem.columns
        gain = 0.0
        for entry in range(columns.start[column], columns.start[column + 1]):
            row = columns.index[entry]
            lower, upper = self.problem.row_lower[row], self.problem.row_upper[row]
            relief = _relief(lower, upper, self.activities[row], move * columns.value[entry])
            gain += self.weights[row] * relief
        self.view.work += 10 + 4 * (columns.start[column + 1] - columns.start[column])
        return gain

    @cython.cfunc
    def _jump(self, column: cython.int, move: cython.double) -> cython.void:
        problem, columns = self.problem, self.problem.columns
        gain = self.gains[column]
        self.values[column] += move
        self.objective += move * problem.cost[column]
        for entry in range(columns.start[column], columns.start[column + 1]):
            row = columns.index[entry]
            before = self.activities[row]
            after = self.activities[row] = before + move * columns.value[entry]
            low, high = min(before, after), max(before, after)
            slack = min(low - problem.row_lower[row], problem.row_upper[row] - high)
            if slack < self.reaches[row]:
                self._file(row)
                self._update_gains(row, before, self.weights[row])
        self.flips[column], self.gains[column] = -self.flips[column], -gain
        self.view.work += 20 + 6 * (columns.start[column + 1] - columns.start[column])

    @cython.cfunc
    def _update_gains(
        self, row: cython.int, old_activity: cython.double, old_weight: cython.double
    ) -> cython.void:
        rows, flips, gains = self.problem.rows, self.flips.data(), self.gains.data()
        lower, upper = self.problem.row_lower[row], self.problem.row_upper[row]
        activity, weight = self.activities[row], self.weights[row]
        is_violated: cython.bint = self.places[row] >= 0
        index, value = rows.index.data(), rows.value.data()
        for entry in range(rows.start[row], rows.start[row + 1]):
            column = index[entry]
            if flips[column] != 0:
                change = flips[column] * value[entry]
                gains[column] += weight * _relief(lower, upper, activity, change)
                gains[column] -= old_weight * _relief(lower, upper, old_activity, change)
                if gains[column] > self.pressure * self.costs[column] * flips[column]:
                    self._enlist(column)
            elif is_violated:
                self._enlist(column)
        self.view.work += 10 + 5 * (rows.start[row + 1] - rows.start[row])

    @cython.cfunc
    def _raise_weights(self) -> cython.void:
        for k in range(self.violated.size()):
            row = self.violated[k]
            weight = self.weights[row]
            self.weights[row] += self.units[row]
            self._update_gains(row, self.activities[row], weight)

    @cython.cfunc
    def _force(self) -> cython.void:
        """Let the best column of some violated row move to mend it, whatever that costs."""
        problem, rows = self.problem, self.problem.rows
        row = self.violated[self.view.random.below(self.violated.size())]
        activity = self.activities[row]
        need = min(max(activity, problem.row_lower[row]), problem.row_upper[row]) - activity
        best: cython.int = -1
        best_gain, best_move = -INFINITY, 0.0
        for entry in range(rows.start[row], rows.start[row + 1]):
            column, move = rows.index[entry], need / rows.value[entry]
            if problem.integer[column]:
                move = ceil(move - TOLERANCE) if move > 0 else floor(move + TOLERANCE)
            value = self.values[column]
            move = min(max(value + move, self.lower[column]), self.upper[column]) - value
            if move == 0:
                continue
            gain = self.gains[column] if self.flips[column] != 0 else self._gain(column, move)
            gain -= self.pressure * self.costs[column] * move
            gain *= 1 + self.noise * self.view.random.fraction()
            if gain > best_gain:
                best, best_gain, best_move = column, gain, move
        self.view.work += 20 + 8 * (rows.start[row + 1] - rows.start[row])
        if best >= 0:
            self._jump(best, best_move)

    @cython.cfunc
    def _raise_pressure(self) -> cython.bint:
        """False if no column can improve the objective."""
        self.pressure += max(1.0, PRESSURE_GROWTH * self.pressure)
        for column in range(self.problem.num_columns):
            cost, value = self.costs[column], self.values[column]
            if value > self.lower[column] if cost > 0 else cost < 0 and value < self.upper[column]:
                self._enlist(column)
        self.view.work += 10 + 3 * self.problem.num_columns
        return not self.listed.empty() and self.pressure < LARGEST_PRESSURE

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _enlist(self, column: cython.int) -> cython.void:
        if not self.is_listed[column]:
            self.is_listed[column] = True
            self.listed.push_back(column)

    @cython.cfunc
    def _file(self, row: cython.int) -> cython.void:
        """Keep the list of violated rows true for this one."""
        activity, place = self.activities[row], self.places[row]
        excess = _violation(self.problem.row_lower[row], self.problem.row_upper[row], activity)
        is_violated: cython.bint = excess > TOLERANCE * (1 + fabs(activity))
        if is_violated and place < 0:
            self.places[row] = self.violated.size()
            self.violated.push_back(row)
        elif place >= 0 and not is_violated:
            self.violated[place] = self.violated.back()
            self.places[self.violated.back()] = place
            self.violated.pop_back()
            self.places[row] = -1


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _violation(
    lower: cython.double, upper: cython.double, activity: cython.double
) -> cython.double:
    return max(lower - activity, activity - upper, 0.0)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _relief(
    lower: cython.double, upper: cython.double, activity: cython.double, change: cython.double
) -> cython.double:
    """By how much a change of a row's activity lessens its violation."""
    return _violation(lower, upper, activity) - _violation(lower, upper, activity + change)
