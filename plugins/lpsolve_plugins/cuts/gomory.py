"""Gomory mixed-integer cuts, from the tableau rows of fractional integer variables.

Only the multipliers come from the factorization. The row is summed anew from the LP's rows, so it
is a true equation however inexact they are. Rounding it with the divisor one gives Gomory's cut
("An algorithm for the mixed integer problem", 1960); other divisors and a cover may beat that.
When a round has left the bound where it was, the objective's row is rounded too.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, floor, sqrt
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from lpsolve import Parameter

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.native.tolerances import NEAR, NOISE
    from lpsolve_plugins.cuts.budget import work_budget
    from lpsolve_plugins.cuts.deriver import Deriver
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve.native.tolerances import NEAR, NOISE
    from cython.cimports.lpsolve_plugins.cuts.budget import work_budget
    from cython.cimports.lpsolve_plugins.cuts.deriver import Deriver
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

LEAST_FRACTION = cython.declare(cython.double, 0.01)
MAX_ROWS = Parameter("gomory.max_rows", int, 500, "The tableau rows tried in a round", 0, 1e9)
# A call's work for each entry of the problem, and the share of it that may go to the multipliers.
WORK_PER_ENTRY = cython.declare(cython.longlong, 50)
MULTIPLIER_SHARE = cython.declare(cython.double, 0.3)


@cython.final
@cython.cclass
class Gomory(Separator):
    parameters = (MAX_ROWS,)

    max_rows: cython.size_t
    last_objective: cython.double  # at the last call
    deriver: Deriver
    variables: Variables
    inverse_row: SparseVector
    candidates: vector[pair[cython.double, cython.int]]  # basis positions, best first
    multipliers: SparseMatrix  # a line for each of the first candidates
    ranking: vector[pair[cython.double, cython.int]]  # those lines, cheapest first

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.max_rows = MAX_ROWS.value(view.options)
        self.last_objective = -INFINITY
        self.deriver = Deriver(view)
        self.variables = self.deriver.variables
        self.inverse_row = SparseVector()
        self.multipliers = SparseMatrix()

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        self.variables.refresh()
        if fabs(view.objective - self.last_objective) <= NEAR * fabs(view.objective):
            self._round_objective(view, sink)
        self.last_objective = view.objective
        self._list_candidates(view)
        budget = work_budget(view, sink, WORK_PER_ENTRY)
        start = view.total_work()
        self.multipliers.reset(view.lp_rows.num_lines)
        self.ranking.clear()
        for k in range(min(self.candidates.size(), self.max_rows)):
            if view.total_work() - start > MULTIPLIER_SHARE * budget:
                break
            view.basis_inverse_row(self.candidates[k].second, self.inverse_row)
            cost = self._store_multipliers(view) / -self.candidates[k].first
            self.ranking.push_back(pair[cython.double, cython.int](cost, k))
        sort(self.ranking.begin(), self.ranking.end())
        for item in self.ranking:
            if view.total_work() - start > budget:
                break
            self._derive(item.second, sink)

    @cython.cfunc
    def _round_objective(self, view: SearchView, sink: CutSink) -> cython.void:
        """The duals sum the rows to the objective's own row of the tableau.

        Where many optima tie, a cut from any other row only moves the LP to the next of them.
        """
        equation, duals = self.deriver.equation, view.reduced_costs.data()
        equation.clear()
        for row in range(view.lp_rows.num_lines):
            if duals[view.problem.num_columns + row] != 0:
                equation.add_equation(row, duals[view.problem.num_columns + row])
        equation.drop_cancelled()
        self.deriver.derive(1.0, 0.0, sink)
        self.deriver.derive(-1.0, 0.0, sink)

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
    def _store_multipliers(self, view: SearchView) -> cython.int:
        """Returns the number of entries in their rows: few make a cheap and sparse cut."""
        rows, values = self.inverse_row.indices.data(), self.inverse_row.values.data()
        squared_norms = self.variables.squared_norm.data() + self.variables.num_columns
        largest = 0.0
        for k in range(self.inverse_row.count):
            largest = max(largest, values[rows[k]] * values[rows[k]] * squared_norms[rows[k]])
        entries: cython.int = 0
        for k in range(self.inverse_row.count):
            row = rows[k]
            if values[row] * values[row] * squared_norms[row] > NOISE * NOISE * largest:
                self.multipliers.add_entry(row, values[row])
                entries += view.lp_rows.start[row + 1] - view.lp_rows.start[row]
        self.multipliers.end_line()
        view.work += 4 * self.inverse_row.count
        return entries

    @cython.cfunc
    def _derive(self, line: cython.int, sink: CutSink) -> cython.void:
        equation, multipliers = self.deriver.equation, self.multipliers
        equation.clear()
        for entry in range(multipliers.start[line], multipliers.start[line + 1]):
            equation.add_equation(multipliers.index[entry], multipliers.value[entry])
        equation.drop_cancelled()
        first = 1.0 if self.variables.view.random.below(2) else -1.0
        if not self.deriver.derive(first, 1.0, sink):
            self.deriver.derive(-first, 1.0, sink)
