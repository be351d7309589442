"""Lazy constraints and user cuts. LPSOLVE_SEEDS multiplies how many models are tried."""

import os
import runpy
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from lpsolve import ModelBuilder, ModelError, OptionError, Options, Status, solve
from support.enumeration import solve_by_enumeration
from support.lazy import Hidden
from support.models import INF, make_model, random_lp
from support.random_mips import knapsacks, random_mip, random_set_mip, random_tree_mip
from support.searches import optimum_by_highs, skip_short_search

SCALE = int(os.environ.get("LPSOLVE_SEEDS", "1"))
SETTINGS = pytest.mark.parametrize("options", [Options(), Options.fast()], ids=["default", "fast"])


@SETTINGS
@pytest.mark.parametrize("make", [random_lp, random_mip, random_set_mip])
def test_hidden_rows_agree_with_enumeration(make, options):
    seen = Counter()
    for seed in range(40 * SCALE):
        print("seed", seed)
        hidden = Hidden(make(seed), seed)
        cuts = hidden.broken if seed % 3 == 0 else None
        result = hidden.solve(options, solve_by_enumeration(hidden.full), cuts=cuts)
        seen[result.status] += bool(hidden.rejections)
        if result.has_solution and make is random_lp and not seen["bounded late"]:
            seen["bounded late"] += solve(hidden.model).status == Status.UNBOUNDED
    assert seen[Status.OPTIMAL] > 5
    assert make is not random_lp or (seen[Status.INFEASIBLE] and seen["bounded late"])


@SETTINGS
def test_heuristics_starts_and_restarts_heed_the_callback(monkeypatch, options):
    skip_short_search(monkeypatch)
    names = set()
    for seed in range(24 * SCALE):
        print("seed", seed)
        hidden = Hidden(random_tree_mip(seed), seed, share=0.4)
        expected = Status.OPTIMAL, hidden.full.objective @ optimum_by_highs(hidden.full)
        start = None
        if seed % 4 > 1:  # too good to be true, and in part or whole
            start = solve(hidden.model, stop_at_first=True).x
            start[: 12 * (seed % 2)] = np.nan
        # The cheap heuristics would often leave the nested searches nothing to find.
        disable = ("jump", "repair", "one_opt", "diving") if seed % 3 == 0 else ()
        result = hidden.solve(options, expected, start=start, disable=disable)
        names |= {work.name for work in result.work if work.successes}
    assert {"lazy", "restart", "gomory"} <= names and names & {"rens", "rins"}


def test_user_cuts_are_asked_for_at_fractional_points_and_save_nodes():
    # Of an odd cycle's columns at most half are chosen, which its edges alone do not show.
    cycles = np.arange(30).reshape(6, 5)
    edges = np.zeros((30, 30))
    edges[cycles.ravel(), cycles.ravel()] = edges[cycles.ravel(), np.roll(cycles, 1, 1).ravel()] = 1
    model = make_model(-1 - np.arange(30) / 999, edges, row_upper=1, upper=1, integer=True)

    def cuts(x):
        assert (x != np.rint(x)).any()
        return [(dict.fromkeys(cycle, 1), None, 2) for cycle in cycles]

    bare = Options(cuts=False, heuristics=False, propagation=False)
    plain, result = solve(model, bare), solve(model, bare, cuts=cuts)
    assert result.objective == plain.objective and result.nodes <= 1 < plain.nodes
    assert solve(model, bare, cuts=lambda x: ({0: 1}, None, 7)).nodes == plain.nodes
    assert "gomory" not in [work.name for work in solve(model, cuts=False).work]


def small():
    builder = ModelBuilder()
    x, y = (builder.variable(name, upper=10, integer=True) for name in "xy")
    builder.maximize(3 * x + 2 * y)
    return builder.build(), x, y


def test_each_form_of_an_answer():
    model, x, y = small()
    forms = [
        lambda: x + y + 1 <= 5,
        lambda: [4 - x >= y],
        lambda: iter([(x + y).between(1, 4)]),
        lambda: ({"x": 1, 1: 1}, -INF, 4),
        lambda: [({x: 0.5, "x": 0.5, y: 1}, None, 4)],
    ]
    for form in forms:
        result = solve(model, lazy=lambda point, form=form: form() if point.sum() > 4 else None)
        assert (result.objective, result.value(x)) == (12, 4)
    with pytest.raises(ModelError, match="constraint handler"):
        lpsolve.sensitivity(result)


def test_a_block_of_constraints():
    builder, rows = ModelBuilder(), np.array([[1, 2, 0], [0, 1, 1], [3, 0, 1]])
    x = builder.block("x", 3, upper=9, integer=True)
    builder.maximize(x.sum())
    result = solve(builder.build(), lazy=lambda point: rows[rows @ point > 6] @ x <= 6)
    assert result.objective == 6 and (rows @ result.x <= 6).all()


def test_the_routing_example(capsys):
    runpy.run_path(str(Path(__file__).parents[2] / "examples/routing.py"), run_name="__main__")
    assert capsys.readouterr().out.startswith("optimal: length 564,")


@SETTINGS
@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (lambda x, y: [x + y <= 25], "does not break: number 1 of 1 has the value 20"),
        (lambda x, y: [x <= 3, y >= 0], "does not break: number 2 of 2"),
        (lambda x, y: [x <= 10 - 1e-9], "within the tolerance"),
        (lambda x, y: True, "expected a constraint such as .* not True"),
        (lambda x, y: [({"z": 1}, 0, 1)], "no column is named 'z'"),
        (lambda x, y: [({0: INF}, 0, 1)], "not finite"),
        (lambda x, y: [({0: 1}, "a", 1)], "a bound must be a number"),
        (lambda x, y: [small()[1] <= 1], "another builder"),
    ],
)
def test_a_bad_answer_is_an_error(options, answer, fault):
    model, x, y = small()
    with pytest.raises(ModelError, match=f"lazy returned.*{fault}"):
        solve(model, options, lazy=lambda _: answer(x, y))


@pytest.mark.parametrize("name", ["lazy", "cuts"])
def test_what_a_callback_raises_comes_through(name):
    with pytest.raises(ZeroDivisionError):
        solve(knapsacks(0), **{name: lambda x: [1 / 0]})
    with pytest.raises(OptionError, match=f"{name} must be"):
        solve(knapsacks(0), **{name: "subtours"})


@pytest.mark.parametrize("integer", [False, True])
def test_a_relaxation_that_only_a_distant_row_bounds(integer):
    model = make_model([-1, 0], [[2, -3]], 0, 0, integer=integer)
    result = solve(model, lazy=lambda x: [({1: 1}, None, 2e9)] if x[1] > 2e9 + 1e-3 else [])
    assert (result.status, result.objective) == (Status.OPTIMAL, -3e9)
    assert solve(model, lazy=lambda x: []).status == Status.UNBOUNDED


def test_limits_hold_while_rows_are_added():
    for seed in range(6 * SCALE):
        hidden = Hidden(random_tree_mip(seed), seed)
        for limit in (0, 3, 20, 60):
            result = solve(hidden.model, lazy=hidden, iteration_limit=limit)
            assert result.iterations <= limit and (result.limit or result.status == Status.OPTIMAL)
            assert not result.has_solution or hidden.has_accepted(result.x)


def test_a_callback_that_is_never_content_meets_the_time_limit():
    model = make_model([-1], [[1]], 0, upper=1e9)
    result = solve(model, lazy=lambda x: ({0: 1}, None, x[0] - 1), timeout=0.05)
    assert (result.status, result.limit) == (Status.TIMEOUT, "timeout")
