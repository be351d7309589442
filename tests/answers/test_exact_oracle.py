"""The oracle that judges the solver is itself judged, by HiGHS and by hand."""

from fractions import Fraction

import numpy as np

from lpsolve import SosSet, Status
from support.exact import solve_exactly
from support.hard_models import degenerate
from support.highs import solve_with_highs
from support.models import INF, make_model


def test_agrees_with_highs():
    seen = set()
    for seed in range(200):
        model = degenerate(np.random.default_rng(seed)).model
        status, objective = solve_exactly(model)
        expected_status, expected = solve_with_highs(model)
        assert status == expected_status, seed
        assert objective is None or abs(objective - expected) < 1e-5, seed
        seen.add((status, model.is_lp))
    assert len(seen) == 6


def test_sees_a_conflict_below_any_tolerance():
    model = make_model([1], [[1], [1]], [1.00000000000001, -INF], [INF, 1])
    assert solve_exactly(model) == (Status.INFEASIBLE, None)


def test_takes_numbers_as_decimals():
    model = make_model([1, 1], [[0.1, 0.2]], 0.3, 0.3, lower=1)
    assert solve_exactly(model) == (Status.OPTIMAL, Fraction(2))


def test_semicontinuous_column_is_off_or_within_its_bounds():
    model = make_model([1, 3], [[1, 1]], 1, lower=[4, 0], upper=9, semicontinuous=[True, False])
    assert solve_exactly(model) == (Status.OPTIMAL, 3)


def test_set_allows_only_adjacent_members():
    sos = SosSet("s", 2, (0, 1, 2), (1.0, 2.0, 3.0))
    model = make_model([5, 1, 4], [], upper=1, maximize=True, sos=(sos,))
    assert solve_exactly(model) == (Status.OPTIMAL, 6)
