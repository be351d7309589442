import math

import numpy as np
import pytest

import lpsolve
from lpsolve import ModelError, Objective, Options, Status
from support.models import make_model
from support.random_mips import knapsacks

SHARE = make_model([0, 0], [[1, 1]], row_upper=10, upper=8)


def test_each_form_of_objective_and_its_constant():
    pandas = pytest.importorskip("pandas")
    m = lpsolve.ModelBuilder()
    x, y = m.variable("x", upper=8), m.variable("y", upper=8)
    m.add(x + y <= 10)
    first = Objective(x + 92, maximize=True, relative_tolerance=0.03)
    for terms in (y, {"y": 1}, {y: 1}, [0, 1], np.array([0, 1]), pandas.Series({"y": 1, "x": 0})):
        found = lpsolve.solve_objectives(m.build(), [first, Objective(terms, maximize=True)])
        assert found.objectives == (97, 5)


def test_an_objective_is_one_expression_of_the_models_builder():
    m = lpsolve.ModelBuilder()
    x = m.block("x", 2, upper=1)
    best = lpsolve.solve_objectives(m.build(), [Objective(x.sum(), maximize=True)])
    assert best.result.value(x).tolist() == [1, 1]
    stranger = lpsolve.ModelBuilder().variable("x[0]")
    for terms, words in ((x, "a block"), (2 * stranger, "another"), ({stranger: 1}, "another")):
        with pytest.raises(ModelError, match=words):
            lpsolve.solve_objectives(m.build(), [Objective(terms)])


def test_an_lp_goes_on_from_its_basis():
    model = lpsolve.Model.from_arrays(np.zeros(40), np.tri(40), np.arange(1, 41))
    once = lpsolve.solve_objectives(model, [Objective(np.arange(40, 0, -1))]).result
    thrice = lpsolve.solve_objectives(model, [Objective(np.arange(40, 0, -1), tolerance=1)] * 3)
    assert thrice.result.iterations == once.iterations >= 40


def test_a_mip_goes_on_from_its_solution():
    model, seen = knapsacks(1, columns=15), []
    objectives = [Objective(model.objective), Objective(np.ones(15))]
    lpsolve.solve_objectives(model, objectives, on_incumbent=seen.append)
    turn = next(k for k, found in enumerate(seen) if found.objective > 0)
    assert (seen[turn].x == seen[turn - 1].x).all() and seen[turn].nodes >= seen[turn - 1].nodes > 0


def test_a_stop_ends_all_stages():
    model = knapsacks(1)
    objectives = [Objective(model.objective), Objective(np.ones(30))]
    found = lpsolve.solve_objectives(model, objectives, on_incumbent=lambda _: True)
    assert found.result.status == Status.SUBOPTIMAL and found.result.model.num_rows == 5
    assert found.objectives == (found.result.objective, found.result.x.sum())


def test_a_limit_between_stages_is_not_optimal():
    objectives = [Objective([1, 1], maximize=True), Objective([1, 0]), Objective([0, 1])]
    needed = lpsolve.solve_objectives(SHARE, objectives[:1]).result.iterations
    objectives[1] = Objective(lpsolve.solve_objectives(SHARE, objectives[:1]).result.x)
    found = lpsolve.solve_objectives(SHARE, objectives, Options(iteration_limit=needed))
    assert (found.result.status, found.result.limit) == (Status.SUBOPTIMAL, "iteration_limit")
    assert found.objectives[0] == 10


def test_an_lp_optimum_is_held_to_its_last_digits():
    """With a row at the optimum alone, seed 44 misses it by rounding and needs the margin."""
    for seed in range(30, 60):
        rng, shape = np.random.default_rng(seed), (30, 40)
        rows = rng.normal(size=shape) * 10.0 ** rng.integers(-3, 4, shape)
        rows *= rng.random(shape) < 0.15
        costs = rng.normal(size=40) * 10.0 ** rng.integers(0, 4, 40)
        model = make_model(costs, rows, row_upper=rows @ (rng.random(40) * 1000), upper=1e4)
        objectives = [Objective(costs), *map(Objective, rng.normal(size=(2, 40)))]
        found = lpsolve.solve_objectives(model, objectives)
        assert found.result.status == Status.OPTIMAL
        assert found.objectives[0] == pytest.approx(lpsolve.solve(model).objective, rel=1e-11)


@pytest.mark.parametrize(
    ("objectives", "weights", "words"),
    [
        ([], None, "one or more"),
        ([[1, 0]], None, "one or more"),
        (Objective([1, 0]), None, "must be a list"),
        ([Objective([1, 2, 3])], None, "objective1 must be"),
        ([Objective({"z": 1})], None, "no column is named"),
        ([Objective([1, 0]), Objective([1, math.inf])], None, "objective2 holds"),
        ([Objective([1, 0])], [1, 2], "weights must be"),
        ([Objective([1, 0])], [-1], "zero or more"),
        ([Objective([1, 0], tolerance=1)], [1], "tolerances are for"),
    ],
)
def test_bad_arguments(objectives, weights, words):
    with pytest.raises(ModelError, match=words):
        lpsolve.solve_objectives(SHARE, objectives, weights=weights)


@pytest.mark.parametrize("tolerance", [-1, math.nan, math.inf, "1"])
def test_bad_tolerances(tolerance):
    with pytest.raises(ModelError, match="tolerance must be"):
        Objective([1], tolerance=tolerance)


def test_lazy_rows_hold_in_every_stage_and_a_pool_is_of_the_last():
    m = lpsolve.ModelBuilder()
    x, y = (m.variable(name, upper=3, integer=True) for name in "xy")
    objectives = [Objective(x + y, maximize=True), Objective(x, maximize=True)]

    def lazy(point):
        return [x + y <= 4] if point.sum() > 4 else []

    found = lpsolve.solve_objectives(m.build(), objectives, lazy=lazy, pool=5)
    assert [each.x.tolist() for each in found.result.solutions] == [[3, 1], [2, 2], [1, 3]]


def test_an_unbounded_stage_does_not_blame_its_start(caplog):
    model = make_model([0, 0], [], upper=[1, math.inf], integer=[True, False])
    found = lpsolve.solve_objectives(model, [Objective([1, 0]), Objective([0, 1], maximize=True)])
    assert found.result.status == Status.UNBOUNDED and not caplog.text
