"""Covers of a mixed knapsack  a @ z - s <= b,  and their lifted inequality.

A cover C is a set of binary terms whose weights exceed b, by e. It gives

    sum over C of min(a_j, e) (1 - z_j)  +  s  >=  e  +  sum over the others of g(a_j) z_j

where g climbs by e just before each sum of the heaviest members. It is superadditive, so all the
other terms are lifted at once (Marchand and Wolsey, "The 0-1 knapsack problem with a single
continuous variable", 1999). Rounding e down amounts to raising b, and g is rounded down too.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import reverse, sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native import sums
    from lpsolve.native.tolerances import NEAR
    from lpsolve_plugins.cuts import inexact
    from lpsolve_plugins.cuts.knapsack import Knapsack
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.tolerances import NEAR
    from cython.cimports.lpsolve_plugins.cuts import inexact
    from cython.cimports.lpsolve_plugins.cuts.knapsack import Knapsack

# An excess counts if it is above this share of the numbers that it was computed from.
LEAST_EXCESS = cython.declare(cython.double, 1e-7)
# An integer term with a wider range is not complemented: the capacity would lose its digits.
WIDEST_SPAN = cython.declare(cython.double, 1e4)


@cython.final
@cython.cclass
class Cover:
    if TYPE_CHECKING:
        knapsack: Knapsack
        members: vector[cython.int]
        is_member: vector[cython.schar]
        excess: float
        tolerance: float
        heavy_sums: vector[cython.double]
        order: vector[pair[cython.double, cython.int]]

    def __init__(self, knapsack: Knapsack) -> None:
        self.knapsack = knapsack

    def find(self) -> cython.bint:
        """Greedily: first the terms that the LP leaves least short of one, for their weight."""
        knapsack = self.knapsack
        if not knapsack.free.empty():
            return False
        terms = knapsack.integers.data()
        self.order.clear()
        for k in range(knapsack.integers.size()):
            if terms[k].weight < 0 and terms[k].span <= WIDEST_SPAN:
                knapsack.complement(k)
            if terms[k].span == 1 and terms[k].value > NEAR:
                shortfall = max(1.0 - terms[k].value, NEAR) / terms[k].weight
                self.order.push_back(pair[cython.double, cython.int](shortfall, k))
        sort(self.order.begin(), self.order.end())
        knapsack.variables.view.work += 2 * knapsack.integers.size() + 10 * self.order.size()
        self.tolerance = NEAR + LEAST_EXCESS * (knapsack.magnitude + fabs(knapsack.capacity))
        self.excess = -knapsack.capacity
        self.members.clear()
        self.is_member.assign(knapsack.integers.size(), False)
        for item in self.order:
            self.members.push_back(item.second)
            self.is_member[item.second] = True
            self.excess = sums.add_down(self.excess, terms[item.second].weight)
            if self.excess > self.tolerance:
                return True
        return False

    def make_minimal(self) -> None:
        """Drop the members that are not needed, those with the least LP value first."""
        terms = self.knapsack.integers.data()
        self.order.clear()
        for k in self.members:
            self.order.push_back(pair[cython.double, cython.int](terms[k].value, k))
        sort(self.order.begin(), self.order.end())
        self.members.clear()
        for item in self.order:
            without = sums.add_down(self.excess, -terms[item.second].weight)
            if without > self.tolerance:
                self.excess = without
                self.is_member[item.second] = False
            else:
                self.members.push_back(item.second)

    def prepare_lifting(self) -> cython.bint:
        self.heavy_sums.clear()
        for k in self.members:
            if self.knapsack.integers[k].weight > self.excess:
                self.heavy_sums.push_back(self.knapsack.integers[k].weight)
        sort(self.heavy_sums.begin(), self.heavy_sums.end())
        reverse(self.heavy_sums.begin(), self.heavy_sums.end())
        for place in range(1, self.heavy_sums.size()):
            self.heavy_sums[place] = sums.add_up(self.heavy_sums[place], self.heavy_sums[place - 1])
        return not self.heavy_sums.empty()

    def lifted(self, weight: cython.double) -> cython.double:
        if weight < 0:
            return weight  # as if it were continuous
        if weight + self.excess <= self.heavy_sums[0]:
            return 0.0
        last: cython.int = self.heavy_sums.size() - 1
        step: cython.int = 0
        while step < last and weight > self.heavy_sums[step]:
            step += 1
        level = 0.0 - inexact.multiple_up(-self.excess, step)
        climb = sums.add_down(sums.add_down(weight, -self.heavy_sums[step]), self.excess)
        return sums.add_down(level, climb) if climb > 0 else level

    def propose(self) -> cython.bint:
        if not self.prepare_lifting():
            return False
        knapsack = self.knapsack
        limit = -self.excess
        for k in range(knapsack.integers.size()):
            weight = knapsack.integers[k].weight
            if self.is_member[k]:
                knapsack.trial[k] = min(weight, self.excess)
                limit = sums.add_up(limit, knapsack.trial[k])
            else:
                knapsack.trial[k] = self.lifted(weight)
        knapsack.variables.view.work += 4 * knapsack.integers.size()
        return knapsack.propose(True, limit)
