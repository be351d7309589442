"""How a solve ended, as PuLP's `solve` returns it: a code before PuLP 4, and statistics since."""

from __future__ import annotations

import math
from typing import Any

import pulp  # type: ignore[import-untyped]

from lpsolve.result import Result, Status

IS_PULP_4 = hasattr(pulp, "LpSolveStats")

# The tables hold names, since each version lacks the other's constants.
# Before PuLP 4, its own solvers call any solution "optimal", and leave the truth to a second code.
CODES = {
    Status.OPTIMAL: ("LpStatusOptimal", "LpSolutionOptimal"),
    Status.SUBOPTIMAL: ("LpStatusOptimal", "LpSolutionIntegerFeasible"),
    Status.INFEASIBLE: ("LpStatusInfeasible", "LpSolutionInfeasible"),
    Status.UNBOUNDED: ("LpStatusUnbounded", "LpSolutionUnbounded"),
}
NOT_SOLVED = ("LpStatusNotSolved", "LpSolutionNoSolutionFound")

# PuLP 4 asks why the solver stopped, whether or not it has a solution.
LIMITS = {"timeout": "TimeLimit", "node_limit": "NodeLimit", "iteration_limit": "IterationLimit"}
REASONS = {
    Status.OPTIMAL: "Optimal",
    Status.INFEASIBLE: "Infeasible",
    Status.UNBOUNDED: "Unbounded",
    Status.INTERRUPTED: "Interrupted",
    Status.TIMEOUT: "TimeLimit",
    Status.ACCURACY: "NumericalError",
}


class Outcome:
    """Make it when the solve begins, since PuLP 4 reports the time from then on."""

    def __init__(self, solver: Any, lp: Any) -> None:
        self._solver, self._lp = solver, lp
        self._start = pulp.apis.core.clocks() if IS_PULP_4 else None

    def of(self, result: Result, *, is_search: bool) -> Any:
        """The variables must have their values by now. Only a tree search reports a bound."""
        if not IS_PULP_4:
            names = CODES.get(result.status, NOT_SOLVED)
            self._lp.assignStatus(*(getattr(pulp, name) for name in names))
            return int(self._lp.status)
        reason = LIMITS[result.limit] if result.limit else REASONS.get(result.status, "Stopped")
        has_bound = is_search and math.isfinite(result.best_bound)
        return self._solver.buildStats(
            self._lp,
            pulp.LpSolveStatus[reason],
            result.has_solution,
            start=self._start,
            best_bound=result.best_bound if has_bound else None,
        )
