"""Propagation, the preparation of a model, the clique table, restarts, and the witness."""

import dataclasses
import itertools
import logging

import numpy as np
import pytest

from lpsolve import Options
from lpsolve.interfaces.branching import BranchingRule
from lpsolve.interfaces.domain.bounds import Domain
from lpsolve.interfaces.domain.holes import outer_bounds
from lpsolve.interfaces.domain.tightening import objective_step
from lpsolve.interfaces.search_problem import Problem
from lpsolve.mip.prepare import reduction
from lpsolve.mip.solutions.incumbents import Incumbents
from lpsolve.mip.solutions.witness import OptimumExcludedError, Witness
from support.models import INF, make_model, to_scipy
from support.random_mips import knapsacks, random_tree_mip
from support.searches import optimum_by_highs, search, skip_short_search


def propagated(model):
    domain = Domain(Problem(model), *outer_bounds(model))
    return domain.get_bounds() if domain.propagate_globally() else None


def whole_points(model):
    ranges = (
        range(int(low), int(high) + 1) for low, high in zip(*outer_bounds(model), strict=True)
    )
    points = np.array(list(itertools.product(*ranges)), float)
    activities = points @ to_scipy(model.matrix).toarray().T
    allowed = (activities >= model.row_lower - 1e-9) & (activities <= model.row_upper + 1e-9)
    return points[allowed.all(axis=1)]


def small_integer_model(seed):
    rng = np.random.default_rng(seed)
    rows = (
        rng.integers(-9, 10, (3, 5)) * (rng.random((3, 5)) < 0.6) * rng.choice([1, 2, 0.1], (3, 1))
    )
    row_upper = rng.integers(-4, 12, 3) + 0.5 * rng.integers(0, 2, 3)
    row_lower = row_upper - rng.choice([INF, INF, 3], 3)
    lower = rng.integers(-2, 1, 5)
    return make_model(
        np.ones(5), rows, row_lower, row_upper, lower, lower + rng.integers(0, 4, 5), True
    )


def naive_bounds(model):
    """Try each end of each column against each row alone, until nothing changes."""
    lower, upper = outer_bounds(model)
    rows = to_scipy(model.matrix).toarray()

    def is_possible(column, value):
        low, high = lower.copy(), upper.copy()
        low[column] = high[column] = value
        least, most = (f(rows * low, rows * high).sum(axis=1) for f in (np.minimum, np.maximum))
        return ((least <= model.row_upper + 1e-9) & (most >= model.row_lower - 1e-9)).all()

    while (lower <= upper).all():
        for column, (bounds, step) in itertools.product(range(5), [(lower, 1), (upper, -1)]):
            if not is_possible(column, bounds[column]):
                bounds[column] += step
                break
        else:
            return lower, upper
    return None


def test_propagation_agrees_with_a_naive_one():
    for seed in range(200):
        model = small_integer_model(seed)
        assert np.array_equal(propagated(model), naive_bounds(model)), seed


def test_propagation_jumps_a_hole_and_bounds_a_free_column():
    rows = [[1, 0, 0], [0, 1, 0], [1, 0, -1]]
    model = make_model(
        [0, 0, 0], rows, [1, -INF, 0], [INF, 3, INF], [4, 4, -INF], [9, 9, INF], False, [1, 1, 0]
    )
    lower, upper = propagated(model)
    assert (lower[0], upper[1], upper[2]) == (4, 0, pytest.approx(9))


def test_preparation_keeps_every_whole_point():
    tightened = 0
    for seed in range(300):
        model = small_integer_model(seed)
        reduced, expected = reduction.reduce_model(model, seed % 2), whole_points(model)
        points = (
            [] if reduced is None else [reduced.restore(x) for x in whole_points(reduced.model)]
        )
        assert np.array_equal(np.reshape(points, (-1, 5)), expected), seed
        tightened += bool(reduced and set(reduced.model.matrix.value) - set(model.matrix.value))
    assert tightened > 10


