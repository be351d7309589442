"""Node and iteration limits are exact, and never cost the truth. LPSOLVE_SEEDS multiplies seeds."""

import os
from dataclasses import replace

import numpy as np
import pytest

from lpsolve import OptionError, Options, Solver, Status, solve
from support.command import lp_solve
from support.methods import INTERIOR_POINT
from support.models import INF, make_model, random_lp
from support.random_mips import knapsacks, random_mip, random_tree_mip
from support.searches import assert_feasible, skip_short_search

SCALE = int(os.environ.get("LPSOLVE_SEEDS", "1"))
SETTINGS = {"default": Options(), "fast": Options.fast(), "primal": Options(phase1="primal")}
COUNTS = {"node_limit": "nodes", "iteration_limit": "iterations"}


def assert_limit_holds(model, options, name, limit, full):
    """Returns whether the limit cut the solve short."""
    result = solve(model, options, **{name: limit})
    count = getattr(result, COUNTS[name])
    assert count <= limit
    if result.limit is None:
        assert result.status == full.status
        assert result.objective == pytest.approx(full.objective, rel=1e-7, nan_ok=True)
        return False
    assert (result.limit, count) == (name, limit)
    assert limit < getattr(full, COUNTS[name])
    assert result.status in (Status.SUBOPTIMAL, Status.NO_SOLUTION_FOUND)
    if result.has_solution:
        assert_feasible(model, result.x)
    if full.has_solution:
        assert not result.best_bound > full.objective + 1e-6
    return True


def cuts_short(model, options, name):
    full = solve(model, options)
    needed = getattr(full, COUNTS[name])
    limits = {0, 1, needed // 3, needed // 2, max(needed - 1, 0), needed}
    return sum(assert_limit_holds(model, options, name, limit, full) for limit in limits)


@pytest.mark.parametrize("setting", SETTINGS)
def test_the_iterations_of_an_lp(setting):
    models = (random_lp(seed) for seed in range(30 * SCALE))
    assert sum(cuts_short(model, SETTINGS[setting], "iteration_limit") for model in models) > 10


@pytest.mark.parametrize("name", COUNTS)
@pytest.mark.parametrize("setting", ["default", "fast"])
def test_the_limits_of_a_search(monkeypatch, setting, name):
    count = sum(cuts_short(random_mip(seed), SETTINGS[setting], name) for seed in range(20 * SCALE))
    count += cuts_short(knapsacks(1, rows=3, columns=20), SETTINGS[setting], name)
    skip_short_search(monkeypatch)  # the heuristics then start searches of their own
    for seed in range(2 * SCALE):
        count += cuts_short(random_tree_mip(seed), SETTINGS[setting], name)
    assert count > 5


def test_the_root_gets_its_heuristics_under_a_node_limit():
    result = solve(knapsacks(1, rows=5, columns=40), node_limit=1)
    assert (result.status, result.nodes) == (Status.SUBOPTIMAL, 1)
    assert "rens" in [work.name for work in result.work]
    assert len(result.duals) == 5


def test_a_node_limit_ends_the_search_for_a_point_on_a_ray():
    # The last column is the ray, and the others must split three sums in half, which is hard.
    rows = np.random.default_rng(0).integers(1, 100, (3, 21)) * (np.arange(21) < 20)
    halves, is_binary = rows.sum(axis=1) // 2, rows[0] > 0
    upper = np.where(is_binary, 1, INF)
    model = make_model(is_binary - 1.0, rows, halves, halves, upper=upper, integer=is_binary)
    result = solve(model, node_limit=20)
    assert (result.status, result.limit) == (Status.NO_SOLUTION_FOUND, "node_limit")
    assert result.nodes == 20


def test_another_lp_method_keeps_the_limit():
    model = replace(knapsacks(2), integer=knapsacks(2).integer & False)
    result = solve(model, method=str(INTERIOR_POINT), iteration_limit=2)
    assert (result.limit, result.iterations) == ("iteration_limit", 2)


def test_a_warm_solver_goes_on_where_the_limit_stopped_it():
    model = replace(knapsacks(2, rows=12), integer=knapsacks(2).integer & False)
    solver = Solver(model, Options(iteration_limit=2))
    results = [solver.solve() for _ in range(40)]
    assert [result.limit for result in results[:2]] == ["iteration_limit"] * 2
    assert max(result.iterations for result in results) == 2
    assert results[-1].objective == pytest.approx(solve(model).objective)


def test_keywords_set_options():
    assert Options.fast(timeout=60) == replace(Options.fast(), timeout=60)
    result = solve(knapsacks(1), Options(timeout=60), timeout=0)
    assert (result.status, result.limit) == (Status.TIMEOUT, "timeout")
    with pytest.raises(OptionError, match="no option 'time_out'; did you mean timeout"):
        solve(knapsacks(1), time_out=1)
    with pytest.raises(OptionError, match="node_limit must be a whole number"):
        Options.fast(node_limit=-1)


def test_the_command_names_the_limit():
    text = "max: 3 x + 2 y; x + y <= 4; x + 3 y <= 6.5; x <= 3.5; int x, y;"
    for flag in ("node", "iteration"):
        output = lp_solve(f"--no-heuristics --{flag}-limit 0", stdin=text)
        assert (output.code, output.stderr) == (13, f"lp_solve: the {flag} limit was reached\n")
