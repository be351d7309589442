"""The primal ratio test: which variable leaves.

Harris's two passes ("Pivot selection methods of the Devex LP code", 1973): find the longest step
that oversteps no bound by more than a tolerance, then take the largest pivot that blocks within
it. In phase 1, an infeasible variable that comes back within its bounds is a "recovery". The step
passes recoveries for as long as the sum of the infeasibilities still falls.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER
    from lpsolve.simplex import ratio_terms
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER
    from cython.cimports.lpsolve.simplex import ratio_terms

# A smaller entry of the pivot column is rounding, and blocks nothing.
SMALLEST_BLOCKER = cython.declare(cython.double, 1e-11)
# -degenf: a fixed variable leaves in place of a pivot up to this many times as large.
FIXED_PREFERENCE = cython.declare(cython.double, 10.0)
# Bland's rule takes no pivot below this share of the largest among the ties.
FIRST_INDEX_SHARE = cython.declare(cython.double, 0.01)
# An earlier recovery is preferred to a pivot below this share of the largest one passed.
STABLE_SHARE = cython.declare(cython.double, 0.1)


@cython.final
@cython.cclass
class PrimalRatioTest:
    if TYPE_CHECKING:
        position: int
        leaving_status: int
        step: float
        blockers: vector[ratio_terms.Breakpoint]
        count: int
        recoveries: vector[pair[cython.double, cython.int]]

    def __init__(self, tableau: Tableau) -> None:
        self.tableau = tableau

    def choose(
        self, direction: cython.double, phase_one: cython.bint, first_index: cython.bint
    ) -> None:
        tableau = self.tableau
        self.direction = direction
        harris_step = self._collect(phase_one)
        entering = tableau.entering
        far_bound = tableau.upper[entering] if direction > 0.0 else tableau.lower[entering]
        self.position = -1
        self.step = fabs(far_bound - tableau.value[entering])
        if harris_step < self.step:
            self._choose_blocker(harris_step, first_index)
        if not self.recoveries.empty():
            self._stop_at_recovery(self.step)
        tableau.work += 2 * tableau.pivot_column.count

    def _collect(self, phase_one: cython.bint) -> cython.double:
        """List the blockers and recoveries, and return Harris's longest step."""
        tableau = self.tableau
        if cython.cast(cython.int, self.blockers.size()) <= tableau.num_rows:
            self.blockers.resize(tableau.num_rows + 1)
        self.recoveries.clear()
        positions = tableau.pivot_column.indices.data()
        entries = tableau.pivot_column.values.data()
        value = tableau.basic_value.data()
        lower = tableau.basic_lower.data()
        upper = tableau.basic_upper.data()
        blockers = self.blockers.data()
        tolerance = tableau.settings.primal_tolerance
        window = tableau.settings.harris_share * tolerance
        direction = self.direction
        step = INFINITY
        count: cython.int = 0
        for k in range(tableau.pivot_column.count):
            position = positions[k]
            fall = direction * entries[position]
            rate = fabs(fall)
            below = value[position] - lower[position]
            above = upper[position] - value[position]
            room = below if fall > 0.0 else above
            if phase_one and rate > SMALLEST_BLOCKER:
                behind = above if fall > 0.0 else below
                if behind < -tolerance:
                    recovery = pair[cython.double, cython.int](-behind / rate, position)
                    self.recoveries.push_back(recovery)
                if room < -tolerance:
                    continue  # it is infeasible already, and getting worse is priced in
            blockers[count].room = room
            blockers[count].rate = rate
            blockers[count].index = position
            count += (rate > SMALLEST_BLOCKER) & (room < INFINITY)
        for k in range(count):
            if blockers[k].room + window < step * blockers[k].rate:
                step = (blockers[k].room + window) / blockers[k].rate
        self.count = count
        return max(step, 0.0)

    def _choose_blocker(self, step: cython.double, first_index: cython.bint) -> None:
        tableau = self.tableau
        blockers = self.blockers.data()
        preference = FIXED_PREFERENCE if tableau.settings.expels_fixed else 1.0
        chosen: cython.int = -1
        best = 0.0
        for k in range(self.count):
            if blockers[k].room / blockers[k].rate <= step:
                position = blockers[k].index
                is_fixed: cython.bint = (
                    tableau.basic_lower[position] == tableau.basic_upper[position]
                )
                merit = blockers[k].rate * (preference if is_fixed else 1.0)
                if merit > best:
                    best = merit
                    chosen = k
        if first_index:
            stable = FIRST_INDEX_SHARE * blockers[chosen].rate
            for k in range(self.count):
                variable = tableau.basic[blockers[k].index]
                is_tied: cython.bint = (
                    blockers[k].room / blockers[k].rate <= step and blockers[k].rate >= stable
                )
                if is_tied and variable < tableau.basic[blockers[chosen].index]:
                    chosen = k
        self.position = blockers[chosen].index
        self.step = max(blockers[chosen].room / blockers[chosen].rate, 0.0)
        falls: cython.bint = self.direction * tableau.pivot_column.values[self.position] > 0.0
        self.leaving_status = AT_LOWER if falls else AT_UPPER

    def _stop_at_recovery(self, limit: cython.double) -> None:
        """End the step at a recovery, if the infeasibility stops falling before `limit`."""
        tableau = self.tableau
        entries = tableau.pivot_column.values.data()
        sort(self.recoveries.begin(), self.recoveries.end())
        slope = fabs(tableau.reduced_cost[tableau.entering])
        largest = 0.0
        chosen: cython.int = -1
        for k in range(self.recoveries.size()):
            if self.recoveries[k].first > limit or slope <= tableau.settings.dual_tolerance:
                break
            rate = fabs(entries[self.recoveries[k].second])
            slope -= rate
            largest = max(largest, rate)
            if rate >= STABLE_SHARE * largest:
                chosen = k
        if chosen < 0 or (slope > tableau.settings.dual_tolerance and limit < INFINITY):
            return
        self.step = self.recoveries[chosen].first
        self.position = self.recoveries[chosen].second
        falls: cython.bint = self.direction * entries[self.position] > 0.0
        self.leaving_status = AT_UPPER if falls else AT_LOWER
