import pytest

from lpsolve import ModelError, OptionError

pyo = pytest.importorskip("pyomo.environ")
pytest.importorskip("lpsolve.adapters.pyomo")


def solve(model, **arguments):
    with pyo.SolverFactory("lpsolve") as solver:
        assert solver.available()
        return solver.solve(model, **arguments)


def farm(domain=pyo.NonNegativeReals):
    m = pyo.ConcreteModel()
    m.crop = pyo.Var(["x", "y", "z"], domain=domain)
    m.acres = pyo.Param(initialize=75, mutable=True)
    x, y, z = m.crop.values()
    m.profit = pyo.Objective(expr=143 * x + 60 * y + z + 10, sense=pyo.maximize)
    m.money = pyo.Constraint(expr=(0, 120 * x + 210 * y, 15000))
    m.site = pyo.Block()
    m.site.storage = pyo.Constraint(expr=110 * x + 5 <= 4005 - 30 * y)
    m.land = pyo.Constraint(expr=x + y + z == m.acres)
    return m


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
