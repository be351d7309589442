"""Seeded random LPs, against HiGHS and against their own certificates."""

import dataclasses
import functools
import random

import numpy as np
import pytest

from lpsolve import Basis, Options, Status
from lpsolve.monitor import Monitor
from lpsolve.options import Degeneracy, Improve, PricingMode
from lpsolve.simplex.resident_lp import ResidentLp
from support.highs import solve_with_highs
from support.models import make_model, random_lp
from support.optimality import assert_proven, run_simplex

RULES = ("first", "dantzig", "devex", "steepest_edge")
METHODS = ("primal", "dual")


@functools.cache
def case(seed):
    size = 60 if seed % 5 == 0 else 12
    model = random_lp(seed, size, size)
    return model, *solve_with_highs(model)


def assert_right(model, solution, status, objective):
    assert solution.status == status
    assert_proven(model, solution)
    if status == Status.OPTIMAL:
        found = model.objective @ solution.x + model.objective_constant
        assert found == pytest.approx(objective, abs=1e-6)


def test_the_cases_cover_every_status():
    statuses = [case(seed)[1] for seed in range(150)]
    assert min(map(statuses.count, (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED))) >= 10


@pytest.mark.parametrize("factorization", ["lusol", "dense"])
@pytest.mark.parametrize("pricing", RULES)
def test_every_rule_and_factorization(pricing, factorization):
    for seed in range(150):
        model, *expected = case(seed)
        phases = {"phase1": METHODS[seed % 2], "phase2": METHODS[seed // 2 % 2]}
        solution, _ = run_simplex(model, pricing=pricing, factorization=factorization, **phases)
        assert_right(model, solution, *expected)


def some_of(rng, flags):
    return flags(sum(flag.value for flag in flags if rng.random() < 0.3))


def test_random_options():
    for seed in range(1500):
        rng = random.Random(seed)
        model, *expected = case(seed % 300)
        solution, _ = run_simplex(
            model,
            seed=seed,
            pricing=rng.choice(RULES),
            phase1=rng.choice((*METHODS, "auto")),
            phase2=rng.choice((*METHODS, "auto")),
            pricing_modes=some_of(rng, PricingMode),
            degeneracy=some_of(rng, Degeneracy),
            improve=some_of(rng, Improve),
            max_updates=rng.choice((1, 3, None)),
            objective_in_matrix=rng.random() < 0.7,
            perturbation=rng.choice((1e-5, 1e-2)),
            pivot_threshold=rng.choice((2e-7, 1e-2)),
        )
        assert_right(model, solution, *expected)


@pytest.mark.parametrize("method", METHODS)
def test_any_statuses_are_a_start(method):
    """Most of these are singular, or have the wrong number of basic variables."""
    for seed in range(150):
        model, *expected = case(seed)
        rng = np.random.default_rng(seed)
        columns = rng.integers(0, 4, model.num_columns, np.int8)
        start = Basis(columns, rng.integers(0, 3, model.num_rows, np.int8))
        solution, _ = run_simplex(model, start, phase1=method, phase2=method)
        assert_right(model, solution, *expected)


def test_an_optimal_basis_takes_no_iteration():
    for seed in range(150):
        model, status, _ = case(seed)
        if status == Status.OPTIMAL:
            first, _ = run_simplex(model)
            again, monitor = run_simplex(model, first.basis)
            assert (again.status, monitor.iterations) == (Status.OPTIMAL, 0)


@pytest.mark.parametrize("light", [False, True])
def test_warm_solves_after_changes_of_bounds_and_costs(light):
    for seed in range(60):
        rng = np.random.default_rng(seed)
        model = case(seed)[0]
        lp = ResidentLp(model, Options(), Monitor(Options()))
        for _ in range(6):
            if light:
                lp.resolve(np.inf, 10**6)
            else:
                lp.solve()
            assert_right(model, lp.solution(), *solve_with_highs(model))
            column = int(rng.integers(model.num_columns))
            lower, upper = model.column_lower.copy(), model.column_upper.copy()
            costs = model.objective.copy()
            lower[column] = rng.choice([-np.inf, -2, 0, 1])
            upper[column] = rng.choice([np.inf, 0, 1, 4])
            lp.set_bounds(column, lower[column], upper[column])
            if rng.random() < 0.3:
                costs[column] = rng.integers(-5, 6)
                lp.set_cost(column, costs[column])
            model = dataclasses.replace(
                model, column_lower=lower, column_upper=upper, objective=costs
            )


def test_a_basis_from_before_rows_were_added():
    rng = np.random.default_rng(0)
    rows, costs = rng.integers(1, 9, (41, 30)), -rng.integers(1, 9, 30)
    limits = np.append(np.full(40, 100.0), 80.0)
    before, _ = run_simplex(make_model(costs, rows[:40], row_upper=limits[:40]))
    model = make_model(costs, rows, row_upper=limits)
    warm, warm_monitor = run_simplex(model, before.basis)
    _, cold_monitor = run_simplex(model)
    assert_right(model, warm, *solve_with_highs(model))
    assert 0 < warm_monitor.iterations < cold_monitor.iterations
