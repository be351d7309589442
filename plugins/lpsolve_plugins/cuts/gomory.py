"""Gomory mixed-integer cuts, from the tableau rows of fractional integer variables.

Only the multipliers come from the factorization. The row is summed anew from the LP's rows, so it
is a true equation however inexact they are. Rounding it with the divisor one gives Gomory's cut
("An algorithm for the mixed integer problem", 1960); other divisors and a cover may beat that.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, floor, sqrt
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.covers import Cover
    from lpsolve_plugins.cuts.knapsack import Knapsack
    from lpsolve_plugins.cuts.rounding import Rounding
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.covers import Cover
    from cython.cimports.lpsolve_plugins.cuts.knapsack import Knapsack
    from cython.cimports.lpsolve_plugins.cuts.rounding import Rounding
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

LEAST_FRACTION = cython.declare(cython.double, 0.01)
# A row whose multiple is below this share of the largest one is noise of the factorization.
NOISE = cython.declare(cython.double, 1e-11)
MOST_ROWS = cython.declare(cython.size_t, 500)
# A call may spend this much work, and this much for each entry of the problem.
BASE_WORK = cython.declare(cython.longlong, 500_000)
WORK_PER_ENTRY = cython.declare(cython.longlong, 100)


@cython.final
@cython.cclass
class Gomory(Separator):
    variables: Variables
    equation: Combination
    knapsack: Knapsack
    rounding: Rounding
    cover: Cover
    multipliers: SparseVector
    candidates: vector[pair[cython.double, cython.int]]  # basis positions, best first

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.variables = Variables(view)
        self.equation = Combination(self.variables)
        self.knapsack = Knapsack(self.variables)
        self.rounding = Rounding(self.knapsack)
        self.cover = Cover(self.knapsack)
        self.multipliers = SparseVector()

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        self.variables.refresh()
        self._list_candidates(view)
        work_limit = view.work + BASE_WORK + WORK_PER_ENTRY * view.problem.rows.index.size()
        for k in range(min(self.candidates.size(), MOST_ROWS)):
            if view.work > work_limit:
                break
            view.basis_inverse_row(self.candidates[k].second, self.multipliers)
            self._sum_rows()
            self._derive(1.0, sink)
            self._derive(-1.0, sink)

    @cython.cfunc
    def _list_candidates(self, view: SearchView) -> cython.void:
        """Halves first, with enough chance that each round sees other rows."""
        self.candidates.clear()
        for position in range(view.lp_rows.num_lines):
            variable = view.basic_variable(position)
            fraction = view.values[variable] - floor(view.values[variable])
            if self.variables.integer[variable] and min(fraction, 1 - fraction) > LEAST_FRACTION:
                score = fraction * (1 - fraction) * (1 + view.random.fraction())
                score /= sqrt(self.variables.squared_norm[variable])
                self.candidates.push_back(pair[cython.double, cython.int](-score, position))
        sort(self.candidates.begin(), self.candidates.end())

    @cython.cfunc
    def _sum_rows(self) -> cython.void:
        rows, values = self.multipliers.indices.data(), self.multipliers.values.data()
        squared_norms = self.variables.squared_norm.data() + self.variables.num_columns
        largest = 0.0
        for k in range(self.multipliers.count):
            largest = max(largest, fabs(values[rows[k]]) * sqrt(squared_norms[rows[k]]))
        self.equation.clear()
        for k in range(self.multipliers.count):
            if fabs(values[rows[k]]) * sqrt(squared_norms[rows[k]]) > NOISE * largest:
                self.equation.add_equation(rows[k], values[rows[k]])
        self.equation.drop_cancelled()

    @cython.cfunc
    def _derive(self, sign: cython.double, sink: CutSink) -> cython.void:
        if self.knapsack.load(self.equation, sign):
            self.rounding.divide_by(1.0)
            self.rounding.search()
            if self.cover.find():
                self.cover.propose()
            self.knapsack.offer(sink)
