"""The rounds of separation, alone and inside a search that knows the optimum."""

import dataclasses
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from benchmarks.generators import integer
from lpsolve import Options, SosSet, Status, registry
from lpsolve.interfaces.separator import Separator
from lpsolve.mip.cuts.loop import CutLoop
from lpsolve.mip.cuts.series import Series
from lpsolve.mip.solutions.witness import OptimumExcludedError
from support import cut_models
from support.cut_models import count_cuts, root_of, run_root
from support.highs import solve_with_highs
from support.models import INF, make_model
from support.public_models import for_each, public_models
from support.random_mips import knapsacks, random_tree_mip
from support.searches import BARE, assert_agrees, optimum_by_highs, search, skip_short_search

# The share of the gap that the root's cuts must close, with room for the luck of a seed.
CLOSED = {"egout": 0.95, "fiber": 0.85, "gesa2_o": 0.9, "p2756": 0.9, "set1ch": 0.98, "vpm2": 0.65}


def closed_share(model, optimum):
    view = root_of(model)
    before = view.objective
    run_root(view)
    assert view.objective <= optimum + 1e-7 * abs(optimum)
    return (view.objective - before) / (optimum - before)


def use_separators(monkeypatch, *classes):
    create_active = registry.create_active

    def chosen(kind, base, *switches):
        is_separator = kind is registry.Kind.SEPARATOR
        return (
            [make() for make in classes] if is_separator else create_active(kind, base, *switches)
        )

    monkeypatch.setattr(registry, "create_active", chosen)


def odd_cycle():
    edges = np.eye(5) + np.roll(np.eye(5), 1, axis=1)
    return make_model([-1] * 5, edges, row_upper=1, upper=1, integer=True)


def at_most(limit):
    class AtMost(Separator):
        def separate(self, view, sink):
            size = view.problem.num_columns
            sink.add(range(size), np.ones(size), limit)

    return AtMost


@for_each([model for model in public_models("miplib3") if model.name in CLOSED])
def test_the_root_gap_of_public_models(public):
    assert closed_share(lpsolve.read(public.path), public.objective) >= CLOSED[public.name]


def test_the_root_gap_of_lot_sizing():
    model = integer.lot_sizing(0, items=4, periods=12)
    assert closed_share(model, solve_with_highs(model)[1]) >= 0.9


def test_cut_sets_close_the_gap_of_a_network(monkeypatch):
    model = cut_models.steiner_grid(0)
    use_separators(monkeypatch, lambda: cut_set)
    cut_set = registry.create(registry.Kind.SEPARATOR, "cut_set", Separator)
    assert closed_share(model, solve_with_highs(model)[1]) >= 0.99


@pytest.mark.parametrize("options", [Options, Options.fast])
def test_cutting_stock_needs_no_long_search(options):
    result = lpsolve.solve(cut_models.cutting_stock(), options(node_limit=20_000))
    assert (result.status, result.objective) == (Status.OPTIMAL, 231 * 56)


def test_a_separator_in_plain_python(monkeypatch):
    use_separators(monkeypatch, at_most(2))
    view = root_of(odd_cycle())
    run_root(view)
    assert (view.objective, count_cuts(view)) == (pytest.approx(-2), 1)


def test_the_known_optimum_exposes_an_invalid_cut(monkeypatch):
    use_separators(monkeypatch, at_most(1))
    skip_short_search(monkeypatch)
    with pytest.raises(OptimumExcludedError, match="the cut"):
        search(odd_cycle(), BARE, cuts=True, known_optimum=np.array([1.0, 0, 1, 0, 0]))


def test_cuts_that_leave_the_bound_alone_are_dropped(monkeypatch):
    class FixesFractional(Separator):
        def separate(self, view, sink):
            sink.add(view.get_fractional()[:1], [1], 0)

    use_separators(monkeypatch, FixesFractional)
    view = root_of(make_model([-1] * 3, [[2] * 3], row_upper=3, upper=1, integer=True), False)
    loop = CutLoop(view)
    assert loop.root_round()
    view.solve()
    assert count_cuts(view) > 0
    assert loop.finish_root()
    view.solve()
    assert count_cuts(view) == 0


@pytest.mark.parametrize(("gap_in_gains", "are_kept"), [(1.5, True), (1000, False)])
def test_cuts_must_close_enough_of_the_gap(gap_in_gains, are_kept):
    view = root_of(knapsacks(0))
    before = view.objective
    loop = run_root(view)
    after = view.objective
    view.set_cutoff(before + gap_in_gains * (after - before))
    assert loop.review_root() != are_kept
    view.solve()
    assert (count_cuts(view) > 0) == are_kept
    assert view.objective == pytest.approx(after if are_kept else before)


