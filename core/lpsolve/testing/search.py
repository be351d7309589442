"""The conformance suites of branching rules, node selectors and heuristics. In a pytest file:

class TestMyRule(BranchingSuite):
    plugin = MyRule  # a class, an installed name or a path

These kinds cannot make an answer wrong, since the core verifies all that they offer. So the suites
ask that a plugin runs, does some good, stops when told, and does the same thing every time.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, ClassVar

import pytest

from lpsolve import registry
from lpsolve.engine.pipeline import solve
from lpsolve.interfaces.branching import BranchingRule
from lpsolve.interfaces.heuristic import Heuristic
from lpsolve.interfaces.node_selector import NodeSelector
from lpsolve.interfaces.search import SearchView
from lpsolve.model import Floats, Model
from lpsolve.options import Options, PluginChoice
from lpsolve.parameters import Parameter
from lpsolve.registry import Kind
from lpsolve.result import Result, Status
from lpsolve.testing.search_models import search_models

__all__ = ["BranchingSuite", "HeuristicSuite", "NodeSelectorSuite"]

# Plain branch and bound, which finds the right answers with no help from any plugin.
BARE = Options(cuts=False, heuristics=False, propagation=False)
# More work than any budget, and what a heuristic may still do after that: some verifications.
ENDLESS_WORK = 10**13
LATE_WORK = 3_000_000


class SearchSuite:
    """Override `models` if the plugin needs a structure that the usual ones lack."""

    plugin: ClassVar[PluginChoice]
    kind: ClassVar[Kind]
    base: ClassVar[type]

    def models(self) -> Iterable[Model]:
        return search_models()

    def options(self) -> Options:
        """Those under which the plugin runs, with few others beside it."""
        return Options(cuts=False, heuristics=False, enable=(self._factory(),))

    def test_keeps_the_optimum(self) -> None:
        calls = 0
        for number, model in enumerate(self.models()):
            expected, result = solve(model, BARE), solve(model, self.options())
            assert result.status == expected.status, f"model {number}"
            if expected.status == Status.OPTIMAL:
                assert result.objective == pytest.approx(expected.objective), f"model {number}"
            calls += sum(work.calls for work in result.work if work.kind == self.kind.noun)
        assert calls > 0, "the plugin was never called"

    def test_is_repeatable(self) -> None:
        for number, model in enumerate(self.models()):
            first, second = (self._course(solve(model, self.options())) for _ in range(2))
            assert first == second, f"model {number}: seed any randomness from options.seed"

    def test_declares_its_parameters_well(self) -> None:
        declared = getattr(self._create(), "parameters", ())
        assert all(isinstance(each, Parameter) for each in declared)
        assert len({each.name for each in declared}) == len(declared), "a name is used twice"
        for each in declared:
            assert each.help, f"{each.name} has no help"
            assert each.converted(each.default) == each.default

    def _factory(self) -> PluginChoice:
        return type(self).plugin

    def _create(self) -> Any:
        return registry.create(self.kind, self._factory(), self.base)

    def _course(self, result: Result) -> tuple[object, ...]:
        own = [(work.calls, work.successes) for work in result.work if work.kind == self.kind.noun]
        return result.nodes, result.iterations, result.x.tolist(), own


class BranchingSuite(SearchSuite):
    kind, base = Kind.BRANCHING, BranchingRule

    def options(self) -> Options:
        return Options(cuts=False, heuristics=False, branching=self._factory())


class NodeSelectorSuite(SearchSuite):
    kind, base = Kind.NODES, NodeSelector

    def options(self) -> Options:
        return replace(BARE, node_selection=self._factory())


class HeuristicSuite(SearchSuite):
    kind, base = Kind.HEURISTIC, Heuristic

    def test_finds_a_solution(self) -> None:
        """Either a first one, or one that is better than the worst."""
        results = (
            solve(model, self.options(), start=start)
            for model in self.models()
            for start in (None, _worst_solution(model))
        )
        assert any(
            work.successes for result in results for work in result.work if work.kind == "heuristic"
        ), "it never improved on the incumbent"

    def test_returns_when_its_budget_is_spent(self) -> None:
        for number, model in enumerate(self.models()):
            starved = _Starved(self._create())
            solve(model, replace(self.options(), enable=(starved,)))
            assert starved.most_work <= LATE_WORK, f"model {number}: ask view.should_stop()"


class _Starved(Heuristic):
    def __init__(self, heuristic: Heuristic) -> None:
        self.heuristic, self.timing, self.most_work = heuristic, heuristic.timing, 0

    def run(self, view: SearchView) -> None:
        view.work += ENDLESS_WORK
        before = view.total_work()
        self.heuristic.run(view)
        self.most_work = max(self.most_work, view.total_work() - before)
        view.work -= ENDLESS_WORK


def _worst_solution(model: Model) -> Floats | None:
    worst = solve(replace(model, maximize=not model.maximize), BARE)
    return worst.x if worst.has_solution else None
