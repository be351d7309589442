import pickle
import subprocess
import sys

import pytest

import lpsolve
from lpsolve import FileError, ModelError, OptionError

pyo = pytest.importorskip("pyomo.environ")
pytest.importorskip("lpsolve.adapters.pyomo")
from support.pyomo_models import farm, market_split  # noqa: E402


def solve(model, **arguments):
    with pyo.SolverFactory("lpsolve") as solver:
        assert solver.available()
        return solver.solve(model, **arguments)


def test_values_duals_and_reduced_costs():
    m = farm()
    m.dual, m.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    results = solve(m)
    pyo.assert_optimal_termination(results)
    assert pyo.value(m.profit) == pytest.approx(6325.625) == results.problem.lower_bound
    duals = [m.dual[row] for row in (m.money, m.site.storage, m.land)]
    assert duals == pytest.approx([0, 1.0375, 28.875])
    assert m.rc[m.crop["z"]] == pytest.approx(-27.875)


def test_integers_fixed_variables_and_changes():
    m = farm(pyo.NonNegativeIntegers)
    solve(m, options={"flags": "-piv1"}, timelimit=60)
    assert pyo.value(m.profit) == pytest.approx(6277)
    m.crop["x"].fix(10)
    m.acres = 40
    m.site.deactivate()
    solve(m, warmstart=True)
    assert pyo.value(m.profit) == pytest.approx(3240)


def test_loading_can_wait():
    m = farm()
    results = solve(m, load_solutions=False)
    assert m.crop["x"].value is None
    m.solutions.load_from(results)
    assert m.crop["x"].value == pytest.approx(21.875)


def test_infeasible_and_unbounded():
    m = farm()
    m.acres = -1
    assert solve(m).solver.termination_condition == pyo.TerminationCondition.infeasible
    m.land.deactivate()
    assert solve(m).solver.termination_condition == pyo.TerminationCondition.unbounded


def test_piecewise_function_by_a_special_ordered_set():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 3)), pyo.Var()
    m.curve = pyo.Piecewise(m.y, m.x, pw_pts=[0, 1, 2, 3], f_rule=[0, 4, 5, 1], pw_constr_type="EQ")
    m.place = pyo.Constraint(expr=m.x == 1.5)
    m.height = pyo.Objective(expr=m.y)
    solve(m)
    assert m.y.value == pytest.approx(4.5)


def test_what_cannot_be_solved_is_refused():
    m = farm()
    with pytest.raises(OptionError, match="threads"):
        solve(m, options={"threads": 2})
    m.curved = pyo.Constraint(expr=m.crop["x"] ** 2 <= 4)
    with pytest.raises(ModelError, match="curved is not linear"):
        solve(m)
    m.on = pyo.BooleanVar()
    m.logic = pyo.LogicalConstraint(expr=m.on)
    with pytest.raises(ModelError, match="LogicalConstraint"):
        solve(m)


def test_an_abstract_model_is_an_error():
    abstract = pyo.AbstractModel()
    abstract.x = pyo.Var(bounds=(2, 3))
    abstract.cost = pyo.Objective(rule=lambda m: m.x)
    for error in (ModelError, RuntimeError):
        with pytest.raises(error, match="create_instance"):
            solve(abstract)
    assert solve(abstract.create_instance()).problem.upper_bound == 2
    with pytest.raises(ModelError, match="expected a Pyomo model"):
        solve("farm.lp")


def test_a_missing_value_is_named():
    m = farm()
    m.crop["x"].fix()
    with pytest.raises(ModelError, match="cannot evaluate money"):
        solve(m)


def test_the_objective_is_there_before_loading(tmp_path):
    results = solve(farm(), load_solutions=False)
    results.write(filename=str(tmp_path / "results.json"), format="json")
    assert '"profit"' in (tmp_path / "results.json").read_text()
    assert results.solution(0).objective["profit"]["Value"] == pytest.approx(6325.625)
    assert results.solution(0).variable["crop[x]"]["Value"] == pytest.approx(21.875)
    numbered = solve(farm(), load_solutions=False, symbolic_solver_labels=False)
    assert set(numbered.solution(0).variable) == {"x1", "x2", "x4"}


def test_suffixes():
    m = farm()
    rows = solve(m, suffixes=["dual", "sl.*"], load_solutions=False).solution(0).constraint
    assert rows["land"] == pytest.approx({"Dual": 28.875, "Slack": 0})
    m.slack = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.most = pyo.Constraint(expr=m.crop["x"] + 1 <= 31)
    m.least = pyo.Constraint(expr=m.crop["x"] >= 20)
    solve(m)
    slacks = [m.slack[row] for row in (m.most, m.least, m.money)]
    assert slacks == pytest.approx([8.125, -1.875, -13781.25])
    with pytest.raises(OptionError, match="no suffix 'urc'"):
        solve(m, suffixes=["urc"])


