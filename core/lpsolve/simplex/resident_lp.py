"""The simplex method in the model's own units: scales what goes in, and unscales what comes out."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import exp2, fabs, log2, rint
from cython.cimports.libcpp.vector import vector

from lpsolve.errors import ModelError
from lpsolve.interfaces.factorization import _StoppedError
from lpsolve.result import Basis, Status
from lpsolve.simplex.scaling import scale_factors
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.model import Model
    from lpsolve.monitor import Monitor
    from lpsolve.native import arrays
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC, Statuses
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.options import Options
    from lpsolve.simplex import basis, recompute, reshape
    from lpsolve.simplex.checkpoint import Checkpoint
    from lpsolve.simplex.outcome import FAILED, INFEASIBLE, OPTIMAL, STOPPED, UNBOUNDED
    from lpsolve.simplex.ratio_terms import dual_excess
    from lpsolve.simplex.rivalry import Rivalry
    from lpsolve.simplex.simplex import Simplex
else:
    from cython.cimports.lpsolve.monitor import Monitor
    from cython.cimports.lpsolve.native import arrays
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from cython.cimports.lpsolve.simplex import basis, recompute, reshape
    from cython.cimports.lpsolve.simplex.outcome import (
        FAILED,
        INFEASIBLE,
        OPTIMAL,
        STOPPED,
        UNBOUNDED,
    )
    from cython.cimports.lpsolve.simplex.ratio_terms import dual_excess

# The costs are scaled so that their geometric mean lies between one and two to this power:
# smaller ones would drown in the dual tolerance, and the rounding of larger ones would exceed it.
MAX_COST_EXPONENT = cython.declare(cython.double, 8.0)
# An optimum that misses a tolerance once unscaled is solved on, with the tolerance cut to this
# share, but not below a size that rounding errors reach.
TIGHTENING = cython.declare(cython.double, 0.03)
TIGHTEST_TOLERANCE = cython.declare(cython.double, 5e-11)


@cython.final
@cython.cclass
class ResidentLp:
    """See resident_lp.pxd."""

    if TYPE_CHECKING:
        num_columns: int
        num_rows: int
        objective: float
        values: vector[cython.double]
        reduced_costs: vector[cython.double]
        simplex: Simplex
        scale: vector[cython.double]
        cost_scale: float
        rivalry: Rivalry | None

    def __init__(self, model: Model, options: Options, monitor: Monitor) -> None:
        """The model is minimised, and its integer, semi-continuous and SOS data are ignored."""
        self.num_columns, self.num_rows = model.num_columns, model.num_rows
        self.constant = model.objective_constant
        self.checkpoint = Checkpoint()
        self.outcome = FAILED
        row_factors, column_factors = scale_factors(model, options)
        arrays.load_doubles(self.scale, np.concatenate((column_factors, 1.0 / row_factors)))
        matrix: SparseMatrix = SparseMatrix(model.matrix)
        row_scale = self.scale.data() + self.num_columns
        for column in range(self.num_columns):
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                matrix.value[entry] *= self.scale[column] / row_scale[matrix.index[entry]]
        self.simplex = Simplex(matrix, options, monitor)
        self._load(model)

    def _load(self, model: Model) -> None:
        tableau = self.simplex.state
        lower = np.concatenate((model.column_lower, model.row_lower))
        upper = np.concatenate((model.column_upper, model.row_upper))
        arrays.load_doubles(tableau.true_lower, lower)
        arrays.load_doubles(tableau.true_upper, upper)
        arrays.load_doubles(tableau.true_cost, model.objective)
        tableau.true_cost.resize(tableau.num_variables, 0.0)
        exponents = 0.0
        num_costs: cython.int = 0
        for variable in range(tableau.num_variables):
            tableau.true_lower[variable] /= self.scale[variable]
            tableau.true_upper[variable] /= self.scale[variable]
            tableau.true_cost[variable] *= self.scale[variable]
            if tableau.true_cost[variable] != 0.0:
                exponents += log2(fabs(tableau.true_cost[variable]))
                num_costs += 1
        mean = rint(exponents / max(num_costs, 1))
        self.cost_scale = exp2(min(max(mean, 0.0), MAX_COST_EXPONENT) - mean)
        for column in range(self.num_columns):
            tableau.true_cost[column] *= self.cost_scale
            is_upper_nearer: cython.bint = fabs(tableau.true_upper[column]) < fabs(
                tableau.true_lower[column]
            )
            tableau.status[column] = AT_UPPER if is_upper_nearer else AT_LOWER
        basis.assign_positions(tableau)
        self.simplex.forget_changes()

    def set_bounds(self, variable: cython.int, lower: cython.double, upper: cython.double) -> None:
        if not 0 <= variable < self.num_columns + self.num_rows:
            raise IndexError(f"there is no variable {variable}")
        scale = self.scale[variable]
        self.simplex.set_bounds(variable, lower / scale, upper / scale)

    def set_cost(self, column: cython.int, cost: cython.double) -> None:
        if not 0 <= column < self.num_columns:
            raise IndexError(f"there is no column {column}")
        self.simplex.state.true_cost[column] = cost * self.scale[column] * self.cost_scale
        self.simplex.state.costs_are_modified = True
        self.checkpoint.is_complete = False

    def lower(self, variable: cython.int) -> cython.double:
        return self.simplex.state.true_lower[variable] * self.scale[variable]

    def upper(self, variable: cython.int) -> cython.double:
        return self.simplex.state.true_upper[variable] * self.scale[variable]

    def add_rows(
        self, rows: SparseMatrix, lower: cython.p_const_double, upper: cython.p_const_double
    ) -> None:
        scaled: SparseMatrix = SparseMatrix()
        for row in range(rows.num_lines):
            largest = 0.0
            for entry in range(rows.start[row], rows.start[row + 1]):
                largest = max(largest, fabs(rows.value[entry]) * self.scale[rows.index[entry]])
            row_scale = exp2(rint(log2(largest))) if largest > 0.0 else 1.0
            for entry in range(rows.start[row], rows.start[row + 1]):
                column = rows.index[entry]
                scaled.add_entry(column, rows.value[entry] * self.scale[column] / row_scale)
            scaled.end_line()
            self.scale.push_back(row_scale)
        reshape.append_rows(self.simplex, scaled)
        first = self.num_columns + self.num_rows
        self.num_rows += rows.num_lines
        for row in range(rows.num_lines):
            self.set_bounds(first + row, lower[row], upper[row])

    def delete_rows(self, doomed: cython.p_const_schar) -> None:
        kept = self.num_columns
        for row in range(self.num_rows):
            self.scale[kept] = self.scale[self.num_columns + row]
            kept += not doomed[row]
        self.scale.resize(kept)
        reshape.remove_rows(self.simplex, doomed)
        self.num_rows = kept - self.num_columns

    def solve(self) -> cython.int:
        return self._conclude(self.stoppably(self._solve_to_tolerances))

    def stoppably(self, run: Callable[[], int]) -> int:
        """The outcome of `run`, or STOPPED if the monitor ends one of its factorizations."""
        tableau = self.simplex.state
        before = tableau.factorization.should_stop
        tableau.factorization.should_stop = cython.cast(object, tableau.monitor).should_stop  # type: ignore[attr-defined]
        try:
            return run()
        except _StoppedError:
            tableau.has_factors = self.simplex.is_current = False
            return STOPPED
        finally:
            tableau.factorization.should_stop = before

    def _solve_to_tolerances(self) -> int:
        settings = self.simplex.state.settings
        primal_tolerance, dual_tolerance = settings.primal_tolerance, settings.dual_tolerance
        self.was_light = False
        try:
            outcome = self._solve_beside_rival()
            while outcome == OPTIMAL and self._tighten_tolerances():
                outcome = self.simplex.settle()
                if outcome == FAILED:
                    settings.primal_tolerance = primal_tolerance
                    settings.dual_tolerance = dual_tolerance
                    outcome = self.simplex.settle()
                    break
        finally:
            settings.primal_tolerance, settings.dual_tolerance = primal_tolerance, dual_tolerance
        return outcome

    def _solve_beside_rival(self) -> cython.int:
        rivalry, tableau = self.rivalry, self.simplex.state
        self.rivalry = None
        tableau.rival = None if rivalry is None else rivalry.has_won
        try:
            outcome = self.simplex.solve()
        finally:
            tableau.rival = None
        return self.simplex.solve() if rivalry is not None and rivalry.redirect(self) else outcome

    def _tighten_tolerances(self) -> cython.bint:
        """Tighten a tolerance that the unscaled optimum misses. False if there is none."""
        tableau = self.simplex.state
        settings = tableau.settings
        options = tableau.monitor.options
        primal_tolerance: cython.double = max(options.primal_tolerance, options.rhs_zero)
        dual_tolerance: cython.double = max(options.dual_tolerance, options.reduced_cost_zero)
        misses_primal: cython.bint = False
        misses_dual: cython.bint = False
        for variable in range(tableau.num_variables):
            scale = self.scale[variable]
            if tableau.status[variable] == BASIC:
                value = tableau.basic_value[tableau.position[variable]]
                excess = max(tableau.lower[variable] - value, value - tableau.upper[variable])
                misses_primal |= excess > primal_tolerance * max(1.0 / scale, fabs(value))
            else:
                excess = dual_excess(
                    tableau.status[variable], tableau.move[variable], tableau.reduced_cost[variable]
                )
                size = max(scale * self.cost_scale, fabs(tableau.cost[variable]))
                misses_dual |= excess > dual_tolerance * size
        misses_primal &= TIGHTENING * settings.primal_tolerance >= TIGHTEST_TOLERANCE
        misses_dual &= TIGHTENING * settings.dual_tolerance >= TIGHTEST_TOLERANCE
        if misses_primal:
            settings.primal_tolerance *= TIGHTENING
        if misses_dual:
            settings.dual_tolerance *= TIGHTENING
        return misses_primal or misses_dual

    def resolve(self, cutoff: cython.double, iteration_limit: cython.int) -> cython.int:
        self.was_light = True
        scaled_cutoff = (cutoff - self.constant) * self.cost_scale
        return self._conclude(self.simplex.resolve(scaled_cutoff, iteration_limit))

    def _conclude(self, outcome: cython.int) -> cython.int:
        tableau = self.simplex.state
        self.outcome = outcome
        scaled = tableau.objective
        if tableau.costs_are_modified or not self.was_light:
            scaled = recompute.compute_objective(tableau, tableau.true_cost.data())
        self.objective = scaled / self.cost_scale + self.constant
        return outcome

    def load_solution(self) -> None:
        tableau = self.simplex.state
        self.values.resize(tableau.num_variables)
        self.reduced_costs.resize(tableau.num_variables)
        for position in range(tableau.num_rows):
            tableau.value[tableau.basic[position]] = tableau.basic_value[position]
        values = self.values.data()
        reduced_costs = self.reduced_costs.data()
        scale = self.scale.data()
        scaled_values = tableau.value.data()
        scaled_costs = tableau.reduced_cost.data()
        cost_scale = self.cost_scale
        for variable in range(tableau.num_variables):
            values[variable] = scaled_values[variable] * scale[variable]
            reduced_costs[variable] = scaled_costs[variable] / (scale[variable] * cost_scale)
        is_priced = tableau.priced_rows.is_priced.data()
        for column in range(self.num_columns):
            reduced_costs[column] *= is_priced[column]
        if self.was_light or self.outcome != OPTIMAL:
            return
        for column in range(self.num_columns):
            if not is_priced[column] and tableau.status[column] != BASIC:
                scaled = recompute.reduced_cost_of(tableau, column)
                reduced_costs[column] = scaled / (scale[column] * cost_scale)

    def work(self) -> cython.longlong:
        return self.simplex.state.total_work()

    def iterations(self) -> cython.longlong:
        return self.simplex.state.iterations

    def status(self, variable: cython.int) -> cython.int:
        return self.simplex.state.status[variable]

    def basic_variable(self, position: cython.int) -> cython.int:
        return self.simplex.state.basic[position]

    def store_basis(self, statuses: Statuses) -> None:
        tableau = self.simplex.state
        statuses.resize(tableau.num_variables)
        for variable in range(tableau.num_variables):
            statuses[variable] = tableau.status[variable]

    def load_basis(self, statuses: Statuses) -> None:
        tableau = self.simplex.state
        given: cython.int = statuses.size()
        is_same: cython.bint = True
        basis.park_weights(tableau)
        for variable in range(tableau.num_variables):
            status: cython.int = statuses[variable] if variable < given else BASIC
            is_same &= (status == BASIC) == (tableau.status[variable] == BASIC)
            tableau.status[variable] = status
        if not is_same:
            basis.assign_positions(tableau)
            self.simplex.primal.weights_iteration = -1
        self.simplex.is_current = False

    def save(self) -> None:
        self.checkpoint.save(self.simplex)

    def restore(self) -> None:
        self.checkpoint.restore(self.simplex)
        self.objective = self.simplex.state.objective / self.cost_scale + self.constant

    def basis_inverse_row(self, position: cython.int, result: SparseVector) -> None:
        tableau = self.simplex.state
        _solve_unit_row(self.simplex, position)
        _prepare(result, self.num_rows)
        basic_scale = self.scale[tableau.basic[position]]
        multipliers = tableau.inverse_row
        for k in range(multipliers.count):
            row = multipliers.indices[k]
            unscale = basic_scale / self.scale[self.num_columns + row]
            result.insert(row, multipliers.values[row] * unscale)

    def tableau_row(self, position: cython.int, result: SparseVector) -> None:
        tableau = self.simplex.state
        _solve_unit_row(self.simplex, position)
        _prepare(result, tableau.num_variables)
        multipliers = tableau.inverse_row
        scaled = tableau.by_variable
        scaled.clear()
        tableau.priced_rows.multiply_all(multipliers, scaled)
        for k in range(multipliers.count):
            row = multipliers.indices[k]
            scaled.insert(self.num_columns + row, -multipliers.values[row])
        basic_scale = self.scale[tableau.basic[position]]
        for k in range(scaled.count):
            variable = scaled.indices[k]
            entry = scaled.values[variable]
            if tableau.status[variable] != BASIC and fabs(entry) > tableau.settings.value_zero:
                result.insert(variable, entry * basic_scale / self.scale[variable])

    def tableau_column(self, variable: cython.int, result: SparseVector) -> None:
        tableau = self.simplex.state
        _require_factors(self.simplex)
        _prepare(result, self.num_rows)
        scaled = tableau.pivot_column
        tableau.load_column(variable, scaled)
        tableau.factorization.ftran(scaled)
        for k in range(scaled.count):
            position = scaled.indices[k]
            if fabs(scaled.values[position]) > tableau.settings.value_zero:
                unscale = self.scale[tableau.basic[position]] / self.scale[variable]
                result.insert(position, scaled.values[position] * unscale)

    def farkas_multipliers(self, result: SparseVector) -> cython.bint:
        _prepare(result, self.num_rows)
        if self.simplex.has_crossed_bounds:
            return False
        farkas = self.simplex.state.farkas
        for k in range(farkas.count):
            row = farkas.indices[k]
            result.insert(row, farkas.values[row] / self.scale[self.num_columns + row])
        return True

    def set_basis(self, start: Basis) -> None:
        """Start the next solve from this basis, which need not be a valid one."""
        if len(start.columns) != self.num_columns or len(start.rows) > self.num_rows:
            raise ModelError("the basis does not fit the model's rows and columns")
        statuses = cython.declare(vector[cython.schar])
        arrays.load_bytes(statuses, np.concatenate((start.columns, start.rows)))
        self.load_basis(statuses)
        self.simplex.forget_weights()

    def solution(self) -> Solution:
        """The answer of the last solve."""
        tableau = self.simplex.state
        columns = self.num_columns
        if self.outcome == INFEASIBLE:
            farkas: SparseVector = SparseVector()
            has_proof = self.farkas_multipliers(farkas)
            return Solution(Status.INFEASIBLE, farkas=farkas.to_numpy() if has_proof else None)
        if self.outcome == STOPPED:
            return Solution(tableau.monitor.stop_status or Status.INTERRUPTED)
        if self.outcome != OPTIMAL and self.outcome != UNBOUNDED:
            return Solution(Status.ACCURACY)
        self.was_light = False
        self.load_solution()
        x = arrays.doubles_array(self.values.data(), columns)
        if self.outcome == UNBOUNDED:
            ray = arrays.doubles_array(self.simplex.primal.ray.data(), columns)
            ray *= arrays.doubles_array(self.scale.data(), columns)
            return Solution(Status.UNBOUNDED, x=x, ray=ray)
        for variable in range(tableau.num_variables):
            is_fixed: cython.bint = tableau.lower[variable] == tableau.upper[variable]
            if is_fixed and tableau.status[variable] != BASIC:
                is_held_down: cython.bint = self.reduced_costs[variable] < 0.0
                tableau.status[variable] = AT_UPPER if is_held_down else AT_LOWER
        statuses = arrays.bytes_array(tableau.status.data(), tableau.num_variables)
        duals = arrays.doubles_array(self.reduced_costs.data() + columns, self.num_rows)
        return Solution(Status.OPTIMAL, x, duals, Basis(statuses[:columns], statuses[columns:]))


@cython.cfunc
def _prepare(result: SparseVector, size: cython.int) -> cython.void:
    if result.size == size:
        result.clear()
    else:
        result.resize(size)


@cython.cfunc
def _require_factors(simplex: Simplex) -> cython.void:
    if not simplex.state.has_factors and not simplex.catch_up():
        raise ValueError("an LP whose bounds cross has no tableau")


@cython.cfunc
def _solve_unit_row(simplex: Simplex, position: cython.int) -> cython.void:
    _require_factors(simplex)
    multipliers = simplex.state.inverse_row
    multipliers.clear()
    multipliers.insert(position, 1.0)
    simplex.state.factorization.btran(multipliers)
