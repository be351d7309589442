"""One small model for each way in which rounding, or a tolerance, could change an optimum."""

from fractions import Fraction

import numpy as np
import pytest

from lpsolve import Options, Status
from lpsolve.interfaces.presolve import Workspace
from lpsolve.monitor import Monitor
from lpsolve.presolve.relaxation import SimplexRelaxation, _dual_bound
from lpsolve_plugins.presets.fast import FAST_PASSES
from support.exact import solve_exactly
from support.models import INF, make_model
from support.presolving import ALL_PASSES, run_passes


def mip(costs, rows, row_lower, row_upper, upper, integer, lower=0):
    return make_model(costs, rows, row_lower, row_upper, lower, upper, integer)


PRICES = [40000000009.08, 80000000019.98, 80000000019.92]
# The pass that is tempted, the model, and its optimum.
TRAPS = {
    "a demand beside a fixed big M": (
        "columns",
        mip([0, 1], [[4e15, 1]], 4e15 + 2, INF, [1, 9], True, [1, 0]),
        2,
    ),
    "cents between two big Ms": (
        "columns",
        mip([0, 0, -1], [[1e15, -1e15, 1]], -INF, 0.37, [1, 1, 9], [1, 1, 0], [1, 1, 0]),
        -0.37,
    ),
    "cents that a big bound has rounded": (
        "columns",
        mip([0, 1], [[1e12, 1]], -INF, 1e12 + 0.37, [1, 9], [1, 0], [1, 0.37]),
        0.37,
    ),
    "a shifted integer that must rise": (
        "rows",
        mip([1], [[1e13]], 1e15 + 5, INF, 101, True, 100),
        101,
    ),
    "a rounded third on an integer": (
        "rows",
        mip([-1], [[0.666666667]], -INF, 2, 9, True),
        -2,
    ),
    "room that a big M multiplies": (
        "rows",
        mip([0, 0, -1], [[1, 1, 0], [-1e12, 0, 1]], -INF, [5e-10, 0], [1, 1, 900], [0, 1, 0]),
        -500,
    ),
    "a bound that is all but implied": (
        "implied_free",
        mip([0, 0, 1], [[1, -1, 0], [-1e12, 0, 1]], [-5e-10, 0], INF, INF, [0, 1, 0], [0, 0, -900]),
        0,
    ),
    "a demand just above a whole number": (
        "dual_fixing",
        mip([1], [[1]], 3.00000005, INF, 9, True),
        4,
    ),
    "a demand below a big divisor": (
        "gcd",
        mip([1, 2], [[1e9, 2e9]], 5, INF, 3, True),
        1,
    ),
    "a small difference of big coefficients": (
        "doubletons",
        mip([-1, 0, 0], [[1, -1, 0], [1e15 + 5, -1e15, 1]], [0, -INF], [0, 3], 1, True),
        0,
    ),
    "a term that a big pivot shrinks to a speck": (
        "doubletons",
        mip([0, 14, 0], [[1e14, 18, 0], [1, 0, 1]], [1e14 + 18, 1], [1e14 + 18, 1], 1, [0, 1, 1]),
        14,
    ),
    "a ratio that is all but whole": (
        "doubletons",
        mip([-1, 0], [[1, -1.000000000005]], 0, 0, [2, 1], True),
        0,
    ),
    "cents of cost beside a penalty": (
        "slacks",
        mip([0.37, 1e15], [[1, 1]], 1, 1, [1, INF], [1, 0]),
        0.37,
    ),
    "rows that differ by a few units": (
        "parallel_rows",
        mip([0, -1], [[1e15, 1e15], [1e15, 1e15 + 5]], -INF, 1e15, 1, True),
        0,
    ),
    "costs that differ by a unit": (
        "parallel_columns",
        mip([-1e15, -1e15 - 1, 1e15], [[1, 1, -1]], 0, 0, 1, True),
        -1,
    ),
    "equations that differ by a few units": (
        "dependent_rows",
        mip([1, 1], [[1e15, -1e15], [1e15, 5 - 1e15]], [0, 5], [0, 5], 1, True),
        2,
    ),
    "a big bound that is not whole": (
        "implied_integers",
        mip([0, -1], [[1, 1]], -INF, 1e14 + 0.5, [1e14, 9], [1, 0], [1e14, 0]),
        -0.5,
    ),
    "a closing switch with cents": (
        "coefficients",
        mip([1, -100], [[1, 1e12]], -INF, 1e12 + 0.37, [5, 1], [0, 1], [0.37, 0]),
        -99.63,
    ),
    "a large budget with cents": (
        "knapsacks",
        mip(np.negative(PRICES), [PRICES], PRICES[2], INF, 1, True),
        -200000000048.98,
    ),
    "a coefficient just above a round one": (
        "probing",
        mip([-1e6, 1], [[1, -100], [1000, 0]], -INF, [0, 5000.0001], [INF, 1], [0, 1]),
        -4999999.1,
    ),
}


