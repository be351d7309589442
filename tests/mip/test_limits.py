"""The options that cut a search short, or steer which solution it returns."""

import itertools

import numpy as np
import pytest

from lpsolve import Options, SosSet, Status
from lpsolve.mip.solve import solve_mip
from lpsolve.mip.stage import SearchStage
from lpsolve.mip.tree import nodes as tree
from lpsolve.monitor import Monitor
from lpsolve.options import Improve
from support.models import make_model
from support.random_mips import knapsacks
from support.searches import BARE, assert_feasible, branchings, optimum_by_highs, search

MODEL = knapsacks(3)
both = pytest.mark.parametrize("options", [Options(), BARE], ids=["default", "bare"])


@pytest.fixture(scope="module")
def optimum():
    return MODEL.objective @ optimum_by_highs(MODEL)


@both
def test_incumbents_are_reported_and_improve(options, optimum):
    found = search(MODEL, options)
    objectives = [incumbent.objective for incumbent in found.incumbents]
    assert len(objectives) > 1 and objectives == sorted(set(objectives), reverse=True)
    assert found.objective == found.solution.best_bound == objectives[-1] == pytest.approx(optimum)
    for incumbent in found.incumbents:
        assert_feasible(MODEL, incumbent.x)


@both
def test_stop_at_first(options, optimum):
    found = search(MODEL, options, stop_at_first=True)
    assert (found.status, len(found.incumbents)) == (Status.SUBOPTIMAL, 1)
    assert found.solution.best_bound <= optimum < found.objective


def test_a_first_solution_that_is_proven_best_is_optimal():
    model = make_model([-1, -1], [[1, 1]], row_upper=3, integer=True)
    assert search(model, stop_at_first=True).status == Status.OPTIMAL


@both
def test_stop_at_value(options, optimum):
    second = search(MODEL, options).incumbents[1].objective
    found = search(MODEL, options, stop_at_value=second)
    assert (found.status, found.objective) == (Status.SUBOPTIMAL, second)
    assert search(MODEL, options, stop_at_value=optimum - 1).status == Status.OPTIMAL


@both
def test_objective_bound(options, optimum):
    found = search(MODEL, options, objective_bound=optimum)
    assert (found.status, len(found.incumbents)) == (Status.OPTIMAL, 1)
    assert search(MODEL, options, objective_bound=optimum - 0.01).status == Status.NO_SOLUTION_FOUND


@both
@pytest.mark.parametrize("gap", [{"absolute_gap": 40.0}, {"relative_gap": 0.04}], ids=str)
def test_a_gap_saves_nodes_and_is_kept(options, gap, optimum):
    found = search(MODEL, options, **gap)
    assert found.status == Status.OPTIMAL
    assert found.monitor.nodes < search(MODEL, options).monitor.nodes / 2
    assert found.solution.best_bound <= optimum <= found.objective + 1e-9
    assert found.objective - found.solution.best_bound <= 45


def test_an_absolute_depth_limit_is_never_optimal_or_infeasible(caplog, optimum):
    found, _ = branchings(caplog, MODEL, depth_limit=3)
    assert found.status == Status.NO_SOLUTION_FOUND
    assert max(int(line.split("depth ")[1].split(":")[0]) for line in caplog.messages) == 3
    found = search(MODEL, depth_limit=3)
    assert found.status == Status.SUBOPTIMAL and found.solution.best_bound < optimum


@pytest.mark.parametrize(
    ("limit", "status"),
    [(-1, Status.NO_SOLUTION_FOUND), (-50, Status.OPTIMAL), (0, Status.OPTIMAL)],
)
def test_a_relative_depth_limit(limit, status):
    model = make_model([1, 1], [[3000, -3001]], 1, 1, integer=True)
    assert search(model, BARE, depth_limit=limit).status == status


def test_the_integer_tolerance_decides_what_is_tried_as_a_solution():
    model = make_model([-10, -1], [[10, 3]], row_upper=21, upper=[5, 1], integer=True)
    strict, loose = (
        search(model, BARE, integer_tolerance=tolerance, stop_at_first=True)
        for tolerance in (1e-7, 0.2)
    )
    assert loose.monitor.nodes == 1 < strict.monitor.nodes
    assert search(MODEL, integer_tolerance=0.3).objective == pytest.approx(search(MODEL).objective)


