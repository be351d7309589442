"""Finds the rows that balance the flows at the nodes of a network.

Such a row has no binary column, and all its entries are of one size. A column is an arc: it leaves
at most one node, and enters at most one. The network grows from a row along its arcs, and each new
row gets the sign that cancels them. Equations go first, as an inequality is more often a capacity.
Each commodity of a model thus becomes a part of its own.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView


@cython.final
@cython.cclass
class Network:
    if TYPE_CHECKING:
        view: SearchView
        rows: vector[cython.int]
        multipliers: vector[cython.double]
        ends: vector[cython.int]
        arcs: vector[cython.int]
        is_waiting: vector[cython.schar]

    def __init__(self, view: SearchView) -> None:
        problem = view.problem
        self.view = view
        self.ends.assign(2 * problem.num_columns, -1)
        self.is_waiting.assign(problem.num_rows, False)
        _grow(self, True)
        _grow(self, False)
        for column in range(problem.num_columns):
            if max(self.ends[2 * column], self.ends[2 * column + 1]) >= 0:
                self.arcs.push_back(column)


@cython.cfunc
def _grow(network: Network, takes_equations: cython.bint) -> cython.void:
    problem = network.view.problem
    for row in range(problem.num_rows):
        is_equation: cython.bint = problem.row_lower[row] == problem.row_upper[row]
        network.is_waiting[row] = is_equation == takes_equations and _is_balance(network, row)
    node: cython.size_t = 0
    for row in range(problem.num_rows):
        _try_row(network, row)
        while node < network.rows.size():
            _try_neighbours(network, network.rows[node])
            node += 1


@cython.cfunc
@cython.exceptval(check=False)
def _is_balance(network: Network, row: cython.int) -> cython.bint:
    problem, bounds = network.view.problem, network.view.global_bounds
    first, last = problem.rows.start[row], problem.rows.start[row + 1]
    for entry in range(first, last):
        column = problem.rows.index[entry]
        span = bounds.upper[column] - bounds.lower[column]
        if isinf(bounds.lower[column]) or (problem.integer[column] and span == 1):
            return False
        if fabs(problem.rows.value[entry]) != fabs(problem.rows.value[first]):
            return False
    return last > first


@cython.cfunc
def _try_neighbours(network: Network, row: cython.int) -> cython.void:
    rows, columns = network.view.problem.rows, network.view.problem.columns
    for entry in range(rows.start[row], rows.start[row + 1]):
        column = rows.index[entry]
        for place in range(columns.start[column], columns.start[column + 1]):
            _try_row(network, columns.index[place])


@cython.cfunc
def _try_row(network: Network, row: cython.int) -> cython.void:
    if not network.is_waiting[row]:
        return
    network.is_waiting[row] = False
    sign = 1.0 if _fits(network, row, 1.0) else -1.0
    if not _fits(network, row, sign):
        return
    rows = network.view.problem.rows
    for entry in range(rows.start[row], rows.start[row + 1]):
        network.ends[2 * rows.index[entry] + (sign * rows.value[entry] > 0)] = network.rows.size()
    network.rows.push_back(row)
    network.multipliers.push_back(sign / fabs(rows.value[rows.start[row]]))


@cython.cfunc
@cython.exceptval(check=False)
def _fits(network: Network, row: cython.int, sign: cython.double) -> cython.bint:
    """Whether each of its arcs still lacks the end that the row would be."""
    rows = network.view.problem.rows
    for entry in range(rows.start[row], rows.start[row + 1]):
        if network.ends[2 * rows.index[entry] + (sign * rows.value[entry] > 0)] >= 0:
            return False
    return True
