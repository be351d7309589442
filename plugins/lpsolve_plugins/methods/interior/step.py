"""One iteration: Newton steps toward a point at which every product gap * z has the same value.

All of them share one factorization. The predictor aims at products of zero; how far it gets sets
the target, and its second-order error is corrected (Mehrotra, 1992). Further correctors then push
only the outlying products back, so that the step can be longer (Gondzio, "Multiple centrality
corrections in a primal-dual method for linear programming", 1996).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve_plugins.methods.interior.iterate import Iterate, Variables
    from lpsolve_plugins.methods.interior.system import NewtonSystem
else:
    from cython.cimports.lpsolve_plugins.methods.interior.iterate import Iterate, Variables
    from cython.cimports.lpsolve_plugins.methods.interior.system import NewtonSystem

# Every column has at least this D, over a typical multiplier per value.
LEAST_CURVATURE = cython.declare(cython.double, 1e-13)
# Factors that break down are made again, with the regularisation this much larger, up to a limit.
CAUTION_STEP = cython.declare(cython.double, 30)
MOST_CAUTION = cython.declare(cython.double, 1e5)
# They have if they dropped a pivot, and their error is this many tolerances or more.
BROKEN_TOLERANCES = cython.declare(cython.double, 1e3)
# A free column is damped as if a bound were this many times its value away.
FREE_DISTANCE = cython.declare(cython.double, 30.0)
# Aiming at more than this share of the mean product centres well, but gains too little.
HIGHEST_TARGET = cython.declare(cython.double, 0.2)
# A corrector aims at steps that are longer by this, and stays if it gains this share of that.
HOPED_GAIN = cython.declare(cython.double, 0.25)
NEEDED_SHARE = cython.declare(cython.double, 0.1)
# Products between the target over this and the target times this need no correction.
NEIGHBOURHOOD = cython.declare(cython.double, 10.0)
# A step goes at least this share of the way to the nearest bound, and at most the second.
LEAST_SHARE = cython.declare(cython.double, 0.9)
MOST_SHARE = cython.declare(cython.double, 0.99999)
# It goes on until the side that blocks it has this share of the mean product.
BLOCKING_SHARE = cython.declare(cython.double, 0.05)
# A direction may leave this share of the error that it is to remove.
INEXACTNESS = cython.declare(cython.double, 1e-2)


@cython.final
@cython.cclass
class _Direction:
    change: Variables
    wanted: vector[cython.double]  # by side: the change of its product, to first order
    g: vector[cython.double]
    # The longest steps up to one that stay within the bounds, and the sides that block, or -1.
    primal_step: cython.double
    dual_step: cython.double
    primal_block: cython.int
    dual_block: cython.int

    def __init__(self, iterate: Iterate) -> None:
        self.change = Variables(iterate)
        self.wanted.resize(iterate.num_sides)
        self.g.resize(iterate.num_columns)


@cython.final
@cython.cclass
class Stepper:
    iterate: Iterate
    system: NewtonSystem
    best: _Direction
    trial: _Direction
    inverse_gap: vector[cython.double]
    max_correctors: cython.int
    typical_gap: cython.double
    unit: cython.double
    tolerance: cython.double
    caution: cython.double
    primal_step = cython.declare(cython.double, visibility="readonly")
    dual_step = cython.declare(cython.double, visibility="readonly")

    def __init__(
        self, iterate: Iterate, system: NewtonSystem, max_correctors: int, tolerance: float
    ) -> None:
        """Errors of the rows below `tolerance` are not worth refining away."""
        self.iterate, self.system = iterate, system
        self.max_correctors, self.tolerance = max_correctors, tolerance
        self.best, self.trial = _Direction(iterate), _Direction(iterate)
        self.caution = 1.0
        self.inverse_gap.resize(iterate.num_sides)

    def advance(self, should_stop: Callable[[], bool]) -> bool:
        """Move the iterate. False if it was stopped first."""
        while True:
            if not self._factorize(should_stop):
                return False
            self._predict()
            target = self._choose_target()
            self._correct_second_order(target)
            for _ in range(self.max_correctors):
                if not self._correct_centrality(target):
                    break
            self._refine()
            if not self._has_broken_down() or self.caution >= MOST_CAUTION:
                break
            self.caution *= CAUTION_STEP
        self._choose_steps()
        self.iterate.move(self.best.change, self.primal_step, self.dual_step)
        return True

    @cython.cfunc
    def _has_broken_down(self) -> cython.bint:
        iterate = self.iterate
        allowed = max(iterate.primal_error, iterate.dual_error, BROKEN_TOLERANCES * self.tolerance)
        return not self.system.error <= allowed and self.system.factor.dropped > 0

    @cython.cfunc
    def _factorize(self, should_stop: Callable[[], bool]) -> cython.bint:
        iterate, point = self.iterate, self.iterate.point
        curvature, column_of = self.system.curvature.data(), iterate.column_of.data()
        self._measure_units()
        for column in range(iterate.num_columns):
            curvature[column] = LEAST_CURVATURE * self.unit
        for side in range(iterate.num_sides):
            self.inverse_gap[side] = 1.0 / point.gap[side]
            curvature[column_of[side]] += point.z[side] * self.inverse_gap[side]
        for column in iterate.free:
            distance = FREE_DISTANCE * (fabs(point.x[column]) + self.typical_gap)
            curvature[column] += iterate.mean_product / (distance * distance)
        return self.system.factorize(self.unit, self.caution, should_stop)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _measure_units(self) -> cython.void:
        iterate, point = self.iterate, self.iterate.point
        values = multipliers = 1.0
        for column in range(iterate.num_columns):
            values += fabs(point.x[column])
        for side in range(iterate.num_sides):
            multipliers += point.z[side]
        self.typical_gap = values / iterate.num_columns
        self.unit = multipliers / values

    @cython.cfunc
    @cython.exceptval(check=False)
    def _predict(self) -> cython.void:
        point, wanted = self.iterate.point, self.best.wanted.data()
        for side in range(self.iterate.num_sides):
            wanted[side] = -point.gap[side] * point.z[side]
        self._solve(self.best)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _choose_target(self) -> cython.double:
        now = self.iterate.mean_product
        share = min(self._mean_product_after(self.best) / now, 1.0) if now > 0.0 else 0.0
        return min(share * share * share, HIGHEST_TARGET) * now

    @cython.cfunc
    @cython.exceptval(check=False)
    def _correct_second_order(self, target: cython.double) -> cython.void:
        change, wanted = self.best.change, self.best.wanted.data()
        for side in range(self.iterate.num_sides):
            wanted[side] += target - change.gap[side] * change.z[side]
        self._solve(self.best)

    @cython.cfunc
    def _correct_centrality(self, target: cython.double) -> cython.bint:
        """Whether another corrector may gain more."""
        best, trial, point = self.best, self.trial, self.iterate.point
        primal_step = min(best.primal_step + HOPED_GAIN, 1.0)
        dual_step = min(best.dual_step + HOPED_GAIN, 1.0)
        before = best.primal_step + best.dual_step
        if primal_step + dual_step - before < HOPED_GAIN:
            return False
        lowest, highest = target / NEIGHBOURHOOD, target * NEIGHBOURHOOD
        for side in range(self.iterate.num_sides):
            gap = point.gap[side] + primal_step * best.change.gap[side]
            product = gap * (point.z[side] + dual_step * best.change.z[side])
            correction = max(min(max(product, lowest), highest) - product, -highest)
            trial.wanted[side] = best.wanted[side] + correction
        self._solve(trial)
        gain = trial.primal_step + trial.dual_step - before
        if gain > 0.0:
            self.best, self.trial = trial, best
        return gain >= 2 * NEEDED_SHARE * HOPED_GAIN

    @cython.cfunc
    @cython.exceptval(check=False)
    def _solve(self, direction: _Direction) -> cython.void:
        iterate, change, g = self.iterate, direction.change, direction.g.data()
        z, lack = iterate.point.z.data(), iterate.side_residual.data()
        column_of, sign = iterate.column_of.data(), iterate.sign.data()
        wanted, inverse_gap = direction.wanted.data(), self.inverse_gap.data()
        for column in range(iterate.num_columns):
            g[column] = iterate.cost_residual[column]
        for side in range(iterate.num_sides):
            pull = (wanted[side] - z[side] * lack[side]) * inverse_gap[side]
            g[column_of[side]] -= sign[side] * pull
        self.system.solve(g, iterate.row_residual.data(), change.x.data(), change.y.data())
        self._complete(direction)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _refine(self) -> cython.void:
        iterate, system, change = self.iterate, self.system, self.best.change
        tolerance = max(INEXACTNESS * iterate.primal_error, self.tolerance)
        solves = system.solves
        g, r = self.best.g.data(), iterate.row_residual.data()
        system.refine(g, r, change.x.data(), change.y.data(), tolerance)
        if system.solves > solves:
            self._complete(self.best)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _complete(self, direction: _Direction) -> cython.void:
        """From the change of x, those of the sides, and how far they can go."""
        iterate, dx = self.iterate, direction.change.x.data()
        gap, z = iterate.point.gap.data(), iterate.point.z.data()
        gap_change, z_change = direction.change.gap.data(), direction.change.z.data()
        column_of, sign = iterate.column_of.data(), iterate.sign.data()
        wanted, lack = direction.wanted.data(), iterate.side_residual.data()
        inverse_gap = self.inverse_gap.data()
        primal_step = dual_step = 1.0
        direction.primal_block = direction.dual_block = -1
        for side in range(iterate.num_sides):
            widening = sign[side] * dx[column_of[side]] + lack[side]
            rise = (wanted[side] - z[side] * widening) * inverse_gap[side]
            gap_change[side], z_change[side] = widening, rise
            if gap[side] + primal_step * widening < 0.0:
                primal_step, direction.primal_block = -gap[side] / widening, side
            if z[side] + dual_step * rise < 0.0:
                dual_step, direction.dual_block = -z[side] / rise, side
        direction.primal_step, direction.dual_step = primal_step, dual_step

    @cython.cfunc
    @cython.exceptval(check=False)
    def _mean_product_after(self, direction: _Direction) -> cython.double:
        point, change = self.iterate.point, direction.change
        total = 0.0
        for side in range(self.iterate.num_sides):
            gap = point.gap[side] + direction.primal_step * change.gap[side]
            total += gap * (point.z[side] + direction.dual_step * change.z[side])
        return total / max(self.iterate.num_sides, 1)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _choose_steps(self) -> cython.void:
        best, point, change = self.best, self.iterate.point, self.best.change
        wanted = BLOCKING_SHARE * self._mean_product_after(best)
        self.primal_step = self.dual_step = MOST_SHARE
        side = best.primal_block
        if side >= 0:
            partner = point.z[side] + best.dual_step * change.z[side]
            self.primal_step = best.primal_step * _share(wanted, point.gap[side] * partner)
        side = best.dual_block
        if side >= 0:
            partner = point.gap[side] + best.primal_step * change.gap[side]
            self.dual_step = best.dual_step * _share(wanted, point.z[side] * partner)


@cython.cfunc
@cython.exceptval(check=False)
def _share(wanted: cython.double, product: cython.double) -> cython.double:
    """Of the way to its bound, at which a side's product has fallen to the wanted one."""
    return min(max(1.0 - wanted / product, LEAST_SHARE), MOST_SHARE) if product > 0 else LEAST_SHARE
