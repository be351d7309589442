import io
import os
import random
from collections import Counter

import pytest

pytest.importorskip("pyomo", "6.11")
import pyomo.environ as pyo
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.contrib.solver.tests.solvers.instances import multi_knapsack

import lpsolve
from lpsolve.adapters.pyomo import LpSolvePersistent
from support.pyomo_models import farm, market_split

SEQUENCES = int(os.environ.get("LPSOLVE_PYOMO_SEQUENCES", "8"))
LENIENT = {"load_solutions": False, "raise_exception_on_nonoptimal_result": False}


def test_an_lp_stays_warm_while_limits_change():
    m, solver = farm(), SolverFactory("lpsolve")
    first = solver.solve(m, time_limit=60)
    m.acres = 76
    second = solver.solve(m, time_limit=59, threads=0)
    assert first.extra_info.result.iterations > 0 == second.extra_info.result.iterations
    assert second.incumbent_objective == pytest.approx(6325.625 + 28.875)
    assert first.solution_loader.get_vars()[m.crop["x"]] == pytest.approx(21.875)
    m.acres = 1
    assert solver.solve(m, time_limit=0, **LENIENT).termination_condition.name == "maxTimeLimit"


def test_changes_by_hand():
    m, solver = farm(), LpSolvePersistent()
    for switch in solver.config.auto_updates:
        solver.config.auto_updates[switch] = False

    def optimum():
        return pytest.approx(solver.solve(m).incumbent_objective)

    with pytest.raises(lpsolve.LpSolveError, match="set_instance"):
        solver.add_block(m.site)
    solver.set_instance(m)
    m.acres = 10
    m.crop["x"].setub(4)
    m.unused = pyo.Var()
    assert optimum() == 6325.625
    solver.update_parameters()
    assert optimum() == 1440
    solver.update_variables([m.crop["x"], m.unused])
    assert optimum() == 4 * 143 + 6 * 60 + 10
    m.more = pyo.Block()
    m.more.one = pyo.SOSConstraint(var=m.crop, sos=1)
    m.more.least = pyo.Constraint(expr=m.crop["z"] >= 1)
    solver.add_block(m.more)
    assert optimum() == 20
    solver.remove_block(m.more)
    m.other = pyo.Objective(expr=-m.crop["y"])
    solver.set_objective(m.other)
    assert optimum() == -10


def test_a_refused_change_is_never_solved_by_half():
    m, solver = farm(), LpSolvePersistent()
    solver.solve(m)
    m.acres = 10
    m.curved = pyo.Constraint(expr=m.crop["x"] * m.crop["y"] <= 4)
    for error in (util.IncompatibleModelError, lpsolve.ModelError):
        with pytest.raises(error, match="curved is not linear"):
            solver.solve(m)
    m.crop["y"].fix(1)
    assert solver.solve(m).incumbent_objective == pytest.approx(4 * 143 + 60 + 5 + 10)


def test_a_parameter_leaves_together_with_a_variable_that_it_bounds():
    m, solver = pyo.ConcreteModel(), LpSolvePersistent()
    m.p = pyo.Param(initialize=2, mutable=True)
    m.x, m.y = pyo.Var(bounds=(m.p, None)), pyo.Var(bounds=(1, None))
    m.goal = pyo.Objective(expr=m.p * m.x + m.y)
    assert solver.solve(m).incumbent_objective == 5
    m.goal.expr = m.y
    assert solver.solve(m).incumbent_objective == 1


def test_a_fixed_variable_has_no_reduced_cost():
    m = farm()
    m.crop["x"].fix(1)
    loader = LpSolvePersistent().solve(m).solution_loader
    assert m.crop["x"] not in loader.get_reduced_costs()
    with pytest.raises(util.NoReducedCostsError, match="fixed"):
        loader.get_reduced_costs([m.crop["x"]])


def test_the_log_and_the_files(tmp_path):
    log, folder = io.StringIO(), tmp_path / "new"
    results = LpSolvePersistent().solve(
        farm(), tee=log, working_dir=folder, symbolic_solver_labels=True
    )
    assert "6325.625" in results.solver_log == log.getvalue()
    assert lpsolve.solve(lpsolve.read(folder / "model.lp")).dual("land") == pytest.approx(28.875)