def test_a_block_is_solved_alone():
    m = pyo.ConcreteModel()
    m.x = pyo.Var()
    m.elsewhere = pyo.Constraint(expr=m.x >= 9)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.part = pyo.Block()
    m.part.need = pyo.Constraint(expr=m.x >= 2)
    m.part.cost = pyo.Objective(expr=3 * m.x)
    solve(m.part)
    assert (m.x.value, m.dual[m.part.need]) == (2, 3)
    m.part.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solve(m.part)
    assert m.part.dual[m.part.need] == 3


@pytest.mark.parametrize(
    "arguments",
    [
        {"options": {"ignore_integers": True}},
        {"options": {"flags": "-noint"}},
        {"options_string": "flags='-piv1 -s4' ignore_integers=True gomory.max_rows=2"},
    ],
)
def test_options_last_for_one_solve(arguments):
    m, solver = farm(pyo.NonNegativeIntegers), pyo.SolverFactory("lpsolve", solver_io=None)
    solver.solve(m, solver_io=None, **arguments)
    assert pyo.value(m.profit) == pytest.approx(6325.625)
    solver.solve(m)
    assert pyo.value(m.profit) == pytest.approx(6277)
    solver.options["ignore_integers"] = True
    pickle.loads(pickle.dumps(solver)).solve(m)
    assert pyo.value(m.profit) == pytest.approx(6325.625)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"options_string": "-piv1"}, OptionError, "option=value"),
        ({"options": {"gomory.nonsense": 1}}, OptionError, "nonsense"),
        ({"solver_io": "nl"}, OptionError, "solver_io"),
        ({"logfile": "no/such/folder.log"}, FileError, "cannot write the log"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        solve(farm(), **arguments)


def test_the_log_the_files_and_the_timing(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    log, solution = tmp_path / "farm.log", tmp_path / "farm.sol"
    solve(farm(), keepfiles=True, logfile=log, solnfile=solution, tee=True, report_timing=True)
    printed = capsys.readouterr().out
    [kept] = tmp_path.glob("*/model.lp")
    assert str(kept) in printed
    assert lpsolve.solve(lpsolve.read(kept)).objective == pytest.approx(6325.625)
    assert "6325.625" in log.read_text()
    assert log.read_text() in printed
    assert "21.875" in solution.read_text()
    assert printed.count("seconds required for") == 3


@pytest.mark.parametrize(
    ("arguments", "condition"),
    [
        ({"timelimit": 0}, "maxTimeLimit"),
        ({"options": {"iteration_limit": 0}}, "maxIterations"),
    ],
)
def test_a_limit_without_a_solution(arguments, condition):
    m = farm()
    solver = solve(m, **arguments).solver
    assert (solver.status, solver.termination_condition) == ("aborted", condition)
    assert m.crop["x"].value is None


@pytest.mark.parametrize(
    ("arguments", "condition"),
    [({"timelimit": 2}, "maxTimeLimit"), ({"options": {"node_limit": 3}}, "maxEvaluations")],
)
def test_a_limit_with_a_solution(arguments, condition):
    m = market_split()
    results = solve(m, warmstart=True, **arguments)
    assert (results.solver.status, results.solver.termination_condition) == ("aborted", condition)
    assert results.problem.lower_bound < results.problem.upper_bound
    assert results.problem.upper_bound == pytest.approx(pyo.value(m.miss))


def test_a_warm_start_is_the_first_solution():
    m = market_split()
    start = pyo.value(m.miss)
    results = solve(m, warmstart=True, options={"stop_at_first": True})
    assert results.problem.upper_bound == pytest.approx(start)


def test_the_pyomo_command(tmp_path):
    (tmp_path / "least.py").write_text(
        "import pyomo.environ as pyo\n"
        "model = pyo.AbstractModel()\n"
        "model.x = pyo.Var(domain=pyo.Integers)\n"
        "model.need = pyo.Constraint(rule=lambda m: 2 * m.x >= 5)\n"
        "model.cost = pyo.Objective(rule=lambda m: 3 * m.x)\n"
    )
    command = "from pyomo.scripting.pyomo_main import main; main()"
    words = ["solve", "--solver=lpsolve", "--solver-options=ignore_integers=True", "least.py"]
    run = subprocess.run(
        [sys.executable, "-c", command, *words], cwd=tmp_path, capture_output=True, text=True
    )
    assert "Function Value: 7.5" in run.stdout, run.stdout + run.stderr
