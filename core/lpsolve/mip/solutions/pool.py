"""Keeps the best solutions of a search, rather than the best one."""

from __future__ import annotations

import bisect
import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpsolve.interfaces.domain.holes import switches
from lpsolve.mip.limits import TIE_CUTOFF, cutoff_below, level_with
from lpsolve.mip.solutions.incumbents import Incumbents, Offer
from lpsolve.native.tolerances import NOISE, RESOLUTION

if TYPE_CHECKING:
    from lpsolve.mip.solutions.enforcer import Enforcer
    from lpsolve.model import Floats, Ints, Model
    from lpsolve.monitor import Monitor
    from lpsolve.options import Options
    from lpsolve.solution import Solution

# The search meets a solution again in each node that it splits off around it, and soon.
REMEMBERED_OFFERS = 256


class Member(NamedTuple):
    objective: float
    key: bytes
    resolution: float
    x: Floats


class Enumerator(Incumbents):
    """Has the search go on past each solution, to those that differ in a `distinct` column."""

    def __init__(
        self,
        model: Model,
        options: Options,
        monitor: Monitor,
        enforcer: Enforcer | None,
        distinct: Ints,
    ) -> None:
        super().__init__(model, options, monitor, enforcer)
        self.distinct = distinct
        self._has_switches = bool(switches(model).any())
        self._offers: dict[bytes, Offer] = {}

    def offer(self, x: Floats) -> Offer:
        if self._has_switches:
            return super().offer(x)
        key = (np.rint(x[self.model.integer]) + 0.0).tobytes()
        offer = self._offers.pop(key, None) or super().offer(x)
        if offer.objective < math.inf:
            self._offers[key] = offer
        if len(self._offers) > REMEMBERED_OFFERS:
            del self._offers[next(iter(self._offers))]
        return offer


class Pool(Enumerator):
    """The best solution for each of the best values of the `distinct` columns."""

    def __init__(
        self,
        model: Model,
        options: Options,
        monitor: Monitor,
        enforcer: Enforcer | None,
        distinct: Ints,
    ) -> None:
        super().__init__(model, options, monitor, enforcer, distinct)
        self.may_share = enforcer is None
        self.size = options.pool or math.inf
        self.members: dict[bytes, Member] = {}
        self.ranking: list[Member] = []

    def cutoff(self, step: float, constant: float) -> float:
        cutoff = min(self.first_cutoff, level_with(self._edge(), TIE_CUTOFF))
        if len(self.ranking) < self.size:
            return cutoff
        worst = self.ranking[-1]
        below = cutoff_below(worst.objective, worst.resolution, self.options, step, constant)
        return min(cutoff, below)

    def others(self) -> tuple[Floats, ...]:
        assert self.best is not None and self.best.x is not None
        edge, best = level_with(self._edge_from(self.objective), RESOLUTION), self._key(self.best.x)
        return tuple(each.x for each in self.ranking if each.objective <= edge and each.key != best)

    def _edge(self) -> float:
        """The highest objective that may be within the gap of the optimum, wherever that lies."""
        edge = self._edge_from(self.objective)
        if (self.options.pool_gap or 0.0) <= 1 or edge == math.inf:
            return edge
        # So wide a gap grows faster than a negative optimum falls.
        bound = self.monitor.bound
        return (
            max(edge, self._edge_from(min(bound, self.objective)))
            if bound > -math.inf
            else math.inf
        )

    def _edge_from(self, optimum: float) -> float:
        gap = self.options.pool_gap
        return math.inf if gap is None or optimum == math.inf else level_with(optimum, gap)

    def _key(self, x: Floats) -> bytes:
        return x[self.distinct].tobytes()

    def _is_wanted(self, x: Floats, objective: float) -> bool:
        rival = self.members.get(self._key(x))
        if rival is None and len(self.ranking) >= self.size:
            rival = self.ranking[-1]
        if rival is not None and level_with(objective, NOISE) >= rival.objective:
            return False
        return objective <= level_with(self._edge(), RESOLUTION)

    def _keep(self, solution: Solution, objective: float, least_gain: float) -> None:
        assert solution.x is not None
        member = Member(objective, self._key(solution.x), least_gain, solution.x)
        if (old := self.members.get(member.key)) is not None:
            del self.ranking[bisect.bisect_left(self.ranking, old[:2])]
        self.members[member.key] = member
        bisect.insort(self.ranking, member)
        if len(self.ranking) > self.size:
            del self.members[self.ranking.pop().key]
        if super()._is_wanted(solution.x, objective):
            super()._keep(solution, objective, least_gain)
