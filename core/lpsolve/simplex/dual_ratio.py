"""The dual ratio test: which variable enters.

As the dual step grows, the dual objective rises at a slope equal to the leaving variable's
infeasibility. At each breakpoint a reduced cost changes sign. If that variable has two bounds it
can flip to the other, which lowers the slope, and the step goes on while the slope is positive.
Breakpoints within the dual tolerance of each other form a group, from which the largest pivot is
taken (Harris). See Koberstein, "The dual simplex method, techniques for a fast and stable
implementation", 2005, chapter 6.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.basis_status import AT_ZERO
    from lpsolve.simplex import ratio_terms
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.native.basis_status import AT_ZERO
    from cython.cimports.lpsolve.simplex import ratio_terms

# Makes sure that the breakpoint which sets a step lies within it, despite rounding.
ROUND_UP = cython.declare(cython.double, 1.0 + 1e-14)
# The search for the breakpoints that matter multiplies the step by this until it is long enough.
STEP_GROWTH = cython.declare(cython.double, 4.0)
# A shorter step is preferred to a pivot below this share of the largest one passed.
STABLE_SHARE = cython.declare(cython.double, 0.1)
# Bland's rule takes no pivot below this share of the largest among the ties.
FIRST_INDEX_SHARE = cython.declare(cython.double, 0.01)


@cython.final
@cython.cclass
class DualRatioTest:
    if TYPE_CHECKING:
        row_entry: float
        flips: vector[cython.int]
        breakpoints: vector[ratio_terms.Breakpoint]
        count: int
        order: vector[pair[cython.double, cython.int]]
        harris_step: vector[cython.double]
        group_ends: vector[cython.int]

    def __init__(self, tableau: Tableau) -> None:
        self.tableau = tableau

    def choose(
        self, excess: cython.double, threshold: cython.double, first_index: cython.bint
    ) -> cython.int:
        tableau = self.tableau
        self.sign = 1.0 if excess > 0.0 else -1.0
        self.flips.clear()
        if cython.cast(cython.int, self.breakpoints.size()) <= tableau.row_count:
            self.breakpoints.resize(tableau.num_variables + 1)
        if tableau.has_free_nonbasic:
            self._aim_free_variables(self.sign)
        step = self._collect(threshold)
        slope = self.sign * excess
        if first_index or not tableau.settings.takes_long_steps:
            slope = 0.0
        chosen = self._choose_short_step(step, slope, first_index)
        if chosen < 0 and self.count > 0:
            chosen = self._choose_long_step(step, slope)
        entering: cython.int = -1
        if chosen >= 0:
            entering = self.breakpoints[chosen].index
            self.row_entry = self.breakpoints[chosen].rate * self.sign * tableau.move[entering]
        if tableau.has_free_nonbasic:
            self._aim_free_variables(0.0)
        tableau.work += 2 * tableau.row_count
        return entering

    def _aim_free_variables(self, sign: cython.double) -> None:
        """A free variable can move whichever way helps. A sign of zero undoes this."""
        tableau = self.tableau
        for k in range(tableau.row_count):
            variable = tableau.row_variables[k]
            if tableau.status[variable] == AT_ZERO:
                rate = sign * tableau.row_entries[k]
                tableau.move[variable] = (rate > 0.0) - (rate < 0.0)

    def _collect(self, threshold: cython.double) -> cython.double:
        """List the breakpoints, and return the longest step that passes none by the tolerance."""
        tableau = self.tableau
        variables = tableau.row_variables.data()
        entries = tableau.row_entries.data()
        move = tableau.move.data()
        reduced_cost = tableau.reduced_cost.data()
        points = self.breakpoints.data()
        sign = self.sign
        count: cython.int = 0
        for k in range(tableau.row_count):
            variable = variables[k]
            rate = sign * move[variable] * entries[k]
            points[count].rate = rate
            points[count].index = variable
            count += rate > threshold  # no branch: half of the signs are wrong, at random
        self.count = count
        tolerance = tableau.settings.dual_tolerance
        step = INFINITY
        for k in range(count):
            variable = points[k].index
            room = move[variable] * reduced_cost[variable]
            points[k].room = room
            if room + tolerance < step * points[k].rate:
                step = (room + tolerance) / points[k].rate
        return max(step, 0.0) * ROUND_UP

    def _slope_loss(self, point: cython.pointer[ratio_terms.Breakpoint]) -> cython.double:
        variable = point[0].index
        return point[0].rate * (self.tableau.upper[variable] - self.tableau.lower[variable])

    def _choose_short_step(
        self, step: cython.double, slope: cython.double, first_index: cython.bint
    ) -> cython.int:
        """The largest pivot of the first group, or -1 if the slope outlasts that group."""
        points = self.breakpoints.data()
        chosen: cython.int = -1
        largest = 0.0
        for k in range(self.count):
            if points[k].room <= step * points[k].rate:
                slope -= self._slope_loss(points + k)
                if points[k].rate > largest:
                    largest = points[k].rate
                    chosen = k
        if slope > 0.0:
            return -1
        if first_index:
            for k in range(self.count):
                is_tied: cython.bint = points[k].room <= step * points[k].rate
                is_stable: cython.bint = points[k].rate >= FIRST_INDEX_SHARE * largest
                if is_tied and is_stable and points[k].index < points[chosen].index:
                    chosen = k
        return chosen

    def _choose_long_step(self, step: cython.double, slope: cython.double) -> cython.int:
        reachable = self._gather_reachable(step, slope)
        if reachable == 0:
            return -1
        self._form_groups(reachable, slope)
        return self._choose_from_groups()

    def _gather_reachable(self, step: cython.double, slope: cython.double) -> cython.int:
        """Move to the front enough early breakpoints to use up the slope, and count them.

        Only they are sorted. Zero means that flipping all of them leaves the row infeasible.
        """
        points = self.breakpoints.data()
        tolerance = self.tableau.settings.dual_tolerance
        reachable: cython.int = 0
        while slope > 0.0 and reachable < self.count:
            step = STEP_GROWTH * step + tolerance
            nearest = INFINITY
            for k in range(reachable, self.count):
                if points[k].room <= step * points[k].rate:
                    slope -= self._slope_loss(points + k)
                    points[k], points[reachable] = points[reachable], points[k]
                    reachable += 1
                elif points[k].room < nearest * points[k].rate:
                    nearest = points[k].room / points[k].rate
            step = nearest
            self.tableau.work += self.count
        return 0 if slope > self.tableau.settings.primal_tolerance else reachable

    def _form_groups(self, reachable: cython.int, slope: cython.double) -> None:
        """Sort the breakpoints into `order`, and cut it into groups until the slope is used up."""
        points = self.breakpoints.data()
        tolerance = self.tableau.settings.dual_tolerance
        self.order.resize(reachable)
        order = self.order.data()
        for k in range(reachable):
            order[k].first = points[k].room / points[k].rate
            order[k].second = k
        sort(self.order.begin(), self.order.end())
        self.harris_step.resize(reachable)
        step = INFINITY
        for k in range(reachable - 1, -1, -1):
            step = min(step, order[k].first + tolerance / points[order[k].second].rate)
            self.harris_step[k] = step
        self.group_ends.clear()
        end: cython.int = 0
        while slope > 0.0 and end < reachable:
            step = self.harris_step[end]
            while end < reachable and order[end].first <= step:
                slope -= self._slope_loss(points + order[end].second)
                end += 1
            self.group_ends.push_back(end)

    def _choose_from_groups(self) -> cython.int:
        """The largest pivot of the last group that has a stable one. Earlier groups flip."""
        points = self.breakpoints.data()
        order = self.order.data()
        largest = 0.0
        for k in range(self.group_ends.back()):
            largest = max(largest, points[order[k].second].rate)
        stable = min(STABLE_SHARE * largest, 1.0)
        while True:
            end = self.group_ends.back()
            self.group_ends.pop_back()
            first: cython.int = 0 if self.group_ends.empty() else self.group_ends.back()
            chosen = order[first].second
            for k in range(first + 1, end):
                if points[order[k].second].rate > points[chosen].rate:
                    chosen = order[k].second
            if points[chosen].rate >= stable:
                break
        for k in range(first):
            self.flips.push_back(points[order[k].second].index)
        return chosen
