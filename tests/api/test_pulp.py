import pytest

pulp = pytest.importorskip("pulp")
from lpsolve.adapters.pulp import LpSolve  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def farm(category="Continuous"):
    problem = pulp.LpProblem("farm", pulp.LpMaximize)
    x, y, z = (pulp.LpVariable(name, 0, cat=category) for name in "xyz")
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
    rows = list(problem.constraints.values())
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
    assert x.value() is None


def test_unbounded_and_without_objective():
    problem, free = pulp.LpProblem(), pulp.LpVariable("free")
    problem += free <= -3
    assert problem.solve(LpSolve()) == pulp.LpStatusOptimal
    assert free.value() <= -3
    problem += 1.0 * free
    assert problem.solve(LpSolve()) == pulp.LpStatusUnbounded


def test_special_ordered_set():
    problem = pulp.LpProblem("sets", pulp.LpMaximize)
    a, b, c = (pulp.LpVariable(name, 0, 1) for name in "abc")
    problem += 5 * a + b + 4 * c
    problem.sos2["s"] = {a: 1, c: 3, b: 2}
    problem.solve(LpSolve())
    assert pulp.value(problem.objective) == 6
