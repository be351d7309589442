"""Confirms an outcome from the LP's own data, however inaccurate the factors may have become."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs

if TYPE_CHECKING:
    from lpsolve.native.tolerances import NOISE, SUM_ERROR
    from lpsolve.simplex.ratio_terms import dual_excess
    from lpsolve.simplex.recompute import compute_objective
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.native.tolerances import NOISE, SUM_ERROR
    from cython.cimports.lpsolve.simplex.ratio_terms import dual_excess
    from cython.cimports.lpsolve.simplex.recompute import compute_objective

# Updated values are good enough while each row holds to this share of the primal tolerance.
RESIDUAL_SHARE = cython.declare(cython.double, 0.1)


def farkas_is_proof(tableau: Tableau) -> cython.bint:
    """Whether the combination `farkas` of the rows, which must be zero, is always negative."""
    farkas = tableau.farkas
    combination = tableau.by_variable
    combination.clear()
    tableau.priced_rows.multiply_all(farkas, combination)
    largest = 0.0
    for k in range(farkas.count):
        row = farkas.indices[k]
        largest = max(largest, fabs(farkas.values[row]))
        combination.insert(tableau.num_columns + row, -farkas.values[row])
    highest = 0.0
    size = 0.0
    for k in range(combination.count):
        variable = combination.indices[k]
        coefficient = combination.values[variable]
        bound = tableau.true_upper[variable] if coefficient > 0.0 else tableau.true_lower[variable]
        if fabs(bound) < INFINITY:
            highest += coefficient * bound
            size += fabs(coefficient * bound)
        elif fabs(coefficient) > NOISE * largest:
            return False
    return highest < -0.5 * tableau.settings.primal_tolerance - SUM_ERROR * size


def dual_bound(tableau: Tableau) -> cython.double:
    """A lower bound on the optimum: the objective with each variable where its dual wants it."""
    bound = compute_objective(tableau, tableau.true_cost.data())
    status = tableau.status.data()
    move = tableau.move.data()
    reduced_cost = tableau.reduced_cost.data()
    for variable in range(tableau.num_variables):
        excess = dual_excess(status[variable], move[variable], reduced_cost[variable])
        if excess > 0.0:
            span = tableau.upper[variable] - tableau.lower[variable]
            if span < INFINITY or excess > tableau.settings.dual_tolerance:
                bound -= excess * span
    return bound


def rows_hold(tableau: Tableau) -> cython.bint:
    value = tableau.value.data()
    activity = tableau.scratch.values.data()
    for row in range(tableau.num_rows):
        activity[row] = 0.0
    start = tableau.matrix.start.data()
    index = tableau.matrix.index.data()
    entries = tableau.matrix.value.data()
    for column in range(tableau.num_columns):
        amount = value[column]
        if amount != 0.0:
            for entry in range(start[column], start[column + 1]):
                activity[index[entry]] += amount * entries[entry]
    allowed = RESIDUAL_SHARE * tableau.settings.primal_tolerance
    holds: cython.bint = True
    for row in range(tableau.num_rows):
        expected = value[tableau.num_columns + row]
        holds &= fabs(activity[row] - expected) <= allowed + NOISE * fabs(expected)
        activity[row] = 0.0
    tableau.scratch.count = 0
    tableau.work += tableau.num_variables
    return holds
