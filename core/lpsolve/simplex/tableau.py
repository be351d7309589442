"""The revised simplex tableau: the LP, a basis B, and the solves that stand in for its inverse.

With N the nonbasic columns, the basic values are  x_B = -B^-1 N x_N,  the duals  y = c_B B^-1,
and the reduced costs  d = c - y [matrix, -I].  A pivot exchanges one basic variable for a
nonbasic one; this file updates those quantities, and `recompute` computes them from scratch.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.interfaces.candidates import Candidates
    from lpsolve.interfaces.factorization import Factorization
    from lpsolve.interfaces.simplex_state import SimplexState
    from lpsolve.monitor import Monitor
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from lpsolve.native.random import Random
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.options import Options
    from lpsolve.simplex.priced_rows import PricedRows
    from lpsolve.simplex.ratio_terms import squared_beyond
    from lpsolve.simplex.settings import Settings
else:
    from cython.cimports.lpsolve.interfaces.candidates import Candidates
    from cython.cimports.lpsolve.interfaces.factorization import Factorization
    from cython.cimports.lpsolve.monitor import Monitor
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from cython.cimports.lpsolve.simplex.ratio_terms import squared_beyond

# About a millisecond of work.
WORK_BETWEEN_POLLS = cython.declare(cython.longlong, 500_000)
# What an iteration costs however sparse it is. It also makes the monitor hear from plain Python
# plugins, which count no work.
WORK_PER_ITERATION = cython.declare(cython.int, 200)
# The pivot is computed twice, by row and by column. A relative difference above the first
# figure shows drift (-improve4), and one above the second a pivot that is mostly error.
PIVOT_DRIFT = cython.declare(cython.double, 1e-7)
PIVOT_ERROR = cython.declare(cython.double, 1e-3)
# Keeps a sum that cancels from looking untouched.
TOUCHED = cython.declare(cython.double, 1e-200)


@cython.final
@cython.cclass
class Tableau(SimplexState):
    if TYPE_CHECKING:
        true_cost: vector[cython.double]
        true_lower: vector[cython.double]
        true_upper: vector[cython.double]
        cost: vector[cython.double]
        lower: vector[cython.double]
        upper: vector[cython.double]
        costs_are_modified: bool
        bounds_are_modified: bool
        value: vector[cython.double]
        status: vector[cython.schar]
        move: vector[cython.schar]
        has_free_nonbasic: bool
        basic_value: vector[cython.double]
        basic_lower: vector[cython.double]
        basic_upper: vector[cython.double]
        objective: float
        has_factors: bool
        updates: int
        troubles: int
        is_recomputed: bool
        rival: Callable[[int], bool] | None
        next_poll: int
        work_at_recompute: int
        parked_weight: vector[cython.double]

    def __init__(
        self, matrix: SparseMatrix, factorization: Factorization, options: Options, monitor: Monitor
    ) -> None:
        self.matrix = matrix
        self.factorization = factorization
        self.monitor = monitor
        self.settings = Settings(options, factorization.default_max_updates)
        self.random = Random(options.seed)
        self.priced_rows = PricedRows()
        self.rows = Candidates(options)
        self.columns = Candidates(options)
        self.basis_matrix = SparseMatrix()
        self.pivot_column = SparseVector()
        self.inverse_row = SparseVector()
        self.moves = SparseVector()
        self.scratch = SparseVector()
        self.farkas = SparseVector()
        self.by_variable = SparseVector()
        self.fit_to_matrix()

    def fit_to_matrix(self) -> None:
        rows = self.num_rows = self.matrix.width
        self.num_columns = self.matrix.num_lines
        variables = self.num_variables = self.num_columns + rows
        self.true_cost.resize(variables, 0.0)
        self.true_lower.resize(variables, 0.0)
        self.true_upper.resize(variables, 0.0)
        # Sized here because copying a vector cannot report that memory ran out.
        self.cost.resize(variables)
        self.lower.resize(variables)
        self.upper.resize(variables)
        self.status.resize(variables, BASIC)
        self.parked_weight.resize(variables, 1.0)
        self.value.resize(variables, 0.0)
        self.move.resize(variables, 0)
        self.reduced_cost.resize(variables, 0.0)
        self.position.resize(variables, -1)
        self.row_variables.resize(variables + 1)
        self.row_entries.resize(variables + 1)
        self.row_count = 0
        self.basic.resize(rows)
        self.basic_value.resize(rows)
        self.basic_lower.resize(rows)
        self.basic_upper.resize(rows)
        self.rows.resize(rows)
        self.columns.resize(variables)
        self.pivot_column.resize(rows)
        self.inverse_row.resize(rows)
        self.moves.resize(rows)
        self.scratch.resize(rows)
        self.farkas.resize(rows)
        self.by_variable.resize(variables)
        self.priced_rows.load(self.matrix)
        self.has_factors = False
        self.costs_are_modified = self.bounds_are_modified = True

    def total_work(self) -> cython.longlong:
        pricing = self.priced_rows.work + self.rows.work + self.columns.work
        return self.work + self.factorization.work + pricing

    def should_stop(self) -> cython.bint:
        work = self.total_work()
        if work < self.next_poll:
            return False
        if self.monitor.should_stop() or (self.rival is not None and self.rival(work)):
            return True
        # A factorization that counts no work may take any time over an iteration.
        self.next_poll = work + (WORK_BETWEEN_POLLS if self.factorization.work > 0 else 0)
        return False

    def place(self, variable: cython.int, status: cython.int) -> None:
        lower = self.lower[variable]
        upper = self.upper[variable]
        can_move: cython.int = lower < upper
        if upper < INFINITY and (status == AT_UPPER or lower == -INFINITY):
            self.status[variable] = AT_UPPER
            self.value[variable] = upper
            self.move[variable] = -can_move
        elif lower > -INFINITY:
            self.status[variable] = AT_LOWER
            self.value[variable] = lower
            self.move[variable] = can_move
        else:
            self.status[variable] = AT_ZERO
            self.value[variable] = 0.0
            self.move[variable] = 0
            self.has_free_nonbasic = True
        if variable < self.num_columns and self.priced_rows.is_priced[variable] != can_move:
            self.priced_rows.set_priced(variable, lower < upper)

    def shift(self, variable: cython.int, status: cython.int) -> None:
        before = self.value[variable]
        self.place(variable, status)
        change = self.value[variable] - before
        if change == 0.0:
            return
        self.objective += change * self.reduced_cost[variable]
        if variable >= self.num_columns:
            _accumulate(self.moves, variable - self.num_columns, -change)
            return
        for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            _accumulate(self.moves, self.matrix.index[entry], change * self.matrix.value[entry])

    def apply_moves(self) -> None:
        if self.moves.count > 0:
            self.factorization.ftran(self.moves)
            self.update_values(self.moves, 1.0)
            self.moves.clear()

    def mark_basic(self, variable: cython.int) -> None:
        self.status[variable] = BASIC
        self.move[variable] = 0
        self.reduced_cost[variable] = 0.0
        if variable < self.num_columns:
            self.priced_rows.set_priced(variable, False)

    def compute_pivot_column(self, variable: cython.int) -> None:
        self.entering = variable
        self.load_column(variable, self.pivot_column)
        self.factorization.ftran_entering(self.pivot_column)

    def compute_inverse_row(self, position: cython.int) -> None:
        self.leaving_position = position
        self.leaving = self.basic[position]
        self.inverse_row.clear()
        self.inverse_row.insert(position, 1.0)
        self.factorization.btran_leaving(self.inverse_row)

    def compute_pivot_row(self, multipliers: SparseVector) -> None:
        variables = self.row_variables.data()
        entries = self.row_entries.data()
        zero = self.settings.value_zero
        count: cython.int = self.priced_rows.multiply(multipliers, zero, variables, entries)
        # Fixed rows are kept too: their reduced costs are the duals.
        rows = multipliers.indices.data()
        by_row = multipliers.values.data()
        num_columns = self.num_columns
        row_status = self.status.data() + num_columns
        for k in range(multipliers.count):
            row = rows[k]
            variables[count] = num_columns + row
            entries[count] = -by_row[row]
            count += (row_status[row] != BASIC) & (fabs(by_row[row]) > zero)
        self.row_count = count

    def pivots_agree(self, from_row: cython.double) -> cython.bint:
        self.pivot = self.pivot_column.values[self.leaving_position]
        watches_drift: cython.bint = self.settings.compares_pivots and self.updates > 0
        allowed = PIVOT_DRIFT if watches_drift else PIVOT_ERROR
        return fabs(self.pivot - from_row) < allowed * fabs(self.pivot)

    def update_reduced_costs(self, step: cython.double) -> None:
        if step == 0.0:
            return
        reduced_cost = self.reduced_cost.data()
        variables = self.row_variables.data()
        entries = self.row_entries.data()
        for k in range(self.row_count):
            reduced_cost[variables[k]] -= step * entries[k]
        self.work += self.row_count

    def update_values(self, column: SparseVector, step: cython.double) -> None:
        positions = column.indices.data()
        rates = column.values.data()
        value = self.basic_value.data()
        lower = self.basic_lower.data()
        upper = self.basic_upper.data()
        violation = self.rows.violation.data()
        tolerance = self.settings.primal_tolerance
        for k in range(column.count):
            position = positions[k]
            moved = value[position] - step * rates[position]
            value[position] = moved
            violation[position] = _violation(moved, lower[position], upper[position], tolerance)
        self.rows.note_changes(positions, column.count)
        self.work += 2 * column.count

    def update_violation(self, position: cython.int) -> None:
        self.rows.violation[position] = _violation(
            self.basic_value[position],
            self.basic_lower[position],
            self.basic_upper[position],
            self.settings.primal_tolerance,
        )
        if self.rows.has_shortlist:
            self.rows.note_changes(cython.address(position), 1)

    def update_all_violations(self) -> None:
        tolerance = self.settings.primal_tolerance
        for position in range(self.num_rows):
            lower = self.basic_lower[position] = self.lower[self.basic[position]]
            upper = self.basic_upper[position] = self.upper[self.basic[position]]
            value = self.basic_value[position]
            self.rows.violation[position] = _violation(value, lower, upper, tolerance)
        self.rows.note_all_changed()

    def exchange(self, entering_value: cython.double, leaving_status: cython.int) -> None:
        entering = self.entering
        position = self.leaving_position
        self.position[self.leaving] = -1
        self.place(self.leaving, leaving_status)

        self.basic[position] = entering
        self.position[entering] = position
        self.mark_basic(entering)
        self.basic_value[position] = entering_value
        self.basic_lower[position] = self.lower[entering]
        self.basic_upper[position] = self.upper[entering]
        self.update_violation(position)

        self.updates += 1
        self.has_factors = False  # stays so if the factorization raises
        self.has_factors = (
            self.updates < self.settings.max_updates
            and self.factorization.update(position, self.pivot_column)
            and not self.factorization.is_worth_refactorizing()
        )

    def count_iteration(self, method: str, step: cython.double) -> None:
        self.iterations += 1
        self.monitor.iterations += 1
        self.work += WORK_PER_ITERATION
        self.is_recomputed = False
        if self.settings.traces_pivots:
            entering, leaving = _describe(self, self.entering), _describe(self, self.leaving)
            if self.entering == self.leaving:
                change = f"{entering} goes to its other bound"
            else:
                change = f"{entering} enters, {leaving} leaves, pivot {self.pivot:.6g}"
            self.monitor.trace(f"{method} iteration {self.iterations}: {change}, step {step:.6g}")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _violation(
    value: cython.double, lower: cython.double, upper: cython.double, tolerance: cython.double
) -> cython.double:
    return squared_beyond(max(lower - value, value - upper), tolerance)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _accumulate(target: SparseVector, index: cython.int, amount: cython.double) -> cython.void:
    before = target.values[index]
    target.indices[target.count] = index
    target.count += before == 0.0
    target.values[index] = before + amount + TOUCHED


@cython.cfunc
def _describe(tableau: Tableau, variable: cython.int) -> str:
    if variable < tableau.num_columns:
        return f"column {variable + 1}"
    return f"row {variable - tableau.num_columns + 1}"
