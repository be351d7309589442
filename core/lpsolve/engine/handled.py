"""Solves a model whose constraint handlers have a say in each solution.

Only the search can ask them. So the answer is exactly the point that they accepted: no last LP
may move it, and it comes without duals or a basis.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lpsolve import registry
from lpsolve.check.answers import check_mip, check_search_bound
from lpsolve.check.verdict import Grade, Verdict
from lpsolve.interfaces.constraint_handler import ConstraintHandler
from lpsolve.mip.solutions.enforcer import Enforcer
from lpsolve.mip.solve import solve_mip
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.presolve.run import presolve
from lpsolve.result import Basis, Status
from lpsolve.solution import Solution


def make_enforcer(choices: Sequence[object], model: Model, monitor: Monitor) -> Enforcer:
    """`model` is the user's own."""
    handlers = [registry.create(registry.Kind.HANDLER, each, ConstraintHandler) for each in choices]
    return Enforcer(handlers, model, monitor)


def solve_handled(
    model: Model,
    options: Options,
    monitor: Monitor,
    enforcer: Enforcer,
    basis: Basis | None,
    start: Floats | None,
) -> tuple[Verdict, Model]:
    """The verdict on a valid minimisation, and the model that presolve left of it."""
    forbidding = replace(options, enable=(), disable=enforcer.forbidden)
    registry.check_switches(forbidding)
    passes = registry.switched(registry.Kind.PRESOLVE, options.presolve, forbidding)
    options = replace(options, presolve=passes)
    if options.presolve and basis is None and start is None and options.solution_number <= 1:
        presolved = presolve(model, options, monitor, protected=enforcer.protected)
        if presolved.status is None:
            enforcer.follow(presolved.kept_columns, lambda x: presolved.restore(x.copy()))
            monitor.restore = presolved.restore
            solution = solve_mip(presolved.model, options, monitor, enforcer=enforcer)
            monitor.restore = None
            verdict = _checked(model, presolved.postsolve(_bare(solution)), options)
            if (verdict.grade == Grade.CLEAN and not verdict.solution.doubt) or monitor.stop_status:
                return verdict, presolved.model
        elif presolved.status == Status.INFEASIBLE:
            return Verdict(Solution(Status.INFEASIBLE), Grade.CLEAN), model
    enforcer.follow(None, np.copy)
    solution = solve_mip(model, options, monitor, basis, start, enforcer=enforcer)
    return _checked(model, _bare(solution), options), model


def _bare(solution: Solution) -> Solution:
    return replace(solution, duals=None, basis=None)


def _checked(model: Model, solution: Solution, options: Options) -> Verdict:
    return check_search_bound(check_mip(model, solution, options.accuracy), options)
