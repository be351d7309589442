"""Searches the independent parts of a model one by one, so that their trees add, not multiply.

A part whose optimum is proven leaves the model. The largest is left to the main search, which goes
on with the whole between attempts, and so has a solution and a bound whenever it is stopped.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lpsolve.interfaces.domain.holes import within
from lpsolve.mip.job import SearchJob
from lpsolve.mip.nesting import for_nested_search
from lpsolve.mip.prepare import components
from lpsolve.mip.prepare.components import Part
from lpsolve.mip.prepare.reduction import Reduction, reduce_model, rows_of
from lpsolve.mip.solutions.incumbents import Incumbents, Offer
from lpsolve.mip.stage import SearchStage
from lpsolve.model import Bools, Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.native.products import dot
from lpsolve.native.tolerances import RESOLUTION, ROUNDING
from lpsolve.options import Options
from lpsolve.solution import Solution

# Taking parts out costs a restart, so they must have this share of the discrete columns.
WORTHWHILE_SHARE = 0.05
# A part may take this much work, or as much as the whole search so far. The first that needs more
# ends the attempt, and the next waits until the work has grown by this factor.
LEAST_BUDGET = 100_000_000
GROWTH = 3
# The parts' errors add up, also over restarts. Those of one attempt stay within this share of
# the resolution of the whole objective.
ERROR_SHARE = 0.02


class PartIncumbents(Incumbents):
    """Exact solutions of a part. None that is better by `error` may be missed."""

    def __init__(self, model: Model, options: Options, monitor: Monitor, error: float) -> None:
        super().__init__(model, options, monitor)
        self.error = error

    def offer(self, x: Floats) -> Offer:
        return super().offer(x)._replace(resolution=self.resolution)

    def _keep(self, solution: Solution, objective: float, least_gain: float) -> None:
        assert solution.x is not None
        size = float(np.abs(self.model.objective) @ np.abs(solution.x))
        super()._keep(solution, objective, max(self.error, ROUNDING * size))

    def _is_wanted(self, x: Floats, objective: float) -> bool:
        return objective < self.objective

    def _announce(self, x: Floats) -> None:
        pass


@dataclass(frozen=True, eq=False)
class SolvedParts(Reduction):
    """Unlike a plain reduction, it discards solutions."""


class Parts:
    def __init__(self, stage: SearchStage) -> None:
        self.stage = stage
        self.next_work = 0
        self.fixed = 0  # how many columns were, at the last attempt
        self.is_pending = True  # until an attempt has left no part that was too hard
        self.is_infeasible = False  # whether a part has no solution of interest

    def solve(self, is_early: bool) -> SolvedParts | None:
        """The stage's model without the parts that could be solved, if it is time to try."""
        stage, job, state = self.stage, self.stage.job, self.stage.state
        if state.total_work() < self.next_work or not (is_early or self.is_pending):
            return None
        lower, upper = state.get_global_bounds()
        fixed = int(np.count_nonzero(lower == upper))
        if fixed == self.fixed and not self.is_pending:
            return None
        self.fixed, self.is_pending = fixed, False
        started = job.monitor.seconds()
        rest = reduce_model(within(stage.model, lower, upper), propagates=False)
        solved = None if rest is None else self._solve_parts(rest)
        self.next_work = GROWTH * state.total_work()
        seconds = job.monitor.seconds() - started
        job.monitor.ledger.record("search", "components", seconds, int(solved is not None))
        return solved

    def _solve_parts(self, rest: Reduction) -> SolvedParts | None:
        stage, model = self.stage, rest.model
        labels, discrete = components.label_components(model), components.discrete_columns(model)
        numbers = components.batches(labels, discrete)
        least = WORTHWHILE_SHARE * np.count_nonzero(discrete)
        if np.count_nonzero(discrete & (numbers >= 0)) <= least:
            return None
        best = stage.job.incumbents.best
        known = None if best is None or best.x is None else rest.reduce(stage.job.reduce(best.x))
        x = np.zeros(model.num_columns) if known is None else known.copy()
        is_solved = np.zeros(model.num_columns, bool)
        error = self._allowed_error() / (numbers.max() + 1)
        budget = max(LEAST_BUDGET, stage.job.work + stage.state.total_work())
        for part in components.parts(Part(model, np.arange(len(x), dtype=np.int32)), numbers):
            job = self._search(part, error, budget)
            found = job.incumbents.best
            self.is_pending = not job.is_complete or job.unbounded is not None
            if found is not None:
                x[part.columns] = found.x
            if self.is_pending or found is None:
                self.is_infeasible = not self.is_pending
                break
            is_solved[part.columns] = True
        if known is not None and model.objective @ x < model.objective @ known:
            stage.offer(rest.restore(x))
        if np.count_nonzero(discrete & is_solved) <= least:
            return None
        stage.job.log(4, f"Solved independent parts with {np.count_nonzero(is_solved)} columns")
        return _without(rest, is_solved, np.where(is_solved, x, 0.0))

    def _allowed_error(self) -> float:
        incumbents = self.stage.job.incumbents
        if isinstance(incumbents, PartIncumbents):
            return ERROR_SHARE * incumbents.error
        least_size = max(1.0, self.stage.state.best_bound, -incumbents.objective)
        return ERROR_SHARE * RESOLUTION * least_size

    def _search(self, part: Part, error: float, budget: int) -> SearchJob:
        outer, state = self.stage.job, self.stage.state
        options = replace(
            for_nested_search(outer.options), presolve=(), absolute_gap=0.0, relative_gap=0.0
        )
        incumbents = PartIncumbents(part.model, options, outer.monitor, error)
        job = SearchJob(incumbents, options, outer.monitor, outer.run_nested, nested=True)
        job.nesting, job.depth_limit, job.is_part = outer.nesting, outer.depth_limit, True
        job.work_limit = min(budget, outer.work_limit - outer.work - state.total_work())
        outer.run_nested(job)
        state.work += job.work
        return job


def _without(rest: Reduction, is_solved: Bools, values: Floats) -> SolvedParts:
    model, is_kept = rest.model, ~is_solved
    constant = dot(model.objective, values, model.objective_constant)
    return SolvedParts(
        replace(components.only(model, is_kept), objective_constant=constant),
        rest.kept_columns[is_kept],
        rest.kept_rows[rows_of(model, is_kept)],
        rest.restore(values),
    )
