"""One solve from end to end.

validate -> minimisation -> presolve -> simplex or tree search -> postsolve -> check -> Result
"""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from lpsolve import registry
from lpsolve.check.answers import check_lp
from lpsolve.check.verdict import Grade, Verdict, make_result
from lpsolve.engine.observers import Observers, OnIncumbent, OnPoint, OnProgress
from lpsolve.engine.retry import settle_lp, settle_mip
from lpsolve.engine.settings import settled_options
from lpsolve.journal import STEPS_VERBOSITY
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.option_rules import has_pool, with_keywords
from lpsolve.options import Options
from lpsolve.result import Basis, Result, Status
from lpsolve.solution import Solution
from lpsolve.validation import (
    as_options,
    as_solved,
    as_start,
    validate_basis,
    validate_model,
)

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.model import Column

    Start: TypeAlias = ArrayLike | Mapping[Column, float]


class Run(NamedTuple):
    result: Result
    reduced_model: Model  # what presolve left, in the direction of the user's objective
    interrupted: bool  # by Ctrl-C


def solve(
    model: Model,
    options: Options | None = None,
    *,
    basis: Basis | None = None,
    start: Start | None = None,
    on_progress: OnProgress | None = None,
    on_incumbent: OnIncumbent | None = None,
    lazy: OnPoint | None = None,
    cuts: OnPoint | bool | None = None,
    **changes: Any,
) -> Result:
    """Solve `model`, and check the answer against it. The model is not changed.

    The simplex method starts from `basis`, and a tree search from the solution `start`; either
    turns presolve off. `start` is an array, or a mapping of some columns to their values.
    `on_progress` is called about ten times a second, and `on_incumbent` with each better
    solution of a MIP. A callback that returns a true value stops the solve.
    `lazy(x)` returns the constraints that a candidate breaks, and none to accept it; `cuts(x)` does
    the same for a fractional point. Both get an array in the model's columns.
    Any other keyword sets that field of the options, as in `solve(model, timeout=60)`.
    """
    if cuts is not None and not callable(cuts):
        changes, cuts = {**changes, "cuts": cuts}, None
    options = with_keywords(as_options(options), changes)
    outcome = run(
        model,
        options,
        basis=basis,
        start=start,
        on_progress=on_progress,
        on_incumbent=on_incumbent,
        lazy=lazy,
        cuts=cuts,
    )
    if outcome.interrupted:
        raise KeyboardInterrupt
    return outcome.result


def run(
    model: Model,
    options: Options | None = None,
    *,
    basis: Basis | None = None,
    start: Start | None = None,
    on_progress: OnProgress | None = None,
    on_incumbent: OnIncumbent | None = None,
    lazy: OnPoint | None = None,
    cuts: OnPoint | None = None,
) -> Run:
    """As `solve`, but Ctrl-C ends it in order, with the best result so far."""
    given, options = as_options(options), settled_options(options)
    validate_model(model)
    if basis is not None:
        validate_basis(basis, model)
    values = None if start is None else as_start(start, model)
    observers = Observers(on_progress, on_incumbent, lazy, cuts)
    with registry.naming_failures(options):
        observers.started(model, given)
        outcome = _run_observed(model, options, observers, basis, values)
        observers.finished(outcome.result)
    return outcome


def _run_observed(
    model: Model, options: Options, observers: Observers, basis: Basis | None, start: Floats | None
) -> Run:
    problem, options = as_minimisation(model, options)
    monitor = Monitor(options, model.maximize, observers.progress, observers.incumbent_listener())
    handlers = registry.switched(registry.Kind.HANDLER, (), options)
    is_handled = handlers or observers.row_callbacks or (has_pool(options) and not problem.is_lp)
    is_lp = problem.is_lp and not is_handled
    if options.verbosity >= STEPS_VERBOSITY:
        from lpsolve.engine.summaries import log_end, log_start

        log_start(model, monitor)
        monitor.ledger.open_table(is_search=not is_lp)
    others: list[Verdict] = []
    own = problem
    if model.indicators:
        from lpsolve.engine.indicators import restated, taken_back

        problem, basis, start = restated(own, basis, start)
    try:
        with contextlib.nullcontext() if is_lp else observers.deferring_interrupt():
            if is_handled:
                from lpsolve.engine.handled import make_enforcer, solve_handled

                enforcer = make_enforcer(handlers, model, monitor, observers)
                (verdict, *others), reduced = solve_handled(
                    problem, options, monitor, enforcer, basis, start
                )
            else:
                verdict, reduced = solve_checked(problem, options, monitor, basis, start)
            if model.indicators:
                verdict, *others = (
                    taken_back(own, v, options, monitor) for v in (verdict, *others)
                )
                reduced = problem  # what presolve left of a restatement is not the user's model
    except KeyboardInterrupt:
        observers.interrupted = True
        verdict, reduced = Verdict(Solution(Status.INTERRUPTED), Grade.CLEAN), problem
    if reduced is problem:
        reduced = model
    elif model.maximize:
        reduced = negated(reduced)
    interrupted = observers.interrupted or monitor.saw_keyboard_interrupt
    result = make_result(model, verdict, monitor)
    if has_pool(options) and result.has_solution:
        result = _with_pool(result, [make_result(model, each, monitor) for each in others])
    if options.verbosity >= STEPS_VERBOSITY:
        log_end(result, monitor, interrupted)
    return Run(result, reduced, interrupted)


