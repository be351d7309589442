"""The linear system of a step:

    A' dy - D dx = g,    A dx = r,    where D is diagonal and positive.

The factors are those of a regularised system. Iterative refinement takes that error out again, with
each correction scaled so that the residual can only fall.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import fill
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.model import Floats
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve_plugins.methods.cholesky.factor import Factor
else:
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve_plugins.methods.cholesky.factor import Factor

# The regularisation: the share by which the diagonal grows, which is a few roundings of it;
STIFFENING = cython.declare(cython.double, 1e-15)
# what the rows' diagonal gains, over a typical D, in the normal equations;
SOFTNESS = cython.declare(cython.double, 1e-14)
# and the same for rows and for kept columns in an augmented system, where either may be a pivot
# that nothing else adds to.
AUGMENTED_SOFTNESS = cython.declare(cython.double, 1e-10)
KEPT_CURVATURE = cython.declare(cython.double, 1e-10)
# The refinement of `solution` ends at this error.
SMALL_ERROR = cython.declare(cython.double, 1e-9)
MAX_REFINEMENTS = cython.declare(cython.int, 6)
# Refinement ends once a round leaves more than this share of the squared residual.
STALLED = cython.declare(cython.double, 0.5)


@cython.final
@cython.cclass
class NewtonSystem:
    if TYPE_CHECKING:
        solves: int
        curvature: vector[cython.double]
        by_node: vector[cython.double]
        residual: vector[cython.double]
        image: vector[cython.double]
        spare_x: vector[cython.double]
        spare_g: vector[cython.double]

    def __init__(self, factor: Factor) -> None:
        self.factor, self.matrix, self.columns = factor, factor.matrix, factor.matrix.columns
        self.num_rows, self.num_columns = self.columns.width, self.columns.num_lines
        self.curvature.assign(self.num_columns, 1.0)
        self.spare_x.resize(self.num_columns)
        self.spare_g.assign(self.num_columns, 0.0)
        self.by_node.resize(self.matrix.size)
        self.residual.resize(self.matrix.size)
        self.image.resize(self.matrix.size)

    def prepare(self, curvature: Floats, should_stop: Callable[[], bool]) -> bool:
        """Factorize for this D. False if it was stopped."""
        if len(curvature) != self.num_columns:
            raise ValueError(f"expected {self.num_columns} values, not {len(curvature)}")
        load_doubles(self.curvature, curvature)
        return self.factorize(1.0, 1.0, should_stop)

    def solution(self, g: Floats, r: Floats) -> tuple[Floats, Floats]:
        """The refined dx and dy."""
        if (len(g), len(r)) != (self.num_columns, self.num_rows):
            raise ValueError("the right-hand side does not fit the system")
        own_g, own_r = cython.declare(vector[cython.double]), cython.declare(vector[cython.double])
        dx, dy = cython.declare(vector[cython.double]), cython.declare(vector[cython.double])
        load_doubles(own_g, g)
        load_doubles(own_r, r)
        dx.resize(self.num_columns)
        dy.resize(self.num_rows)
        self.solve(own_g.data(), own_r.data(), dx.data(), dy.data())
        self.refine(own_g.data(), own_r.data(), dx.data(), dy.data(), SMALL_ERROR)
        return doubles_array(dx.data(), dx.size()), doubles_array(dy.data(), dy.size())

    def factorize(
        self, unit: cython.double, caution: cython.double, should_stop: Callable[[], bool]
    ) -> cython.bint:
        """`unit` is a typical value of D, and `caution` multiplies the regularisation."""
        matrix = self.matrix
        for column in range(self.num_columns):
            matrix.weight[column] = 1.0 / self.curvature[column]
        softness = caution * (SOFTNESS if matrix.kept.empty() else AUGMENTED_SOFTNESS) / unit
        for row in range(self.num_rows):
            matrix.diagonal[row] = softness
        for column in matrix.kept:
            matrix.weight[column] = 0.0
            curvature = self.curvature[column] + caution * KEPT_CURVATURE * unit
            matrix.diagonal[matrix.node_of_column[column]] = -curvature
        return self.factor.factorize(caution * STIFFENING, should_stop)

    def solve(
        self,
        g: cython.p_const_double,
        r: cython.p_const_double,
        dx: cython.p_double,
        dy: cython.p_double,
    ) -> None:
        start, index = self.columns.start.data(), self.columns.index.data()
        value, weight = self.columns.value.data(), self.matrix.weight.data()
        by_node = self.by_node.data()
        for row in range(self.num_rows):
            by_node[row] = r[row]
        for column in range(self.num_columns):
            amount = weight[column] * g[column]
            for entry in range(start[column], start[column + 1]):
                by_node[index[entry]] += amount * value[entry]
        for column in self.matrix.kept:
            by_node[self.matrix.node_of_column[column]] = g[column]
        self._expand(g, dx)
        for row in range(self.num_rows):
            dy[row] = by_node[row]

    def _expand(self, g: cython.p_const_double, dx: cython.p_double) -> None:
        """Solve the reduced system in `by_node`, and recover the eliminated columns."""
        start, index = self.columns.start.data(), self.columns.index.data()
        value, weight = self.columns.value.data(), self.matrix.weight.data()
        by_node = self.by_node.data()
        self.factor.solve_in_place(by_node)
        self.solves += 1
        for column in range(self.num_columns):
            total = -g[column]
            for entry in range(start[column], start[column + 1]):
                total += value[entry] * by_node[index[entry]]
            dx[column] = weight[column] * total
        for column in self.matrix.kept:
            dx[column] = by_node[self.matrix.node_of_column[column]]

    def _multiply(
        self, dx: cython.p_const_double, dy: cython.p_const_double, image: cython.p_double
    ) -> None:
        """The left-hand sides by node. Those of the eliminated columns hold by construction."""
        start, index = self.columns.start.data(), self.columns.index.data()
        value = self.columns.value.data()
        fill(image, image + self.num_rows, 0.0)
        for column in range(self.num_columns):
            amount = dx[column]
            for entry in range(start[column], start[column + 1]):
                image[index[entry]] += amount * value[entry]
        for column in self.matrix.kept:
            total = -self.curvature[column] * dx[column]
            for entry in range(start[column], start[column + 1]):
                total += value[entry] * dy[index[entry]]
            image[self.matrix.node_of_column[column]] = total

    def refine(
        self,
        g: cython.p_const_double,
        r: cython.p_const_double,
        dx: cython.p_double,
        dy: cython.p_double,
        tolerance: cython.double,
    ) -> None:
        size: cython.int = self.matrix.size
        residual, image, correction = self.residual.data(), self.image.data(), self.by_node.data()
        self._multiply(dx, dy, image)
        for node in range(size):
            wanted = r[node] if node < self.num_rows else g[self.matrix.kept[node - self.num_rows]]
            residual[node] = wanted - image[node]
        self.error = _largest(residual, size)
        for _ in range(MAX_REFINEMENTS):
            if not self.error > tolerance:
                return
            for node in range(size):
                correction[node] = residual[node]
            self._expand(self.spare_g.data(), self.spare_x.data())
            self._multiply(self.spare_x.data(), correction, image)
            before, overlap = _dot(residual, residual, size), _dot(residual, image, size)
            if not overlap > 0.0:
                return
            share = overlap / _dot(image, image, size)
            _add(dx, share, self.spare_x.data(), self.num_columns)
            _add(dy, share, correction, self.num_rows)
            _add(residual, -share, image, size)
            self.error = _largest(residual, size)
            if before - share * overlap > STALLED * before:
                return


@cython.cfunc
@cython.exceptval(check=False)
def _dot(a: cython.p_const_double, b: cython.p_const_double, size: cython.int) -> cython.double:
    total = 0.0
    for k in range(size):
        total += a[k] * b[k]
    return total


@cython.cfunc
@cython.exceptval(check=False)
def _largest(values: cython.p_const_double, size: cython.int) -> cython.double:
    largest = 0.0
    for k in range(size):
        largest = max(largest, fabs(values[k]))
    return largest


@cython.cfunc
@cython.exceptval(check=False)
def _add(
    target: cython.p_double, factor: cython.double, source: cython.p_const_double, size: cython.int
) -> cython.void:
    for k in range(size):
        target[k] += factor * source[k]
