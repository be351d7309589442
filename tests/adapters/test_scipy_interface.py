"""`milp` and `linprog` against scipy's own. LPSOLVE_SCIPY_SEEDS sets the number of problems."""

import os
import pickle
import warnings

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from scipy.optimize import Bounds, LinearConstraint, OptimizeWarning

import lpsolve
from support.models import INF, random_lp, to_scipy
from support.random_mips import knapsacks

SEEDS = range(int(os.environ.get("LPSOLVE_SCIPY_SEEDS", "150")))
# With presolve, HiGHS can mistake unbounded for infeasible.
PLAIN = {"presolve": False}
UNBOUNDED_OR_INFEASIBLE = 4


def assert_agree(ours, theirs, seed):
    if theirs.status == UNBOUNDED_OR_INFEASIBLE:
        assert ours.status in (2, 3), seed
        return
    assert (ours.status, ours.success) == (theirs.status, theirs.success), seed
    if theirs.success:
        assert ours.fun == pytest.approx(theirs.fun, abs=1e-4), seed
        assert set(ours) >= set(theirs)


def test_milp_agrees():
    for seed in SEEDS:
        rng, model = np.random.default_rng(seed), random_lp(seed, 7, 7)
        lower, upper = model.column_lower.copy(), model.column_upper.copy()
        kinds = rng.choice(4, len(lower), p=[0.45, 0.35, 0.1, 0.1])
        lower[kinds > 0] = np.maximum(lower, np.where(kinds > 1, 1, -5))[kinds > 0]
        upper[kinds > 0] = np.clip(upper, lower, 8)[kinds > 0]
        rows = to_scipy(model.matrix)
        triple = (rows if seed % 2 else rows.toarray(), model.row_lower, model.row_upper)
        arguments = {
            "integrality": kinds,
            "bounds": Bounds(lower, upper) if seed % 3 else (lower, upper),
            "constraints": [triple, [triple, triple], LinearConstraint(*triple)][seed % 3],
        }
        theirs = scipy.optimize.milp(model.objective, **arguments, options={**PLAIN})
        assert_agree(lpsolve.milp(model.objective, **arguments), theirs, seed)


def test_linprog_agrees_on_duals_too():
    compared = 0
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        n, inequalities, equalities = rng.integers([3, 0, 0], [9, 8, 3])
        at_most, equal = rng.normal(size=(inequalities, n)), rng.normal(size=(equalities, n))
        bounds = [(rng.choice([None, 0, -2]), rng.choice([None, 3, 9])) for _ in range(n)]
        arguments = (
            rng.normal(size=n),
            scipy.sparse.csr_array(at_most) if seed % 2 else at_most,
            rng.normal(1, 2, inequalities),
            equal,
            rng.normal(size=equalities),
            [bounds, (-1, 4), None][seed % 3],
        )
        ours, theirs = (
            lpsolve.linprog(*arguments),
            scipy.optimize.linprog(*arguments, options=PLAIN),
        )
        assert_agree(ours, theirs, seed)
        if theirs.success:
            compared += 1
            for field in ("x", "slack", "con"):
                assert ours[field] == pytest.approx(theirs[field], abs=1e-6), seed
            for side in ("ineqlin", "eqlin", "lower", "upper"):
                assert ours[side].residual == pytest.approx(theirs[side].residual, abs=1e-6)
                assert ours[side].marginals == pytest.approx(theirs[side].marginals, abs=1e-6)
    assert compared > len(SEEDS) / 3


