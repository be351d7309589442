"""The plugin: follows the central path, and turns its end into an answer."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve import Model, Status
from lpsolve.interfaces.method import LpMethod, MethodContext, Solution
from lpsolve.native.blas_library import blas_threads
from lpsolve_plugins.methods.interior.form import Form
from lpsolve_plugins.methods.interior.iterate import Point
from lpsolve_plugins.methods.interior.memory import free_megabytes
from lpsolve_plugins.methods.interior.parameters import MAX_MEGABYTES
from lpsolve_plugins.methods.interior.path import End, Path
from lpsolve_plugins.methods.interior.plan import Plan, Planner, StoppedError

# The relative error at which crossover starts, and the largest from which it still pays.
CROSSOVER_ERROR, USABLE_ERROR = 1e-10, 1e-4
# Without crossover, the point is checked at these errors in turn. Postsolve can magnify them.
CHECKED_ERRORS = (1e-13, 1e-16)
# The rest is for the iteration's vectors, and for crossover.
FACTORS_SHARE_OF_MEMORY = 0.7
LOG_LEVEL = 4


class Interior(LpMethod):
    parameters = (MAX_MEGABYTES,)

    def solve(self, model: Model, context: MethodContext) -> Solution:
        try:
            answer = Attempt(model, context).run(context.options.workers)
        except StoppedError:
            return Solution(Status.INTERRUPTED)
        if answer is None:
            return context.simplex(model)
        return _crossed(model, context, answer) if context.options.crossover else answer


def _crossed(model: Model, context: MethodContext, answer: Solution) -> Solution:
    if answer.x is None or answer.duals is None:
        return answer
    return context.crossover(model, answer.x, answer.duals)


class Attempt:
    """One LP. Making it orders the matrix. That and `run` may raise `StoppedError`."""

    def __init__(self, model: Model, context: MethodContext) -> None:
        self._model, self._context = model, context
        self._plan: Plan | None = None
        if (model.column_lower > model.column_upper).any() or (
            model.row_lower > model.row_upper
        ).any():
            return
        self._form = Form(model)
        if len(self._form.matrix.value) > 0:
            self._planner = Planner(self._form.matrix, context.should_stop)
            self._plan = self._planner.quick_plan()

    @property
    def work(self) -> float:
        """What `run` is predicted to take, in the simplex method's units."""
        return 0.0 if self._plan is None else self._plan.work

    def run(self, threads: int) -> Solution | None:
        """The answer, or None if it is for the simplex method to find. It can be called once.

        If the options ask for crossover, that is left to the caller.
        """
        if self._plan is None:
            return None
        plan, self._plan = self._planner.improved(self._plan), None
        context, megabytes = self._context, plan.supernodes.bytes / 2**20
        context.log(LOG_LEVEL, f"Interior point method: {plan}")
        allowed = MAX_MEGABYTES.value(context.options) or FACTORS_SHARE_OF_MEMORY * free_megabytes()
        if megabytes > allowed:
            lack = f"needs {megabytes:.3g} MB, and may take {allowed:.3g}"
            context.log(3, f"The interior point method {lack}; the simplex method goes on")
            return None
        del self._planner, self._form.matrix  # the plan has its own copy
        with blas_threads(threads):
            path = Path(self._form, plan, context)
            del plan  # the graph is large
            answer = self._follow(path)
        if answer is not None or path.error > USABLE_ERROR:
            return answer
        point = self._optimum(path)
        del path, self._form  # crossover needs the memory
        return point if context.options.crossover else _crossed(self._model, context, point)

    def _follow(self, path: Path) -> Solution | None:
        """An answer that needs no crossover, if the path leads to one."""
        context = self._context
        for error in (CROSSOVER_ERROR,) if context.options.crossover else CHECKED_ERRORS:
            end = path.follow(error)
            may_stand = not context.options.crossover and path.error <= CROSSOVER_ERROR
            if may_stand and context.holds(self._model, optimum := self._optimum(path)):
                return optimum
            if end is not End.CONVERGED:
                break
        context.log(LOG_LEVEL, f"The path {end.value} after {path.iterations} iterations")
        return None if path.error <= USABLE_ERROR else self._certificate(path.latest())

    def _optimum(self, path: Path) -> Solution:
        x, duals = self._form.values(path.best.x), self._form.duals(path.best.y)
        return Solution(Status.OPTIMAL, x, duals)

    def _certificate(self, far: Point) -> Solution | None:
        """A point that runs off to infinity does so along a proof."""
        model, context, form = self._model, self._context, self._form
        infeasible = Solution(Status.INFEASIBLE, farkas=form.duals(far.y))
        if context.holds(model, infeasible):
            return infeasible
        unbounded = Solution(Status.UNBOUNDED, form.values(far.x), ray=form.direction(far.x))
        if not context.holds(model, unbounded):
            return None
        # So far out, a point seems feasible even if none is. A vertex settles that.
        vertex = context.simplex(replace(model, objective=np.zeros(model.num_columns)))
        return replace(unbounded, x=vertex.x) if vertex.status == Status.OPTIMAL else vertex
