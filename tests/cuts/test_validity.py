"""No cut may exclude any solution. The solutions are listed by enumeration."""

import collections
import os

import numpy as np
import pytest

from support import cut_models
from support.cut_models import all_cuts, solutions, worst_violation

SEEDS = int(os.environ.get("LPSOLVE_CUT_SEEDS", "80"))
TOLERANCE = 1e-9
# The separators that each family must keep busy, or the test would prove little.
EXPECTED = {
    "mixed": {"gomory", "mir", "zero_half"},
    "binary": {"gomory", "mir", "zero_half", "knapsack_cover", "clique"},
    "network": {"gomory", "mir", "flow_cover", "flow_path", "implied_bound"},
    "lot_sizing": {"gomory", "mir", "flow_cover", "flow_path", "cut_set"},
    "design": {"gomory", "mir", "flow_cover", "cut_set"},
}


@pytest.mark.parametrize("is_scaled", [False, True], ids=["plain", "badly scaled"])
@pytest.mark.parametrize("family", cut_models.FAMILIES)
def test_no_cut_excludes_a_solution(family, is_scaled):
    counts = collections.Counter()
    for seed in range(SEEDS):
        rng = np.random.default_rng([seed, is_scaled])
        model = family(rng)
        points = solutions(model)
        if is_scaled:
            model, points = cut_models.badly_scaled(model, points, rng)
        for name, cuts, limits in all_cuts(model, probes=seed % 3 > 0):
            assert worst_violation(cuts, limits, points) <= TOLERANCE, f"{name}, seed {seed}"
            counts[name] += len(cuts) if len(points) else 0
    expected = {"gomory", "mir"} if is_scaled else EXPECTED[family.__name__]
    assert all(counts[name] >= 3 for name in {*expected, "the LP"}), counts


def test_the_check_sees_a_cut_that_is_slightly_too_deep():
    model = cut_models.lot_sizing(np.random.default_rng(1))
    _, cuts, limits = next(found for found in all_cuts(model, False) if len(found[1]))
    assert worst_violation(cuts, limits - 1e-5, solutions(model)) > TOLERANCE