def outcome(function, arguments):
    """The status and objective, or the built-in class of the error."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = function(**{"c": [-1, -2], **arguments})
    except Exception as error:
        return next(kind for kind in type(error).__mro__ if kind.__module__ == "builtins")
    return result.status, None if result.status else round(result.fun, 6)


ROW = [[1, 1]]
ODD_MILP_ARGUMENTS = [
    *({"c": c} for c in ([], [[1, 2]], [1, np.nan], [1, INF], "ab", None, 3)),
    {"c": scipy.sparse.csr_array(ROW)},
    *({"integrality": kinds} for kinds in (5, -1, [0, 1, 1], scipy.sparse.csr_array(ROW))),
    *({"bounds": b} for b in (10, (0, [1, 2, 3]), ("a", 1), (0, 1, 2, 3), (0, 4), (3, 1), (0,))),
    {"bounds": ([0, INF], INF)},
    {"bounds": (0, 1e20)},
    {"bounds": (0, 2.5), "integrality": True},
    *({"constraints": c} for c in (10, [10], "abc", (), ([[1, 1, 1]], 0, 1), (ROW, [0, 0], 1))),
    *({"constraints": c} for c in (([1, 1], 0, 3), [(ROW, 0, 4)] * 3, [(ROW, 2)], (ROW, 4, 3))),
    {"constraints": [LinearConstraint(ROW, ub=k) for k in (3, 4, 5)]},
    {"constraints": [LinearConstraint(ROW), LinearConstraint([1, 1, 1])]},
    {"bounds": (0, 1), "options": {"time_limit": 9, "mip_rel_gap": 0.1, "colour": 1}},
]
ODD_LINPROG_ARGUMENTS = [
    *({"c": c} for c in (None, [], "ab", [[1, 2], [3, 4]], [1, None], [[1, 2]], 3)),
    *({"A_ub": a, "b_ub": [1]} for a in ([1, 1], [[1]], [[1, np.nan]], [["a", 1]], None, [])),
    *({"A_ub": ROW, "b_ub": b} for b in (None, [1, 2], [INF], "a", 5, [[5]])),
    *({"A_eq": a, "b_eq": [1, 1]} for a in (ROW, [[1, 1], [1]], [[1, 0], [0, 1]])),
    *({"bounds": b} for b in ([(0, 1)] * 3, [0, 1, 2], ("a", 1), [(0, 1), (2,)], 3, {0: 1})),
    *({"bounds": b} for b in ([], [[]], [(0, 3)], [[0], [3]], (2, 1), (INF, None), [[[0, 1]]])),
    {"bounds": (0, 2.5), "integrality": [1, 0]},
    {"bounds": (0, 2.5), "integrality": [1, 0, 1]},
    *({"method": method} for method in ("guess", "HiGHS-DS", None)),
    {"callback": print},
    {"x0": [1, 2, 3]},
    {"x0": [1, 2]},
]


@pytest.mark.parametrize("arguments", ODD_MILP_ARGUMENTS)
def test_milp_takes_and_refuses_what_scipy_does(arguments):
    assert outcome(lpsolve.milp, arguments) == outcome(scipy.optimize.milp, arguments)


@pytest.mark.parametrize("arguments", ODD_LINPROG_ARGUMENTS)
def test_linprog_takes_and_refuses_what_scipy_does(arguments):
    assert outcome(lpsolve.linprog, arguments) == outcome(scipy.optimize.linprog, arguments)


def test_options(capsys):
    knapsack = {"c": [-5, -4, -3], "constraints": ([2, 3, 4], 0, 8.5), "integrality": 1}
    stopped = lpsolve.milp(**knapsack, options={"time_limit": 0, "presolve": False})
    assert (stopped.status, stopped.success) == (1, False)
    with pytest.warns(RuntimeWarning, match="colour"):
        result = lpsolve.milp(**knapsack, options={"disp": True, "colour": 1})
    assert "OPTIMAL" in capsys.readouterr().out
    assert pickle.loads(pickle.dumps(result)).fun == -20


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "arguments",
    [
        {"method": "highs-ds"},
        {"options": {"time_limit": -1}},
        {"options": {"primal_feasibility_tolerance": 0}},
    ],
)
def test_linprog_ignores_what_scipy_ignores(arguments):
    problem = {"c": [-1, -1], "A_ub": [[2, 2]], "b_ub": [3], "integrality": [1, 1], **arguments}
    assert_agree(lpsolve.linprog(**problem), scipy.optimize.linprog(**problem), arguments)


def knapsack_arguments(seed, **shape):
    model = knapsacks(seed, **shape)
    rows = {"A_ub": to_scipy(model.matrix), "b_ub": model.row_upper}
    return {"c": -np.abs(model.objective), "bounds": (0, 1), **rows}


@pytest.mark.parametrize("method", ["highs", "highs-ds", "highs-ipm"])
@pytest.mark.parametrize("maxiter", [0, 1, 3.0])
def test_maxiter_is_exact(method, maxiter):
    arguments = knapsack_arguments(1, rows=20, columns=60)
    result = lpsolve.linprog(**arguments, method=method, options={"maxiter": maxiter})
    assert (result.status, result.nit, result.x) == (1, maxiter, None)
    assert result.message.startswith("Iteration limit reached.")


@pytest.mark.parametrize("name", ["node_limit", "mip_max_nodes"])
def test_a_node_limit_is_exact(name):
    arguments = knapsack_arguments(1, rows=10, columns=60)
    result = lpsolve.linprog(**arguments, integrality=1, options={name: 50})
    assert (result.status, result.mip_node_count) == (1, 50)
    assert result.mip_gap == (result.fun - result.mip_dual_bound) / -result.fun > 0


@pytest.mark.parametrize("scale", [1, 1e-5, np.pi])
def test_mip_gap_is_relative_and_the_one_reached(scale):
    for seed in range(8):
        arguments = knapsack_arguments(seed, rows=3, columns=20)
        arguments["c"] *= scale
        relaxed, best = (lpsolve.linprog(**arguments, integrality=k).fun for k in (0, 1))
        for allowed in (1e-4, 0.02, 0.9):
            result = lpsolve.linprog(**arguments, integrality=1, options={"mip_rel_gap": allowed})
            assert result.mip_gap == (result.fun - result.mip_dual_bound) / -result.fun
            assert result.mip_gap <= allowed + 1e-12
            assert relaxed * (1 + 1e-9) <= result.mip_dual_bound <= best * (1 - 1e-9)


@pytest.mark.parametrize(
    "options",
    [{"node_limit": -1}, {"mip_rel_gap": "a"}, {"presolve": "x"}, {"disp": 7}, {"colour": None}],
)
def test_a_bad_option_is_ignored_with_scipys_warning_at_the_callers_line(options):
    with pytest.warns(OptimizeWarning, match=next(iter(options))) as caught:
        assert lpsolve.milp([-1], bounds=(0, 2), options=options).fun == -2
    assert [warning.filename for warning in caught] == [__file__]


def test_no_solver_of_scipy_is_called(monkeypatch):
    monkeypatch.setattr(scipy.optimize._highspy._core, "_Highs", None)
    arguments = knapsack_arguments(1)
    with pytest.raises(TypeError):
        scipy.optimize.linprog(**arguments)
    assert all(lpsolve.linprog(**arguments, integrality=kind).success for kind in (0, 1))
