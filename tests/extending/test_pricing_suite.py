"""Our pricing rules pass the conformance suite, and rules that are broken on purpose fail it."""

import itertools

import numpy as np
import pytest

from lpsolve import PluginError, testing
from lpsolve.interfaces.pricing import PricingRule


class TestFirst(testing.PricingSuite):
    rule = "first"


class TestDantzig(testing.PricingSuite):
    rule = "dantzig"


class TestDevex(testing.PricingSuite):
    rule = "devex"


class TestSteepestEdge(testing.PricingSuite):
    rule = "steepest_edge"


class StopsEarly(PricingRule):
    def choose_leaving(self, state):
        return state.rows.best() if state.rows.violations.max() > 0.5 else -1


class NeverStops(PricingRule):
    def choose_entering(self, state):
        return int(state.columns.violations.argmax())


class ConfusesPositionsWithVariables(PricingRule):
    def choose_leaving(self, state):
        position = state.rows.best()
        return int(state.basic_variables()[position]) if position >= 0 else -1


class RejectsEverything(PricingRule):
    def accept_leaving(self, state):
        return False


class KeepsStateAcrossSolves(PricingRule):
    def __init__(self):
        self.turn = itertools.count()

    def choose_leaving(self, state):
        candidates = np.flatnonzero(state.rows.violations)
        return int(candidates[next(self.turn) % len(candidates)]) if len(candidates) else -1


@pytest.mark.parametrize(
    ("broken", "test", "arguments"),
    [
        (StopsEarly, "test_reaches_the_optimum", ("dual", 0.0)),
        (NeverStops, "test_reaches_the_optimum", ("primal", 0.0)),
        (ConfusesPositionsWithVariables, "test_reaches_the_optimum", ("dual", 0.0)),
        (RejectsEverything, "test_accepts_most_of_its_own_choices", ()),
        (KeepsStateAcrossSolves, "test_the_same_solve_makes_the_same_choices", ("dual",)),
    ],
)
def test_the_suite_fails_a_broken_rule(broken, test, arguments):
    suite = type("Suite", (testing.PricingSuite,), {"rule": broken})()
    with pytest.raises((AssertionError, PluginError)):
        getattr(suite, test)(*arguments)