def _with_pool(best: Result, others: list[Result]) -> Result:
    """A solution that ties with the best has its status."""
    tied = (replace(r, status=best.status) if r.objective == best.objective else r for r in others)
    return replace(best, pool=(best, *tied))


def as_minimisation(model: Model, options: Options) -> tuple[Model, Options]:
    """The model and options as presolve and the solvers take them."""
    model = as_solved(model, options)
    if not model.maximize:
        return model, options
    stop, bound = options.stop_at_value, options.objective_bound
    if stop is None and bound is None:
        return negated(model), options
    return negated(model), replace(
        options,
        stop_at_value=None if stop is None else -stop,
        objective_bound=None if bound is None else -bound,
    )


def negated(model: Model) -> Model:
    """The same problem, stated in the other direction."""
    return replace(
        model,
        objective=0.0 - model.objective,
        objective_constant=0.0 - model.objective_constant,
        maximize=not model.maximize,
    )


def solve_checked(
    model: Model,
    options: Options,
    monitor: Monitor,
    basis: Basis | None = None,
    start: Floats | None = None,
) -> tuple[Verdict, Model]:
    """The verdict on a valid minimisation, and the model that presolve left of it."""
    solution, reduced = None, model
    if options.presolve and basis is None and start is None:
        picks_a_tie = options.solution_number > 1 and not model.is_lp
        first = replace(options, solution_number=1) if picks_a_tie else options
        solution, reduced = _solve_presolved(model, first, monitor)
        if picks_a_tie and solution is not None and solution.status == Status.OPTIMAL:
            # Presolve may have dropped the other optima.
            start, solution = solution.x, None
    if solution is None:
        solution = _solve_unchecked(model, options, monitor, basis, start)
    if not model.is_lp:
        return settle_mip(model, solution, options, monitor, basis), reduced
    return settle_lp(model, check_lp(model, solution, options.accuracy), options, monitor), reduced


def _solve_presolved(
    model: Model, options: Options, monitor: Monitor
) -> tuple[Solution | None, Model]:
    """There is no solution where a certificate is due, and only the original model gives one."""
    from lpsolve.presolve.run import presolve

    presolved = presolve(model, options, monitor)
    if presolved.status is not None:
        proven = presolved.status == Status.INFEASIBLE and not model.is_lp
        return Solution(Status.INFEASIBLE) if proven else None, model
    reduced = presolved.model
    monitor.restore = presolved.restore
    # A MIP that presolve left continuous still goes to the search, which applies its limits.
    solution = _solve_unchecked(reduced, options, monitor, search=not model.is_lp)
    monitor.restore = None
    if solution.status in (Status.OPTIMAL, Status.SUBOPTIMAL):
        return presolved.postsolve(solution), reduced
    if solution.status in (Status.INFEASIBLE, Status.UNBOUNDED) and model.is_lp:
        proof = presolved.certificate(solution)
        holds = check_lp(model, proof, options.accuracy).grade == Grade.CLEAN
        return proof if holds else None, reduced
    if solution.status in (Status.UNBOUNDED, Status.ACCURACY):
        return None, reduced
    return Solution(solution.status, best_bound=solution.best_bound), reduced


def _solve_unchecked(
    model: Model,
    options: Options,
    monitor: Monitor,
    basis: Basis | None = None,
    start: Floats | None = None,
    search: bool = False,
) -> Solution:
    if model.is_lp and not search:
        from lpsolve.simplex.methods import solve_by_method

        return solve_by_method(model, options, monitor, basis)
    from lpsolve.mip.solve import solve_mip

    return solve_mip(model, options, monitor, basis, start)
