"""No cut may exclude any solution. The solutions are listed by enumeration."""

import collections
import os

import numpy as np
import pytest

from lpsolve import registry
from lpsolve.mip.cut_loop import CutLoop
from support import cut_models
from support.cut_models import root_of, separate, solutions, started, worst_violation
from support.models import to_scipy

SEEDS = int(os.environ.get("LPSOLVE_CUT_SEEDS", "80"))
ROUNDS = 6
TOLERANCE = 1e-9
# The separators that each family must keep busy, or the test would prove little.
EXPECTED = {
    "mixed": {"gomory", "mir", "zero_half"},
    "binary": {"gomory", "mir", "zero_half", "knapsack_cover", "clique"},
    "network": {"gomory", "mir", "flow_cover", "flow_path", "implied_bound"},
    "lot_sizing": {"gomory", "mir", "flow_cover", "flow_path"},
}


def all_cuts(model, probes):
    """Round by round: each separator's own cuts, and then the LP's after the guard."""
    view = root_of(model, probes)
    if view is None:
        return
    names = [plugin.name for plugin in registry.installed(registry.Kind.SEPARATOR)]
    separators = {name: started(name, view) for name in names}
    loop = CutLoop(view)
    for _ in range(ROUNDS):
        if not (view.has_lp_solution and len(view.get_fractional())):
            return
        for name, separator in separators.items():
            yield name, *separate(separator, view)
        if not loop.root_round():
            return
        rows, _, upper = view.get_lp_rows()
        yield "the LP", to_scipy(rows).toarray().T[model.num_rows :], upper[model.num_rows :]
        view.solve()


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
