"""The solver for CVXPY. LPSOLVE_CVXPY_SEEDS sets the number of random problems."""

import os
import pickle

import numpy as np
import pytest

import lpsolve
from support.models import to_scipy
from support.random_mips import knapsacks

cp = pytest.importorskip("cvxpy")

from lpsolve.adapters.cvxpy import LpSolve  # noqa: E402

SEEDS = range(int(os.environ.get("LPSOLVE_CVXPY_SEEDS", "40")))
inaccurate = pytest.mark.filterwarnings("ignore:Solution may be inaccurate")


def random_problem(seed, size=4):
    rng = np.random.default_rng(seed)
    x, y = cp.Variable((size, 2), nonneg=bool(seed % 2)), cp.Variable(size, bounds=[-1, 5])
    z = cp.Variable(size, integer=seed % 3 == 0, bounds=[-4, 4])
    rows = [
        rng.normal(size=(size, size)) @ x <= rng.normal(2, 2, (size, 2)),
        rng.normal(size=(2, size)) @ y + x[0] == rng.normal(size=2),
        rng.normal(size=(size, size)) @ z + y >= rng.normal(size=size),
    ]
    cost = cp.sum(cp.multiply(rng.normal(size=x.shape), x)) + rng.normal(size=size) @ z
    cost += cp.norm1(y - 0.5) + 7
    return cp.Problem(cp.Maximize(-cost) if seed % 4 < 2 else cp.Minimize(cost), rows)


def knapsack(**kind):
    model = knapsacks(1)
    x, room = cp.Variable(model.num_columns, **kind), cp.Parameter(value=1.0)
    rows = [to_scipy(model.matrix) @ x <= room * model.row_upper, x >= 0, x <= 1]
    return cp.Problem(cp.Maximize(np.abs(model.objective) @ x), rows), x, room


def result_of(problem):
    return problem.solver_stats.extra_stats["result"]


@pytest.mark.filterwarnings("ignore:\\s*The problem is either infeasible or unbounded")
def test_values_duals_and_statuses_agree_with_highs():
    pytest.importorskip("highspy")
    seen = set()
    for seed in SEEDS:
        ours, theirs = random_problem(seed), random_problem(seed)
        ours.solve(solver=LpSolve())
        # HiGHS fixes its threads once in a process, and the other tests ask for one.
        theirs.solve(solver=cp.HIGHS, presolve="off", mip_rel_gap=0, threads=1)
        seen.add((ours.status, ours.is_mixed_integer()))
        if theirs.status == cp.settings.INFEASIBLE_OR_UNBOUNDED:
            assert ours.status in (cp.INFEASIBLE, cp.UNBOUNDED), seed
            continue
        assert (ours.status, ours.value) == (theirs.status, pytest.approx(theirs.value, 1e-5)), seed
        if ours.status == cp.OPTIMAL:
            assert ours.solution.opt_val == pytest.approx(ours.value), seed
            for mine, other in zip(ours.constraints, theirs.constraints, strict=True):
                assert mine.dual_value == pytest.approx(other.dual_value, abs=1e-6), seed
    assert len(seen) == 6


def test_a_new_but_equal_solver_starts_from_the_last_basis():
    problem, _, room = knapsack()
    problem.solve(solver=LpSolve())
    room.value = 1.0001
    warm = problem.solve(solver=LpSolve()), problem.solver_stats.num_iters
    cold = problem.solve(solver=LpSolve(), warm_start=False), problem.solver_stats.num_iters
    assert warm == (pytest.approx(cold[0]), 0)
    assert cold[1] > 0
    assert LpSolve() != LpSolve(seed=1)


@inaccurate
def test_a_mip_starts_from_the_last_solution_or_from_given_values(capfd):
    problem, x, room = knapsack(boolean=True)
    best = problem.solve(solver=LpSolve())
    hurried = {"solver": LpSolve(), "node_limit": 0, "heuristics": False}
    assert problem.solve(**hurried) == best
    other, y, _ = knapsack(boolean=True)
    y.value = x.value
    assert other.solve(**hurried) == best
    assert not problem.solve(**hurried, warm_start=False) >= best
    room.value = 0.5  # which the last solution does not fit
    assert problem.solve(solver=LpSolve()) == problem.solve(solver=LpSolve(), warm_start=False)
    assert capfd.readouterr() == ("", "")


