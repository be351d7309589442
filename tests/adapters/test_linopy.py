"""The solver for linopy. LPSOLVE_LINOPY_SEEDS sets the number of random models."""

import os

import numpy as np
import pytest

import lpsolve
from support.models import to_scipy
from support.random_mips import knapsacks

linopy = pytest.importorskip("linopy")

import pandas as pd  # noqa: E402
import xarray as xr  # noqa: E402

from lpsolve.adapters.linopy import LpSolve, register, solve  # noqa: E402

SEEDS = range(int(os.environ.get("LPSOLVE_LINOPY_SEEDS", "12")))
OPTIMAL = ("ok", "optimal")
# HiGHS fixes its threads once in a process, and the other tests ask for one.
ORACLE = {"threads": 1, "output_flag": False, "mip_rel_gap": 0}


def dispatch(seed):
    """Plants meet a load, with masks and scaling. Every third model is a MIP."""
    rng, model = np.random.default_rng(seed), linopy.Model()
    hours, plants = pd.RangeIndex(4, name="hour"), pd.Index(list("abc"), name="plant")

    def table(low, high):
        return xr.DataArray(rng.uniform(low, high, (4, 3)), [hours, plants])

    shed = model.add_variables(0, 3, [hours], name="shed", scaling=1 + seed % 2)
    power = model.add_variables(0, table(4, 9), name="power", mask=table(0, 1) < 0.9)
    load = xr.DataArray(rng.uniform(3, 14, 4), [hours])
    model.add_constraints(power.sum("plant") + shed == load, name="load", scaling=1 + seed % 4)
    model.add_constraints(power >= table(0, 1), name="least", mask=power.labels % 3 == 1)
    model.add_constraints((table(0, 2) * power).sum() <= 35, name="fumes")
    cost = (table(1, 9) * power).sum() + 50 * shed.sum()
    if seed % 3 == 0:
        on = model.add_variables(coords=[hours, plants], name="on", binary=True)
        units = model.add_variables(0, 5, name="units", integer=True)
        bought = model.add_variables(2, 4, name="bought", semi_continuous=True)
        model.add_constraints(power <= 9 * on, name="switch", mask=power.labels >= 0)
        model.add_constraints(on.sum() - 3 * units - bought <= 0, name="crew")
        cost += 3 * on.sum() + 2 * units + 0.9 * bought
    model.add_objective(-cost if seed % 2 else cost, sense="max" if seed % 2 else "min")
    return model


def knapsack(**kind):
    data, model = knapsacks(1), linopy.Model()
    items, rows = pd.RangeIndex(data.num_columns, name="item"), pd.RangeIndex(5, name="row")
    x = model.add_variables(0, 1, [items], name="x", **kind)
    weights = xr.DataArray(to_scipy(data.matrix).toarray(), [rows, items])
    room = xr.DataArray(data.row_upper, [rows])
    model.add_constraints((weights * x).sum("item") <= room, name="room")
    model.add_objective((xr.DataArray(np.abs(data.objective), [items]) * x).sum(), sense="max")
    return model


def test_solutions_duals_and_statuses_agree_with_highs():
    pytest.importorskip("highspy")
    seen = set()
    for seed in SEEDS:
        ours, theirs = dispatch(seed), dispatch(seed)
        outcome = solve(ours)
        assert outcome == theirs.solve("highs", "direct", **ORACLE), seed
        seen.add((outcome[1], ours.type))
        if outcome == OPTIMAL:
            assert ours.objective.value == pytest.approx(theirs.objective.value), seed
            if ours.type == "LP":
                xr.testing.assert_allclose(ours.solution, theirs.solution)
                xr.testing.assert_allclose(ours.dual, theirs.dual)
    assert seen >= {("optimal", "LP"), ("optimal", "MILP")}


def test_a_registered_name_serves_as_pypsa_uses_it(tmp_path, capsys):
    model, log, kept = dispatch(1), tmp_path / "log", tmp_path / "model.lp"
    assert register() == register() == "lpsolve"
    assert list(linopy.available_solvers).count("lpsolve") == 1
    files = {"log_fn": log, "problem_fn": kept, "solution_fn": tmp_path / "solution"}
    outcome = model.solve(solver_name="lpsolve", log_to_console=True, keep_files=True, **files)
    assert (outcome, model.solver_name) == (OPTIMAL, "lpsolve")
    assert "OPTIMAL" in log.read_text()
    assert "OPTIMAL" in capsys.readouterr().out
    assert all(path.exists() for path in files.values())
    assert model.solver.report.dual_bound == pytest.approx(model.objective.value)


