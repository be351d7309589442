"""Computes values and duals from scratch, which clears the errors that updates gather."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs

if TYPE_CHECKING:
    from lpsolve.native.basis_status import BASIC
    from lpsolve.simplex.ratio_terms import dual_excess
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.native.basis_status import BASIC
    from cython.cimports.lpsolve.simplex.ratio_terms import dual_excess

# A routine recomputation waits until it is at most this share of the work since the last one.
RECOMPUTE_SHARE = cython.declare(cython.double, 0.05)


def restore_costs(tableau: Tableau) -> None:
    tableau.cost = tableau.true_cost
    tableau.costs_are_modified = False


def restore_bounds(tableau: Tableau) -> None:
    tableau.lower = tableau.true_lower
    tableau.upper = tableau.true_upper
    tableau.bounds_are_modified = False
    place_nonbasic(tableau)


def place_nonbasic(tableau: Tableau) -> None:
    tableau.has_free_nonbasic = False
    for variable in range(tableau.num_variables):
        if tableau.status[variable] != BASIC:
            tableau.place(variable, tableau.status[variable])
    tableau.work += tableau.num_variables


def compute_values(tableau: Tableau) -> None:
    tableau.moves.clear()
    tableau.basic_value.assign(tableau.num_rows, 0.0)
    _correct_values(tableau)
    if tableau.settings.refines_values:
        _correct_values(tableau)
    zero = tableau.settings.rhs_zero
    for position in range(tableau.num_rows):
        if fabs(tableau.basic_value[position]) < zero:
            tableau.basic_value[position] = 0.0
    tableau.update_all_violations()
    tableau.objective = compute_objective(tableau, tableau.cost.data())


@cython.cfunc
def _correct_values(tableau: Tableau) -> cython.void:
    """Move the basic values so that they cancel the rows' residuals."""
    value = tableau.value.data()
    for position in range(tableau.num_rows):
        value[tableau.basic[position]] = tableau.basic_value[position]
    residual = tableau.scratch.values.data()
    for row in range(tableau.num_rows):
        residual[row] = -value[tableau.num_columns + row]
    start = tableau.matrix.start.data()
    index = tableau.matrix.index.data()
    entries = tableau.matrix.value.data()
    for column in range(tableau.num_columns):
        amount = value[column]
        if amount != 0.0:
            for entry in range(start[column], start[column + 1]):
                residual[index[entry]] += amount * entries[entry]
    tableau.scratch.reindex(0.0)
    tableau.factorization.ftran(tableau.scratch)
    correction = tableau.scratch.values.data()
    for position in range(tableau.num_rows):
        tableau.basic_value[position] -= correction[position]
    tableau.work += tableau.num_variables + tableau.num_rows


def compute_duals(tableau: Tableau) -> None:
    cost = tableau.cost.data()
    for position in range(tableau.num_rows):
        tableau.scratch.values[position] = cost[tableau.basic[position]]
    tableau.scratch.reindex(0.0)
    tableau.factorization.btran(tableau.scratch)
    tableau.compute_pivot_row(tableau.scratch)
    reduced_cost = tableau.reduced_cost.data()
    for variable in range(tableau.num_variables):
        reduced_cost[variable] = cost[variable]
    tableau.update_reduced_costs(1.0)
    zero = tableau.settings.reduced_cost_zero
    # A row's reduced cost is its dual, of which other reduced costs are made: it stays as it is.
    for column in range(tableau.num_columns):
        reduced_cost[column] = reduced_cost[column] if fabs(reduced_cost[column]) >= zero else 0.0
    for position in range(tableau.num_rows):
        reduced_cost[tableau.basic[position]] = 0.0
    tableau.work += tableau.num_variables


def reduced_cost_of(tableau: Tableau, column: cython.int) -> cython.double:
    row_reduced_cost = tableau.reduced_cost.data() + tableau.num_columns
    row_cost = tableau.cost.data() + tableau.num_columns
    matrix = tableau.matrix
    total = tableau.cost[column]
    for entry in range(matrix.start[column], matrix.start[column + 1]):
        row = matrix.index[entry]
        total -= matrix.value[entry] * (row_reduced_cost[row] - row_cost[row])
    return total


def compute_objective(tableau: Tableau, cost: cython.p_const_double) -> cython.double:
    """Also copies the basic values into `value`."""
    value = tableau.value.data()
    for position in range(tableau.num_rows):
        value[tableau.basic[position]] = tableau.basic_value[position]
    total = 0.0
    for variable in range(tableau.num_variables):
        total += cost[variable] * value[variable]
    return total


def is_recompute_due(tableau: Tableau) -> cython.bint:
    price = tableau.matrix.start[tableau.num_columns] + 4.0 * tableau.num_variables
    return price < RECOMPUTE_SHARE * (tableau.total_work() - tableau.work_at_recompute)


def note_recomputed(tableau: Tableau) -> None:
    tableau.is_recomputed = True
    tableau.work_at_recompute = tableau.total_work()


def is_primal_feasible(tableau: Tableau) -> cython.bint:
    tolerance = tableau.settings.primal_tolerance
    for position in range(tableau.num_rows):
        value = tableau.basic_value[position]
        lowest = tableau.basic_lower[position] - tolerance
        if not lowest <= value <= tableau.basic_upper[position] + tolerance:
            return False
    return True


def is_dual_feasible(tableau: Tableau) -> cython.bint:
    status = tableau.status.data()
    move = tableau.move.data()
    reduced_cost = tableau.reduced_cost.data()
    tolerance = tableau.settings.dual_tolerance
    for variable in range(tableau.num_variables):
        if not dual_excess(status[variable], move[variable], reduced_cost[variable]) <= tolerance:
            return False
    return True