@pytest.mark.parametrize("name", TRAPS)
def test_the_reduced_model_has_the_same_optimum(name):
    tempted, model, optimum = TRAPS[name]
    assert solve_exactly(model) == (Status.OPTIMAL, Fraction(str(optimum)))
    for passes in ((tempted,), FAST_PASSES, ALL_PASSES):
        presolved = run_passes(model, *passes)
        assert presolved.status is None
        status, value = solve_exactly(presolved.model)
        assert status == Status.OPTIMAL
        assert float(value) == pytest.approx(optimum, rel=1e-12, abs=1e-12)


def load(model):
    return Workspace(model, Options(), Monitor(Options()), None)


def test_an_activity_keeps_its_cents_while_a_big_m_cancels():
    model = mip([0, 0, 0], [[1e15, 0.37, -1e15]], -INF, 9, 1, True, [1, 1, 0])
    assert load(model).min_activity(0) == 0.37


def test_a_column_is_pinned_where_its_removal_would_cost_digits():
    workspace = load(mip([0, 0, 0], [[1e15, 1, 0], [0, 1, 1e15]], -INF, [0.37, 5], 1, True))
    workspace.pin_column(0, 1)
    workspace.pin_column(2, 1)
    assert workspace.snapshot().columns.tolist() == [0, 1]
    assert workspace.column_bounds(0) == (1, 1)
    assert [workspace.row_bounds(row)[1] for row in (0, 1)] == [0.37, 5 - 1e15]


def test_substitution_is_asked_about_a_bound_of_the_row():
    workspace = load(mip([0, 0], [[2, 1]], 4, 6, 9, True))
    assert [workspace.can_substitute(column, 0, 4) for column in (0, 1)] == [False, True]
    with pytest.raises(ValueError, match="not a bound"):
        workspace.can_substitute(1, 0, 5)


def test_the_constant_keeps_its_cents():
    model = mip([1e15, 0.37, -1e15], [[1, 1, 1]], 0, INF, 1, True, 1)
    assert run_passes(model, "columns").model.objective_constant == 0.37


def test_a_freed_integer_meets_a_demand_below_the_tolerance():
    model = mip([0], [[1]], 3.00000005, INF, INF, True)
    assert run_passes(model, "dual_fixing").restore(np.empty(0)).tolist() == [4]


def test_any_duals_give_a_true_bound():
    model = make_model([0, 0], [[1, 3], [3, 1]], -INF, 1, lower=[-2, 0], upper=[1e7, INF])
    costs, rng = np.array([-1.0, -1.0]), np.random.default_rng(0)
    assert -0.5 - 1e-5 < SimplexRelaxation(model, Monitor(Options())).proven_minimum(costs) <= -0.5
    for noise in 10.0 ** rng.uniform(-16, 0, 200):
        assert _dual_bound(model, costs, -0.25 + noise * rng.normal(size=2)) <= -0.5


def test_a_row_is_not_removed_on_the_word_of_a_wrong_lp(monkeypatch):
    model = mip([-1, -1], [[1, 1], [1, 2]], -INF, [5, 90], 9, True)
    assert run_passes(model, "redundant_rows").model.row_upper.tolist() == [5]
    monkeypatch.setattr(SimplexRelaxation, "minimize", lambda self, costs: np.zeros(2))
    assert run_passes(model, "redundant_rows").model.row_upper.tolist() == [5]