def test_a_node_limit():
    settings = {"solver_options": {"node_limit": 1}, "raise_exception_on_nonoptimal_result": False}
    results = LpSolvePersistent().solve(multi_knapsack(), **settings)
    assert results.termination_condition == TerminationCondition.iterationLimit
    assert results.solution_status == SolutionStatus.feasible


def test_gaps_and_a_warm_start():
    m = market_split()
    start = pyo.value(m.miss)
    for gap in ({"rel_gap": 1.5}, {"abs_gap": 2 * start}):
        results = LpSolvePersistent().solve(m, warmstart_discrete_vars=True, **gap, **LENIENT)
        assert results.incumbent_objective == pytest.approx(start)


def edit(m, rng):
    """One change of each kind that a user can make between solves. Returns its name."""
    x, row = rng.choice(list(m.x.values())), rng.randrange(6)

    def expression():
        chosen = rng.sample(list(m.x.values()), 3)
        weights = [rng.randint(-3, 3), m.p[rng.randrange(3)], rng.randint(1, 4)]
        return sum(w * v for w, v in zip(weights, chosen, strict=True)) + rng.choice([0, 1, m.e])

    def put_row():
        m.rows[row] = (rng.choice([None, -9, -m.p[0] - 6]), expression(), rng.randint(2, 12))

    def toggle(component):
        (component.deactivate if component.active else component.activate)()

    edits = {
        "row": put_row,
        "another row": put_row,
        "delete": lambda: row in m.rows and m.rows.__delitem__(row),
        "toggle": lambda: row in m.rows and toggle(m.rows[row]),
        "set": lambda: toggle(m.sos),
        "parameter": lambda: m.p[rng.randrange(3)].set_value(rng.randint(0, 4)),
        "bound": lambda: x.setub(rng.choice([3, 7.5, m.p[1] + 1])),
        "fix": lambda: x.fix(rng.randint(0, 2)),
        "unfix": lambda: m.x.unfix(),
        "domain": lambda: setattr(x, "domain", rng.choice([pyo.Reals, pyo.Reals, pyo.Integers])),
        "named": lambda: m.e.set_value(rng.randint(-2, 2) * x),
        "objective": lambda: m.goal.set_value(expression() + expression()),
        "sense": lambda: m.goal.set_sense(rng.choice([pyo.minimize, pyo.maximize])),
    }
    name = rng.choice(list(edits))
    edits[name]()
    return name


def test_random_edits_give_what_a_fresh_solve_does():
    seen = Counter()
    for seed in range(SEQUENCES):
        rng, m, solver = random.Random(seed), pyo.ConcreteModel(), LpSolvePersistent()
        solver.config.symbolic_solver_labels = seed % 2
        m.x = pyo.Var(range(8), bounds=(0, 5))
        m.p = pyo.Param(range(3), initialize=2, mutable=True)
        m.e = pyo.Expression(expr=m.x[0])
        m.rows = pyo.Constraint(range(6))
        m.sos = pyo.SOSConstraint(var=m.x, index=[1, 2, 3], sos=1 + seed % 2)
        m.sos.deactivate()
        m.goal = pyo.Objective(expr=m.x[0] - m.x[1])
        for step in range(40):
            seen.update(edit(m, rng) for _ in range(rng.randint(1, 4)))
            warm = solver.solve(m, **LENIENT)
            fresh = pyo.SolverFactory("lpsolve").solve(m, load_solutions=False)
            result = warm.extra_info.result
            seen[result.status.name, result.model.is_lp] += 1
            assert result.status.name.lower() == fresh.solver.termination_condition, (seed, step)
            if result.has_solution:
                warm.solution_loader.load_vars()
                assert pyo.value(m.goal) == pytest.approx(warm.incumbent_objective, abs=1e-7)
                assert pyo.value(m.goal) == pytest.approx(fresh.problem.upper_bound, abs=1e-7)
                assert all(c.slack() > -1e-7 for c in m.rows.values() if c.active)
    assert len(seen) == 13 + 4  # each edit; optimal and infeasible, as an LP and as a MIP
