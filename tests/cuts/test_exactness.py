"""In rational arithmetic, no cut may exclude a solution by any amount."""

import collections
import os
from fractions import Fraction

import numpy as np
import pytest

from support import hard_cut_models
from support.cut_models import all_cuts, guarded, root_of, separate, started
from support.hard_cut_models import excluded, extreme_solutions
from support.models import INF, make_model

SEEDS = int(os.environ.get("LPSOLVE_CUT_SEEDS", "100"))
# Whose cuts the guard must admit in each family, besides those of gomory and mir.
EXPECTED = {
    "big_m": {"flow_cover", "knapsack_cover", "implied_bound"},
    "shifted": set(),
    "units": {"flow_cover", "flow_path", "implied_bound"},
    "wide": set(),
    "cents": {"knapsack_cover", "clique", "zero_half"},
    "thirds": {"flow_cover", "flow_path", "implied_bound"},
}


@pytest.mark.parametrize("family", hard_cut_models.FAMILIES)
def test_no_cut_excludes_an_exact_solution(family):
    counts = collections.Counter()
    for seed in range(SEEDS):
        rng = np.random.default_rng(seed)
        model, probes = family(rng), seed % 3 > 0
        if (view := root_of(model, probes)) is None:
            continue
        points = extreme_solutions(model, view.get_values(), rng)
        for name, cuts, limits in all_cuts(model, probes):
            assert not excluded(cuts, limits, points), f"{name}, seed {seed}"
            counts[name] += len(cuts) if points else 0
    expected = {"gomory", "mir", *EXPECTED[family.__name__]}
    assert all(counts[f"{name}, guarded"] >= 3 for name in expected), counts


def test_the_check_sees_one_rounding_error():
    point = (Fraction(1, 10), Fraction(2, 10))
    assert excluded(np.array([[1.0, 1.0]]), np.array([0.3]), [point]) == [point]
    assert excluded(np.array([[1.0, 1.0]]), np.array([0.1 + 0.2]), [point]) == []


def cuts_of(name, model, probes=False):
    view = root_of(model, probes)
    cuts, limits = separate(started(name, view), view)
    assert len(cuts)
    return cuts, limits


def assert_keeps(name, model, *point, probes=False):
    assert not excluded(*cuts_of(name, model, probes), [tuple(map(Fraction, point))])


def test_a_nearly_whole_quotient_on_a_wide_column_is_not_taken_for_whole():
    rows = [[1, 1 - 2.0**-44, -1]]
    model = make_model([-1, 2, 2], rows, -INF, 0.5, 0, [1, 2.0**44, 2.0**44], True)
    assert_keeps("mir", model, 1, 2**43, 2**43)


def test_a_cancelled_coefficient_is_paid_for_over_the_whole_range():
    """The sum of the rows leaves 2**-45 of the third column."""
    rows = [[10, -1, 1, 0], [0, 1, -1 + 2.0**-45, 1]]
    upper, whole = [9, 2.0**31, 2.0**30, 99], [True, False, False, False]
    model = make_model([1, 0, 1, 1], rows, [0, 14], INF, [0, 0, 1, 0], upper, whole)
    assert_keeps("mir", model, 1, 2**30 + 10, 2**30, 4 - Fraction(1, 2**15))


def test_a_variable_bound_keeps_its_exact_slope():
    rows = [[1, 1, 0, 0], [3, 0, -22, 0], [0, 3, 0, -22]]
    upper, whole = [9, 9, 1, 1], [False, False, True, True]
    model = make_model([-3, -2, 1, 1], rows, row_upper=[10, 0, 0], upper=upper, integer=whole)
    assert_keeps("flow_cover", model, Fraction(22, 3), 0, 1, 0)


def test_a_quotient_that_rounds_to_a_whole_number_implies_no_integer():
    """The first column is a little more than 3 times the last, though the quotient gives 3.0."""
    rows = [[0.07, 0, -0.21000000000000002], [2, 1, 0]]
    whole = [False, True, True]
    model = make_model([-1, -0.4, 0], rows, [0, -INF], [0, 7], 0, [9, 9, 3], whole)
    point = (Fraction("0.21000000000000002") / Fraction("0.07"), 0, 1)
    found = [(cuts, limits) for _, cuts, limits in all_cuts(model, probes=False) if len(cuts)]
    assert found
    assert not any(excluded(cuts, limits, [point]) for cuts, limits in found)


def test_an_implied_bound_keeps_a_decimal():
    whole = [False, False, True]
    model = make_model([-2, 1, 1], [[1, 1, -10]], row_upper=0, upper=[0.3, 6, 1], integer=whole)
    assert_keeps("implied_bound", model, "0.3", 0, 1, probes=True)


def test_a_path_passes_on_no_more_than_arrives():
    """The multiplier that joins the two rows is a third."""
    rows = [[1, 0, -3, 0, 0], [0, 1, 1, 0, 0], [1, 0, 0, -90, 0], [0, 1, 0, 0, -90]]
    upper, whole = [99] * 3 + [1, 1], [False] * 3 + [True] * 2
    model = make_model([0, 9, 1, 5, 5], rows, [0, 4, -INF, -INF], [0, 4, 0, 0], 0, upper, whole)
    assert_keeps("flow_path", model, 12, 0, 4, 1, 0)


def test_whole_numbers_give_a_rounding_with_no_slack():
    model = make_model([1, 1], [[10, 1]], row_lower=14, integer=[True, False])
    cuts, limits = cuts_of("mir", model)
    assert np.column_stack([cuts, limits]).tolist() == [[-4, -1, -8]]


def test_whole_numbers_give_a_flow_cover_with_no_slack():
    rows = [[1, 1, 0, 0], [1, 0, -7e6, 0], [0, 1, 0, -7e6]]
    upper, whole = [INF, INF, 1, 1], [False, False, True, True]
    model = make_model([-3, -2, 1, 1], rows, row_upper=[1e7, 0, 0], upper=upper, integer=whole)
    cuts, limits = cuts_of("flow_cover", model)
    assert np.column_stack([cuts, limits]).tolist() == [[1, 1, -3e6, -3e6, 4e6]]


def test_the_guard_takes_out_a_closing_big_m_exactly():
    found = guarded([1, 1e15], 1e15, [4, 0.5], upper=[4, 1], integer=[False, True])
    assert found == ([0.25, 1], 1)


def test_the_guard_pays_for_a_whole_coefficient_over_a_wide_range():
    """Raising the first coefficient to one costs 2 at that column's upper bound."""
    assert guarded([1 - 2.0**-32, -1], 0.5, [9, 0], upper=2.0**33, integer=True) == ([1, -1], 2)


def test_the_guard_adds_nothing_to_a_large_whole_limit():
    assert guarded([1, 1], 2e9, [1e9, 1e9 + 9], upper=2e9, integer=True) == ([1, 1], 2e9)
