import copy
import pickle
import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from lpsolve import LpSolveError, Model, ModelError, Options, Solver, Status
from support.exact import solve_exactly
from support.hard_models import degenerate
from support.models import INF

PROJECT = Path(__file__).parents[2]


def packing(rows=40, columns=60):
    rng = np.random.default_rng(1)
    matrix = rng.integers(1, 9, (rows, columns)) * (rng.random((rows, columns)) < 0.2)
    costs = rng.integers(1, 20, columns)
    return Model.from_arrays(costs, matrix, row_upper=100, column_upper=30, maximize=True)


def change_at_random(solver, rng):
    model = solver.model
    row, column = (int(rng.integers(max(n, 1))) for n in (model.num_rows, model.num_columns))
    lower, upper = rng.choice([-INF, -3, 0, 1]), rng.choice([1, 2, 7, INF])
    kind = rng.integers(5)
    if kind == 0:
        solver.set_cost(column, rng.integers(-5, 6))
    elif kind == 1 and not model.integer[column]:
        solver.set_bounds(column, lower, upper)
    elif kind == 2 and model.num_rows:
        solver.set_row_bounds(row, lower * 5, upper * 5)
    elif kind == 3:
        solver.add_row({column: 2, 0: -1}, lower * 3, upper * 3)
    else:
        solver.add_column(rng.integers(-5, 6), {row: 3} if model.num_rows else {}, lower, upper)


@pytest.mark.parametrize("options", [Options(), Options.fast()], ids=["defaults", "fast"])
def test_random_changes_agree_with_the_exact_oracle(options):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        solver = Solver(degenerate(rng, 5).model, options)
        for _ in range(10):
            result = solver.solve()
            status, objective = solve_exactly(result.model)
            assert result.status == status, seed
            assert objective is None or result.objective == pytest.approx(float(objective)), seed
            for _ in range(rng.integers(1, 4)):
                change_at_random(solver, rng)


def test_changes_reach_the_model_but_not_those_handed_out():
    first = Model.from_arrays([1, 1], [[1, 2]], 4, row_names=["need"], column_names=["x", "y"])
    solver = Solver(first)
    before = solver.solve()
    solver.set_cost("x", 5)
    solver.set_bounds("y", upper=1)
    solver.add_column(2, {"need": 1}, name="z")
    solver.add_row({"z": 1, "x": -1}, upper=0, name="tie")
    solver.set_row_bounds("need", lower=6)
    after = solver.solve()
    assert after.values() == pytest.approx({"x": 2, "y": 1, "z": 2})
    assert after.dual("tie") == pytest.approx(-1.5)
    assert before.model is first
    assert (first.objective.tolist(), first.row_lower[0], before.objective) == ([1, 1], 4, 2)


@pytest.mark.parametrize(
    "change",
    [
        lambda solver, busiest: solver.set_bounds(busiest, upper=1),
        lambda solver, busiest: solver.set_cost(busiest, 0),
        lambda solver, busiest: solver.add_row({busiest: 1}, upper=1),
        lambda solver, busiest: solver.add_column(9, {0: 1, 1: 1}, upper=5),
        lambda solver, busiest: solver.set_coefficient(0, busiest, 50),
        lambda solver, busiest: solver.delete_columns(busiest),
        lambda solver, busiest: solver.delete_rows(int(solver.solve().duals.argmax())),
    ],
)
def test_a_change_costs_few_iterations(change):
    solver = Solver(packing())
    first = solver.solve()
    assert solver.solve().iterations == 0
    change(solver, int(first.x.argmax()))
    warm, cold = solver.solve(), lpsolve.solve(solver.model)
    assert warm.objective == pytest.approx(cold.objective) != first.objective
    assert warm.iterations < cold.iterations / 2


def test_a_pickled_solver_keeps_its_basis():
    solver = Solver(packing())
    solver.solve()
    assert pickle.loads(pickle.dumps(solver)).solve().iterations == 0


def test_an_integer_column_turns_it_into_a_mip():
    solver = Solver(Model.from_arrays([1], [[1]], row_upper=3.5, maximize=True))
    assert solver.solve().objective == 3.5
    solver.add_column(2, {0: 1}, integer=True)
    assert solver.solve().x.tolist() == [0.5, 3]


def test_warm_answers_are_checked():
    solver = Solver(packing(), replace(Options(), accuracy=1e-30))
    assert solver.solve().status == Status.ACCURACY


def test_a_refused_change_changes_nothing():
    solver = Solver(packing())
    objective = solver.solve().objective
    for mistake in [
        lambda: solver.set_bounds(0, 1, np.nan),
        lambda: solver.set_bounds(60, 0, 1),
        lambda: solver.set_cost(0, INF),
        lambda: solver.set_row_bounds("nowhere", 0),
        lambda: solver.add_row({0: INF}),
        lambda: solver.add_row([1, 2]),
        lambda: solver.add_column(1, {0: 1}, name="C1"),
    ]:
        with pytest.raises(ModelError):
            mistake()
    result = solver.solve()
    assert (result.objective, result.iterations) == (pytest.approx(objective), 0)
    assert (result.model.num_rows, result.model.num_columns) == (40, 60)


def test_a_callback_cannot_change_the_solver():
    solver = Solver(lpsolve.read(PROJECT / "tests/cases/big-m.lp"))
    with pytest.raises(LpSolveError, match="while it is solving"):
        solver.solve(on_incumbent=lambda _: solver.set_cost(0, 1))
    assert solver.solve().objective == pytest.approx(16000)


def test_column_generation_example(capsys):
    runpy.run_path(str(PROJECT / "examples/cutting_stock.py"), run_name="__main__")
    assert "453 rolls, where no plan needs fewer than 452.25" in capsys.readouterr().out


def knapsack():
    return lpsolve.Model.from_arrays(
        [5, 4, 3], [[2, 3, 1]], row_upper=4, column_upper=1, integer=True, maximize=True
    )


def test_the_last_solution_neither_stops_the_next_search_nor_warns(caplog):
    solver = Solver(knapsack(), Options(stop_at_first=True))
    solver.solve()
    solver.set_row_bounds(0, upper=6)
    assert solver.solve().objective == 12
    solver = Solver(knapsack())
    solver.solve()
    solver.set_row_bounds(0, upper=2)
    assert solver.solve().objective == 5 and not caplog.messages


def test_a_copy_is_independent():
    solver = Solver(knapsack())
    copy.copy(solver).add_row({0: 1}, upper=0)
    assert solver.solve().objective == 8


def test_a_callback_cannot_spoil_the_solution():
    assert lpsolve.solve(knapsack(), on_incumbent=lambda found: found.x.fill(9)).objective == 8
