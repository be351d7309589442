"""The examples and the built-in plugins pass the suites of the search, and broken ones fail."""

import itertools
import random
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from lpsolve import Model, Options, Parameter, registry, testing
from lpsolve.interfaces.branching import BranchingRule
from lpsolve.interfaces.constraint_handler import ConstraintHandler
from lpsolve.interfaces.heuristic import Heuristic
from lpsolve.interfaces.node_selector import NodeSelector
from lpsolve.interfaces.propagator import Propagator, lower_of
from lpsolve.interfaces.separator import Separator
from lpsolve.testing.search_models import knapsacks
from support.command import lp_solve

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "extending"
SUITES = (
    testing.BranchingSuite,
    testing.NodeSelectorSuite,
    testing.SeparatorSuite,
    testing.HeuristicSuite,
)


def tour(seed, size):
    """Cities in clusters of three, which tempt the LP into short cycles."""
    rng = np.random.default_rng(seed)
    places = rng.random((size, 2)) + np.repeat(3 * rng.random((size // 3, 2)), 3, axis=0)
    roads = list(itertools.combinations(range(size), 2))
    lengths = [round(100 * np.linalg.norm(places[a] - places[b])) for a, b in roads]
    names = [f"x_{a}_{b}" for a, b in roads]
    rows = np.eye(size)[np.array(roads)].sum(axis=1).T
    return Model.from_arrays(lengths, rows, 2, 2, column_upper=1, integer=True, column_names=names)


class TestMixedOrder(testing.NodeSelectorSuite):
    plugin = EXAMPLES / "mixed_order.py"


class TestMostLocked(testing.BranchingSuite):
    plugin = EXAMPLES / "most_locked.py"


class TestConfidentDive(testing.HeuristicSuite):
    plugin = EXAMPLES / "confident_dive.py"


class TestCovers(testing.SeparatorSuite):
    plugin = EXAMPLES / "covers.py"


class TestFitting(testing.PropagatorSuite):
    plugin = EXAMPLES / "fitting.py"


class TestSubtours(testing.ConstraintHandlerSuite):
    plugin = EXAMPLES / "subtours.py"

    def models(self):
        return [tour(seed, 6) for seed in range(3)]


def test_each_example_is_a_page():
    lengths = {path.name: len(path.read_text().splitlines()) for path in EXAMPLES.glob("*.py")}
    assert len(lengths) == 7 and max(lengths.values()) < 100, lengths


@pytest.mark.parametrize("flags", ["", "--fast", "--workers 2", "-n 2", "--nodes best_bound"])
def test_the_command_finds_the_shortest_tour(flags, tmp_path):
    model = tour(1, 9)
    lengths = np.zeros((9, 9))
    lengths[np.triu_indices(9, 1)] = model.objective
    orders = np.array([(0, *rest) for rest in itertools.permutations(range(1, 9))])
    shortest = (lengths + lengths.T)[orders, np.roll(orders, 1, axis=1)].sum(axis=1).min()
    assert lpsolve.solve(model).objective < shortest
    lpsolve.write(model, tmp_path / "tour.lp")
    output = lp_solve(flags, "-S4 --enable", EXAMPLES / "subtours.py", tmp_path / "tour.lp")
    assert (output.code, output.objective) == (0, shortest)


def run_suite(suite, plugin):
    """The names of the tests that fail."""
    instance, failed = type("Suite", (suite,), {"plugin": plugin})(), set()
    for name in (name for name in dir(suite) if name.startswith("test_")):
        try:
            getattr(instance, name)()
        except (AssertionError, lpsolve.LpSolveError):
            failed.add(name.removeprefix("test_"))
    return failed


BUILT_IN = [(suite, each.name) for suite in SUITES for each in registry.installed(suite.kind)]


@pytest.mark.parametrize(("suite", "name"), BUILT_IN, ids=[name for _, name in BUILT_IN])
def test_a_built_in_plugin_passes(suite, name):
    assert run_suite(suite, name) == set()


def cut_by_local_bounds(self, view, sink):
    """Rounds a fractional column down, which holds for only one of its two branches."""
    column = view.get_fractional()[0]
    sink.add([column], [1.0], np.floor(view.get_values()[column]))


def forget_the_reason(self, view, deductions):
    for column in np.flatnonzero(view.problem.model.integer & (view.get_local_bounds()[0] > 0)):
        deductions.at_least(column, 1, because=[])


def deduce_too_much(self, view, deductions):
    if view.get_local_bounds()[0][0] > 0:
        deductions.at_most(1, 0, because=[lower_of(0)])


def submit_for_long(self, view):
    for _ in range(50):
        view.submit(view.get_values()[: view.problem.num_columns])


def add_too_strong_a_row(self, x, rows):
    if x[0] + x[1] > 1:
        rows.add([0, 1], 1, upper=0)
    return not rows.rows


def scores_of(make):
    return lambda self, view, found: found.set_scores([make() for _ in range(found.count)])


BROKEN = [
    (testing.SeparatorSuite, Separator, {"separate": cut_by_local_bounds}, "excludes_no_solution"),
    (testing.SeparatorSuite, Separator, {"separate": lambda *_: None}, "excludes_no_solution"),
    (testing.PropagatorSuite, Propagator, {"propagate": forget_the_reason}, "excludes_no_solution"),
    (testing.PropagatorSuite, Propagator, {"propagate": deduce_too_much}, "excludes_no_solution"),
    (testing.HeuristicSuite, Heuristic, {"run": lambda *_: None}, "finds_a_solution"),
    (
        testing.HeuristicSuite,
        Heuristic,
        {"run": submit_for_long},
        "returns_when_its_budget_is_spent",
    ),
    (testing.BranchingSuite, BranchingRule, {"score": scores_of(random.random)}, "is_repeatable"),
    (testing.BranchingSuite, BranchingRule, {"score": scores_of(lambda: -1)}, "keeps_the_optimum"),
    (
        testing.NodeSelectorSuite,
        NodeSelector,
        {"rank": lambda *_: random.random()},
        "is_repeatable",
    ),
    (testing.NodeSelectorSuite, NodeSelector, {"select": lambda *_: 9}, "keeps_the_optimum"),
    (
        testing.NodeSelectorSuite,
        NodeSelector,
        {"parameters": (Parameter("odd.count", int, -1, "A count", least=0),)},
        "declares_its_parameters_well",
    ),
    (
        testing.ConstraintHandlerSuite,
        ConstraintHandler,
        {"check": add_too_strong_a_row},
        "its_rows_exclude_nothing_that_it_accepts",
    ),
    (
        testing.ConstraintHandlerSuite,
        ConstraintHandler,
        {"check": lambda self, x, rows: bool(x[0] != x[5]), "columns": lambda *_: [0]},
        "looks_only_at_the_columns_that_it_lists",
    ),
]


@pytest.mark.parametrize(("suite", "base", "members", "test"), BROKEN)
def test_a_broken_plugin_fails(suite, base, members, test):
    assert test in run_suite(suite, type("Broken", (base,), members))


def test_the_witness_names_the_step_that_loses_the_optimum():
    model = knapsacks(0)
    optimum = lpsolve.solve(model).x
    testing.search_with_witness(model, optimum)

    def forbid_the_optimum(self, view, sink):
        sink.add(np.arange(len(optimum)), optimum, optimum.sum() - 2)

    wrong = type("Wrong", (Separator,), {"separate": forbid_the_optimum})
    with pytest.raises(testing.OptimumExcludedError, match="the cut"):
        testing.search_with_witness(model, optimum, Options(heuristics=False, enable=(wrong,)))