@pytest.mark.parametrize("big_m", [1e4, 1e7, 1e9, 1e12])
def test_cuts_keep_the_solutions_of_a_big_m_model(big_m):
    rows = np.block([[np.ones((1, 3)), np.zeros((1, 3))], [np.eye(3), -big_m * np.eye(3)]])
    sides = [600.3, -INF, -INF, -INF], [600.3, 0, 0, 0]
    upper, whole = [INF] * 3 + [1] * 3, [False] * 3 + [True] * 3
    view = root_of(make_model([1, 2, 3, 900, 500, 90], rows, *sides, 0, upper, whole), False)
    run_root(view)
    matrix, _, limits = view.get_lp_rows()
    for arc in np.eye(3):
        assert (matrix.transpose_times(np.append(600.3 * arc, arc)) <= limits + 1e-9).all()


@pytest.mark.parametrize("options", [Options(), Options(heuristics=False, propagation=False)])
def test_searches_keep_the_known_optimum(monkeypatch, options):
    skip_short_search(monkeypatch)
    for seed in range(100, 112):
        model = random_tree_mip(seed)
        optimum = optimum_by_highs(model)
        searched = search(model, options, known_optimum=optimum)
        objective = model.objective @ optimum + model.objective_constant
        assert_agrees(searched, (Status.OPTIMAL, objective))


def test_cuts_respect_semicontinuous_columns_and_sets(monkeypatch):
    skip_short_search(monkeypatch)
    solved = 0
    for seed in range(80):
        rng = np.random.default_rng(seed)
        model = cut_models.FAMILIES[2 + seed % 2](rng)
        holed = (model.column_lower == 0) & ~model.integer & (rng.random(model.num_columns) < 0.5)
        model = dataclasses.replace(
            model,
            semicontinuous=holed,
            column_lower=np.where(holed, 2.5, model.column_lower),
            column_upper=np.where(holed, 20, model.column_upper),
            sos=(SosSet("s", 1 + seed // 2 % 2, (0, 1, 2), (1.0, 2.0, 3.0)),),
        )
        plain = search(model, BARE)
        searched = search(model, BARE, cuts=True, known_optimum=plain.solution.x)
        assert_agrees(searched, (plain.status, plain.objective))
        solved += plain.status == Status.OPTIMAL
    assert solved > 40


def test_the_example_in_the_manual(monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "search-plugins.md").read_text()
    names = {}
    exec(page.split('title="halves.py"')[1].split("```")[0], names)
    use_separators(monkeypatch, names["Halves"])
    view = root_of(make_model([-1, -1], [[2, 3]], row_upper=5, integer=True), probes=False)
    run_root(view)
    assert view.objective == pytest.approx(-2)


def test_a_cut_that_stays_slack_in_the_tree_leaves_and_returns(monkeypatch):
    use_separators(monkeypatch, at_most(2))
    edges = np.tile(np.eye(5) + np.roll(np.eye(5), 1, axis=1), (4, 1))  # so that the LP has room
    view = root_of(make_model([-1] * 5, edges, row_upper=1, upper=1, integer=True))
    loop = run_root(view)
    monkeypatch.setattr(Series, "is_decisive", lambda series: True)
    loop.review_root()
    counts = []
    for row_upper, rounds in ((0, 15), (1, 1)):
        view.lp.set_bounds(5, -INF, row_upper)  # the first row
        view.lp.set_bounds(7, -INF, row_upper)
        for _ in range(rounds):
            view.solve()
            loop.node_round()
            counts.append(count_cuts(view))
    assert counts == [1] * 9 + [0] * 6 + [1]


def test_the_tree_adds_valid_cuts(monkeypatch):
    depths = []

    class Spy(Separator):
        def separate(self, view, sink):
            depths.append(view.depth)
            mir.separate(view, sink)

        def start(self, view):
            mir.start(view)

    mir = registry.create(registry.Kind.SEPARATOR, "mir", Separator)
    use_separators(monkeypatch, Spy)
    skip_short_search(monkeypatch)
    model = integer.lot_sizing(0, items=5, periods=12)
    optimum = optimum_by_highs(model)
    searched = search(model, BARE, cuts=True, known_optimum=optimum)
    assert_agrees(searched, (Status.OPTIMAL, model.objective @ optimum))
    assert max(depths) > 0
