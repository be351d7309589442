"""The conformance suite for propagators. In a pytest file:

class TestMyPropagator(PropagatorSuite):
    propagator = MyPropagator  # a class, an installed name or a path

Each deduction must follow from the local bounds, and also from its reason alone: from the bounds
that it names, with the global bounds for all others.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.interfaces.propagator import NO_BOUND, Deduction, Deductions, Propagator
from lpsolve.interfaces.search import SearchView
from lpsolve.mip.solutions.witness import describe_bound
from lpsolve.model import Floats
from lpsolve.options import PluginChoice
from lpsolve.registry import Kind
from lpsolve.testing._enumeration import exceeds
from lpsolve.testing._search import ALONE, SearchSuite, Watch

__all__ = ["PropagatorSuite"]

DIVES = 15


class _RandomDives(Heuristic):
    """Shows the propagator bounds that no search would choose, while no cutoff excuses it."""

    timing = Timing.FIRST_LP

    def run(self, view: SearchView) -> None:
        rng, mark = np.random.default_rng(0), view.mark()
        for _ in range(DIVES):
            for column in rng.permutation(np.flatnonzero(view.problem.model.integer)):
                lower, upper = (bounds[column] for bounds in view.get_local_bounds())
                if lower < upper:
                    split = np.clip(np.floor(view.get_values()[column]), lower, upper - 1)
                    half = (lower, split) if rng.random() < 0.5 else (split + 1, upper)
                    if not view.restrict(column, *half):
                        break
            view.backtrack(mark)


class PropagatorSuite(SearchSuite[Propagator]):
    propagator: ClassVar[PluginChoice]

    _kind, _base, _attribute = Kind.PROPAGATOR, Propagator, "propagator"
    _no_effect = "tightened no bound and closed no node"

    def test_keeps_its_contract_within_random_bounds(self) -> None:
        list(self._random_watches())

    def _watches(self) -> Iterator[Watch]:
        yield from super()._watches()
        yield from self._random_watches()

    def _random_watches(self) -> Iterator[Watch]:
        for model in self.models():
            yield self._solve(model, replace(ALONE, enable=(_RandomDives,)))

    def _watcher(self, choice: PluginChoice, watch: Watch) -> type[Propagator]:
        create = self._create

        class Watcher(Propagator):
            def start(self, view: SearchView) -> None:
                watch.guard(view.problem.model)
                self.plugin = create(choice)
                self.plugin.start(view)

            def propagate(self, view: SearchView, deductions: Deductions) -> None:
                self.plugin.propagate(view, deductions)
                watch.answers.append(deductions.found)
                for deduction in deductions.found:
                    _check(deduction, view, watch)

        return Watcher


def _check(deduction: Deduction, view: SearchView, watch: Watch) -> None:
    # Flattened, these tables of (lower, upper) are indexed as `lower_of` and `upper_of` count.
    local = np.column_stack(view.get_local_bounds())
    bounds = local.copy()
    if deduction.because is not None:
        bounds = np.column_stack(view.get_global_bounds())
        bounds.flat[list(deduction.because)] = local.flat[list(deduction.because)]
    watch.effects += deduction.bound == NO_BOUND or len(_excluded(deduction, local.T)) > 0
    if not len(lost := _excluded(deduction, watch.solutions(view, *bounds.T))):
        return
    claim = "that there is no solution"
    if deduction.bound != NO_BOUND:
        claim = describe_bound(deduction.bound, deduction.value)
    causes = ", ".join(describe_bound(each, local.flat[each]) for each in deduction.because or ())
    ground = f"its reason ({causes}) alone"
    if len(lost_here := _excluded(deduction, watch.solutions(view, *local.T))):
        ground, lost = "the local bounds", lost_here
    raise AssertionError(f"the deduction {claim} does not follow from {ground}: see {lost[0]}")


def _excluded(deduction: Deduction, points: Floats) -> Floats:
    if deduction.bound == NO_BOUND:
        return points
    column, is_upper = divmod(deduction.bound, 2)
    sign = 1.0 if is_upper else -1.0
    return points[exceeds(sign * points[:, column], sign * deduction.value)]
