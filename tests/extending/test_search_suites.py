"""The built-in plugins of the tree search pass their conformance suites."""

import pytest

from lpsolve import registry, testing
from lpsolve.registry import Kind


def for_each_installed(kind, attribute):
    """A fixture that runs a whole suite once for each plugin of a kind."""

    @pytest.fixture(autouse=True, params=[plugin.name for plugin in registry.installed(kind)])
    def choose(self, request, monkeypatch):
        monkeypatch.setattr(type(self), attribute, request.param, raising=False)

    return choose


class TestSeparators(testing.SeparatorSuite):
    each = for_each_installed(Kind.SEPARATOR, "separator")


class TestHeuristics(testing.HeuristicSuite):
    each = for_each_installed(Kind.HEURISTIC, "heuristic")


class TestBranchingRules(testing.BranchingSuite):
    each = for_each_installed(Kind.BRANCHING, "rule")


class TestNodeSelectors(testing.NodeSelectorSuite):
    each = for_each_installed(Kind.NODES, "selector")
