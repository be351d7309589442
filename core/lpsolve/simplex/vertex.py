"""Iterative refinement of a basic solution.

The simplex method leaves errors from scaling and from its factors. Here the residuals are summed
from the model's own numbers in twice the precision, and the same factors solve for a correction
(Wilkinson, "Rounding errors in algebraic processes", 1963). Each number counts as the decimal that
was written for it, so that 0.1 x = 0.3 gives 3.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

from lpsolve.result import Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.model import Floats, Model
    from lpsolve.native import sums
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from lpsolve.native.decimals import as_written, plus_written
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import NOISE, VANISHED
    from lpsolve.simplex.corrections import solve_for_duals, solve_for_values
    from lpsolve.simplex.resident_lp import ResidentLp
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from cython.cimports.lpsolve.native.decimals import as_written, plus_written
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import NOISE, VANISHED
    from cython.cimports.lpsolve.simplex.corrections import solve_for_duals, solve_for_values
    from cython.cimports.lpsolve.simplex.resident_lp import ResidentLp


def refined_solution(lp: ResidentLp, model: Model) -> Solution:
    """The answer of the last solve of `model`. An optimum is right to about its last digit."""
    solution = lp.solution()
    if solution.status != Status.OPTIMAL:
        return solution
    vertex: Vertex = Vertex(lp, model)
    vertex.compute(1)
    return vertex.written_into(solution)


@cython.final
@cython.cclass
class Vertex:
    if TYPE_CHECKING:
        lp: ResidentLp
        matrix: SparseMatrix
        cost: vector[cython.double]
        lower: vector[cython.double]
        upper: vector[cython.double]
        constant: float
        values: vector[sums.Sum]
        reduced_costs: vector[sums.Sum]
        activities: vector[sums.Sum]
        residuals: vector[cython.double]

    def __init__(self, lp: ResidentLp, model: Model) -> None:
        self.lp = lp
        self.matrix = SparseMatrix(model.matrix)
        load_doubles(self.cost, model.objective)
        self.set_bounds(
            np.concatenate((model.column_lower, model.row_lower)),
            np.concatenate((model.column_upper, model.row_upper)),
            model.objective_constant,
        )
        self.values.resize(lp.num_columns + lp.num_rows)
        self.reduced_costs.resize(lp.num_columns + lp.num_rows)
        self.activities.resize(lp.num_rows)
        self.residuals.resize(lp.num_rows)

    def set_bounds(self, lower: Floats, upper: Floats, constant: float) -> None:
        """Follow a change of the LP's bounds, and of the objective's constant."""
        load_doubles(self.lower, lower)
        load_doubles(self.upper, upper)
        self.constant = constant

    def compute(self, rounds: cython.int) -> None:
        lp = self.lp
        if not lp.simplex.state.has_factors:
            lp.simplex.catch_up()
        lp.load_solution()
        for variable in range(lp.num_columns + lp.num_rows):
            status = lp.status(variable)
            value = lp.values[variable]
            if status == AT_LOWER:
                value = self.lower[variable]
            elif status == AT_UPPER:
                value = self.upper[variable]
            self.values[variable] = sums.sum_of(value) if status == BASIC else as_written(value)
            dual = 0.0 if status == BASIC else lp.reduced_costs[variable]
            self.reduced_costs[variable] = sums.sum_of(dual)
        for _ in range(rounds):
            if not _correct_values(self):
                break
        for _ in range(rounds):
            if not _correct_duals(self):
                break

    def price(self, column: cython.int) -> sums.Sum:
        matrix, duals = self.matrix, self.reduced_costs.data() + self.lp.num_columns
        total = as_written(self.cost[column])
        for entry in range(matrix.start[column], matrix.start[column + 1]):
            if duals[matrix.index[entry]].high != 0:
                total = plus_written(total, -matrix.value[entry], duals[matrix.index[entry]])
        return total

    def objective(self) -> cython.double:
        total = sums.sum_of(self.constant)
        for column in range(self.lp.num_columns):
            total = plus_written(total, self.cost[column], self.values[column])
        return sums.nearest(total)

    def written_into(self, solution: Solution) -> Solution:
        """The LP's optimum with these numbers. What was zero stays so, unless it was far off."""
        lp = self.lp
        numbers = cython.declare(vector[cython.double])
        numbers.resize(lp.num_columns + lp.num_rows)
        for variable in range(lp.num_columns + lp.num_rows):
            if variable < lp.num_columns:
                number, before = sums.nearest(self.values[variable]), lp.values[variable]
                scaled = number / lp.scale[variable] if lp.status(variable) == BASIC else 1.0
            else:
                number = sums.nearest(self.reduced_costs[variable])
                before = lp.reduced_costs[variable]
                scaled = number * lp.scale[variable] * lp.cost_scale
            is_zero: cython.bint = fabs(scaled) <= (NOISE if before == 0 else VANISHED)
            numbers[variable] = 0.0 if is_zero else number
        x = doubles_array(numbers.data(), lp.num_columns)
        duals = doubles_array(numbers.data() + lp.num_columns, lp.num_rows)
        return Solution(solution.status, x, duals, solution.basis)


@cython.cfunc
def _correct_values(vertex: Vertex) -> cython.bint:
    lp, matrix = vertex.lp, vertex.matrix
    values, activities = vertex.values.data(), vertex.activities.data()
    for row in range(lp.num_rows):
        activities[row] = sums.plus_multiple(sums.sum_of(0.0), -1.0, values[lp.num_columns + row])
    for column in range(lp.num_columns):
        if values[column].high != 0:
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                row = matrix.index[entry]
                activities[row] = plus_written(activities[row], matrix.value[entry], values[column])
    for row in range(lp.num_rows):
        vertex.residuals[row] = sums.nearest(activities[row])
    if not solve_for_values(lp, vertex.residuals.data()):
        return False
    for position in range(lp.num_rows):
        variable = lp.basic_variable(position)
        values[variable] = sums.corrected(values[variable], -vertex.residuals[position])
    return True


@cython.cfunc
def _correct_duals(vertex: Vertex) -> cython.bint:
    lp = vertex.lp
    for position in range(lp.num_rows):
        variable = lp.basic_variable(position)
        is_column: cython.bint = variable < lp.num_columns
        vertex.residuals[position] = sums.nearest(vertex.price(variable)) if is_column else 0.0
    if not solve_for_duals(lp, vertex.residuals.data()):
        return False
    for row in range(lp.num_rows):
        variable = lp.num_columns + row
        dual = sums.corrected(vertex.reduced_costs[variable], vertex.residuals[row])
        scaled = dual.high * lp.scale[variable] * lp.cost_scale
        is_zero: cython.bint = lp.status(variable) == BASIC or fabs(scaled) <= VANISHED
        vertex.reduced_costs[variable] = sums.sum_of(0.0) if is_zero else dual
    return True
