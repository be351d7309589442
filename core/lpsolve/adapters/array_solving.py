"""What the adapters for scipy, CVXPY and linopy do alike: bounds, starts, the log and the gap."""

from __future__ import annotations

import contextlib
import logging
import math
import sys
import threading
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpsolve.engine import pipeline
from lpsolve.errors import FileError
from lpsolve.model import Floats, Model
from lpsolve.monitor import logger
from lpsolve.options import Options
from lpsolve.result import Basis, Result

if TYPE_CHECKING:
    from lpsolve.adapters.highs_settings import Settings

INFINITE_BOUND = 1e20  # from here on, these tools' usual solvers take a bound for none
# Below the level of warnings: a start that no longer fits is routine here.
QUIET_VERBOSITY = 2


class WarmStart(NamedTuple):
    """An LP takes the basis, and a MIP the values, where NaN leaves one open."""

    basis: Basis | None = None
    values: Floats | None = None

    @classmethod
    def left_by(cls, result: Result) -> WarmStart:
        return cls(result.basis, result.x if result.has_solution else None)


COLD = WarmStart()


def solve_with(model: Model, settings: Settings, start: WarmStart = COLD) -> Result:
    options = settings.options
    if options.verbosity == Options.verbosity:
        is_heard = settings.to_console or settings.log_file is not None
        verbosity = pipeline.STEPS_VERBOSITY if is_heard else QUIET_VERBOSITY
        options = replace(options, verbosity=verbosity)
    with _logging(settings):
        if pipeline.as_minimisation(model, options)[0].is_lp:
            return pipeline.solve(model, options, basis=start.basis)
        return pipeline.solve(model, options, start=start.values)


def representable(lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """These tools call a lower bound of plus infinity infeasible, where a Model refuses it."""
    empty = (lower >= INFINITE_BOUND) | (upper <= -INFINITE_BOUND)
    lower = np.where(lower <= -INFINITE_BOUND, -np.inf, lower)
    upper = np.where(upper >= INFINITE_BOUND, np.inf, upper)
    return np.where(empty, 1.0, lower), np.where(empty, -1.0, upper)


def relative_gap(result: Result) -> float:
    """As HiGHS has it. Unlike `Result.gap`, it stays relative for an objective below one."""
    gap = abs(result.objective - result.best_bound)
    if not result.objective:
        return math.inf if gap else 0.0
    return gap / abs(result.objective)


@contextlib.contextmanager
def _logging(settings: Settings) -> Iterator[None]:
    handlers: list[logging.Handler] = []
    if settings.to_console:
        handlers.append(logging.StreamHandler(sys.stdout))
    if settings.log_file is not None:
        try:
            handlers.append(logging.FileHandler(settings.log_file, "w", "utf-8"))
        except OSError as error:
            raise FileError(f"cannot write {settings.log_file}: {error.strerror}") from None
    thread = threading.get_ident()
    with contextlib.ExitStack() as undo:
        if handlers:
            undo.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.DEBUG)
            # Else an application's own handlers would show each line again.
            undo.callback(setattr, logger, "propagate", logger.propagate)
            logger.propagate = False
        for handler in handlers:
            handler.addFilter(lambda record: record.thread == thread)
            logger.addHandler(handler)
            undo.callback(handler.close)
            undo.callback(logger.removeHandler, handler)
        yield
