"""Follows the central path, and tells when to end."""

from __future__ import annotations

import enum
import math

import numpy as np

from lpsolve.interfaces.method import MethodContext
from lpsolve_plugins.methods.cholesky.factor import Factor
from lpsolve_plugins.methods.interior.form import Form
from lpsolve_plugins.methods.interior.iterate import Iterate, Point, sides_of
from lpsolve_plugins.methods.interior.plan import Plan, StoppedError
from lpsolve_plugins.methods.interior.start import starting_point
from lpsolve_plugins.methods.interior.step import Stepper
from lpsolve_plugins.methods.interior.system import NewtonSystem

MAX_ITERATIONS = 300
# The path has stalled after so many iterations in which no error fell to this share of its least.
PATIENCE, PROGRESS = 12, 0.8
# An error below this share of the largest is no longer what holds the path back.
RELEVANT_SHARE = 1e-3
# Near the end it is rounding that stalls it, and waiting does not help.
SMALL_ERROR, FINAL_PATIENCE = 1e-6, 3
# An objective that has grown to this multiple of the other's, and of its start, is diverging.
DIVERGENCE = 1e6
# Relative errors of the rows below this are not refined away.
FINEST_ERROR = 1e-12
MOST_CORRECTORS = 6
LOG_LEVEL = 5


class End(enum.Enum):
    CONVERGED = "converged"
    STALLED = "stalled"
    DIVERGED = "diverged"


class Path:
    """Each method raises `StoppedError` when the solve is asked to stop."""

    def __init__(self, form: Form, plan: Plan, context: MethodContext) -> None:
        self._form, self._context = form, context
        self.sides = sides_of(form)
        system = NewtonSystem(Factor(plan.matrix, plan.graph, plan.supernodes))
        if not system.prepare(np.ones_like(form.cost), context.should_stop):
            raise StoppedError
        self.best = starting_point(form, self.sides, system)
        self._iterate = Iterate(form, plan.columns, self.sides, self.best)
        self._primal_size = 1.0 + float(np.abs(form.rhs).max(initial=0.0))
        self._dual_size = 1.0 + float(np.abs(form.cost).max(initial=0.0))
        # The dearer a factorization is beside a solve, the more correctors pay.
        correctors = min(1 + math.log2(1 + plan.factor_work / plan.solve_work), MOST_CORRECTORS)
        self._stepper = Stepper(
            self._iterate, system, int(correctors), FINEST_ERROR * self._primal_size
        )
        self._least = [math.inf] * 3
        self._idle = self.iterations = 0
        self.error = math.inf  # that of `best`
        iterate = self._iterate
        self._first_size = 1.0 + iterate.num_sides * iterate.mean_product

    def follow(self, tolerance: float) -> End:
        """Go on until the relative errors are within the tolerance."""
        while self.error > tolerance:
            patience = PATIENCE if self.error > SMALL_ERROR else FINAL_PATIENCE
            if self._idle >= patience or self.iterations >= MAX_ITERATIONS:
                return End.STALLED
            if self._context.should_stop() or not self._stepper.advance(self._context.should_stop):
                raise StoppedError
            self.iterations += 1
            self._context.count_iteration(self._iterate.primal_objective + self._form.constant)
            errors = self._errors()
            self._log(errors)
            if not math.isfinite(sum(errors)):
                return End.STALLED
            self._note_progress(errors)
            if self._is_diverging():
                return End.DIVERGED
        return End.CONVERGED

    def latest(self) -> Point:
        return self._iterate.snapshot()

    def _errors(self) -> tuple[float, float, float]:
        iterate = self._iterate
        size = 1.0 + min(
            abs(iterate.primal_objective), abs(iterate.primal_objective + self._form.constant)
        )
        return (
            iterate.primal_error / self._primal_size,
            iterate.dual_error / self._dual_size,
            iterate.num_sides * iterate.mean_product / size,
        )

    def _note_progress(self, errors: tuple[float, float, float]) -> None:
        self._idle += 1
        # The relative gap can stay near one for long, while the objective falls with it.
        for place, error in enumerate((*errors[:2], self._iterate.mean_product)):
            if error < PROGRESS * self._least[place] and errors[place] >= RELEVANT_SHARE * max(
                errors
            ):
                self._least[place], self._idle = error, 0
        if max(errors) < self.error:
            self.error, self.best = max(errors), self._iterate.snapshot()

    def _is_diverging(self) -> bool:
        iterate = self._iterate
        excess = iterate.dual_objective - iterate.primal_objective
        smaller = min(abs(iterate.dual_objective), abs(iterate.primal_objective))
        return excess > DIVERGENCE * max(smaller, self._first_size)

    def _log(self, errors: tuple[float, float, float]) -> None:
        iterate, stepper, constant = self._iterate, self._stepper, self._form.constant
        self._context.log(
            LOG_LEVEL,
            f"Interior {self.iterations:3}: objectives {iterate.primal_objective + constant:.8e} "
            f"{iterate.dual_objective + constant:.8e}, errors {errors[0]:.0e} {errors[1]:.0e} "
            f"{errors[2]:.0e}, steps {stepper.primal_step:.2f} {stepper.dual_step:.2f}",
        )
