"""The guard may weaken a cut, tighten it or refuse it, but must keep every solution."""

import itertools

import numpy as np
import pytest

from support.cut_models import guarded, worst_violation
from support.models import INF


def test_a_tiny_coefficient_is_paid_for_through_its_bound():
    coefficients, limit = guarded([1, -1e-9], 1, [2, 1e6], upper=1e6)
    assert coefficients == [1, 0]
    assert limit == pytest.approx(1.001, abs=1e-12)


def test_a_tiny_coefficient_without_that_bound_is_enlarged():
    assert guarded([1, -1e-9], 1, [2, 0]) == ([1, -1e-5], 1)


def test_a_tiny_coefficient_of_a_free_column_ends_the_cut():
    assert guarded([1, -1e-9], 1, [2, 0], lower=-INF) is None


def test_a_big_m_is_cut_down():
    found = guarded([1, -1e9], 0, [1, 1e-9], upper=[1, 1], integer=[False, True])
    assert found[0] == pytest.approx([1, -1], abs=1e-9)
    assert found[1] == pytest.approx(0, abs=1e-9)


def test_a_cut_on_integers_is_made_whole_and_rounded_down():
    assert guarded([0.2, 0.3], 0.79, [2.5, 1], integer=True) == ([2, 3], 7)


def test_a_limit_that_is_whole_but_for_rounding_is_not_rounded_down():
    assert guarded([0.1, 0.1], 0.7 - 0.4, [2.5, 1], integer=True) == ([1, 1], 3)


def test_a_fixed_column_moves_to_the_limit():
    coefficients, limit = guarded([1, 1], 4, [2, 3], lower=[0, 3], upper=[9, 3])
    assert (coefficients, limit) == ([1, 0], pytest.approx(1))


@pytest.mark.parametrize("limit", [2.5, 2 - 1e-7])
def test_a_cut_must_be_clearly_violated(limit):
    assert guarded([1, 1], limit, [1, 1]) is None


def test_a_violation_that_is_noise_beside_the_terms_does_not_count():
    assert guarded([1, -1], -1e-3, [1e9, 1e9]) is None


def test_a_long_cut_loses_its_smallest_idle_terms():
    weights = np.linspace(1, 0.5, 400)
    coefficients, limit = guarded(weights, 0.5, np.eye(400)[0])
    assert coefficients == [*weights[:160], *[0] * 240]
    assert limit == 0.5
    assert guarded(weights, 0.5, np.ones(400)) is None


def test_random_cuts_keep_their_solutions():
    admitted = 0
    for seed in range(400):
        rng = np.random.default_rng(seed)
        whole = rng.random(4) < rng.choice([0.6, 1.0])
        lower = rng.integers(-3, 3, 4).astype(float)
        upper = lower + rng.integers(0, 4, 4)
        cut = rng.integers(-6, 7, 4) / 3 * 10.0 ** rng.choice([0, 0, 0, 0, -7, 3], 4)
        point = rng.uniform(lower, upper)
        grid = np.array(list(itertools.product(*map(np.arange, lower, upper + 1))))
        limit = rng.choice([rng.choice(grid @ cut), cut @ point - rng.random()])
        lower[rng.random(4) < 0.1], upper[rng.random(4) < 0.1] = -INF, INF
        found = guarded(cut, limit, point, lower, upper, whole)
        if found is not None:
            admitted += 1
            points = np.vstack([grid, np.where(whole, grid, point)])
            kept = points[points @ cut <= limit]
            assert worst_violation(np.array([found[0]]), found[1], kept) <= 1e-12, seed
    assert admitted > 150
