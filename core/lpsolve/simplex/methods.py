"""Solves an LP by the method that the options choose."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve import registry
from lpsolve.check.answers import check_lp
from lpsolve.check.discrete import relaxation
from lpsolve.check.verdict import Grade
from lpsolve.interfaces.method import LpMethod, MethodContext
from lpsolve.options import Options
from lpsolve.registry import Kind
from lpsolve.result import Basis, Status
from lpsolve.simplex.crash import crash_basis
from lpsolve.simplex.rivalry import Rivalry
from lpsolve.simplex.solve import solve_lp
from lpsolve.solution import Solution
from lpsolve.validation import validate_basis, validate_model

if TYPE_CHECKING:
    from types import TracebackType

    from lpsolve.model import Floats, Model
    from lpsolve.monitor import Monitor
    from lpsolve.simplex.resident_lp import ResidentLp

CONCLUSIVE = (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)


def solve_by_method(
    model: Model, options: Options, monitor: Monitor, basis: Basis | None = None
) -> Solution:
    """The method's answer to an LP that is a minimisation: well formed, but not checked."""
    context = _Context(model, options, monitor, basis)
    started = time.perf_counter()
    with context.rivalry() as rivalry:
        if rivalry is None:
            answer = context.own_answer()
        else:
            answer = solve_lp(model, options, monitor, basis, rivalry=rivalry)
    seconds = time.perf_counter() - started
    monitor.ledger.record(Kind.METHOD.noun, context.name, seconds, int(answer.status in CONCLUSIVE))
    return answer


def uses_default_method(options: Options) -> bool:
    return isinstance(options.method, str) and options.method == Options.method


@contextlib.contextmanager
def starting(lp: ResidentLp, model: Model, options: Options, monitor: Monitor) -> Iterator[None]:
    """Within this, the first solve of `lp`, the relaxation of `model`, has the method's help."""
    if uses_default_method(options):
        if crashed := crash_basis(model, options):
            lp.set_basis(crashed)
        yield
        return
    relaxed, options = relaxation(model), replace(options, crossover=True)
    context = _Context(relaxed, options, monitor, None, is_relaxation=True)
    with context.rivalry() as rivalry:
        basis = None
        if rivalry is None:
            phase = monitor.phase
            basis = basis_of(relaxed, context.own_answer())
            monitor.phase = phase
        if basis := basis or crash_basis(model, options):
            lp.set_basis(basis)
        if rivalry is not None:
            rivalry.enter(lp, relaxed)
        try:
            yield
        finally:
            lp.rivalry = None


def basis_of(model: Model, answer: Solution) -> Basis | None:
    """Where the simplex method can go on from an answer: its basis, or one near its optimum."""
    if answer.basis is not None or answer.x is None or answer.duals is None:
        return answer.basis
    from lpsolve.simplex.points import Point

    return Point(model, answer.x, answer.duals).nearest_basis()


class _Context(MethodContext):
    _simplex_answer: Solution | None = None  # to the method's own model; it needs no inspection
    _simplex_error: Exception | None = None
    _simplex_trace: TracebackType | None = None

    def __init__(
        self,
        model: Model,
        options: Options,
        monitor: Monitor,
        basis: Basis | None,
        is_relaxation: bool = False,
    ) -> None:
        self.options, self.basis = options, basis
        self._model, self._monitor, self._is_relaxation = model, monitor, is_relaxation
        self._method = registry.create(Kind.METHOD, options.method, LpMethod)
        is_default = uses_default_method(options)
        self.name = "simplex" if is_default else registry.name_of(Kind.METHOD, self._method)

    @contextlib.contextmanager
    def rivalry(self) -> Iterator[Rivalry | None]:
        rival = self._method.rival(self._model, self)
        if rival is None:
            yield None
            return
        rivalry = Rivalry(rival, self._inspected, self.options.crossover, self._is_relaxation)
        with contextlib.closing(rivalry):
            yield rivalry

    def own_answer(self) -> Solution:
        self._monitor.phase = self.name
        try:
            return self._inspected(self._method.solve(self._model, self))
        except Exception as error:
            if error is not self._simplex_error:
                raise
            # Blame goes by the traceback, and this failure is not the method's.
            raise error.with_traceback(self._simplex_trace) from error.__cause__

    def _inspected(self, answer: object) -> Solution:
        if isinstance(answer, Solution) and answer is self._simplex_answer:
            return answer
        from lpsolve.simplex.method_answers import well_formed

        words = registry.describe(Kind.METHOD, self._method)
        return well_formed(answer, self._model, words, self._monitor.stop_status)

    def should_stop(self) -> bool:
        return self._monitor.should_stop() or not self._monitor.may_iterate()

    def count_iteration(self, objective: float = math.nan) -> None:
        self._monitor.iterations += 1
        if not self._is_relaxation:  # whose objective is no solution's
            self._monitor.objective = objective

    def log(self, level: int, message: str) -> None:
        self._monitor.log(level, message)

    def simplex(self, model: Model, basis: Basis | None = None) -> Solution:
        if basis is not None and (basis is not self.basis or model is not self._model):
            validate_basis(basis, model)
        return self._solve(model, basis, None)

    def crossover(self, model: Model, x: Floats, duals: Floats) -> Solution:
        return self._solve(model, None, _point(model, x, duals))

    def basis_near(self, model: Model, x: Floats, duals: Floats) -> Basis:
        from lpsolve.simplex.points import Point

        return Point(model, *_point(model, x, duals)).nearest_basis()

    def holds(self, model: Model, answer: Solution) -> bool:
        return check_lp(model, answer, self.options.accuracy).grade == Grade.CLEAN

    def _solve(
        self, model: Model, basis: Basis | None, point: tuple[Floats, Floats] | None
    ) -> Solution:
        if model is not self._model:
            validate_model(model)
            if model.maximize:
                raise ValueError("the simplex method takes a minimisation")
        phase = self._monitor.phase
        try:
            answer = solve_lp(model, self.options, self._monitor, basis, point=point)
        except Exception as error:
            self._simplex_error, self._simplex_trace = error, error.__traceback__
            raise
        self._monitor.phase = phase
        if model is self._model:
            self._simplex_answer = answer
        return answer


def _point(model: Model, x: Floats, duals: Floats) -> tuple[Floats, Floats]:
    x, duals = np.asarray(x, np.float64), np.asarray(duals, np.float64)
    if (x.shape, duals.shape) != ((model.num_columns,), (model.num_rows,)):
        raise ValueError(f"expected {model.num_columns} values and {model.num_rows} duals")
    if not (np.isfinite(x).all() and np.isfinite(duals).all()):
        raise ValueError("the values and the duals must be finite")
    return x, duals
