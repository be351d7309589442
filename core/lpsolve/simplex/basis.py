"""Keeps the basis square and nonsingular, and has it factorized."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

from lpsolve.errors import PluginError

if TYPE_CHECKING:
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC

# A repaired basis can prove singular again, but rarely. After this many tries only rows are kept.
MAX_REPAIRS = cython.declare(cython.int, 5)
# Columns shrunk by this count as dependent well before they are so to the last digits.
SHRINKING = cython.declare(cython.double, 2.0**-17)


def park_weights(tableau: Tableau) -> None:
    for position in range(tableau.num_rows):
        tableau.parked_weight[tableau.basic[position]] = tableau.rows.weight[position]


def assign_positions(tableau: Tableau) -> None:
    status = tableau.status.data()
    missing: cython.int = tableau.num_rows
    for variable in range(tableau.num_variables):
        missing -= status[variable] == BASIC
    # Rows come last, so a surplus is taken from them and a lack is filled with them.
    for variable in range(tableau.num_variables - 1, -1, -1):
        if missing == 0:
            break
        if missing > 0 and status[variable] != BASIC:
            status[variable] = BASIC
            missing -= 1
        elif missing < 0 and status[variable] == BASIC:
            status[variable] = AT_LOWER
            missing += 1
    count: cython.int = 0
    for variable in range(tableau.num_variables):
        tableau.position[variable] = -1
        if status[variable] == BASIC:
            tableau.basic[count] = variable
            tableau.position[variable] = count
            tableau.rows.weight[count] = tableau.parked_weight[variable]
            tableau.mark_basic(variable)
            count += 1
    tableau.rows.note_all_changed()
    tableau.has_factors = False


def factorize(tableau: Tableau) -> cython.bint:
    factorization = tableau.factorization
    repairs: cython.int = 0
    while True:
        _gather_basis(tableau)
        factorization.dependent_columns.clear()
        factorization.uncovered_rows.clear()
        factorization.factorize(tableau.basis_matrix)
        tableau.monitor.factorizations += 1
        if factorization.dependent_columns.empty():
            break
        repairs += 1
        _repair(tableau, repairs)
    fill = factorization.nonzeros / max(1.0, tableau.basis_matrix.start[tableau.num_rows])
    tableau.monitor.fill = max(tableau.monitor.fill, fill)
    tableau.has_factors = True
    tableau.updates = 0
    return repairs > 0


def complete(tableau: Tableau, variables: cython.p_const_int, count: cython.int) -> None:
    matrix, column, factorization = (
        tableau.basis_matrix,
        tableau.pivot_column,
        tableau.factorization,
    )
    matrix.reset(tableau.num_rows)
    for position in range(tableau.num_rows):
        if position < count:
            tableau.load_column(variables[position], column)
            for k in range(column.count):
                matrix.add_entry(column.indices[k], SHRINKING * column.values[column.indices[k]])
        matrix.end_line()
    factorization.dependent_columns.clear()
    factorization.uncovered_rows.clear()
    factorization.factorize(matrix)
    is_dependent = cython.declare(vector[cython.schar])
    is_dependent.assign(tableau.num_rows, False)
    for k in range(factorization.dependent_columns.size()):
        _check_marks(tableau, k)
        is_dependent[factorization.dependent_columns[k]] = True
        tableau.status[tableau.num_columns + factorization.uncovered_rows[k]] = BASIC
    for position in range(count):
        if not is_dependent[position]:
            tableau.status[variables[position]] = BASIC
    assign_positions(tableau)


@cython.cfunc
def _check_marks(tableau: Tableau, k: cython.int) -> cython.void:
    factorization, size = tableau.factorization, tableau.num_rows
    position, row = factorization.dependent_columns[k], factorization.uncovered_rows[k]
    if not (0 <= position < size and 0 <= row < size):
        name = type(factorization).__name__
        raise PluginError(f"the factorization {name} marked a column or row out of range")


@cython.cfunc
def _gather_basis(tableau: Tableau) -> cython.void:
    matrix = tableau.matrix
    basis = tableau.basis_matrix
    basis.num_lines = basis.width = tableau.num_rows
    basis.start.resize(tableau.num_rows + 1)
    count: cython.int = 0
    for position in range(tableau.num_rows):
        variable = tableau.basic[position]
        basis.start[position] = count
        is_row: cython.bint = variable >= tableau.num_columns
        count += 1 if is_row else matrix.start[variable + 1] - matrix.start[variable]
    basis.start[tableau.num_rows] = count
    basis.index.resize(count)
    basis.value.resize(count)
    for position in range(tableau.num_rows):
        variable = tableau.basic[position]
        index = basis.index.data() + basis.start[position]
        value = basis.value.data() + basis.start[position]
        if variable >= tableau.num_columns:
            index[0] = variable - tableau.num_columns
            value[0] = -1.0
            continue
        first = matrix.start[variable]
        length = matrix.start[variable + 1] - first
        memcpy(index, matrix.index.data() + first, length * cython.sizeof(cython.int))
        memcpy(value, matrix.value.data() + first, length * cython.sizeof(cython.double))
    tableau.work += count


@cython.cfunc
def _repair(tableau: Tableau, attempt: cython.int) -> cython.void:
    """Replace the columns that found no pivot with the rows that found none."""
    factorization = tableau.factorization
    name = type(factorization).__name__
    if attempt > MAX_REPAIRS + 1:
        raise PluginError(f"the factorization {name} calls a unit matrix singular")
    tableau.troubles += 1
    tableau.monitor.log(5, f"the basis lacks rank {factorization.dependent_columns.size()}")
    park_weights(tableau)
    for k in range(factorization.dependent_columns.size()):
        _check_marks(tableau, k)
        _expel(tableau, factorization.dependent_columns[k])
    if attempt > MAX_REPAIRS:
        for position in range(tableau.num_rows):
            _expel(tableau, position)
    else:
        for row in factorization.uncovered_rows:
            tableau.status[tableau.num_columns + row] = BASIC
            tableau.parked_weight[tableau.num_columns + row] = 1.0
    assign_positions(tableau)
    for variable in range(tableau.num_variables):
        if tableau.status[variable] != BASIC:
            tableau.place(variable, tableau.status[variable])


@cython.cfunc
@cython.exceptval(check=False)
def _expel(tableau: Tableau, position: cython.int) -> cython.void:
    variable = tableau.basic[position]
    value = tableau.basic_value[position]
    is_nearer_upper: cython.bint = fabs(tableau.upper[variable] - value) < fabs(
        tableau.lower[variable] - value
    )
    tableau.status[variable] = AT_UPPER if is_nearer_upper else AT_LOWER
