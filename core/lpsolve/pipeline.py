"""One solve from end to end.

validate -> minimisation -> presolve -> simplex or tree search -> postsolve -> check -> Result
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve import registry
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.result import Basis, Result, Status
from lpsolve.solution import Solution
from lpsolve.validation import as_start, validate_basis, validate_model

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.events import Incumbent, Progress


@dataclass(frozen=True)
class Run:
    result: Result
    reduced_model: Model  # what presolve left, in the direction of the user's objective
    interrupted: bool  # by Ctrl-C


def solve(
    model: Model,
    options: Options | None = None,
    *,
    basis: Basis | None = None,
    start: ArrayLike | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    on_incumbent: Callable[[Incumbent], object] | None = None,
) -> Result:
    """Solve `model`, and check the answer against it."""
    outcome = run(
        model, options, basis=basis, start=start, on_progress=on_progress, on_incumbent=on_incumbent
    )
    if outcome.interrupted:
        raise KeyboardInterrupt
    return outcome.result


def run(
    model: Model,
    options: Options | None = None,
    *,
    basis: Basis | None = None,
    start: ArrayLike | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    on_incumbent: Callable[[Incumbent], object] | None = None,
) -> Run:
    """As `solve`, but Ctrl-C ends it with the best result so far."""
    options = options or Options()
    validate_model(model)
    if basis is not None:
        validate_basis(basis, model)
    values = None if start is None else as_start(start, model)
    hook = registry.plugin_manager().hook
    hook.lpsolve_solve_started(model=model, options=options)
    problem = _negated(model) if model.maximize else model
    if options.ignore_integers:
        problem = replace(problem, integer=np.zeros_like(model.integer))
    if model.maximize:
        stop, bound = options.stop_at_value, options.objective_bound
        options = replace(
            options,
            stop_at_value=None if stop is None else -stop,
            objective_bound=None if bound is None else -bound,
        )
    monitor = Monitor(options, model.maximize, on_progress, on_incumbent)
    reduced, solution = problem, None
    if options.presolve and basis is None and values is None:
        from lpsolve.presolve.run import presolve

        presolved = presolve(problem, options, monitor)
        if presolved.status is None:
            reduced = presolved.model
            monitor.restore = presolved.restore
            solution = _solve(reduced, options, monitor, None, None)
            monitor.restore = None
            if solution.status in (Status.OPTIMAL, Status.SUBOPTIMAL):
                solution = presolved.postsolve(solution)
            else:
                solution = None
    solution = solution or _solve(problem, options, monitor, basis, values)
    result = _result(model, solution, monitor)
    hook.lpsolve_solve_finished(result=result)
    reduced = _negated(reduced) if model.maximize else reduced
    return Run(result, reduced, monitor.saw_keyboard_interrupt)


def _negated(model: Model) -> Model:
    return replace(
        model,
        objective=0.0 - model.objective,
        objective_constant=0.0 - model.objective_constant,
        maximize=not model.maximize,
    )


def _solve(
    model: Model, options: Options, monitor: Monitor, basis: Basis | None, start: Floats | None
) -> Solution:
    if model.is_lp:
        from lpsolve.simplex.solve import solve_lp

        return solve_lp(model, options, monitor, basis)
    from lpsolve.mip.solve import solve_mip

    return solve_mip(model, options, monitor, basis, start)


def _result(model: Model, solution: Solution, monitor: Monitor) -> Result:
    sign = -1.0 if model.maximize else 1.0
    x = row_values = duals = reduced_costs = np.empty(0)
    objective = math.nan
    if solution.x is not None:
        x, row_values = solution.x, model.matrix.times(solution.x)
        if solution.status != Status.UNBOUNDED:
            objective = float(model.objective @ x) + model.objective_constant
    if solution.duals is not None:
        duals = sign * solution.duals + 0.0
        reduced_costs = model.objective - model.matrix.transpose_times(duals)
    exact = model.is_lp and solution.status == Status.OPTIMAL
    return Result(
        model=model,
        status=solution.status,
        objective=objective,
        x=x,
        row_values=row_values,
        duals=duals,
        reduced_costs=reduced_costs,
        basis=solution.basis,
        best_bound=objective if exact else sign * solution.best_bound,
        iterations=monitor.iterations,
        nodes=monitor.nodes,
        farkas=solution.farkas,
        ray=solution.ray,
        factorizations=monitor.factorizations,
        fill=monitor.fill,
        seconds=monitor.seconds(),
    )
