"""Keeps the solutions of a search, and says which objectives are still of interest."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpsolve.interfaces.domain.holes import switches
from lpsolve.mip.limits import TIE_CUTOFF, cutoff_below, level_with, resolution
from lpsolve.mip.solutions.verification import Choices, Verifier
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.native.products import dot
from lpsolve.native.tolerances import NOISE, RESOLUTION
from lpsolve.options import Options
from lpsolve.result import Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.mip.solutions.enforcer import Enforcer


class Offer(NamedTuple):
    """What some discrete choices have turned out to be worth."""

    objective: float  # of the best solution found with them; infinite if there is none
    bound: float  # on all solutions with them
    resolution: float = 0.0  # by how much another must be better to count as better
    is_rejected: bool = False  # by a constraint handler, which gave no row to say why


class Incumbents:
    """The best verified solution of `model`."""

    def __init__(
        self, model: Model, options: Options, monitor: Monitor, enforcer: Enforcer | None = None
    ) -> None:
        self.model = model
        self.options = options
        self.monitor = monitor
        self.enforcer = enforcer
        self.verifier = Verifier(model, options, monitor)
        self.best: Solution | None = None
        self.objective = math.inf
        self.resolution = 0.0
        self.is_satisfied = False  # whether the search should end here
        bound = options.objective_bound
        self.ceiling = math.inf if bound is None else level_with(bound, RESOLUTION)
        self.first_cutoff = math.inf if bound is None else level_with(bound, TIE_CUTOFF)

    def cutoff(self, step: float, constant: float) -> float:
        if self.best is None:
            return self.first_cutoff
        return cutoff_below(self.objective, self.resolution, self.options, step, constant)

    def offer(self, x: Floats) -> Offer:
        """Find the best solution with the discrete choices of x, and keep it if it is wanted."""
        choices = self.verifier.choices(x)
        while True:
            solution = self._complete(x, choices)
            if solution.x is None:
                is_proven = solution.status == Status.INFEASIBLE
                return Offer(math.inf, math.inf if is_proven else -math.inf)
            objective = dot(self.model.objective, solution.x, self.model.objective_constant)
            least_gain = resolution(self.model, solution.x, objective)
            if objective > self.ceiling or not self._is_wanted(solution.x, objective):
                break
            if self.enforcer is None or self.enforcer.accepts(solution.x):
                self.best, self.objective, self.resolution = solution, objective, least_gain
                self._announce(solution.x)
                break
            if self.enforcer.has_rejected:
                return Offer(math.inf, math.inf, is_rejected=True)
            if self.monitor.should_stop():
                return Offer(math.inf, -math.inf)
            self.verifier = Verifier(self.enforcer.extended(self.model), self.options, self.monitor)
        return Offer(objective, solution.best_bound, least_gain)

    def _complete(self, x: Floats, choices: Choices) -> Solution:
        return self.verifier.solve(choices)

    def _is_wanted(self, x: Floats, objective: float) -> bool:
        return level_with(objective, NOISE) < self.objective

    def _announce(self, x: Floats) -> None:
        monitor, goal = self.monitor, self.options.stop_at_value
        monitor.log(4, f"Found a better solution after {monitor.nodes} nodes")
        monitor.report_incumbent(self.objective, x)
        meets_goal = goal is not None and self.objective <= level_with(goal, RESOLUTION)
        self.is_satisfied = self.options.stop_at_first or meets_goal


class NestedIncumbents(Incumbents):
    """For a search inside another, which verifies the final solution anyway."""

    def __init__(self, model: Model, options: Options, monitor: Monitor, cutoff: float) -> None:
        super().__init__(model, options, monitor)
        self.ceiling = self.first_cutoff = cutoff

    def _complete(self, x: Floats, choices: Choices) -> Solution:
        rounded = np.clip(x, choices.lower, choices.upper)
        if self.verifier.satisfies(rounded):
            return Solution(Status.OPTIMAL, rounded)
        return self.verifier.solve(choices)

    def _announce(self, x: Floats) -> None:
        self.is_satisfied = not self.model.objective.any()


class Ties(Incumbents):
    """Goes on from an optimum to the others, up to `options.solution_number`.

    Two optima count as different if an integer column differs, or which of the semi-continuous
    columns and members of sets are zero.
    """

    def __init__(self, first: Incumbents) -> None:
        super().__init__(first.model, first.options, first.monitor, first.enforcer)
        assert first.best is not None and first.best.x is not None
        self.best, self.objective = first.best, first.objective
        self.ceiling = level_with(first.objective, RESOLUTION)
        self.first_cutoff = level_with(first.objective, TIE_CUTOFF)
        self.switches = switches(self.model)
        self.seen = {self._pattern(first.best.x)}

    def cutoff(self, step: float, constant: float) -> float:
        return self.first_cutoff

    def _pattern(self, x: Floats) -> bytes:
        return np.append(x[self.model.integer], x[self.switches] != 0).tobytes()

    def _is_wanted(self, x: Floats, objective: float) -> bool:
        return not self.is_satisfied and self._pattern(x) not in self.seen

    def _announce(self, x: Floats) -> None:
        self.seen.add(self._pattern(x))
        self.is_satisfied = len(self.seen) >= self.options.solution_number