@pytest.mark.parametrize(("order", "best"), [(1, 5), (2, 7)])
def test_sets_keep_the_order_of_their_declaration(order, best):
    model, places = linopy.Model(), pd.Index([30, 10, 20], name="place")
    x = model.add_variables(0, 1, [places], name="x")
    model.add_sos_constraints(x, order, "place")
    model.add_objective((xr.DataArray([5, 2, 4], [places]) * x).sum(), sense="max")
    assert solve(model) == OPTIMAL
    assert model.objective.value == best


@pytest.mark.parametrize("when", [0, 1])
@pytest.mark.parametrize("io_api", ["direct", "lp"])
def test_indicators(when, io_api):
    model, places = linopy.Model(), pd.RangeIndex(2, name="place")
    x = model.add_variables(0, coords=[places], name="x")
    switch = model.add_variables(coords=[places], name="switch", binary=True)
    model.add_indicator_constraints(switch, when, x <= 2, name="small")
    model.add_constraints(x <= 10, name="room")
    reward = xr.DataArray([5, 9], [places]) * (1 if when else -1)
    model.add_objective((x + reward * switch).sum(), sense="max")
    assert solve(model, io_api=io_api) == OPTIMAL
    assert model.solution.x.values.tolist() == [10, 2]
    assert model.constraints["room"].dual.values.tolist() == [1, 0]


def test_an_unbounded_model_and_an_infeasible_one_with_its_conflict():
    model = linopy.Model()
    x = model.add_variables(name="x")
    model.add_objective(1 * x)
    assert solve(model) == ("warning", "unbounded")
    model.add_constraints(x >= 2, name="floor")
    model.add_constraints(x <= 1, name="ceiling")
    assert solve(model, explicit_coordinate_names=True) == ("warning", "infeasible")
    assert "ceiling" in str(lpsolve.explain(model.solver_model))


def test_a_limit_is_ok_only_with_a_solution():
    assert solve(knapsack(), time_limit=0) == ("aborted", "time_limit")
    assert solve(knapsack(), iteration_limit=1) == ("aborted", "iteration_limit")
    model = knapsack(integer=True)
    assert solve(model, node_limit=30, cuts=False) == ("ok", "terminated_by_limit")
    assert model.objective.value < model.solver.report.dual_bound
    assert model.solution.x.isin([0, 1]).all()


def test_warm_starts_from_files(tmp_path):
    model, path = knapsack(), tmp_path / "start"
    solve(model, basis_fn=path)
    assert model.solver.report.simplex_iterations > 0
    assert solve(model, warmstart_fn=path) == OPTIMAL
    assert model.solver.report.simplex_iterations == 0
    with pytest.raises(lpsolve.FileError, match="5 rows and 30 columns"):
        solve(dispatch(1), warmstart_fn=path)
    model = knapsack(integer=True)
    solve(model, basis_fn=path)
    best = model.objective.value
    solve(model, warmstart_fn=path, node_limit=0, heuristics=False)
    assert model.objective.value == best
    path.write_text("[]")
    with pytest.raises(lpsolve.FileError, match="that lpsolve wrote"):
        solve(model, warmstart_fn=path)


def test_a_persistent_solver_follows_changes_from_its_last_basis():
    model, solver = knapsack(), LpSolve(io_api="direct", track_updates=True)
    before = solver.solve(model, assign=True).solution.objective
    prices, room = model.dual.room.values, model.constraints["room"]
    room.update(rhs=room.rhs + 0.01)
    assert solver.solve(model, assign=True).report.simplex_iterations == 0
    assert model.objective.value - before == pytest.approx(0.01 * prices.sum())


def test_what_is_refused():
    model = linopy.Model()
    x = model.add_variables(name="x")
    with pytest.raises(ValueError, match="No objective"):
        solve(model)
    model.add_objective(x * x)
    with pytest.raises(ValueError, match="quadratic"):
        solve(model)
    with pytest.raises(lpsolve.OptionError, match="colour"):
        solve(knapsack(), colour=1)
    with pytest.raises(TypeError, match="linopy"):
        solve("model.lp")
