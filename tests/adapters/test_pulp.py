import math
import pickle
from types import SimpleNamespace

import pytest

import lpsolve

pulp = pytest.importorskip("pulp")
from lpsolve.adapters.pulp import LpSolve  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def variable(problem, name, *bounds, **more):
    """PuLP 3.3 brought the method, and PuLP 4 has nothing else."""
    return getattr(problem, "add_variable", pulp.LpVariable)(name, *bounds, **more)


def add_set(problem, order, weights):
    if hasattr(problem, "add_sos_group"):
        problem.add_sos_group(getattr(pulp._rustcore.SosKind, f"Sos{order}"), "s", weights)
    else:
        getattr(problem, f"sos{order}")["s"] = weights


def farm(category="Continuous"):
    problem = pulp.LpProblem("farm", pulp.LpMaximize)
    x, y, z = (variable(problem, name, 0, cat=category) for name in "xyz")
    problem += 143 * x + 60 * y + z + 10
    problem += 120 * x + 210 * y <= 15000, "money"
    problem += -110 * x - 30 * y >= -4000
    problem += x + y + z == 75, "land"
    return problem, x, y, z


def test_values_duals_and_slacks():
    problem, x, y, z = farm()
    assert problem.solve(LpSolve()) == pulp.LpStatusOptimal
    assert pulp.value(problem.objective) == pytest.approx(6325.625)
    assert [x.value(), y.value(), z.dj] == pytest.approx([21.875, 53.125, -27.875])
    rows = problem.constraints() if callable(problem.constraints) else problem.constraints.values()
    assert [row.pi for row in rows] == pytest.approx([0, -1.0375, 28.875])
    assert [row.slack for row in rows] == pytest.approx([1218.75, 0, 0])


def test_integers_and_settings(capsys):
    problem = farm("Integer")[0]
    problem.solve(LpSolve(msg=True, timeLimit=60, gapRel=1e-9, options=["-piv1"]).copy())
    assert pulp.value(problem.objective) == pytest.approx(6277)
    assert "OPTIMAL" in capsys.readouterr().out
    problem.solve(LpSolve(warmStart=True, options="-f"))
    assert pulp.value(problem.objective) == pytest.approx(6277)
    problem.solve(LpSolve(mip=False))
    assert pulp.value(problem.objective) == pytest.approx(6325.625)
    assert problem.solve(LpSolve(timeLimit=0)) == pulp.LpStatusNotSolved
    with pytest.raises(pulp.PulpSolverError, match="-nonsense"):
        problem.solve(LpSolve(options=["-nonsense"]))


def test_infeasible_leaves_no_stale_values():
    problem, x, *_ = farm()
    problem.solve(LpSolve())
    problem += x >= 100
    assert problem.solve(LpSolve()) == pulp.LpStatusInfeasible
    assert x.value() is None or math.isnan(x.value())  # PuLP 4 cannot unset a value


def test_unbounded_and_without_objective():
    problem = pulp.LpProblem()
    free = variable(problem, "free")
    problem += free <= -3
    assert problem.solve(LpSolve()) == pulp.LpStatusOptimal
    assert free.value() <= -3
    problem += 1.0 * free
    assert problem.solve(LpSolve()) == pulp.LpStatusUnbounded


def test_special_ordered_set():
    problem = pulp.LpProblem("sets", pulp.LpMaximize)
    a, b, c = (variable(problem, name, 0, 1) for name in "abc")
    problem += 5 * a + b + 4 * c
    add_set(problem, 2, {a: 1, c: 3, b: 2})
    problem.solve(LpSolve())
    assert pulp.value(problem.objective) == 6


def test_a_variable_that_is_only_in_a_set_keeps_the_others_apart():
    problem = pulp.LpProblem("sets", pulp.LpMaximize)
    a, between, c = (variable(problem, name, 0, 1) for name in "abc")
    problem += 5 * a + 4 * c
    add_set(problem, 2, {a: 1, between: 2, c: 3})
    problem.solve(LpSolve())
    assert pulp.value(problem.objective) == 5
    assert between.value() is not None


def test_two_variables_of_one_name_stay_two():
    problem = pulp.LpProblem("twins", pulp.LpMaximize)
    first, second = variable(problem, "x", 0, 1), variable(problem, "x", 0, 2)
    problem += first + second
    problem.solve(LpSolve())
    assert (first.value(), second.value()) == (1, 2)


def test_the_log_and_the_kept_files(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for _ in range(2):
        farm()[0].solve(LpSolve(logPath=tmp_path / "farm.log", keepFiles=True))
    assert (tmp_path / "farm.log").read_text().count("objective 6325.625") == 1
    assert capsys.readouterr().out == ""
    assert lpsolve.solve(lpsolve.read("farm-pulp.lp")).objective == pytest.approx(6325.625)
    assert "21.875" in (tmp_path / "farm-pulp.csv").read_text()
    with pytest.raises(pulp.PulpSolverError, match="cannot write the log"):
        farm()[0].solve(LpSolve(logPath="no/such/folder.log"))


def test_a_long_solve_logs_its_progress(monkeypatch, capsys):
    def slow(model, options, *, start, on_progress):
        for seconds in (0.5, 2.5, 3.0):
            on_progress(lpsolve.Progress("search", seconds, 7, 1, math.nan, 6400.0))
        return lpsolve.solve(model, options)

    monkeypatch.setattr("lpsolve.adapters.pulp.pipeline", SimpleNamespace(solve=slow))
    farm()[0].solve(LpSolve(msg=True))
    assert capsys.readouterr().out.splitlines()[1:-1] == [
        "After 2 s: 7 iterations, 1 node, bound 6400"
    ]


def test_the_node_limit_is_exact():
    problem = pulp.LpProblem("knapsack", pulp.LpMaximize)
    picks = [variable(problem, f"x{j}", 0, 1, cat="Integer") for j in range(30)]
    weight = pulp.lpSum((1000 + 37 * j * j) * pick for j, pick in enumerate(picks))
    problem += weight + pulp.lpSum(picks)
    problem += weight <= 123457
    problem.solve(LpSolve(maxNodes=5, threads=0, presolve=False, cuts=False))
    assert (problem.solverModel.nodes, problem.solverModel.limit) == (5, "node_limit")
    assert problem.sol_status == pulp.LpSolutionIntegerFeasible


def test_pulp_finds_and_rebuilds_the_solver(tmp_path):
    assert "LPSOLVE" in pulp.listSolvers(onlyAvailable=True)
    solver = pulp.getSolver(
        "LPSOLVE", mip=False, options="-piv1", logPath=tmp_path / "log", maxNodes=9, seed=3
    )
    solver.toJson(tmp_path / "solver.json")
    for again in (
        pulp.getSolverFromDict(solver.toDict()),
        pulp.getSolverFromJson(tmp_path / "solver.json"),
        pickle.loads(pickle.dumps(solver)),
    ):
        assert again.toDict() == solver.toDict()
        problem = farm("Integer")[0]
        problem.solve(again)
        assert pulp.value(problem.objective) == pytest.approx(6325.625)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"node_limt": 3}, "did you mean node_limit"),
        ({"threads": -1}, "workers must be"),
        ({"options": ["-e '7"]}, "cannot split"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(pulp.PulpSolverError, match=message):
        farm()[0].solve(LpSolve(**settings))
