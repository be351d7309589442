"""What the adapters for scipy, CVXPY and linopy do alike: bounds, starts, the log and the gap."""

from __future__ import annotations

import functools
import math
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpsolve.adapters.record import Record
from lpsolve.engine import pipeline
from lpsolve.model import Floats, Model
from lpsolve.options import Options
from lpsolve.result import Basis, Result
from lpsolve.validation import as_solved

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
        options = replace(options, verbosity=QUIET_VERBOSITY)
    if as_solved(model, options).is_lp:
        run = functools.partial(pipeline.solve, model, options, basis=start.basis)
    else:
        run = functools.partial(pipeline.solve, model, options, start=start.values)
    return Record([sys.stdout] if settings.to_console else [], settings.log_file).solve(model, run)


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
