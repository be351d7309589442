"""Zero-half cuts: half the sum of some rows of whole numbers, rounded down.

Measure each variable, the rows' activities too, from its nearest bound. A sum of rows with an odd
right-hand side then gives a cut that is violated if the distances of its variables with odd
coefficients add up to less than one. Gaussian elimination modulo two looks for such sums, by
cancelling the most distant columns first (Koster, Zymolka and Kutschka, "Algorithms to separate
{0, 1/2}-Chvatal-Gomory cuts", 2009).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native.tolerances import NEAR
    from lpsolve_plugins.cuts.budget import work_budget
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.knapsack import Knapsack
    from lpsolve_plugins.cuts.rounding import Rounding
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native.tolerances import NEAR
    from cython.cimports.lpsolve_plugins.cuts.budget import work_budget
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.knapsack import Knapsack
    from cython.cimports.lpsolve_plugins.cuts.rounding import Rounding
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

# A sum whose distances add up to more than this gives too weak a cut.
LARGEST_DISTANCE = cython.declare(cython.double, 0.9)
MOST_ROWS = cython.declare(cython.size_t, 1000)
MOST_CUTS = cython.declare(cython.size_t, 100)
# A call's work, for each entry of the problem.
WORK_PER_ENTRY = cython.declare(cython.longlong, 20)


@cython.final
@cython.cclass
class ZeroHalf(Separator):
    variables: Variables
    equation: Combination
    knapsack: Knapsack
    rounding: Rounding
    rows: vector[pair[cython.double, cython.int]]  # those that take part, tightest first
    columns: vector[pair[cython.double, cython.int]]  # those off their bounds, farthest first
    bit_of: vector[cython.int]  # by column, or -1
    # A sum is a line of bits: its odd columns, its rows, and last its right-hand side.
    distances: vector[cython.double]  # by bit
    sums: vector[cython.ulonglong]
    words: cython.int
    is_pivot: vector[cython.schar]  # by sum
    offered: vector[cython.double]  # a fingerprint of each sum that was tried

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.variables = Variables(view)
        self.equation = Combination(self.variables)
        self.knapsack = Knapsack(self.variables)
        self.rounding = Rounding(self.knapsack)

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        self.variables.refresh()
        self._choose_rows(view)
        self._choose_columns(view)
        self._fill_sums(view)
        work_limit = view.work + work_budget(view, sink, WORK_PER_ENTRY)
        self.is_pivot.assign(self.rows.size(), False)
        self.offered.clear()
        for line in range(self.rows.size()):
            self._try_sum(line, sink)
        for bit in range(self.columns.size()):
            if view.work > work_limit or self.offered.size() >= MOST_CUTS:
                break
            self._cancel(bit, sink)

    @cython.cfunc
    def _choose_rows(self, view: SearchView) -> cython.void:
        variables = self.variables
        self.rows.clear()
        for row in range(view.lp_rows.num_lines):
            variable = variables.num_columns + row
            slack = variables.distance(variable)
            is_close = variables.integer[variable] != 0 and slack < LARGEST_DISTANCE
            if is_close and variables.invites_rounding(row):
                length = view.lp_rows.start[row + 1] - view.lp_rows.start[row]
                key = slack + NEAR * length * (1 + view.random.fraction())
                self.rows.push_back(pair[cython.double, cython.int](key, row))
        sort(self.rows.begin(), self.rows.end())
        self.rows.resize(min(self.rows.size(), MOST_ROWS))
        view.work += view.lp_rows.index.size()

    @cython.cfunc
    def _choose_columns(self, view: SearchView) -> cython.void:
        rows = view.lp_rows
        self.columns.clear()
        self.bit_of.assign(self.variables.num_columns, -1)
        for item in self.rows:
            for entry in range(rows.start[item.second], rows.start[item.second + 1]):
                column = rows.index[entry]
                distance = min(fabs(view.values[column] - self._origin(column)), 1.0)
                if self.bit_of[column] < 0 and distance > NEAR:
                    self.bit_of[column] = 0
                    self.columns.push_back(pair[cython.double, cython.int](-distance, column))
        sort(self.columns.begin(), self.columns.end())
        self.distances.clear()
        for item in self.columns:
            self.bit_of[item.second] = self.distances.size()
            self.distances.push_back(-item.first)
        for item in self.rows:
            variable = self.variables.num_columns + item.second
            self.distances.push_back(self.variables.distance(variable))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _origin(self, variable: cython.int) -> cython.double:
        """The bound that the knapsack will measure it from."""
        lower, upper = self.variables.lower[variable], self.variables.upper[variable]
        value = self.variables.value[variable]
        origin = upper if upper - value < value - lower else lower
        return 0.0 if isinf(origin) else origin

    @cython.cfunc
    def _fill_sums(self, view: SearchView) -> cython.void:
        rows = view.lp_rows
        self.words = self.distances.size() // 64 + 1
        self.sums.assign(self.rows.size() * self.words, 0)
        for line in range(self.rows.size()):
            row = self.rows[line].second
            side = self._origin(self.variables.num_columns + row)
            for entry in range(rows.start[row], rows.start[row + 1]):
                if _is_odd(rows.value[entry]):
                    side -= self._origin(rows.index[entry])
                    if self.bit_of[rows.index[entry]] >= 0:
                        self._set(line, self.bit_of[rows.index[entry]])
            self._set(line, self.columns.size() + line)
            if _is_odd(side):
                self._set(line, self.distances.size())
            view.work += 6 * (rows.start[row + 1] - rows.start[row]) + self.words

    @cython.cfunc
    @cython.exceptval(check=False)
    def _set(self, line: cython.int, bit: cython.int) -> cython.void:
        self.sums[line * self.words + (bit >> 6)] |= cython.cast(cython.ulonglong, 1) << (bit & 63)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _has(self, line: cython.int, bit: cython.int) -> cython.bint:
        return self.sums[line * self.words + (bit >> 6)] >> (bit & 63) & 1 != 0

    @cython.cfunc
    def _cancel(self, bit: cython.int, sink: CutSink) -> cython.void:
        """Add the tightest unused sum that has this column to all the others that have it."""
        count: cython.int = self.rows.size()
        pivot: cython.int = 0
        while pivot < count and (self.is_pivot[pivot] or not self._has(pivot, bit)):
            pivot += 1
        self.variables.view.work += 2 * count
        if pivot == count:
            return
        self.is_pivot[pivot] = True
        sums = self.sums.data()
        for line in range(count):
            if line != pivot and self._has(line, bit):
                for word in range(self.words):
                    sums[line * self.words + word] ^= sums[pivot * self.words + word]
                self.variables.view.work += self.words
                self._try_sum(line, sink)

    @cython.cfunc
    def _try_sum(self, line: cython.int, sink: CutSink) -> cython.void:
        size: cython.int = self.distances.size()
        if self.offered.size() >= MOST_CUTS or not self._has(line, size):
            return
        total, fingerprint = 0.0, 0.0
        bit: cython.int = 0
        while bit < size and total < LARGEST_DISTANCE:
            rest = self.sums[line * self.words + (bit >> 6)] >> (bit & 63)
            if rest & 1:
                total += self.distances[bit]
                fingerprint += 1.0 / (bit + 1)
            bit = bit + 1 if rest else (bit | 63) + 1
            self.variables.view.work += 1
        if total >= LARGEST_DISTANCE:
            return
        for known in self.offered:
            if known == fingerprint:
                return
        self.offered.push_back(fingerprint)
        self._offer(line, sink)

    @cython.cfunc
    def _offer(self, line: cython.int, sink: CutSink) -> cython.void:
        self.equation.clear()
        for k in range(self.rows.size()):
            if self._has(line, self.columns.size() + k):
                self.equation.add_equation(self.rows[k].second, 1.0)
        self.equation.drop_cancelled()
        if self.knapsack.load(self.equation, 1.0) and self.rounding.divide_by(2.0):
            self.knapsack.offer(sink)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_odd(whole: cython.double) -> cython.bint:
    return cython.cast(cython.longlong, whole) & 1 != 0
