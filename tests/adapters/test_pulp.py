import math
import pickle
from types import SimpleNamespace

import pytest

import lpsolve

pulp = pytest.importorskip("pulp")
from lpsolve.adapters.pulp import LpSolve  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
IS_PULP_4 = int(pulp.__version__.partition(".")[0]) >= 4
needs_pulp_4 = pytest.mark.skipif(not IS_PULP_4, reason="PuLP 4 brought this")


def status(problem, **settings):
    answer = problem.solve(LpSolve(**settings))
    return answer.status_str if IS_PULP_4 else pulp.LpStatus[answer]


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
    assert status(problem) == "Optimal"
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
    assert status(problem, timeLimit=0) == ("TimeLimit" if IS_PULP_4 else "Not Solved")
    with pytest.raises(pulp.PulpSolverError, match="-nonsense"):
        problem.solve(LpSolve(options=["-nonsense"]))


def test_infeasible_leaves_no_stale_values():
    problem, x, *_ = farm()
    problem.solve(LpSolve())
    problem += x >= 100
    assert status(problem) == "Infeasible"
    assert math.isnan(x.value()) if pulp.__version__.startswith("4.0.") else x.value() is None
    assert math.isnan(x.dj) if IS_PULP_4 else x.dj is None


def test_unbounded_and_without_objective():
    problem = pulp.LpProblem()
    free = variable(problem, "free")
    problem += free <= -3
    assert status(problem) == "Optimal"
    assert free.value() <= -3
    problem += 1.0 * free
    assert status(problem) == "Unbounded"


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
    def slow(model, options, *, basis, start, on_progress):
        for seconds in (0.5, 2.5, 3.0):
            on_progress(lpsolve.Progress("search", seconds, 7, 1, math.nan, 6400.0))
        return lpsolve.solve(model, options)

    monkeypatch.setattr("lpsolve.adapters.pulp.pipeline", SimpleNamespace(solve=slow))
    farm()[0].solve(LpSolve(msg=True))
    assert capsys.readouterr().out.splitlines()[1:-1] == [
        "After 2 s: 7 iterations, 1 node, bound 6400"
    ]


def knapsack():
    problem = pulp.LpProblem("knapsack", pulp.LpMaximize)
    picks = [variable(problem, f"x{j}", 0, 1, cat="Integer") for j in range(30)]
    weight = pulp.lpSum((1000 + 37 * j * j) * pick for j, pick in enumerate(picks))
    problem += weight + pulp.lpSum(picks)
    problem += weight <= 123457
    return problem


def test_the_node_limit_is_exact():
    problem = knapsack()
    answer = problem.solve(LpSolve(maxNodes=5, threads=0, presolve=False, cuts=False))
    assert (problem.solverModel.nodes, problem.solverModel.limit) == (5, "node_limit")
    if IS_PULP_4:
        assert (answer.status, answer.has_solution) == (pulp.LpSolveStatus.NodeLimit, True)
        assert answer.objective < answer.best_bound == problem.solverModel.best_bound
    else:
        assert answer == pulp.LpStatusOptimal
        assert problem.sol_status == pulp.LpSolutionIntegerFeasible


def test_other_early_ends():
    stopped = status(farm()[0], iteration_limit=0, presolve=False)
    assert stopped == ("IterationLimit" if IS_PULP_4 else "Not Solved")
    assert status(knapsack(), options="-f") == ("Stopped" if IS_PULP_4 else "Optimal")


def test_a_warm_start_is_the_first_solution():
    problem = knapsack()
    for pick in problem.variables():
        pick.setInitialValue(int(pick.name == "x1"))
    problem.solve(LpSolve(warmStart=True, options="-f"))
    assert pulp.value(problem.objective) == 1038


@needs_pulp_4
def test_the_statistics():
    problem = farm("Integer")[0]
    stats = problem.solve(LpSolve(seed=3))
    assert (stats.solver, stats.has_solution, stats.is_mip) == ("LPSOLVE", True, True)
    assert (stats.objective, stats.best_bound) == pytest.approx((6277, 6277))
    assert stats.time > 0 and stats.solver_options["seed"] == 3
    assert problem.solve(LpSolve(mip=False)).best_bound is None
    stats = problem.solve(LpSolve(timeLimit=0))
    assert (stats.has_solution, stats.objective, stats.best_bound) == (False, None, None)


@pytest.mark.parametrize("category", ["Continuous", "Integer"])
def test_resolve_sees_a_new_row_and_a_new_column(category):
    problem, x, *_ = farm(category)
    problem.solve(LpSolve())
    free = variable(problem, "a")
    problem += x + free <= 23
    problem += free >= 3
    problem.resolve()
    assert (x.value(), free.value()) == pytest.approx((20, 3))
    assert pulp.value(problem.objective) == pytest.approx(6170)


@pytest.mark.skipif(not hasattr(pulp.LpSolver, "resolve"), reason="PuLP 4 brought this, after 4.0")
def test_resolve_starts_from_the_last_basis():
    problem, x, *_ = farm()
    problem.solve(LpSolve(presolve=False))
    assert problem.solverModel.iterations > 0
    problem += x + variable(problem, "idle", 0) <= 50
    assert problem.resolve().objective == pytest.approx(6325.625)
    assert problem.solverModel.iterations == 0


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
