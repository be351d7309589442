"""What a worker does with the solutions that it finds. The searching process has the last word."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.mip.limits import resolution
from lpsolve.mip.parallel.messages import Briefing, Point, Task
from lpsolve.mip.solutions.enforcer import Enforcer
from lpsolve.mip.solutions.incumbents import Incumbents
from lpsolve.mip.solutions.pool import Enumerator
from lpsolve.native.products import dot
from lpsolve.result import Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.mip.solutions.added_rows import Rows
    from lpsolve.model import Floats, Model
    from lpsolve.monitor import Monitor
    from lpsolve.options import Options

# In the original model a worker's solution may be worse by this share of the search's resolution.
WORKER_SHARE = 0.4

Finds = tuple[Point | None, list[Point], int]  # as in a `Report`


def make_finder(briefing: Briefing, options: Options, monitor: Monitor) -> Finder:
    if briefing.distinct is not None:
        return Collector(briefing.model, options, monitor, None, briefing.distinct)
    if briefing.lazy_rows is not None:
        return Scout(briefing.model, options, monitor, briefing.lazy_rows)
    return Finder(briefing.model, options, monitor)


class Finder(Incumbents):
    """A new solution ends the task, so that the other workers soon get it too."""

    def _announce(self, x: Floats) -> None:
        self.is_satisfied = True

    def resume(self, task: Task) -> bool:
        """Whether the best solution has changed since the last task began."""
        known = task.incumbent
        has_changed, self.is_satisfied = self.is_satisfied, False
        if known is None or known.objective >= self.objective:
            return has_changed
        self.objective, self.best = known.objective, Solution(Status.OPTIMAL, known.x)
        self.resolution = resolution(self.model, known.x, known.objective)
        return True

    def finds(self, task: Task) -> Finds:
        if self.best is None or self.best.x is None:
            return None, [], 0
        is_better = task.incumbent is None or self.objective < task.incumbent.objective
        return Point(self.objective, self.best.x) if is_better else None, [], 0


class Messenger(Enforcer):
    """Stands in for the user's callback: it ends the task with the candidate, whose node waits."""

    def __init__(self, rows: Rows, monitor: Monitor) -> None:
        super().__init__(np.empty(0, np.int32), rows)
        self.monitor = monitor
        self.candidate: Floats | None = None

    def judge(self, x: Floats, is_exact: bool = True) -> bool:
        self.candidate = x
        self.monitor.interrupt()
        return False


class Scout(Finder):
    """Accepts nothing by itself, and so prunes only by what the callback has accepted."""

    def __init__(self, model: Model, options: Options, monitor: Monitor, rows: Rows) -> None:
        self.messenger = Messenger(rows, monitor)
        super().__init__(model, options, monitor, self.messenger)

    def _is_wanted(self, x: Floats, objective: float) -> bool:
        return objective + WORKER_SHARE * self.resolution < self.objective

    def resume(self, task: Task) -> bool:
        messenger = self.messenger
        messenger.candidate = None
        if len(messenger.rows) >= task.first_lazy_row:
            messenger.rows += task.lazy_rows.since(len(messenger.rows) - task.first_lazy_row)
        return super().resume(task)

    def finds(self, task: Task) -> Finds:
        x, model = self.messenger.candidate, self.model
        found = None if x is None else Point(dot(model.objective, x, model.objective_constant), x)
        return found, [], len(self.messenger.rows)


class Collector(Enumerator, Finder):
    """Gathers every solution within the task's cutoff, for the pool to choose from."""

    found: tuple[Point, ...] = ()

    def cutoff(self, step: float, constant: float) -> float:
        return self.ceiling

    def _is_wanted(self, x: Floats, objective: float) -> bool:
        return True

    def _keep(self, solution: Solution, objective: float, least_gain: float) -> None:
        assert solution.x is not None
        self.found += (Point(objective, solution.x),)
        # So many would lower the cutoff.
        self.is_satisfied = len(self.found) >= (self.options.pool or math.inf)

    def resume(self, task: Task) -> bool:
        has_fallen = task.cutoff < self.ceiling
        self.found, self.ceiling = (), min(self.ceiling, task.cutoff)
        return super().resume(task) or has_fallen

    def finds(self, task: Task) -> Finds:
        return None, sorted(self.found, key=lambda point: point.objective), 0
