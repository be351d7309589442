"""What the check says of an answer, and the `Result` that the user gets of it."""

from __future__ import annotations

import enum
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.files.messages import quoted
from lpsolve.model import Floats, Model
from lpsolve.native.decimals import tidy, tidy_all
from lpsolve.result import Residuals, Result, Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.monitor import Monitor

NOT_MEASURED = Residuals()


class Grade(enum.IntEnum):
    """Lower is better."""

    CLEAN = 0
    PASSED = 1  # within the accuracy, but worth an attempt to do better
    FAILED = 2


@dataclass(eq=False, slots=True)
class Verdict:
    """The answer as it was checked, with noise removed. `fault` words its worst error."""

    solution: Solution
    grade: Grade
    error: float = 0.0
    fault: str = ""
    residuals: Residuals = NOT_MEASURED
    objective: float = math.nan
    objective_size: float = math.nan
    row_values: Floats | None = None
    reduced_costs: Floats | None = None
    note: str = ""  # for the user, about an answer that passed

    def beats(self, other: Verdict) -> bool:
        return self._rank() < other._rank()

    def _rank(self) -> tuple[bool, bool, Grade, float]:
        """A finished search beats one that gave up, and of those the better solution wins."""
        gave_up = bool(self.solution.doubt) and self.grade != Grade.FAILED
        last = self.objective if gave_up else self.error
        return self.grade == Grade.FAILED, gave_up, self.grade, last


def failure(solution: Solution, fault: str) -> Verdict:
    return Verdict(solution, Grade.FAILED, math.inf, fault)


def make_result(model: Model, verdict: Verdict, monitor: Monitor) -> Result:
    """State a verdict on the minimisation in the terms of `model`. A failed answer is withheld."""
    message = verdict.note or verdict.solution.doubt
    if verdict.grade == Grade.FAILED:
        message = verdict.fault
        withheld = Solution(monitor.stop_status or Status.ACCURACY)
        verdict = Verdict(withheld, verdict.grade, residuals=verdict.residuals)
    solution = verdict.solution
    sign = -1.0 if model.maximize else 1.0
    bound = solution.best_bound
    if solution.status == Status.OPTIMAL and bound == -math.inf:
        bound = verdict.objective  # an LP's duals prove it
    return Result(
        model=model,
        status=solution.status,
        objective=sign * tidy(verdict.objective) + 0.0,
        x=_point(model, solution.x),
        row_values=_values(verdict.row_values),
        duals=_values(solution.duals, model.maximize),
        reduced_costs=_values(verdict.reduced_costs, model.maximize),
        basis=solution.basis,
        best_bound=sign * tidy(min(bound, verdict.objective)) + 0.0,
        iterations=monitor.iterations,
        nodes=monitor.nodes,
        farkas=solution.farkas,
        ray=solution.ray,
        residuals=verdict.residuals,
        message=message or _open_integer_note(model, solution),
        factorizations=monitor.factorizations,
        fill=monitor.fill,
        seconds=monitor.seconds(),
        work=monitor.ledger.table(),
        limit=monitor.limit_behind(solution.status),
    )


def _open_integer_note(model: Model, solution: Solution) -> str:
    """Warns where the answer rests on a bound that its file left to the solver."""
    if not model.open_integers or solution.x is None:
        return ""
    is_above = model.integer & (model.column_upper == math.inf) & (solution.x > 1)
    above = set(map(model.column_name, np.flatnonzero(is_above).tolist()))
    names = [name for name in model.open_integers if name in above]
    if not names:
        return ""
    others = f" (and {len(names) - 1} more)" * (len(names) > 1)
    return (
        f"warning: the integer column {quoted(names[0])}{others} has no bounds in its file, and "
        "ends above 1; other solvers take such a column to be binary, as -mps_ibm does"
    )


def _values(values: Floats | None, negate: bool = False) -> Floats:
    if values is None:
        return np.empty(0)
    return tidy_all(0.0 - values if negate else values)


def _point(model: Model, x: Floats | None) -> Floats:
    """A value that is on a bound stays exactly there, and none moves past one."""
    if x is None:
        return np.empty(0)
    tidied = tidy_all(x)
    lower, upper = model.column_lower, model.column_upper
    return np.where((x != lower) & (x != upper) & (lower <= tidied) & (tidied <= upper), tidied, x)
