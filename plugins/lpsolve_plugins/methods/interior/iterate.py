"""A point of the primal and the dual LP, and how far it is from optimal.

A "side" is one finite bound of one column, with the sign 1 if it is the lower and -1 if the upper.
Its gap and its multiplier z stay positive throughout, while these hold only in the end:

    A x = rhs      sign * (x - bound) = gap      A' y + sum of sign * z = cost      gap * z = 0
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import cython
import numpy as np
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

from lpsolve.model import Floats, Ints

if TYPE_CHECKING:
    from lpsolve.native.arrays import doubles_array, load_doubles, load_ints
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve_plugins.methods.interior.form import Form
else:
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles, load_ints
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix


class Sides(NamedTuple):
    column: Ints
    sign: Floats
    bound: Floats


class Point(NamedTuple):
    x: Floats
    y: Floats
    gap: Floats
    z: Floats


def sides_of(form: Form) -> Sides:
    lower, upper = np.flatnonzero(form.lower > -np.inf), np.flatnonzero(form.upper < np.inf)
    return Sides(
        np.append(lower, upper).astype(np.int32),
        np.append(np.ones(len(lower)), np.full(len(upper), -1.0)),
        np.append(form.lower[lower], form.upper[upper]),
    )


@cython.final
@cython.cclass
class Variables:
    if TYPE_CHECKING:
        x: vector[cython.double]
        y: vector[cython.double]
        gap: vector[cython.double]
        z: vector[cython.double]

    def __init__(self, iterate: Iterate) -> None:
        self.x.resize(iterate.num_columns)
        self.y.resize(iterate.num_rows)
        self.gap.resize(iterate.num_sides)
        self.z.resize(iterate.num_sides)


@cython.final
@cython.cclass
class Iterate:
    if TYPE_CHECKING:
        cost: vector[cython.double]
        rhs: vector[cython.double]
        column_of: vector[cython.int]
        sign: vector[cython.double]
        bound: vector[cython.double]
        free: vector[cython.int]
        row_residual: vector[cython.double]
        cost_residual: vector[cython.double]
        side_residual: vector[cython.double]

    def __init__(self, form: Form, columns: SparseMatrix, sides: Sides, start: Point) -> None:
        self.columns = columns
        self.num_rows, self.num_columns = columns.width, columns.num_lines
        self.num_sides = len(sides.column)
        if tuple(map(len, start)) != (self.num_columns, self.num_rows, *[self.num_sides] * 2):
            raise ValueError("the point does not fit the LP")
        load_doubles(self.cost, form.cost)
        load_doubles(self.rhs, form.rhs)
        load_ints(self.column_of, sides.column)
        load_doubles(self.sign, sides.sign)
        load_doubles(self.bound, sides.bound)
        load_ints(self.free, np.flatnonzero(np.isinf(form.lower) & np.isinf(form.upper)))
        self.point = Variables(self)
        load_doubles(self.point.x, start.x)
        load_doubles(self.point.y, start.y)
        load_doubles(self.point.gap, start.gap)
        load_doubles(self.point.z, start.z)
        self.row_residual.resize(self.num_rows)
        self.cost_residual.resize(self.num_columns)
        self.side_residual.resize(self.num_sides)
        self.measure()

    def snapshot(self) -> Point:
        return Point(
            doubles_array(self.point.x.data(), self.num_columns),
            doubles_array(self.point.y.data(), self.num_rows),
            doubles_array(self.point.gap.data(), self.num_sides),
            doubles_array(self.point.z.data(), self.num_sides),
        )

    def move(
        self, direction: Variables, primal_step: cython.double, dual_step: cython.double
    ) -> None:
        point = self.point
        for column in range(self.num_columns):
            point.x[column] += primal_step * direction.x[column]
        for row in range(self.num_rows):
            point.y[row] += dual_step * direction.y[row]
        for side in range(self.num_sides):
            point.gap[side] += primal_step * direction.gap[side]
            point.z[side] += dual_step * direction.z[side]
        self.measure()

    def measure(self) -> None:
        start, index = self.columns.start.data(), self.columns.index.data()
        value = self.columns.value.data()
        x, y = self.point.x.data(), self.point.y.data()
        gap, z = self.point.gap.data(), self.point.z.data()
        row_residual, cost_residual = self.row_residual.data(), self.cost_residual.data()
        primal = dual = products = primal_error = dual_error = 0.0
        for row in range(self.num_rows):
            row_residual[row] = self.rhs[row]
            dual += self.rhs[row] * y[row]
        for column in range(self.num_columns):
            reduced_cost, amount = self.cost[column], x[column]
            primal += reduced_cost * amount
            for entry in range(start[column], start[column + 1]):
                row_residual[index[entry]] -= value[entry] * amount
                reduced_cost -= value[entry] * y[index[entry]]
            cost_residual[column] = reduced_cost
        for side in range(self.num_sides):
            column, sign, bound = self.column_of[side], self.sign[side], self.bound[side]
            cost_residual[column] -= sign * z[side]
            self.side_residual[side] = sign * (x[column] - bound) - gap[side]
            # The gap of a far bound has a coarse rounding.
            primal_error = max(primal_error, fabs(self.side_residual[side]) / (1.0 + gap[side]))
            dual += sign * bound * z[side]
            products += gap[side] * z[side]
        for row in range(self.num_rows):
            primal_error = max(primal_error, fabs(row_residual[row]))
        for column in range(self.num_columns):
            dual_error = max(dual_error, fabs(cost_residual[column]))
        self.primal_error, self.dual_error = primal_error, dual_error
        self.primal_objective, self.dual_objective = primal, dual
        self.mean_product = products / max(self.num_sides, 1)
