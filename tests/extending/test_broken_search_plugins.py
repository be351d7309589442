"""Each suite for the tree search fails on plugins that are broken on purpose, and says why."""

import functools
import itertools
import math
import random

import numpy as np
import pytest

from lpsolve import Model, ModelError, Parameter, PluginError, SosSet, testing
from lpsolve.interfaces.branching import BranchingRule
from lpsolve.interfaces.constraint_handler import ConstraintHandler
from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.interfaces.node_selector import Next, NodeSelector
from lpsolve.interfaces.propagator import Propagator, lower_of, upper_of
from lpsolve.interfaces.separator import Separator
from lpsolve.testing._enumeration import dense_rows, list_solutions
from lpsolve.testing._search_models import search_models
from support.highs import solve_with_highs

SUITES = {
    Separator: (testing.SeparatorSuite, "separator"),
    Heuristic: (testing.HeuristicSuite, "heuristic"),
    Propagator: (testing.PropagatorSuite, "propagator"),
    BranchingRule: (testing.BranchingSuite, "rule"),
    NodeSelector: (testing.NodeSelectorSuite, "selector"),
    ConstraintHandler: (testing.ConstraintHandlerSuite, "handler"),
}
CONTRACT = "keeps_its_contract_and_the_optimum"
EFFECT = "is_called_and_has_an_effect"
REPEATS = "the_same_solve_gives_the_same_answers"
DECLARES = "its_parameters_are_well_formed"
SPENT = "returns_soon_when_its_budget_is_spent"
KNAPSACKS = search_models()[0:8:7]


def broken(base, **members):
    return type("Broken", (base,), members)


def run_test(plugin, test, **members):
    suite, attribute = next(SUITES[base] for base in SUITES if issubclass(plugin, base))
    method = getattr(type("Suite", (suite,), {attribute: plugin, **members})(), f"test_{test}")
    return method("alone") if test == CONTRACT else method()


def assert_fails(plugin, test, fault, **members):
    with pytest.raises((AssertionError, PluginError), match=fault):
        run_test(plugin, test, **members)


def rounds_down(self, view, sink):
    for column in view.get_fractional():
        sink.add([column], [1], math.floor(view.get_values()[column]))


def states_local_bounds(self, view, sink):
    """The LP's optimum meets these cuts, so that the core would never use them."""
    for column, upper in enumerate(view.get_local_bounds()[1]):
        sink.add([column], [1], upper)


def repeats_global_bounds(self, view, sink):
    sink.add([0], [-1], random.random() - view.get_global_bounds()[0][0])


def changes_the_model(self, view, *_):
    view.problem.model.row_upper[0] += 1


@pytest.mark.parametrize(
    ("separate", "test", "fault"),
    [
        (rounds_down, CONTRACT, "at depth 0, the cut .* excludes the solution"),
        (repeats_global_bounds, EFFECT, "found no cut that"),
        (repeats_global_bounds, REPEATS, "two solves of one model differ"),
        (changes_the_model, CONTRACT, "changed the model"),
        (lambda self, view, sink: sink.add([99], [1], 0), CONTRACT, "names a column"),
    ],
)
def test_a_broken_separator(separate, test, fault):
    assert_fails(broken(Separator, separate=separate), test, fault)


def test_a_cut_from_local_bounds_is_caught_in_the_tree():
    plugin = broken(Separator, separate=states_local_bounds)
    assert_fails(plugin, "its_cuts_hold_for_the_whole_tree", "at depth [1-9]")


class RoundsDown(Heuristic):
    def run(self, view):
        view.submit(np.floor(view.get_values()[: view.problem.num_columns]))


def never_asks(self, view):
    while True:
        view.work += 10 * len(view.get_fractional())


def never_counts(self, view):
    while not view.should_stop():
        view.get_values()


def ignores_its_budget(self, view):
    for _ in range(20):
        view.solve_subproblem(*view.get_local_bounds(), 10)


def guesses(self, view):
    view.submit([random.random() < 0.3 for _ in range(view.problem.num_columns)])


