"""The solution pool. LPSOLVE_SEEDS multiplies how many models are tried."""

import json
import math
import os
import pickle
from dataclasses import replace

import numpy as np
import pytest

from lpsolve import OptionError, Options, Solver, Status, solve
from lpsolve.mip import driver
from support.command import lp_solve
from support.enumeration import objectives_by_integers
from support.lazy import Hidden, assert_is_pool
from support.models import make_model
from support.random_mips import knapsacks, random_mip, random_set_mip, random_tree_mip
from support.searches import skip_short_search

SCALE = int(os.environ.get("LPSOLVE_SEEDS", "1"))
SETTINGS = pytest.mark.parametrize("options", [Options(), Options.fast()], ids=["default", "fast"])
REQUESTS = [(1, None), (3, None), (12, None), (None, 0.0), (None, 0.1), (5, 0.3), (40, 2.5)]
TEXT = "max: 3 x + 2 y; c: x + y <= 2; x <= 1; int x, y;"


@SETTINGS
@pytest.mark.parametrize("make", [random_mip, random_set_mip])
def test_a_pool_agrees_with_enumeration(make, options):
    largest = 0
    for seed in range(50 * SCALE):
        print("seed", seed)
        model, (size, gap) = make(seed), REQUESTS[seed % len(REQUESTS)]
        objectives, hidden = objectives_by_integers(model), Hidden(model, seed)
        given, lazy = (hidden.model, hidden) if seed % 3 == 0 else (model, None)
        result = solve(given, options, pool=size, pool_gap=gap, lazy=lazy)
        if -math.inf in objectives.values():
            assert (result.status, result.solutions) == (Status.UNBOUNDED, ())
            continue
        assert_is_pool(result, model, objectives, size, gap)
        assert not lazy or all(hidden.has_accepted(each.x) for each in result.solutions)
        largest = max(largest, len(result.solutions))
    assert largest >= 12


@SETTINGS
def test_cuts_fixing_and_restarts_keep_the_pool(monkeypatch, options):
    skip_short_search(monkeypatch)
    monkeypatch.setattr(driver, "ROOT_RESTART_SHARE", 0.0)
    names = set()
    for seed in range(14 * SCALE):
        print("seed", seed)
        model = random_tree_mip(seed, 4, 10) if seed % 3 else knapsacks(seed, 2, 12)
        size, gap = REQUESTS[seed % len(REQUESTS)]
        result = solve(model, options, pool=size, pool_gap=gap)
        assert_is_pool(result, model, objectives_by_integers(model), size, gap)
        names |= {work.name for work in result.work if work.successes}
    assert {"restart", "rounding"} <= names


@SETTINGS
def test_an_unbounded_column_without_a_cost_fills_the_pool_with_ties(options):
    result = solve(make_model([1, 0], [[1, 1]], 1, integer=True), options, pool=4)
    assert [(each.objective, each.status) for each in result.solutions] == [(0, Status.OPTIMAL)] * 4
    assert len({each.x[1] for each in result.solutions}) == 4


def test_each_solution_is_a_result_in_the_models_direction():
    model = replace(knapsacks(0, 2, 10), objective=-knapsacks(0, 2, 10).objective, maximize=True)
    result = pickle.loads(pickle.dumps(Solver(model, Options(pool=4)).solve()))
    first, *others = result.solutions
    assert (first.x == result.x).all() and len(result.duals) == 2
    assert result.objective > others[0].objective > others[2].objective
    assert others[2].status == Status.SUBOPTIMAL and others[2].residuals.primal == 0
    assert np.allclose(others[2].row_values, model.matrix.times(others[2].x))


def test_without_a_pool_the_solutions_are_one_or_none():
    result = solve(knapsacks(0, 2, 10))
    assert result.solutions == (result,) and result.pool == ()
    assert solve(make_model([1], [[1]], 2, upper=1), pool=3).solutions == ()
    assert len(solve(make_model([1], [[1]], 2), pool=3).solutions) == 1


def test_a_pool_that_a_limit_cuts_short_is_not_optimal():
    result = solve(
        make_model([1] * 12, [[1] * 12], 0, upper=1, integer=True), pool=99, node_limit=40
    )
    assert (result.status, result.limit, result.objective) == (Status.SUBOPTIMAL, "node_limit", 0)
    assert 1 < len(result.solutions) < 99


def test_bad_requests_are_refused():
    for keywords in ({"pool": 0}, {"pool_gap": -1}, {"pool": 2, "solution_number": 2}):
        with pytest.raises(OptionError, match="pool"):
            Options(**keywords)


def test_the_report_adds_the_other_solutions_after_the_usual_lines():
    usual, output = lp_solve("-S4", stdin=TEXT), lp_solve("-S4 --pool 3", stdin=TEXT)
    assert output.stdout.startswith(usual.stdout + "\nSolution 2 of 3:\n")
    assert (output.code, output.objective, output.variables) == (0, 3, {"x": 1, "y": 0})
    assert lp_solve("-S0 --pool 3", stdin=TEXT).stdout == ""


def test_json_lists_the_pool():
    document = json.loads(lp_solve("--json --pool-gap 0.2", stdin=TEXT).stdout)
    assert document["solutions"] == [{"objective": 5, "x": [1, 1]}, {"objective": 4, "x": [0, 2]}]
