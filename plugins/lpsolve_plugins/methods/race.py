"""Runs the interior point method in another process, while the simplex method goes on here."""

from __future__ import annotations

import uuid
from concurrent.futures import BrokenExecutor, Future
from dataclasses import replace
from typing import TYPE_CHECKING

import lpsolve
from lpsolve import Model, Options, Status
from lpsolve.interfaces.executor import WorkerSetup
from lpsolve.interfaces.method import MethodContext, Rival, Solution
from lpsolve_plugins.methods.interior.parameters import MAX_MEGABYTES

if TYPE_CHECKING:
    from lpsolve_plugins.executors.processes import Processes

# Starting a process takes about 0.3 s, so an LP that is done within a third of that needs none.
HEAD_START_WORK = 50_000_000
LOG_LEVEL = 4


class Race(Rival):
    """`stand_in` takes its place if no process can be had."""

    def __init__(self, model: Model, context: MethodContext, stand_in: Rival) -> None:
        self._model, self._context, self._stand_in = model, context, stand_in
        self._crew: Processes | None = None
        self._result: Future[tuple[Solution, int]] | None = None
        self._has_failed = False

    def answer(self, work: int) -> Solution | None:
        if self._has_failed:
            return self._stand_in.answer(work)
        try:
            if self._result is None and work >= HEAD_START_WORK:
                self._start()
            if self._result is None or not self._result.done():
                return None
            solution, iterations = self._result.result()
        except (OSError, BrokenExecutor, MemoryError) as error:
            cause = str(error).partition("\n")[0] or "memory ran out"
            self._context.log(3, f"The methods go on in one process: {cause}")
            self._has_failed = True
            return None
        self._context.log(LOG_LEVEL, "The interior point method has finished first")
        for _ in range(iterations):
            self._context.count_iteration()
        return solution

    def close(self) -> None:
        if self._crew is not None:
            self._crew.close()

    def _start(self) -> None:
        from lpsolve_plugins.executors.processes import Processes

        given = self._context.options
        # The user's plugins may be objects that no other process can have.
        options = replace(
            Options.fast(),
            method="interior",
            presolve=(),
            workers=given.workers - 1,
            crossover=given.crossover,
            accuracy=given.accuracy,
            seed=given.seed,
            verbosity=0,
            parameters={MAX_MEGABYTES.name: MAX_MEGABYTES.value(given)},
        )
        self._context.log(LOG_LEVEL, "The interior point method joins the race")
        self._crew = Processes(1, WorkerSetup(f"lpsolve-{uuid.uuid4().hex}", _nothing, _nothing))
        nameless = replace(self._model, row_names=(), column_names=())
        self._result = self._crew.executor.submit(_solve, nameless, options)


def _nothing() -> None:
    pass


def _solve(model: Model, options: Options) -> tuple[Solution, int]:
    """The checked answer, and its iterations."""
    result = lpsolve.solve(model, options)
    if result.status not in (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED):
        return Solution(Status.ACCURACY), result.iterations
    answer = Solution(
        result.status, result.x, result.duals, result.basis, result.farkas, result.ray
    )
    return answer, result.iterations