@pytest.mark.parametrize(
    ("members", "test", "fault"),
    [
        ({"run": never_asks}, CONTRACT, "goes on long after"),
        ({"run": ignores_its_budget, "runs_nested": False}, SPENT, "goes on long after"),
        ({"run": never_counts}, CONTRACT, "does not add its operations"),
        ({"run": guesses}, REPEATS, "two solves of one model differ"),
        ({"run": changes_the_model}, CONTRACT, "changed the model"),
        ({"run": lambda self, view: None}, EFFECT, "found no better solution"),
        ({"timing": Timing(0)}, EFFECT, "was never called"),
        ({"effort": 0}, "says_when_it_runs", "positive share"),
        ({"timing": Timing.BEFORE_LP}, "needs_no_lp_solution_if_it_runs_before_one", "values"),
    ],
)
def test_a_broken_heuristic(members, test, fault):
    assert_fails(broken(RoundsDown, **members), test, fault)


class Fitting(Propagator):
    """Right for knapsacks: what does not fit beside the items that are packed stays out."""

    spare = 0

    def propagate(self, view, deductions):
        model, (lower, upper) = view.problem.model, view.get_local_bounds()
        weights, because = dense_rows(model), self.reason(np.flatnonzero(lower))
        room = model.row_upper - weights @ lower - self.spare
        for column in np.flatnonzero((lower < upper) & (room < weights.T).any(axis=1)):
            deductions.at_most(column, 0, because)

    def reason(self, packed):
        return [lower_of(column) for column in packed]


def gives_up_when_deep(self, view, deductions):
    if view.get_local_bounds()[0].sum() > 3:
        deductions.infeasible()


@pytest.mark.parametrize("test", [CONTRACT, "keeps_its_contract_within_random_bounds"])
@pytest.mark.parametrize(
    ("members", "fault"),
    [
        ({"spare": 10}, "x.* <= 0 does not follow from the local bounds"),
        ({"propagate": gives_up_when_deep}, "no solution does not follow from the local bounds"),
        ({"reason": lambda self, packed: []}, r"its reason \(\) alone"),
        ({"reason": lambda self, packed: [lower_of(each) for each in packed[1:]]}, "its reason"),
        ({"reason": lambda self, packed: [upper_of(each) for each in packed]}, "its reason"),
    ],
)
def test_a_broken_propagator(members, fault, test):
    assert_fails(broken(Fitting, **members), test, fault, models=lambda self: KNAPSACKS)


def test_an_idle_propagator():
    assert_fails(broken(Propagator, propagate=lambda *_: None), EFFECT, "tightened no bound")


def scoring(scores):
    def score(self, view, candidates):
        candidates.set_scores(scores(view, candidates.get_columns()))

    return broken(BranchingRule, score=score)


def ranges(view, columns):
    return np.ptp(view.get_local_bounds(), axis=0)[columns]


@pytest.mark.parametrize(
    ("scores", "test", "fault"),
    [
        (lambda view, columns: view.problem.model.objective[columns], CONTRACT, "zero or more"),
        (ranges, CONTRACT, r"must be finite.*inf"),
        (lambda view, columns: np.abs(view.get_values()), CONTRACT, "expected .* scores"),
        (lambda view, columns: np.ones(len(columns)), EFFECT, "never preferred"),
        (lambda view, columns: [random.random() for _ in columns], REPEATS, "differ"),
    ],
)
def test_a_broken_branching_rule(scores, test, fault):
    assert_fails(scoring(scores), test, fault)


class NeverResets(NodeSelector):
    def __init__(self):
        self.turns = itertools.cycle([*Next, Next.NEWEST, Next.NEWEST])

    def select(self, nodes):
        return next(self.turns)


@pytest.mark.parametrize(
    ("plugin", "test", "fault"),
    [
        (NeverResets, REPEATS, "keep nothing from an earlier solve"),
        (broken(NodeSelector, select=lambda *_: None), CONTRACT, "no member of `Next`"),
        (broken(NodeSelector, select=lambda _, nodes: nodes.count), CONTRACT, "no member"),
        (
            broken(NodeSelector, rank=lambda _, low, high, depth: high - low),
            "ranks_any_node",
            "NaN",
        ),
    ],
)
def test_a_broken_node_selector(plugin, test, fault):
    assert_fails(plugin, test, fault)


def setting(name="order.depth", default=1, help="How deep", least=0):
    return Parameter(name, int, default, help, least)


@pytest.mark.parametrize(
    ("parameters", "fault"),
    [
        (setting(), "must be a tuple"),
        (("order.depth",), "must be a `Parameter`"),
        ((setting(), setting()), "one name"),
        ((setting(), setting("other.width")), "prefixes differ"),
        ((setting(help=""),), "no help"),
        ((setting(least=2),), "the default of order.depth must be"),
        ((setting(default="1"),), "another type"),
    ],
)
def test_a_malformed_parameter(parameters, fault):
    assert_fails(broken(NodeSelector, parameters=parameters), DECLARES, fault)


