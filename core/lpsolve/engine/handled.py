"""Solves a model for a pool of solutions, or with handlers or callbacks that have a say in each.

Both need a presolve that leaves some columns alone. Only the search can ask a handler, so with one
the answer is exactly the point that it accepted: no last LP may move it, and it comes without
duals or a basis.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve import registry
from lpsolve.check.answers import check_mip, check_search_bound
from lpsolve.check.verdict import Grade, Verdict
from lpsolve.engine import retry
from lpsolve.engine.callback_rows import row_source
from lpsolve.interfaces.constraint_handler import ConstraintHandler
from lpsolve.mip.solutions.enforcer import Judges, Reduced
from lpsolve.mip.solve import solve_mip
from lpsolve.option_rules import has_pool
from lpsolve.presolve.run import Presolved, presolve
from lpsolve.result import Basis, Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.engine.observers import Observers
    from lpsolve.model import Floats, Ints, Model
    from lpsolve.monitor import Monitor
    from lpsolve.options import Options


def make_enforcer(
    choices: Sequence[object], model: Model, monitor: Monitor, observers: Observers | None = None
) -> Judges | None:
    """`model` is the user's own. None if nobody has a say."""
    handlers = [registry.create(registry.Kind.HANDLER, each, ConstraintHandler) for each in choices]
    callbacks = {} if observers is None else observers.row_callbacks
    sources = {name: row_source(name, each, model, monitor) for name, each in callbacks.items()}
    return Judges(handlers, model, monitor, **sources) if handlers or sources else None


def solve_handled(
    model: Model,
    options: Options,
    monitor: Monitor,
    enforcer: Judges | None,
    basis: Basis | None,
    start: Floats | None,
) -> tuple[list[Verdict], Model]:
    """The verdicts on a valid minimisation, best first, and the model that presolve left of it."""
    if enforcer is not None:
        forbidding = replace(options, enable=(), disable=enforcer.forbidden)
        registry.check_switches(forbidding)
        passes = registry.switched(registry.Kind.PRESOLVE, options.presolve, forbidding)
        options = replace(options, presolve=passes)
    distinct = np.flatnonzero(model.integer).astype(np.int32) if has_pool(options) else None
    search = _Search(model, options, monitor, enforcer, distinct)
    if options.presolve and basis is None and start is None and options.solution_number <= 1:
        presolved = presolve(model, options, monitor, protected=search.protected())
        if presolved.status is None:
            verdicts = search.run_presolved(presolved)
            best = verdicts[0]
            if (best.grade == Grade.CLEAN and not best.solution.doubt) or monitor.stop_status:
                return verdicts, presolved.model
        elif presolved.status == Status.INFEASIBLE:
            return [Verdict(Solution(Status.INFEASIBLE), Grade.CLEAN)], model
    verdicts = search.run(options, basis, start)
    for _, careful, _ in retry.mip_remedies(options):
        best = verdicts[0]
        if (best.grade != Grade.FAILED and not best.solution.doubt) or monitor.should_stop():
            break
        again = search.run(careful, basis, start)
        verdicts = again if retry.better(best, again[0], monitor) is not best else verdicts
    return verdicts, model


@dataclass
class _Search:
    model: Model
    options: Options
    monitor: Monitor
    enforcer: Judges | None
    distinct: Ints | None

    def protected(self) -> Ints:
        parts = (self.distinct, self.enforcer and self.enforcer.protected)
        return np.unique(np.concatenate([part for part in parts if part is not None]))

    def run(self, options: Options, basis: Basis | None, start: Floats | None) -> list[Verdict]:
        model, enforcer, distinct = self.model, self.enforcer, self.distinct
        return self._checked(
            solve_mip(
                model, options, self.monitor, basis, start, enforcer=enforcer, distinct=distinct
            )
        )

    def run_presolved(self, presolved: Presolved) -> list[Verdict]:
        def restore(x: Floats) -> Floats:
            return presolved.restore(x.copy())

        numbers = np.arange(self.model.num_columns, dtype=np.int32)
        if (kept := presolved.kept_columns) is not None:
            numbers[kept[kept >= 0]] = np.flatnonzero(kept >= 0)
        no_values = np.zeros(len(numbers))  # no row has a column that presolve took out
        self.monitor.restore = presolved.restore
        solution = solve_mip(
            presolved.model,
            self.options,
            self.monitor,
            enforcer=self.enforcer and Reduced(self.enforcer, numbers, no_values, restore),
            distinct=None if self.distinct is None else numbers[self.distinct],
        )
        self.monitor.restore = None
        best = presolved.postsolve(replace(solution, duals=None, basis=None))
        return self._checked(replace(best, others=tuple(map(restore, solution.others))))

    def _checked(self, found: Solution) -> list[Verdict]:
        model, options, monitor = self.model, self.options, self.monitor
        if self.enforcer is None:
            best, _ = retry.polish(model, replace(found, others=()), options, monitor)
        else:
            bare = replace(found, duals=None, basis=None, others=())
            best = check_search_bound(check_mip(model, bare, options.accuracy), options)
        others = [self._other(x, found.best_bound) for x in found.others]
        if fault := next((each.fault for each in others if each.grade == Grade.FAILED), ""):
            doubt = f"a solution of the pool failed the check, and is left out: {fault}"
            unproven = replace(best.solution, status=Status.SUBOPTIMAL, doubt=doubt)
            best = replace(best, solution=unproven)
        passed = (each for each in others if each.grade != Grade.FAILED)
        best = retry.with_depth_note(best, options, monitor)
        return [best, *sorted(passed, key=lambda each: each.objective)]

    def _other(self, x: Floats, bound: float) -> Verdict:
        solution = Solution(Status.SUBOPTIMAL, x, best_bound=bound)
        return check_mip(self.model, solution, self.options.accuracy)
