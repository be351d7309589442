"""Lifted cover inequalities, from single rows relaxed to binary knapsacks.

Not all members of a cover can be one. The inequality that says so is first stated for the
fractional members alone. The other terms then enter one at a time, each with the best coefficient
that stays valid: the fractional ones, the members at one, and the rest (Gu, Nemhauser and
Savelsbergh, "Lifted cover inequalities for 0-1 integer programs: computation", 1998).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isinf
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native import sums
    from lpsolve.native.bounds import column_of
    from lpsolve.native.tolerances import NEAR, ROUNDOFF
    from lpsolve_plugins.cuts import inexact
    from lpsolve_plugins.cuts.budget import work_budget
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.covers import Cover
    from lpsolve_plugins.cuts.knapsack import Knapsack
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.bounds import column_of
    from cython.cimports.lpsolve.native.tolerances import NEAR, ROUNDOFF
    from cython.cimports.lpsolve_plugins.cuts import inexact
    from cython.cimports.lpsolve_plugins.cuts.budget import work_budget
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.covers import Cover
    from cython.cimports.lpsolve_plugins.cuts.knapsack import Knapsack
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

# Lifting gives up when the coefficients add up to more than this.
LARGEST_TABLE = cython.declare(cython.size_t, 2000)
# A call's work, for each entry of the problem.
WORK_PER_ENTRY = cython.declare(cython.longlong, 60)


@cython.final
@cython.cclass
class KnapsackCover(Separator):
    variables: Variables
    equation: Combination
    knapsack: Knapsack
    cover: Cover
    rows: vector[cython.int]  # those that may have covers
    # Entry p: the least weight with which the terms lifted so far reach a left-hand side of p.
    least_weight: vector[cython.double]
    room: cython.double  # the capacity, less the members that are still held at one
    limit: cython.int  # the right-hand side
    order: vector[pair[cython.double, cython.int]]

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.variables = Variables(view)
        self.equation = Combination(self.variables)
        self.knapsack = Knapsack(self.variables)
        self.cover = Cover(self.knapsack)
        for row in range(view.problem.num_rows):
            length = view.lp_rows.start[row + 1] - view.lp_rows.start[row]
            variable = view.problem.num_columns + row
            # A row that only counts integers is as tight as its covers.
            has_unit_entries = self.variables.squared_norm[variable] == length
            if length > 2 and not (has_unit_entries and self.variables.integer[variable]):
                self.rows.push_back(row)

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        self.variables.refresh()
        work_limit = view.work + work_budget(view, sink, WORK_PER_ENTRY)
        count: cython.int = self.rows.size()
        first = view.random.below(max(count, 1))
        for k in range(count):
            row = self.rows[(first + k) % count]
            if view.work > work_limit:
                break
            view.work += view.lp_rows.start[row + 1] - view.lp_rows.start[row]
            if self.variables.invites_rounding(row):
                self._separate_side(row, 1.0, view.lp_row_upper[row], sink)
                self._separate_side(row, -1.0, view.lp_row_lower[row], sink)

    @cython.cfunc
    def _separate_side(
        self, row: cython.int, sign: cython.double, side: cython.double, sink: CutSink
    ) -> cython.void:
        if isinf(side):
            return
        self.equation.clear()
        self.equation.add_columns_of(row, 1.0)
        self.equation.add_to_limit(inexact.exact(1.0), inexact.datum(side))
        if self.knapsack.load(self.equation, sign) and self._keep_binaries() and self.cover.find():
            self.cover.make_minimal()
            if self._lift() and self.knapsack.propose(False, self.limit):
                self.knapsack.offer(sink)

    @cython.cfunc
    def _keep_binaries(self) -> cython.bint:
        """Give the other terms the values that leave the most room. False if that is endless."""
        knapsack, variables = self.knapsack, self.variables
        for term in knapsack.continuous:
            if isinf(term.span):
                return False
            most = inexact.highest(inexact.datum(variables.upper[column_of(term.bound)]))
            least = inexact.lowest(inexact.datum(variables.lower[column_of(term.bound)]))
            self._make_room(term.weight, sums.add_up(most, -least))
        for k in range(knapsack.integers.size()):
            term = knapsack.integers[k]
            if term.span > 1:
                if term.weight < 0:
                    if isinf(term.span):
                        return False
                    self._make_room(term.weight, term.span)
                knapsack.integers[k].weight = 0.0
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _make_room(self, weight: cython.double, span: cython.double) -> cython.void:
        freed = inexact.multiple_up(-weight, span)
        self.knapsack.capacity = sums.add_up(self.knapsack.capacity, freed)

    @cython.cfunc
    def _lift(self) -> cython.bint:
        """Leave the coefficients in the knapsack's `trial`."""
        knapsack, terms = self.knapsack, self.knapsack.integers.data()
        knapsack.trial.assign(knapsack.integers.size(), 0.0)
        self.least_weight.assign(1, 0.0)
        # Only sums up to the capacity matter in the table, and each term rounds them once.
        table_error = ROUNDOFF * knapsack.integers.size() * fabs(knapsack.capacity)
        self.room = sums.add_up(knapsack.capacity, self.cover.tolerance + table_error)
        self.limit = -1
        for k in self.cover.members:
            if terms[k].value < 1 - NEAR:
                self._enter(k, 1)
                self.limit += 1
            else:
                self.room = sums.add_up(self.room, -terms[k].weight)
        if self.limit < 0:
            return False
        self._order_outsiders()
        for item in self.order:
            if terms[item.second].value > NEAR:
                self._lift_up(item.second)
        for k in self.cover.members:
            if self.least_weight.size() > LARGEST_TABLE:
                return False
            if terms[k].value >= 1 - NEAR:
                self._lift_down(k)
        if not self._is_violated():
            return False
        for item in self.order:
            if terms[item.second].value <= NEAR:
                self.least_weight.resize(self.limit + 1, INFINITY)  # no more will be asked for
                self._lift_up(item.second)
        return True

    @cython.cfunc
    def _order_outsiders(self) -> cython.void:
        """The earlier a term is lifted, the larger its coefficient: by LP value, then weight."""
        terms = self.knapsack.integers.data()
        self.order.clear()
        for k in range(self.knapsack.integers.size()):
            if terms[k].span == 1 and not self.cover.is_member[k]:
                key = -terms[k].value if terms[k].value > NEAR else -terms[k].weight
                self.order.push_back(pair[cython.double, cython.int](key, k))
        sort(self.order.begin(), self.order.end())
        self.variables.view.work += 10 * self.order.size()

    @cython.cfunc
    def _is_violated(self) -> cython.bint:
        activity = 0.0
        for k in range(self.knapsack.integers.size()):
            activity += self.knapsack.trial[k] * self.knapsack.integers[k].value
        return activity > self.limit + NEAR

    @cython.cfunc
    def _lift_up(self, term: cython.int) -> cython.void:
        if self.least_weight.size() <= LARGEST_TABLE:
            left = sums.add_up(self.room, -self.knapsack.integers[term].weight)
            self._enter(term, self.limit - self._most(left))

    @cython.cfunc
    def _lift_down(self, term: cython.int) -> cython.void:
        self.room = sums.add_up(self.room, self.knapsack.integers[term].weight)
        coefficient = max(self._most(self.room) - self.limit, 0)
        self.limit += coefficient
        self._enter(term, coefficient)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _most(self, room: cython.double) -> cython.int:
        """The largest left-hand side that fits; zero if nothing does."""
        total: cython.int = self.least_weight.size() - 1
        while total > 0 and self.least_weight[total] > room:
            total -= 1
        return total

    @cython.cfunc
    def _enter(self, term: cython.int, coefficient: cython.int) -> cython.void:
        if coefficient <= 0:
            return
        self.knapsack.trial[term] = coefficient
        self.least_weight.resize(self.least_weight.size() + coefficient, INFINITY)
        table, weight = self.least_weight.data(), self.knapsack.integers[term].weight
        size: cython.int = self.least_weight.size()
        for total in range(size - 1, 0, -1):
            table[total] = min(table[total], table[max(total - coefficient, 0)] + weight)
        self.variables.view.work += 2 * size