class DividesByItsParameter(NodeSelector):
    parameters = (setting(),)

    def start(self, options):
        self.share = 1 / self.parameters[0].value(options)


def test_parameters_are_tried_at_their_limits_and_as_the_author_sets_them():
    run_test(DividesByItsParameter, CONTRACT)
    assert_fails(DividesByItsParameter, "works_at_the_limits_of_its_parameters", "ZeroDivision")
    assert_fails(DividesByItsParameter, CONTRACT, "ZeroDivision", parameters={"order.depth": 0})


class EvenSum(ConstraintHandler):
    """Right for any model whose first three columns are integer; it adds no rows."""

    def columns(self, model):
        return range(3)

    def check(self, x, rows):
        return x[:3].sum() % 2 == 0


def adding(upper):
    def check(self, x, rows):
        if x[:3].sum() % 2:
            rows.add(range(3), 1, upper=upper(x[:3].sum()))
        return not rows.rows

    return check


class RejectsOnce(EvenSum):
    def start(self, model):
        self.calls = itertools.count()

    def check(self, x, rows):
        return next(self.calls) > 0 or super().check(x, rows)


ROWS = "its_rows_exclude_no_point_that_it_accepts"


@pytest.mark.parametrize(
    ("members", "test", "fault"),
    [
        ({"check": adding(lambda total: total - 1)}, ROWS, "which the handler accepts"),
        ({"check": adding(lambda total: total - 1)}, CONTRACT, "beats the answer"),
        ({"check": adding(lambda total: total)}, ROWS, "meets the added rows"),
        ({"check": lambda *_: None}, ROWS, "not True or False"),
        ({"columns": lambda *_: [0, 1]}, "looks_only_at_the_columns_that_it_lists", "verdicts"),
        ({"check": lambda *_: True}, EFFECT, "rejected no solution"),
        ({"check": lambda *_: False}, "accepts_some_solution", "assert False"),
        ({"check": lambda *_: random.random() < 0.5}, REPEATS, "differ|anew|beats"),
        ({"forbids": ("probbing",)}, "forbids_only_presolve_passes", "probbing"),
        ({"forbids": "probing"}, "forbids_only_presolve_passes", "must be a tuple"),
    ],
)
def test_a_broken_handler(members, test, fault):
    assert_fails(broken(EvenSum, **members), test, fault, models=lambda self: KNAPSACKS)


def test_a_handler_whose_verdict_changes():
    assert_fails(RejectsOnce, CONTRACT, "rejects it when asked anew")


def test_a_handler_that_rejects_continuous_values_without_a_row():
    """Among the suite's models are some whose first columns are continuous."""
    assert_fails(EvenSum, "a_rejection_without_rows_rests_on_whole_values", "also rejects")


# What the broken ones are derived from is right, so each fails for its own fault.


class TestRoundsDown(testing.HeuristicSuite):
    heuristic = RoundsDown()


class TestFitting(testing.PropagatorSuite):
    propagator = Fitting

    def models(self):
        return KNAPSACKS


class TestEvenSum(testing.ConstraintHandlerSuite):
    handler = EvenSum

    def models(self):
        return [model for model in search_models() if model.integer.all()][:5]


# HiGHS takes no sets; the next test has one.
@pytest.mark.parametrize("model", [model for model in search_models() if not model.sos])
def test_the_best_listed_solution_is_the_optimum(model):
    costs = list_solutions(model).costs
    optimum = solve_with_highs(model)[1]
    assert list(costs[:1]) == pytest.approx(
        [-optimum if model.maximize else optimum] if optimum is not None else []
    )


def test_all_solutions_are_listed_and_no_others():
    make = functools.partial(Model.from_arrays, [1, 2, 4], [[1, 1, 1]], 1, 3, integer=True)
    model = make(
        column_lower=[2, 0, 0],
        column_upper=[3, 1, 1],
        semicontinuous=[True, False, False],
        sos=[SosSet("pair", 2, (0, 1, 2), (1.0, 2.0, 3.0))],
    )
    listed = {"".join(f"{value:.0f}" for value in x) for x in list_solutions(model).points}
    assert listed == {"010", "001", "011", "200", "300", "210"}
    with pytest.raises(ModelError, match="give it a smaller one"):
        list_solutions(make(column_upper=1e9))