@inaccurate
@pytest.mark.parametrize("kind", [{}, {"nonneg": True}, {"boolean": True}, {"bounds": [0, 1]}])
@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"maxiter": 1, "heuristics": False}])
def test_a_limit_before_any_solution_leaves_nan(kind, limit):
    problem, x, _ = knapsack(**kind)
    assert np.isnan(problem.solve(solver=LpSolve(), **limit))
    assert problem.status == cp.USER_LIMIT
    assert np.isnan(x.value).all()
    problem.solve(solver=LpSolve(seed=1))
    assert problem.status == cp.OPTIMAL


def test_options_come_from_the_solver_and_then_from_the_call(capsys, tmp_path):
    problem, _, _ = knapsack(boolean=True)
    best = problem.solve(solver=LpSolve())
    relaxing = LpSolve(lpsolve.Options(ignore_integers=True))
    assert problem.solve(solver=relaxing) > best
    assert problem.solve(solver=relaxing, flags="-piv1") > best
    assert problem.solve(solver=relaxing, ignore_integers=False) == best
    assert problem.solve(solver=LpSolve(flags="-noint")) > best
    problem.solve(solver=LpSolve(), solver_verbose=True, log_file=tmp_path / "log")
    assert "OPTIMAL" in capsys.readouterr().out
    assert "OPTIMAL" in (tmp_path / "log").read_text()
    with pytest.raises(lpsolve.OptionError, match="timeout"):
        LpSolve(timeuot=3)
    assert pickle.loads(pickle.dumps(relaxing)) == relaxing


def test_a_gap_is_relative_to_the_objective_with_its_constant():
    problem, _, _ = knapsack(boolean=True)
    best = problem.solve(solver=LpSolve())
    shifted = cp.Problem(cp.Maximize(problem.objective.expr - best + 1), problem.constraints)
    assert shifted.solve(solver=LpSolve(), mip_rel_gap=0.5, warm_start=False) == pytest.approx(1)


def test_a_written_model_has_the_names_and_the_optimum(tmp_path):
    x = cp.Variable((2, 3), name="x", nonneg=True)
    wanted = np.arange(6).reshape(2, 3)
    problem = cp.Problem(cp.Minimize(cp.sum(x) + 1), [x >= wanted])
    problem.solve(solver=LpSolve(), write_model_file=tmp_path / "model.lp")
    result = lpsolve.solve(lpsolve.read(tmp_path / "model.lp"))
    assert result.objective == problem.value == 16
    assert result.values() == {f"x[{i}][{j}]": wanted[i, j] for i, j in np.ndindex(2, 3)}


def test_infinite_sides_and_other_cones():
    x = cp.Variable(2)
    assert cp.Problem(cp.Maximize(x[0]), [x <= [3, np.inf]]).solve(solver=LpSolve()) == 3
    assert cp.Problem(cp.Maximize(x[0]), [x <= [3, -np.inf]]).solve(solver=LpSolve()) == -np.inf
    with pytest.raises(cp.SolverError, match="cannot solve"):
        cp.Problem(cp.Minimize(cp.norm2(x - 1))).solve(solver=LpSolve())


def test_a_quasiconvex_problem_is_bisected():
    x, y = cp.Variable(), cp.Variable(pos=True)
    problem = cp.Problem(cp.Minimize(x / y), [x >= 3, y <= 4])
    assert problem.solve(solver=LpSolve(), qcp=True) == pytest.approx(0.75, abs=1e-4)


def test_a_problem_that_cvxpy_reduces_to_no_variables():
    problem = cp.Problem(cp.Minimize(3), [np.array([]) + cp.Variable() <= 0])
    assert problem.solve(solver=LpSolve()) == 3
