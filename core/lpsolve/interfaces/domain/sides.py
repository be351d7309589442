"""Restates a model's rows as one-sided inequalities, the form in which they are propagated."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, fabs, floor, isinf
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search_problem import Bounds, Problem
    from lpsolve.model import Floats, Matrix
    from lpsolve.native.bounds import column_of, is_upper_bound
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import EXACT_WHOLE, FEASIBILITY
else:
    from cython.cimports.lpsolve.interfaces.search_problem import Bounds, Problem
    from cython.cimports.lpsolve.native.bounds import column_of, is_upper_bound
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import EXACT_WHOLE, FEASIBILITY


def row_units(matrix: Matrix) -> Floats:
    """What each row's absolute tolerance is multiplied by: less than one for tiny rows."""
    sizes = np.zeros(matrix.num_rows)
    np.maximum.at(sizes, matrix.index, np.abs(matrix.value))
    return np.where(sizes > 0, np.minimum(sizes, 1.0), 1.0)


@cython.cclass
class Sides(Bounds):
    if TYPE_CHECKING:
        problem: Problem
        sides: SparseMatrix
        sides_of: SparseMatrix
        limit: vector[cython.double]
        tolerance: vector[cython.double]
        exact: vector[cython.schar]

    def load_sides(self, every_side: cython.bint) -> None:
        problem, count = self.problem, self.problem.num_rows
        numbers = cython.declare(vector[cython.int])  # of each side, or -1
        for k in range(2 * count):
            limit = problem.row_upper[k] if k < count else -problem.row_lower[k - count]
            numbers.push_back(-1)
            if every_side or not isinf(limit):
                numbers[k] = self.limit.size()
                self.limit.push_back(limit)
        self.limit.push_back(INFINITY)
        self.sides_of = _by_bound(problem, numbers.data(), self.limit.size())
        self.sides = SparseMatrix()
        self.sides_of.transpose_into(self.sides)
        for side in range(self.sides.num_lines):
            _measure(self, side)
        self.tolerance[self.sides.num_lines - 1] = 0.0


@cython.cfunc
def _by_bound(problem: Problem, numbers: cython.p_int, num_sides: cython.int) -> SparseMatrix:
    """A lower bound's line holds its column's positive entries, and an upper one's the negative."""
    columns = problem.columns
    lines: SparseMatrix = SparseMatrix()
    lines.reset(num_sides)
    lines.index.resize(2 * columns.index.size() + problem.num_columns)
    lines.value.resize(lines.index.size())
    sides, values = lines.index.data(), lines.value.data()
    size: cython.int = 0
    for bound in range(2 * problem.num_columns):
        column, wanted = column_of(bound), -1.0 if is_upper_bound(bound) else 1.0
        for half in range(2):
            sign, side_of = -1.0 if half else 1.0, numbers + half * problem.num_rows
            for entry in range(columns.start[column], columns.start[column + 1]):
                side, value = side_of[columns.index[entry]], sign * columns.value[entry]
                if side >= 0 and wanted * value > 0:
                    sides[size], values[size] = side, value
                    size += 1
        if wanted * problem.cost[column] > 0:
            sides[size], values[size] = num_sides - 1, problem.cost[column]
            size += 1
        lines.start.push_back(size)
    lines.num_lines = 2 * problem.num_columns
    lines.index.resize(size)
    lines.value.resize(size)
    return lines


@cython.cfunc
def _measure(rows: Sides, side: cython.int) -> cython.void:
    """Append a side's tolerance, in the units of `row_units`, and whether its sums are exact."""
    bounds, values = rows.sides.index.data(), rows.sides.value.data()
    largest = terms = 0.0
    for entry in range(rows.sides.start[side], rows.sides.start[side + 1]):
        column, size = column_of(bounds[entry]), fabs(values[entry])
        largest = max(largest, size)
        if terms < EXACT_WHOLE and rows.problem.integer[column] and size == floor(size):
            terms += size * max(-rows.lower[column], rows.upper[column])
        else:
            terms = INFINITY
    rows.tolerance.push_back(FEASIBILITY * (min(largest, 1.0) if largest > 0 else 1.0))
    rows.exact.push_back(terms < EXACT_WHOLE)
