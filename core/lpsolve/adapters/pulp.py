"""A solver for PuLP: `problem.solve(LpSolve())`."""

from __future__ import annotations

import copy
import math
import shlex
from collections.abc import Sequence
from typing import Any

import pulp  # type: ignore[import-untyped]

from lpsolve.adapters.settings import options_for
from lpsolve.display import result_summary
from lpsolve.engine import pipeline
from lpsolve.errors import LpSolveError
from lpsolve.model import Model
from lpsolve.modeling.builder import ModelBuilder
from lpsolve.modeling.expression import Variable
from lpsolve.result import Result, Status

# PuLP's own solvers call any solution "optimal", and leave the truth to the second status.
STATUSES = {
    Status.OPTIMAL: (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    Status.SUBOPTIMAL: (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    Status.INFEASIBLE: (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    Status.UNBOUNDED: (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}
NOT_SOLVED = (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)


class LpSolve(pulp.LpSolver):  # type: ignore[misc]
    """Solves in this process. `options` are lp_solve's flags, such as ["-piv1", "-s4"].

    After a solve, the problem's `solverModel` is the `lpsolve.Result`.
    """

    name = "LPSOLVE"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        options: Sequence[str] | str | None = None,
        timeLimit: float | None = None,  # noqa: N803
        gapRel: float | None = None,  # noqa: N803
        gapAbs: float | None = None,  # noqa: N803
        warmStart: bool = False,  # noqa: N803
        threads: int | None = None,
    ) -> None:
        flags = shlex.split(options) if isinstance(options, str) else list(options or ())
        settings = {"gapRel": gapRel, "gapAbs": gapAbs, "warmStart": warmStart, "threads": threads}
        super().__init__(mip, msg, flags, timeLimit, **settings)

    def available(self) -> bool:
        return True

    def copy(self) -> LpSolve:
        return copy.deepcopy(self)

    def actualSolve(self, lp: Any) -> int:  # noqa: N802
        variables, constraints = lp.variables(), _constraints(lp)
        start = None
        if self.optionsDict["warmStart"]:
            start = [math.nan if v.varValue is None else v.varValue for v in variables]
        try:
            options = options_for(
                shlex.join(_words(self.options)),
                timeout=self.timeLimit,
                relative_gap=self.optionsDict.get("gapRel"),
                absolute_gap=self.optionsDict.get("gapAbs"),
                workers=self.optionsDict.get("threads"),
                ignore_integers=None if self.mip else True,
            )
            result = pipeline.solve(_to_model(lp, variables, constraints), options, start=start)
        except LpSolveError as error:
            raise pulp.PulpSolverError(str(error)) from error
        if self.msg:
            print(result_summary(result))
        _store(result, variables, constraints)
        lp.solverModel = result
        lp.assignStatus(*STATUSES.get(result.status, NOT_SOLVED))
        return int(lp.status)


def _words(options: Sequence[str]) -> list[str]:
    """PuLP's habit is one string for a flag and its value. A value alone may hold a blank."""
    groups = (shlex.split(each) if each.startswith("-") else [each] for each in options)
    return [word for group in groups for word in group]


def _constraints(lp: Any) -> list[Any]:
    """PuLP 3.3 made a method of what was a dict."""
    return list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())


def _to_model(lp: Any, variables: list[Any], constraints: list[Any]) -> Model:
    builder = ModelBuilder(lp.name)
    columns: dict[Any, Variable] = {
        variable: builder.variable(
            variable.name,
            -math.inf if variable.lowBound is None else variable.lowBound,
            math.inf if variable.upBound is None else variable.upBound,
            integer=variable.cat == pulp.LpInteger,
        )
        for variable in variables
    }

    def translated(expression: Any) -> Any:
        terms = (weight * columns[variable] for variable, weight in expression.items())
        return sum(terms, builder.constant(expression.constant))

    for constraint in constraints:
        lower = -math.inf if constraint.sense == pulp.LpConstraintLE else 0.0
        upper = math.inf if constraint.sense == pulp.LpConstraintGE else 0.0
        builder.add(translated(constraint).between(lower, upper), constraint.name or "")
    for order, sets in ((1, lp.sos1), (2, lp.sos2)):
        for weights in sets.values():
            builder.add_sos([columns[member] for member in sorted(weights, key=weights.get)], order)
    if lp.objective is not None:
        optimize = builder.maximize if lp.sense == pulp.LpMaximize else builder.minimize
        optimize(translated(lp.objective))
    return builder.build()


def _store(result: Result, variables: list[Any], constraints: list[Any]) -> None:
    """Values of an earlier solve must not pass for this one's."""
    solved, has_duals = result.has_solution, len(result.reduced_costs) > 0
    for j, variable in enumerate(variables):
        variable.varValue = float(result.x[j]) if solved else None
        variable.dj = float(result.reduced_costs[j]) if has_duals else None
    for i, constraint in enumerate(constraints):
        constraint.slack = -constraint.constant - float(result.row_values[i]) if solved else None
        constraint.pi = float(result.duals[i]) if has_duals else None