def test_preparation_shrinks_a_big_m():
    model = make_model([-1, 1], [[3, 0], [1, -1e12]], -INF, [1800, 0], 0, [INF, 1], [False, True])
    assert reduction.reduce_model(model, True).model.matrix.value.min() == pytest.approx(-600)


@pytest.mark.parametrize(
    ("costs", "step"),
    [
        ([6, -9, 0], 3),
        ([0.25, 1.1, 0], 0.05),
        ([np.pi, 3 * np.pi, 0], np.pi),
        ([1, np.pi, 0], 0),
        ([2, 4, 2], 0),
        ([1e11 + 3e-5, 1, 0], 0),
    ],
)
def test_objective_step(costs, step):
    assert objective_step(make_model(costs, [], integer=[True, True, False])) == pytest.approx(step)


def test_cliques_and_implications_come_from_rows_and_probing(monkeypatch):
    """C1 to C3 overfill a row in pairs; C4 opens continuous C6, which needs C5 to be zero."""
    skip_short_search(monkeypatch)
    tables = []

    class Spy(BranchingRule):
        def score(self, view, candidates):
            tables.append((view.get_cliques(), view.get_implications()))

    rows = [[6, 7, 8, 1, 1, 0], [0, 0, 0, 3, 0, -1], [0, 0, 0, 0, 4, 1]]
    model = make_model(
        [-6, -7, -8, -3, -3, 0], rows, -INF, [12, 0, 6], 0, [1] * 5 + [5], [1] * 5 + [0]
    )
    search(model, Options(cuts=False, heuristics=False, branching=Spy()))
    cliques, implications = tables[0]
    members = [each.tolist() for each in np.split(cliques.index, cliques.start[1:-1])]
    pairs = {pair for each in members for pair in itertools.combinations(sorted(each), 2)}
    assert pairs == {(1, 3), (1, 5), (3, 5), (7, 9)}
    assert to_scipy(implications)[2 * 5, 7] == pytest.approx(3)


def test_propagation_saves_nodes():
    def nodes(propagation):
        options = Options(cuts=False, heuristics=False, propagation=propagation)
        return sum(search(random_tree_mip(seed), options).monitor.nodes for seed in range(10))

    assert nodes(True) < 0.7 * nodes(False)


def test_a_restart_keeps_the_optimum(monkeypatch, caplog):
    skip_short_search(monkeypatch)
    model = knapsacks(1, rows=2, columns=80)
    x = optimum_by_highs(model)
    with caplog.at_level(logging.INFO, "lpsolve"):
        assert search(model, verbosity=4, known_optimum=x).objective == pytest.approx(
            model.objective @ x
        )
    assert "Restarting" in caplog.text


def test_the_witness_catches_a_wrong_reduction(monkeypatch):
    def too_tight(model):
        return dataclasses.replace(model, row_upper=0.8 * model.row_upper)

    model = knapsacks(1)
    monkeypatch.setattr(reduction, "with_rounded_sides", too_tight)
    with pytest.raises(OptimumExcludedError, match="tightened row"):
        search(model, known_optimum=optimum_by_highs(model))


def test_the_witness_catches_a_wrong_cutoff(monkeypatch):
    model = knapsacks(1)
    x = optimum_by_highs(model)
    monkeypatch.setattr(Incumbents, "cutoff", lambda *_: model.objective @ x - 0.05)
    with pytest.raises(OptimumExcludedError):
        search(model, known_optimum=x)


def test_the_witness_catches_a_wrong_cut():
    model = make_model([-1, -1], [[1, 1]], row_upper=2, integer=True)
    witness = Witness(np.ones(2), -2.0, Incumbents(model, Options(), None))
    cut = dataclasses.replace(make_model([0], [[1], [2]]).matrix)
    witness.check_cuts(cut, np.array([3.0]))
    with pytest.raises(OptimumExcludedError, match="the cut"):
        witness.check_cuts(cut, np.array([2.9]))
