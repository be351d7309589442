"""Solves an LP by the method that the options choose."""

from __future__ import annotations

import math
import time
from typing import TYPE_CHECKING

import numpy as np

from lpsolve import registry
from lpsolve.check.discrete import relaxation
from lpsolve.interfaces.method import LpMethod, MethodContext
from lpsolve.options import Options
from lpsolve.registry import Kind
from lpsolve.result import Basis, Status
from lpsolve.simplex.crash import crash_basis
from lpsolve.simplex.solve import solve_lp
from lpsolve.validation import validate_basis, validate_model

if TYPE_CHECKING:
    from types import TracebackType

    from lpsolve.model import Floats, Model
    from lpsolve.monitor import Monitor
    from lpsolve.solution import Solution

CONCLUSIVE = (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)


def solve_by_method(
    model: Model, options: Options, monitor: Monitor, basis: Basis | None = None
) -> Solution:
    """The method's answer to an LP that is a minimisation: well formed, but not checked."""
    method = registry.create(Kind.METHOD, options.method, LpMethod)
    is_default = uses_default_method(options)
    name = monitor.phase = "simplex" if is_default else registry.name_of(Kind.METHOD, method)
    context = _Context(model, options, monitor, basis)
    started = time.perf_counter()
    try:
        answer = method.solve(model, context)
    except Exception as error:
        if error is not context.simplex_error:
            raise
        # Blame goes by the traceback, and this failure is not the method's.
        raise error.with_traceback(context.simplex_trace) from error.__cause__
    if answer is None or answer is not context.simplex_answer:
        from lpsolve.simplex.method_answers import well_formed

        words = registry.describe(Kind.METHOD, method)
        answer = well_formed(answer, model, words, monitor.stop_status)
    seconds = time.perf_counter() - started
    monitor.ledger.record(Kind.METHOD.noun, name, seconds, int(answer.status in CONCLUSIVE))
    return answer


def uses_default_method(options: Options) -> bool:
    return isinstance(options.method, str) and options.method == Options.method


def starting_basis(model: Model, options: Options, monitor: Monitor) -> Basis | None:
    """A basis for the LP relaxation of a minimisation, or None for the basis of all rows.

    It is the crash's if the method is the default, and else from that method's answer.
    """
    if uses_default_method(options):
        return crash_basis(model, options)
    relaxed = relaxation(model)
    phase, objective = monitor.phase, monitor.objective
    answer = solve_by_method(relaxed, options, monitor)
    monitor.phase, monitor.objective = phase, objective  # the relaxation's is no solution's
    return basis_of(relaxed, answer) or crash_basis(model, options)


def basis_of(model: Model, answer: Solution) -> Basis | None:
    """Where the simplex method can go on from an answer: its basis, or one near its optimum."""
    if answer.basis is not None or answer.x is None or answer.duals is None:
        return answer.basis
    from lpsolve.simplex.points import Point

    return Point(model, answer.x, answer.duals).nearest_basis()


class _Context(MethodContext):
    simplex_answer: Solution | None = None  # to the method's own model; it needs no inspection
    simplex_error: Exception | None = None
    simplex_trace: TracebackType | None = None

    def __init__(self, model: Model, options: Options, monitor: Monitor, basis: Basis | None):
        self.options, self.basis = options, basis
        self._model, self._monitor = model, monitor

    def should_stop(self) -> bool:
        return self._monitor.should_stop() or not self._monitor.may_iterate()

    def count_iteration(self, objective: float = math.nan) -> None:
        self._monitor.iterations += 1
        self._monitor.objective = objective

    def log(self, level: int, message: str) -> None:
        self._monitor.log(level, message)

    def simplex(self, model: Model, basis: Basis | None = None) -> Solution:
        if model is not self._model:
            validate_model(model)
            if model.maximize:
                raise ValueError("the simplex method takes a minimisation")
        if basis is not None and (basis is not self.basis or model is not self._model):
            validate_basis(basis, model)
        try:
            answer = solve_lp(model, self.options, self._monitor, basis)
        except Exception as error:
            self.simplex_error, self.simplex_trace = error, error.__traceback__
            raise
        if model is self._model:
            self.simplex_answer = answer
        return answer

    def basis_near(self, model: Model, x: Floats, duals: Floats) -> Basis:
        from lpsolve.simplex.points import Point

        x, duals = np.asarray(x, np.float64), np.asarray(duals, np.float64)
        if (x.shape, duals.shape) != ((model.num_columns,), (model.num_rows,)):
            raise ValueError(f"expected {model.num_columns} values and {model.num_rows} duals")
        return Point(model, x, duals).nearest_basis()
