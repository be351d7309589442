"""Models of Pyomo's other packages: refused as they stand, and solved once transformed."""

import pytest

from lpsolve import ModelError

pyo = pytest.importorskip("pyomo.environ")
from pyomo import dae, gdp, kernel, mpec, network  # noqa: E402

import lpsolve.adapters.pyomo as adapter  # noqa: E402

SOLVERS = ["lpsolve", *["lpsolve_v2"] * hasattr(adapter, "LpSolvePersistent")]


def ramp():
    m = pyo.ConcreteModel()
    m.t = dae.ContinuousSet(bounds=(0, 2))
    m.x = pyo.Var(m.t)
    m.speed = dae.DerivativeVar(m.x)
    m.limit = pyo.Constraint(m.t, rule=lambda m, t: m.speed[t] <= 3)
    m.x[0].fix(0)
    m.area = dae.Integral(m.t, wrt=m.t, rule=lambda m, t: m.x[t])
    m.goal = pyo.Objective(rule=lambda m: m.area, sense=pyo.maximize)
    return m


def pipe():
    m = pyo.ConcreteModel()
    m.sent, m.got = pyo.Var(bounds=(0, 4)), pyo.Var(bounds=(0, 9))
    m.outlet = network.Port(initialize={"flow": m.sent})
    m.inlet = network.Port(initialize={"flow": m.got})
    m.link = network.Arc(source=m.outlet, destination=m.inlet)
    m.goal = pyo.Objective(expr=m.got, sense=pyo.maximize)
    return m


def either():
    m = pyo.ConcreteModel()
    m.on = pyo.BooleanVar("ab")
    m.one = pyo.LogicalConstraint(expr=pyo.exactly(1, m.on["a"], m.on["b"]))
    m.bit = pyo.Var("ab", domain=pyo.Binary)
    for key in "ab":
        m.on[key].associate_binary_var(m.bit[key])
    m.goal = pyo.Objective(expr=2 * m.bit["a"] + 3 * m.bit["b"], sense=pyo.maximize)
    return m


def two_jobs():
    m = pyo.ConcreteModel()
    m.a, m.b = pyo.Var(bounds=(0, 10)), pyo.Var(bounds=(0, 10))
    m.order = gdp.Disjunction(expr=[[m.a + 2 <= m.b], [m.b + 3 <= m.a]])
    m.goal = pyo.Objective(expr=m.a + m.b)
    return m


def complementary():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 2)), pyo.Var(bounds=(0, 5))
    m.pair = mpec.Complementarity(expr=mpec.complements(m.x >= 0, m.y >= 0))
    m.goal = pyo.Objective(expr=m.x + m.y, sense=pyo.maximize)
    return m


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("make", "kind", "transformations", "optimum"),
    [
        (ramp, "DerivativeVar", ["dae.finite_difference"], 6),
        (pipe, "Arc", ["network.expand_arcs"], 4),
        (either, "LogicalConstraint", ["core.logical_to_linear"], 3),
        (two_jobs, "Disjunct", ["gdp.bigm"], 2),
        (two_jobs, "Disjunct", ["gdp.hull"], 2),
        (complementary, "Complementarity", ["mpec.simple_disjunction", "gdp.bigm"], 5),
    ],
)
def test_a_transformation(solver, make, kind, transformations, optimum):
    m, solver = make(), pyo.SolverFactory(solver)
    with pytest.raises(ModelError, match=f"{kind}.* must be transformed first"):
        solver.solve(m)
    for name in transformations:
        pyo.TransformationFactory(name).apply_to(m)
    pyo.assert_optimal_termination(solver.solve(m))
    assert pyo.value(m.goal) == pytest.approx(optimum)


@pytest.mark.parametrize("solver", SOLVERS)
def test_an_objective_within_a_constraint(solver):
    m, solver = pyo.ConcreteModel(), pyo.SolverFactory(solver)
    m.x = pyo.Var()
    m.goal = pyo.Objective(expr=2 * m.x, sense=pyo.maximize)
    m.most = pyo.Constraint(expr=m.goal <= 6)
    solver.solve(m)
    assert m.x.value == 3
    m.goal.expr = 3 * m.x
    solver.solve(m)
    assert m.x.value == 2


@pytest.mark.parametrize("solver", SOLVERS)
def test_units(solver):
    pytest.importorskip("pint")
    m = pyo.ConcreteModel()
    m.x = pyo.Var(units=pyo.units.m)
    m.goal = pyo.Objective(expr=m.x)
    m.least = pyo.Constraint(expr=m.x >= pyo.units.convert(2 * pyo.units.km, pyo.units.m))
    pyo.SolverFactory(solver).solve(m)
    assert m.x.value == 2000


@pytest.mark.parametrize("algorithm", ["loa", "ric", "enumerate", "lbb"])
def test_gdpopt(algorithm):
    pytest.importorskip("pyomo.contrib.gdpopt.enumerate")  # older releases do not load it
    m = two_jobs()
    roles = ("mip_solver", "nlp_solver", "minlp_solver", "local_minlp_solver")
    results = pyo.SolverFactory(f"gdpopt.{algorithm}").solve(m, **dict.fromkeys(roles, "lpsolve"))
    assert results.solver.termination_condition == "optimal"
    assert (m.a.value, m.b.value) == pytest.approx((0, 2))


def test_the_kernel():
    m = kernel.block()
    m.x, m.y, m.fixed = kernel.variable(lb=0), kernel.variable(lb=0), kernel.variable(value=1)
    m.fixed.fix()
    m.need = kernel.linear_constraint([m.x, m.y, m.x, m.fixed], [1, 1, 1, 2], lb=8)
    m.cost = kernel.objective(4 * m.x + 3 * m.y)
    m.dual, m.slack = (kernel.suffix(direction=kernel.suffix.IMPORT) for _ in range(2))
    kernel.SolverFactory("lpsolve").solve(m)
    assert (m.x.value, m.y.value, m.dual[m.need], m.slack[m.need]) == pytest.approx((3, 0, 2, 0))
    m.cone = kernel.conic.quadratic(m.x, [m.y])
    with pytest.raises(ModelError, match="cone is not linear"):
        kernel.SolverFactory("lpsolve").solve(m)
