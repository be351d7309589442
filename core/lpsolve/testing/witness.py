"""Finds the step of a search that loses a known optimum."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve import registry
from lpsolve.check.answers import check_mip
from lpsolve.check.verdict import Grade, make_result
from lpsolve.engine.handled import make_enforcer
from lpsolve.engine.pipeline import as_minimisation
from lpsolve.engine.settings import settled_options
from lpsolve.errors import ModelError, PluginError
from lpsolve.mip.solutions.witness import TOLERANCE, OptimumExcludedError
from lpsolve.mip.solve import solve_mip
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.result import Result, Status
from lpsolve.solution import Solution
from lpsolve.validation import as_start, validate_model

if TYPE_CHECKING:
    from lpsolve.engine.pipeline import Start

__all__ = ["OptimumExcludedError", "search_with_witness"]


def search_with_witness(model: Model, optimum: Start, options: Options | None = None) -> Result:
    """Search `model`, and raise `OptimumExcludedError` at the first step that excludes `optimum`.

    That is an array, or a mapping of all columns to their values. The search runs without presolve,
    workers or a gap, each of which may rightly lose it. The result has no duals or basis.
    """
    validate_model(model)
    problem, options = as_minimisation(model, settled_options(options))
    options = replace(options, absolute_gap=Options.absolute_gap, relative_gap=Options.relative_gap)
    x, monitor = _as_solution(optimum, problem), Monitor(options, model.maximize)
    try:
        with registry.naming_failures(options):
            handlers = registry.switched(registry.Kind.HANDLER, (), options)
            enforcer = make_enforcer(handlers, model, monitor) if handlers else None
            found = solve_mip(problem, options, monitor, known_optimum=x, enforcer=enforcer)
    except PluginError as error:
        # It was raised below some plugin's call, but that plugin need not be the culprit.
        if isinstance(error.__cause__, OptimumExcludedError):
            raise error.__cause__ from None
        raise
    verdict = check_mip(problem, replace(found, duals=None, basis=None), options.accuracy)
    return make_result(model, verdict, monitor)


def _as_solution(optimum: Start, model: Model) -> Floats:
    x = as_start(optimum, model)
    if np.isnan(x).any():
        raise ModelError(f"the optimum has no value for {model.column_name(int(x.argmax()))}")
    whole = np.rint(x) + 0.0
    x = np.where(model.integer & (np.abs(x - whole) <= TOLERANCE), whole, x)
    verdict = check_mip(model, Solution(Status.SUBOPTIMAL, x), TOLERANCE)
    if verdict.grade == Grade.FAILED:
        raise ModelError(f"the known optimum is no solution of the model: {verdict.fault}")
    return x
