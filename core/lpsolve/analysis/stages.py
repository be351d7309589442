"""A series of solves under one set of limits, in which each keeps what the last one achieved."""

from __future__ import annotations

import math
import time
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lpsolve.analysis.holding import holding, loosened
from lpsolve.engine import pipeline
from lpsolve.engine.observers import OnIncumbent, OnPoint, OnProgress, require_callable
from lpsolve.engine.retry import GRACE_SECONDS
from lpsolve.events import Incumbent, Progress
from lpsolve.ledger import Ledger
from lpsolve.model import Floats, Model
from lpsolve.native.decimals import tidy
from lpsolve.options import Options
from lpsolve.places import resized_basis
from lpsolve.result import Basis, Limit, Result, Status
from lpsolve.validation import as_solved

# These speak of one objective, so only the stage that has that objective heeds them.
WITHOUT_TARGETS: dict[str, Any] = {
    "stop_at_value": None,
    "objective_bound": None,
    "solution_number": 1,
    "pool": None,
    "pool_gap": None,
}


class Goal(NamedTuple):
    """The objective of one stage."""

    name: str
    costs: Floats
    constant: float = 0.0
    maximize: bool = False

    def set_in(self, model: Model) -> Model:
        """Columns that were appended to the model have no cost."""
        return replace(
            model,
            objective=np.pad(self.costs, (0, model.num_columns - len(self.costs))),
            objective_constant=self.constant,
            maximize=self.maximize,
            objective_name=self.name,
        )

    def value(self, x: Floats) -> float:
        return tidy(math.fsum([self.constant, *(self.costs * x[: len(self.costs)]).tolist()])) + 0.0


class Stages:
    def __init__(
        self, options: Options, on_progress: OnProgress | None = None, lazy: OnPoint | None = None
    ) -> None:
        require_callable(on_progress=on_progress)
        self.options = options
        self.interrupted = False  # by Ctrl-C
        self.has_ended = False  # no further stage may run
        self.is_proven = True  # every stage so far reached its optimum
        self._on_progress = on_progress
        self._lazy = lazy
        self._started = time.monotonic()
        self._iterations = self._nodes = self._factorizations = 0
        self._ledger = Ledger()
        self._limit: Limit | None = None
        self._message = ""
        self._held_rows: list[int] = []

    def seconds(self) -> float:
        return time.monotonic() - self._started

    def solve(
        self,
        model: Model,
        basis: Basis | None = None,
        start: Floats | None = None,
        on_incumbent: OnIncumbent | None = None,
        *,
        has_targets: bool = False,
        **changes: Any,
    ) -> Result:
        """One solve, within what is left of the limits. `changes` are to the options."""
        require_callable(on_incumbent=on_incumbent)

        def on_better(found: Incumbent) -> bool:
            assert on_incumbent is not None
            found = replace(found, seconds=self.seconds(), nodes=self._nodes + found.nodes)
            return self._ends_if(on_incumbent(found))

        changes = self._limits_left() | ({} if has_targets else WITHOUT_TARGETS) | changes
        result, _, interrupted = pipeline.run(
            model,
            replace(self.options, **changes),
            basis=basis,
            start=start,
            on_progress=self._progress,
            on_incumbent=None if on_incumbent is None else on_better,
            lazy=self._lazy,
        )
        self._count(result)
        self.interrupted |= interrupted
        has_time = result.limit == "timeout" and self.seconds() < self.options.timeout
        self._limit = self._limit or (None if has_time else result.limit)
        self._ends_if(interrupted or self._limit or result.status == Status.INTERRUPTED)
        return result

    def solve_aside(self, model: Model, basis: Basis | None, until: float) -> Result:
        """A model that only helps a stage, which neither the log nor a handler is meant for."""
        return self.solve(
            model,
            basis,
            timeout=max(min(until, self.options.timeout) - self.seconds(), 0.0),
            verbosity=0,
            trace_pivots=False,
            trace_search=False,
            enable=(),
            stop_at_first=False,
        )

    def solve_briefly(self, model: Model, basis: Basis | None) -> Result:
        """An LP that completes an answer. It gets a moment even when the time is used up."""
        left = 0.0 if self.has_ended else self._limits_left()["timeout"]
        return self.solve(model, basis, timeout=max(left, GRACE_SECONDS))

    def judged(self, result: Result) -> Result:
        """Take note of a stage on whose optimum the final answer rests."""
        if result.status == Status.SUBOPTIMAL:
            self.is_proven = False
            self._message = self._message or result.message
        return result

    def follow(
        self,
        last: Result,
        goal: Goal,
        allowance: float = 0.0,
        on_incumbent: OnIncumbent | None = None,
        *,
        has_targets: bool = False,
    ) -> Result:
        """Pursue `goal` among the points that lose at most `allowance` of the last objective.

        If a limit or a failure leaves this stage without a solution, the answer is `last` itself.
        """
        is_lp = as_solved(last.model, self.options).is_lp
        self._held_rows.append(last.model.num_rows)
        exact = goal.set_in(holding(last, allowance, is_lp))
        # The earlier optima were rounded, which may have put them just out of reach.
        for model in (exact, loosened(exact, self._held_rows, last)):
            if self.has_ended:
                break
            basis, start = (resized_basis(last.basis, model), None) if is_lp else (None, last.x)
            result = self.solve(model, basis, start, on_incumbent, has_targets=has_targets)
            is_rejected = has_targets and self.options.objective_bound is not None and not is_lp
            if result.has_solution or result.status == Status.UNBOUNDED or is_rejected:
                return self.judged(result)
        if not self.has_ended:
            self._message = f"{goal.name} was not optimised: {result.message or result.status.name}"
        self.has_ended, self.is_proven = True, False
        return last

    def overall(self, result: Result) -> Result:
        """The result with the work of all stages. It is optimal only if they all were."""
        is_short = result.has_solution and not self.is_proven
        status = Status.SUBOPTIMAL if is_short else result.status
        return replace(
            result,
            status=status,
            message=result.message or self._message,
            limit=None if status == Status.OPTIMAL else self._limit,
            iterations=self._iterations,
            nodes=self._nodes,
            factorizations=self._factorizations,
            seconds=self.seconds(),
            work=self._ledger.table(),
        )

    def _limits_left(self) -> dict[str, Any]:
        iterations, nodes = self.options.iteration_limit, self.options.node_limit
        return {
            "timeout": max(self.options.timeout - self.seconds(), 0.0),
            "iteration_limit": iterations and max(iterations - self._iterations, 0),
            "node_limit": nodes and max(nodes - self._nodes, 0),
        }

    def _progress(self, progress: Progress) -> bool:
        overall = replace(
            progress,
            seconds=self.seconds(),
            iterations=self._iterations + progress.iterations,
            nodes=self._nodes + progress.nodes,
        )
        return self._on_progress is not None and self._ends_if(self._on_progress(overall))

    def _ends_if(self, condition: object) -> bool:
        self.has_ended |= bool(condition)
        return bool(condition)

    def _count(self, result: Result) -> None:
        self._iterations += result.iterations
        self._nodes += result.nodes
        self._factorizations += result.factorizations
        for kind, name, calls, seconds, successes in result.work:
            self._ledger.record(kind, name, seconds, successes, calls)