def test_branch_direction(caplog):
    for direction, signs in (("ceiling", {">="}), ("floor", {"<="}), ("auto", {">=", "<="})):
        _, taken = branchings(caplog, knapsacks(1, columns=12), branch_direction=direction)
        assert {line.split()[1] for line in taken} == signs


@both
def test_solution_number_visits_each_tied_optimum_once(options):
    model = make_model([-5, -5, -5, -5, -9], [[4, 4, 4, 4, 7]], row_upper=15, upper=1, integer=True)
    points = [x for x in itertools.product([0, 1], repeat=5) if sum(x[:4]) == 2 and x[4]]
    found = [search(model, options, solution_number=number) for number in range(1, 8)]
    assert sorted(tuple(each.solution.x) for each in found[:6]) == points
    assert found[6].status == Status.OPTIMAL and (found[6].solution.x == found[5].solution.x).all()


def test_tied_optima_differ_in_their_sets_too():
    model = make_model([-1, -1, -1], [], upper=2, sos=(SosSet("s", 1, (0, 1, 2), (1.0, 2.0, 3.0)),))
    assert {search(model, solution_number=k).solution.x.argmax() for k in (1, 2, 3)} == {0, 1, 2}


def test_a_timeout_keeps_the_best_solution():
    found = search(knapsacks(1, rows=30, columns=250), timeout=0.3)
    assert found.status == Status.SUBOPTIMAL and found.monitor.stop_status == Status.TIMEOUT
    assert found.solution.best_bound < found.objective == found.incumbents[-1].objective
    assert search(MODEL, timeout=0.0).status == Status.TIMEOUT


def test_an_observer_can_stop_the_search():
    monitor = Monitor(Options(), on_incumbent=lambda incumbent: True)
    assert solve_mip(MODEL, Options(), monitor).status == Status.SUBOPTIMAL


def test_checking_every_node_factorizes_at_every_node():
    plain, checked = (search(MODEL, BARE, improve=Improve(bits)).monitor for bits in (6, 14))
    assert checked.factorizations / checked.nodes > 1.5 * plain.factorizations / plain.nodes


@both
def test_a_start_is_the_first_incumbent(options, optimum):
    x = optimum_by_highs(MODEL)
    partial = np.where(np.arange(len(x)) % 3 == 0, np.nan, x)
    for start in (x, partial):
        found = search(MODEL, options, start=start)
        assert [(each.objective, each.nodes) for each in found.incumbents] == [
            (pytest.approx(optimum), 0)
        ]


def test_an_infeasible_start_is_ignored_with_a_warning(caplog, optimum):
    assert search(MODEL, start=np.ones(MODEL.num_columns)).objective == pytest.approx(optimum)
    assert "starting solution" in caplog.text


def watch_trees(monkeypatch, observe):
    """Call `observe` with the tree at every fractional node."""

    def plan(stage):
        stage.search.next_heuristic_work = 0
        observe(stage.search.tree)

    monkeypatch.setattr(SearchStage, "_plan_calls", plan)


def test_past_the_memory_limit_open_nodes_stop_growing(monkeypatch):
    model, counts = knapsacks(2, rows=8, columns=32), []
    watch_trees(monkeypatch, lambda tree: counts.append(tree.open_nodes))
    free = search(model, BARE)
    most = max(counts)
    counts.clear()
    monkeypatch.setattr(tree, "MEMORY_LIMIT", 10_000)
    assert search(model, BARE).objective == pytest.approx(free.objective)
    assert max(counts) < 60 < most


def test_a_stop_is_noticed_between_nodes_that_fail_at_once():
    """Here deep nodes are refuted by propagation alone, by the thousand and without an LP."""
    model = make_model([1, 1], [[1000003, -999983]], row_lower=1, row_upper=1, integer=True)
    reports = []

    def stop_when_stuck(progress):
        reports.append(progress.nodes)
        return len(reports) > 2 and reports[-3] == progress.nodes > 0

    monitor = Monitor(Options(), on_progress=stop_when_stuck)
    assert solve_mip(model, Options(), monitor).status == Status.INTERRUPTED
