"""Keeps the solutions of a search, and says which objectives are still of interest."""

from __future__ import annotations

import bisect
import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpsolve.interfaces.domain.holes import switches
from lpsolve.mip.limits import TIE_CUTOFF, cutoff_below, level_with, resolution
from lpsolve.mip.solutions.added_rows import NO_ROWS
from lpsolve.mip.solutions.verification import Choices, Verifier
from lpsolve.model import Floats, Ints, Model
from lpsolve.monitor import Monitor
from lpsolve.native.products import dot
from lpsolve.native.tolerances import NOISE, RESOLUTION
from lpsolve.options import Options
from lpsolve.result import Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.mip.solutions.enforcer import Enforcer

# So many of the best solutions are remembered, for heuristics to combine.
ELITE_SIZE = 8
# With more entries in continuous columns, the verifier's first LP may take as long as the root's.
SLOW_LP_ENTRIES = 100_000


class Offer(NamedTuple):
    """What some discrete choices have turned out to be worth."""

    objective: float  # of the best solution found with them; infinite if there is none
    bound: float  # on all solutions with them
    resolution: float = 0.0  # by how much another must be better to count as better
    is_rejected: bool = False  # by a constraint handler, which gave no row to say why


class Incumbents:
    """The best verified solution of `model`."""

    distinct: Ints | None = None  # for a pool: the columns in which its solutions must differ

    def __init__(
        self, model: Model, options: Options, monitor: Monitor, enforcer: Enforcer | None = None
    ) -> None:
        self.model = model
        self.options = options
        self.monitor = monitor
        self.enforcer = enforcer
        self.verifier = Verifier(model, options, monitor)
        self.may_share = enforcer is None or enforcer.may_share  # whether workers can serve it
        self._rows_seen = 0  # of the enforcer's
        self._whole_rows = NO_ROWS  # those that have only integer columns
        self.best: Solution | None = None
        self.elite: list[tuple[float, Floats]] = []  # objectives and solutions, best first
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
            if self.enforcer is not None and not self._meets_whole_rows(self.enforcer, choices):
                return Offer(math.inf, math.inf)
            solution = self._complete(x, choices)
            if solution.x is None:
                is_proven = solution.status == Status.INFEASIBLE
                return Offer(math.inf, math.inf if is_proven else -math.inf)
            objective = dot(self.model.objective, solution.x, self.model.objective_constant)
            least_gain = resolution(self.model, solution.x, objective)
            if objective > self.ceiling or not self._is_wanted(solution.x, objective):
                break
            if self.enforcer is None or self.enforcer.accepts(solution.x):
                self._keep(solution, objective, least_gain)
                break
            if self.enforcer.has_rejected:
                return Offer(math.inf, math.inf, is_rejected=True)
            if self.monitor.should_stop() or len(self.enforcer.all_rows()) == self._rows_seen:
                return Offer(math.inf, -math.inf)
        self._remember(objective, solution.x)
        return Offer(objective, solution.best_bound, least_gain)

    def others(self) -> tuple[Floats, ...]:
        """The solutions that are wanted besides the best one, best first."""
        return ()

    def _remember(self, objective: float, x: Floats) -> None:
        if len(self.elite) == ELITE_SIZE and objective >= self.elite[-1][0]:
            return
        integer = self.model.integer
        others = [old for old in self.elite if not np.array_equal(old[1][integer], x[integer])]
        bisect.insort(others, (objective, x), key=lambda member: member[0])
        self.elite = others[:ELITE_SIZE]

    def _meets_whole_rows(self, enforcer: Enforcer, choices: Choices) -> bool:
        """Take in the new rows. Only those with a continuous column concern the verifier's LP."""
        if len(new := enforcer.all_rows().since(self._rows_seen)):
            self._rows_seen += len(new)
            is_mixed = new.touching(~self.model.integer)
            self._whole_rows += new.chosen(~is_mixed)
            if is_mixed.any():
                extended = new.chosen(is_mixed).added_to(self.verifier.model)
                self.verifier = self.verifier.for_more_rows(extended)
        return not self._whole_rows.broken(np.where(self.model.integer, choices.lower, 0.0)).any()

    def _complete(self, x: Floats, choices: Choices) -> Solution:
        if self._may_skip_lp(x) and (solution := self._rounded(x, choices)) is not None:
            return solution
        solution = self.verifier.solve(choices)
        if solution.status == Status.UNBOUNDED and self.enforcer is not None:
            return self._rounded(x, choices) or solution  # rows that bound it may be yet to come
        return solution

    def _may_skip_lp(self, x: Floats) -> bool:
        """Whether x, if it meets the rows, counts as it is. The answer's LP is then solved last.

        A point that is offered again is no better than the incumbent, and so it gets its LP.
        """
        model = self.model
        wants_best_only = self.distinct is None and self.options.solution_number <= 1
        if not wants_best_only or self.enforcer is not None or self.verifier.warm is not None:
            return False
        if np.diff(model.matrix.start)[~model.integer].sum() <= SLOW_LP_ENTRIES:
            return False
        objective = dot(model.objective, x, model.objective_constant)
        return level_with(objective, RESOLUTION) < min(self.objective, self.ceiling)

    def _rounded(self, x: Floats, choices: Choices) -> Solution | None:
        rounded = np.clip(x, choices.lower, choices.upper)
        return Solution(Status.OPTIMAL, rounded) if self.verifier.satisfies(rounded) else None

    def _keep(self, solution: Solution, objective: float, least_gain: float) -> None:
        assert solution.x is not None
        self.best, self.objective, self.resolution = solution, objective, least_gain
        self._announce(solution.x)

    def _is_wanted(self, x: Floats, objective: float) -> bool:
        return level_with(objective, NOISE) < self.objective

    def _announce(self, x: Floats) -> None:
        monitor, goal = self.monitor, self.options.stop_at_value
        monitor.report_incumbent(self.objective, x)
        meets_goal = goal is not None and self.objective <= level_with(goal, RESOLUTION)
        self.is_satisfied = self.options.stop_at_first or meets_goal


class NestedIncumbents(Incumbents):
    """For a search inside another, which verifies the final solution anyway."""

    def __init__(
        self,
        model: Model,
        options: Options,
        monitor: Monitor,
        cutoff: float,
        enforcer: Enforcer | None,
    ) -> None:
        super().__init__(model, options, monitor, enforcer)
        self.ceiling = self.first_cutoff = cutoff

    def _complete(self, x: Floats, choices: Choices) -> Solution:
        return self._rounded(x, choices) or self.verifier.solve(choices)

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
        self.may_share = False  # the order of the optima matters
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
