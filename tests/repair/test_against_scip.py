"""Repair and several objectives on seeded models. LPSOLVE_STAGED_SEEDS sets how many."""

import collections
import math

import numpy as np
import pytest

import lpsolve
from lpsolve import Objective, Status
from lpsolve.check.discrete import discrete_fault, fixed_lp
from support.staged import SEEDS, SETTINGS, Oracle, broken_model, varied_model


def near(value):
    return pytest.approx(value, abs=2e-5, rel=1e-6)


def assert_holds(model, x):
    lp, values = fixed_lp(model, x), model.matrix.times(x)
    assert not discrete_fault(model, x)
    assert (lp.row_lower - 1e-9 <= values).all() and (values <= lp.row_upper + 1e-9).all()


def is_unbounded(oracle, goals, optima):
    """Whether the last goal goes on improving as the oracle's box grows."""
    return oracle.optima(goals, box=3e3)[-1] != near(optima[-1])


def random_terms(model, seed):
    """The arguments of `relax`, and the prices that they stand for."""
    rng, n = np.random.default_rng([seed, 13]), model.num_columns
    names = [*map(model.column_name, range(n)), *map(model.row_name, range(model.num_rows))]
    prices = rng.choice([1, 1, 1, 2, 0.3, 5, math.inf, math.inf], len(names))
    terms = {
        "weights": {name: w for name, w in zip(names, prices, strict=True) if 1 != w < math.inf},
        "hard": [name for name, w in zip(names, prices, strict=True) if w == math.inf],
        "only": [None, None, "rows", "rows", "bounds"][rng.integers(5)],
    }
    prices[:n][model.integer & (model.column_lower == 0) & (model.column_upper == 1)] = math.inf
    if terms["only"]:
        prices[slice(n) if terms["only"] == "rows" else slice(n, None)] = math.inf
    return terms, prices


def check_repair(seed, by):
    """Returns what kind of case it was."""
    model = broken_model(seed)
    terms, prices = random_terms(model, seed)
    oracle, own = Oracle(model, prices), (model.objective, model.maximize, 0, 0)
    goals, case = [*by.split("-"), own], "repaired"
    optima = oracle.optima(goals)
    if optima and by == "count" and optima[0] > 1e-6 and is_unbounded(oracle, goals, optima):
        goals, case = ["count", "sum", own], "endless"
        optima = oracle.optima(goals)
    unbounded = optima and is_unbounded(oracle, goals, optima)
    for options in SETTINGS.values():
        repair = lpsolve.relax(model, options, by=by, **terms)
        result = repair.result
        if optima is None:
            assert result.status == Status.INFEASIBLE and math.isnan(repair.violation)
            assert lpsolve.solve(result.model).status == Status.INFEASIBLE
            continue
        assert result.status == (Status.UNBOUNDED if unbounded else Status.OPTIMAL)
        assert repair.is_least and repair.violation == near(optima[0])
        assert_holds(result.model, result.x)
        places = [c.index + (c.kind == "row") * model.num_columns for c in repair.changes]
        amounts = np.array([change.amount for change in repair.changes])
        assert (amounts > 1e-9).all()
        assert prices[places] @ (amounts if by == "sum" else amounts > 0) == near(optima[0])
        if "sum" in goals:
            assert prices[places] @ amounts == near(optima[goals.index("sum")])
        if not unbounded:
            assert result.objective == near(optima[-1] + model.objective_constant)
            assert len(result.duals) == model.num_rows and result.gap < 1e-8
            assert bool(result.message) == (case == "endless")
    if optima is None:
        return "hopeless"
    return "unbounded" if unbounded else case if optima[0] > 1e-6 else "feasible"


def check_objectives(seed):
    model, rng = varied_model(seed), np.random.default_rng([seed, 14])
    n = model.num_columns
    goals = [
        (
            rng.integers(-4, 5, n) * (rng.random(n) < 0.5) / rng.choice([1, 1, 3, 10]),
            bool(rng.integers(2)),
            rng.choice([0, 0, 0, 1.5]),
            rng.choice([0, 0, 0, 0.25]),
        )
        for _ in range(rng.integers(2, 5))
    ]
    weights = rng.integers(0, 4, len(goals)) if seed % 4 == 1 else None
    stages = goals
    if weights is not None:
        goals = [(costs, maximize, 0, 0) for costs, maximize, *_ in goals]
        signed = weights * [1 if goal[1] == goals[0][1] else -1 for goal in goals]
        stages = [(signed @ np.array([goal[0] for goal in goals]), goals[0][1], 0, 0)]
    objectives = [
        Objective(c, maximize=m, tolerance=a, relative_tolerance=r) for c, m, a, r in goals
    ]
    oracle = Oracle(model)
    optima, expected = oracle.optima(stages), Status.OPTIMAL
    if optima is None:
        expected = Status.INFEASIBLE
    elif oracle.optima(stages, box=3e3) != near(optima):
        expected = Status.UNBOUNDED
    for options in SETTINGS.values():
        found = lpsolve.solve_objectives(model, objectives, options, weights=weights)
        assert found.result.status == expected
        if expected != Status.OPTIMAL:
            assert np.isnan(found.objectives).all()
            continue
        assert_holds(model, found.result.x)
        assert found.objectives == near([goal[0] @ found.result.x for goal in goals])
        assert found.result.objective == near(optima[-1])
        for (costs, maximize, tolerance, share), best in zip(stages, optima, strict=True):
            loss = (costs @ found.result.x - best) * (-1 if maximize else 1)
            assert loss <= max(tolerance, share * abs(best)) + 2e-5
    return expected


def tally(check, seeds):
    cases = collections.Counter()
    for seed in seeds:
        try:
            cases[check(seed)] += 1
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
    return cases


@pytest.mark.parametrize("by", ["sum", "count", "count-sum"])
def test_repair(by):
    cases = tally(lambda seed: check_repair(seed, by), range(SEEDS))
    assert cases["repaired"] > SEEDS / 4 and cases["hopeless"] and cases["feasible"]
    assert by != "count" or cases["endless"]


def test_several_objectives():
    cases = tally(check_objectives, range(SEEDS))
    assert cases[Status.OPTIMAL] > SEEDS / 3 and cases[Status.UNBOUNDED]
