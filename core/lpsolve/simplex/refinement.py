"""Settles an LP whose optimal basis is optimal only within the working tolerances.

What is wrong with the basis is measured in twice the precision. The LP is then restated around
that point, with its violations magnified until the simplex method sees them, and solved on
(Gleixner, Steffy and Wolter, "Iterative refinement for linear programming", 2016).
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.result import Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.native import sums
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from lpsolve.native.decimals import plus_written
    from lpsolve.native.tolerances import CANCELLED, EXACT_WHOLE, NOISE, SUM_ERROR
    from lpsolve.simplex.outcome import FAILED, INFEASIBLE, OPTIMAL, STOPPED
    from lpsolve.simplex.resident_lp import ResidentLp
    from lpsolve.simplex.vertex import Vertex
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from cython.cimports.lpsolve.native.decimals import plus_written
    from cython.cimports.lpsolve.native.tolerances import CANCELLED, EXACT_WHOLE, NOISE, SUM_ERROR
    from cython.cimports.lpsolve.simplex.outcome import FAILED, INFEASIBLE, OPTIMAL, STOPPED
    from cython.cimports.lpsolve.simplex.resident_lp import ResidentLp
    from cython.cimports.lpsolve.simplex.vertex import Vertex

MOST_ROUNDS = cython.declare(cython.int, 12)
# The worst violation is magnified to this: far above the tolerances, far below the usual values.
MAGNIFIED = cython.declare(cython.double, 1e-2)
# A magnified cost beyond this keeps its column out just as well, and would only add rounding.
LARGEST_COST = cython.declare(cython.double, 1e8)
# A basis is settled when no other can be better by this share of the objective, or of one.
SETTLED_SHARE = cython.declare(cython.double, 1e-11)


@cython.final
@cython.cclass
class Refinement:
    """Call `solution` after a solve that ended with an optimum."""

    vertex: Vertex
    lp: ResidentLp
    row_allowances: vector[cython.double]  # violations that the data's own rounding explains
    row_spans: vector[cython.double]  # how far the columns with two bounds can move each row
    is_violated: vector[cython.schar]  # by variable
    # Scaled: the worst violation of a bound, and the worst reduced cost of the wrong sign.
    worst_value: cython.double
    worst_cost: cython.double

    def __init__(self, vertex: Vertex) -> None:
        self.vertex, self.lp = vertex, vertex.lp

    def solution(self) -> Solution:
        """An optimum, with the `best_bound` that its duals prove; INFEASIBLE; or no answer."""
        value_factor = cost_factor = 1.0
        for _ in range(MOST_ROUNDS):
            self.vertex.compute(2)
            objective = self.vertex.objective()
            allowed = SETTLED_SHARE * max(1.0, fabs(objective))
            self._measure_rows()
            self._measure_values(allowed)
            loss = self._measure_costs()
            if self.worst_value == 0 and loss <= allowed:
                optimum = self.vertex.written_into(self.lp.solution())
                return replace(optimum, best_bound=objective - loss)
            if self.worst_value > 0:
                value_factor = max(MAGNIFIED / self.worst_value, 1.0)
            if self.worst_cost > 0:
                cost_factor = max(MAGNIFIED / self.worst_cost, 1.0)
            outcome = self._solve_magnified(value_factor, cost_factor)
            if outcome != OPTIMAL:
                self.lp.outcome = outcome if outcome in (INFEASIBLE, STOPPED) else FAILED
                return self.lp.solution()
        return Solution(Status.ACCURACY)

    @cython.cfunc
    def _measure_rows(self) -> cython.void:
        vertex, matrix = self.vertex, self.vertex.matrix
        largest = cython.declare(vector[cython.double])
        largest.assign(self.lp.num_rows, 0.0)
        self.row_allowances.assign(self.lp.num_rows, 0.0)
        self.row_spans.assign(self.lp.num_rows, 0.0)
        for column in range(self.lp.num_columns):
            span = vertex.upper[column] - vertex.lower[column]
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                row, size = matrix.index[entry], fabs(matrix.value[entry])
                largest[row] = max(largest[row], size)
                self.row_allowances[row] += SUM_ERROR * size * fabs(vertex.values[column].high)
                self.row_spans[row] += size * span if span <= EXACT_WHOLE else 0.0
        for row in range(self.lp.num_rows):
            self.row_allowances[row] += NOISE * min(largest[row], 1.0)

    @cython.cfunc
    def _measure_values(self, allowed: cython.double) -> cython.void:
        """A column's violation counts if taking it back would show in a row or the objective."""
        lp, vertex, matrix = self.lp, self.vertex, self.vertex.matrix
        self.is_violated.assign(lp.num_columns + lp.num_rows, False)
        self.worst_value = 0.0
        for position in range(lp.num_rows):
            variable = lp.basic_variable(position)
            below = self._distance(variable, vertex.lower[variable])
            excess = max(below, -self._distance(variable, vertex.upper[variable]))
            if excess <= 0:
                continue
            shows: cython.bint
            if variable >= lp.num_columns:
                shows = excess > self.row_allowances[variable - lp.num_columns]
            else:
                shows = excess * fabs(vertex.cost[variable]) > allowed
                for entry in range(matrix.start[variable], matrix.start[variable + 1]):
                    allowance = self.row_allowances[matrix.index[entry]]
                    shows |= excess * fabs(matrix.value[entry]) > allowance
            if shows:
                self.is_violated[variable] = True
                self.worst_value = max(self.worst_value, excess / lp.scale[variable])

    @cython.cfunc
    def _measure_costs(self) -> cython.double:
        """Prices all columns. Returns the most that the wrong-signed reduced costs could gain."""
        lp, vertex = self.lp, self.vertex
        loss = self.worst_cost = 0.0
        for variable in range(lp.num_columns + lp.num_rows):
            status = lp.status(variable)
            if status == BASIC or vertex.lower[variable] >= vertex.upper[variable]:
                continue
            if variable < lp.num_columns:
                vertex.reduced_costs[variable] = vertex.price(variable)
            cost = sums.nearest(vertex.reduced_costs[variable])
            if cost == 0 or status == (AT_LOWER if cost > 0 else AT_UPPER):
                continue
            gain = self._possible_gain(variable, fabs(cost))
            if gain > 0:
                loss += gain
                scaled = fabs(cost) * lp.scale[variable] * lp.cost_scale
                self.worst_cost = max(self.worst_cost, scaled)
        return loss

    @cython.cfunc
    def _possible_gain(self, variable: cython.int, rate: cython.double) -> cython.double:
        """Without a bound that is endless, unless the rate is zero but for the data's rounding."""
        lp, vertex, matrix = self.lp, self.vertex, self.vertex.matrix
        span = vertex.upper[variable] - vertex.lower[variable]
        if span <= EXACT_WHOLE:
            return rate * span
        if variable >= lp.num_columns:
            if rate * lp.scale[variable] * lp.cost_scale > SUM_ERROR:
                return INFINITY
            return rate * self.row_spans[variable - lp.num_columns]
        size = fabs(vertex.cost[variable])
        for entry in range(matrix.start[variable], matrix.start[variable + 1]):
            dual = vertex.reduced_costs[lp.num_columns + matrix.index[entry]].high
            size += fabs(matrix.value[entry] * dual)
        return INFINITY if rate > CANCELLED * size else 0.0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _distance(self, variable: cython.int, bound: cython.double) -> cython.double:
        """From the variable's value up to a bound."""
        if isinf(bound):
            return bound
        return -sums.nearest(plus_written(self.vertex.values[variable], -bound, sums.sum_of(1.0)))

    @cython.cfunc
    def _solve_magnified(
        self, value_factor: cython.double, cost_factor: cython.double
    ) -> cython.int:
        """Only the basis is kept of this solve, and its proof if it finds no solution."""
        simplex, tableau = self.lp.simplex, self.lp.simplex.state
        cost: vector[cython.double] = tableau.true_cost
        lower: vector[cython.double] = tableau.true_lower
        upper: vector[cython.double] = tableau.true_upper
        try:
            self._magnify(value_factor, cost_factor)
            simplex.forget_changes()
            tableau.troubles = 0
            outcome = simplex.settle()
        finally:
            tableau.true_cost.swap(cost)
            tableau.true_lower.swap(lower)
            tableau.true_upper.swap(upper)
            simplex.forget_changes()
        simplex.catch_up()
        return outcome

    @cython.cfunc
    def _magnify(self, value_factor: cython.double, cost_factor: cython.double) -> cython.void:
        lp, vertex, tableau = self.lp, self.vertex, self.lp.simplex.state
        for variable in range(lp.num_columns + lp.num_rows):
            scale = lp.scale[variable]
            lower = self._distance(variable, vertex.lower[variable])
            upper = self._distance(variable, vertex.upper[variable])
            if not self.is_violated[variable]:
                lower, upper = min(lower, 0.0), max(upper, 0.0)
            tableau.true_lower[variable] = value_factor * lower / scale
            tableau.true_upper[variable] = value_factor * upper / scale
            cost = sums.nearest(vertex.reduced_costs[variable]) * scale * lp.cost_scale
            cost = min(max(cost_factor * cost, -LARGEST_COST), LARGEST_COST)
            tableau.true_cost[variable] = cost if lower < upper else 0.0
