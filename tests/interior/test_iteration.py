"""The plan, the Newton system and a step, against dense numpy."""

import numpy as np
import pytest
import scipy.sparse

from benchmarks.generators import linear
from lpsolve.testing._samples import planted_lp
from lpsolve_plugins.methods.cholesky.factor import Factor
from lpsolve_plugins.methods.interior.form import Form
from lpsolve_plugins.methods.interior.iterate import Iterate, sides_of
from lpsolve_plugins.methods.interior.plan import Planner
from lpsolve_plugins.methods.interior.start import starting_point
from lpsolve_plugins.methods.interior.step import Stepper
from lpsolve_plugins.methods.interior.system import NewtonSystem
from support.models import make_model, to_scipy

MODELS = {
    "wide": planted_lp(0, 20, 50, 0.2)[0],
    "tall": make_model(np.ones(8), np.random.default_rng(0).random((300, 8)), 1),
    "dense_columns": linear.l1_regression(8000),
}


def never():
    return False


def plan_for(form):
    planner = Planner(form.matrix, never)
    return planner.improved(planner.quick_plan())


def system_for(form, curvature):
    plan = plan_for(form)
    system = NewtonSystem(Factor(plan.matrix, plan.graph, plan.supernodes))
    assert system.prepare(curvature, never)
    return plan, system


@pytest.mark.parametrize(("name", "kept"), [("wide", 0), ("tall", 8), ("dense_columns", 20)])
def test_long_columns_stay_out_of_the_normal_equations(name, kept):
    assert np.count_nonzero(plan_for(Form(MODELS[name])).is_kept) == kept


def test_dissection_is_taken_where_it_predicts_less_work():
    line, same = scipy.sparse.diags_array([1.0, -1.0], offsets=[0, -1], shape=(12, 11)), np.eye(12)
    edges = line
    for _ in range(3):  # a grid of four dimensions
        kron, nodes = scipy.sparse.kron, scipy.sparse.eye_array(edges.shape[0])
        edges = scipy.sparse.hstack([kron(edges, same), kron(nodes, line)])
    planner = Planner(Form(make_model(np.ones(edges.shape[1]), edges, 0, 0)).matrix, never)
    quick = planner.quick_plan()
    best = planner.improved(quick)
    assert best.ordering == "nested dissection" and best.work < quick.work


@pytest.mark.parametrize("name", MODELS)
def test_the_system_is_solved_without_its_regularisation(name):
    form, rng = Form(MODELS[name]), np.random.default_rng(0)
    a = to_scipy(form.matrix).toarray()
    curvature = 10 ** rng.uniform(-4, 4, a.shape[1])
    g, r = rng.normal(size=a.shape[1]), a @ rng.normal(size=a.shape[1])
    dx, dy = system_for(form, curvature)[1].solution(g, r)
    assert a @ dx == pytest.approx(r, abs=1e-8)
    assert a.T @ dy - curvature * dx == pytest.approx(g, abs=1e-8)


def test_a_step_goes_in_mehrotras_direction():
    rng = np.random.default_rng(0)
    a = rng.normal(size=(6, 15))
    rhs = a @ rng.uniform(0.5, 1.5, 15)
    form = Form(make_model(rng.normal(size=15), a, rhs, rhs, upper=[3, 4, np.inf] * 5))
    a, sides = to_scipy(form.matrix).toarray(), sides_of(form)
    plan, system = system_for(form, np.ones(15))
    x, y, gap, z = start = starting_point(form, sides, system)
    assert gap.min() > 0 and z.min() > 0

    count, side = len(gap), np.eye(15)[sides.column] * sides.sign[:, None]
    jacobian = np.block([
        [a, np.zeros((6, 6 + 2 * count))],
        [np.zeros((15, 15)), a.T, np.zeros((15, count)), side.T],
        [-side, np.zeros((count, 6)), np.eye(count), np.zeros((count, count))],
        [np.zeros((count, 21)), np.diag(z), np.diag(gap)],
    ])  # fmt: skip
    lacks = form.rhs - a @ x, form.cost - a.T @ y - z @ side
    lacks += (side @ x - sides.sign * sides.bound - gap,)

    def newton(products):
        change = np.linalg.solve(jacobian, np.concatenate([*lacks, products]))
        return np.split(change, [15, 21, 21 + count])

    def farthest(values, change):
        return values + change / max(1, (-change / values).max())

    _, _, widening, rise = newton(-gap * z)
    share = farthest(gap, widening) @ farthest(z, rise) / (gap @ z)
    wanted = newton(share**3 * np.mean(gap * z) - gap * z - widening * rise)

    iterate = Iterate(form, plan.columns, sides, start)
    stepper = Stepper(iterate, system, 0, 1e-12)
    assert stepper.advance(never)
    steps = [stepper.primal_step, stepper.dual_step] * 2
    for before, after, step, change in zip(start, iterate.snapshot(), steps, wanted, strict=True):
        assert step > 0.1 and after - before == pytest.approx(step * change, abs=1e-8)
