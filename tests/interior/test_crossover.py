"""Crossover alone, from the middle of an optimal face."""

import numpy as np
import pytest

from lpsolve import BasisStatus, Options, Status, solve
from lpsolve.monitor import Monitor
from lpsolve.simplex.solve import solve_lp
from lpsolve.testing._samples import planted_lp
from support.models import to_scipy
from support.optimality import assert_proven


def dense_vertex(model, basis):
    """The values and duals of a basis."""
    whole = np.hstack([to_scipy(model.matrix).toarray(), -np.eye(model.num_rows)])
    statuses = np.append(basis.columns, basis.rows)
    lower = np.append(model.column_lower, model.row_lower)
    upper = np.append(model.column_upper, model.row_upper)
    sides = [statuses == BasisStatus.AT_LOWER, statuses == BasisStatus.AT_UPPER]
    values, is_basic = np.select(sides, [lower, upper]), statuses == BasisStatus.BASIC
    values[is_basic] = np.linalg.solve(whole[:, is_basic], -whole @ values)
    costs = np.append(model.objective, np.zeros(model.num_rows))
    return values[: model.num_columns], np.linalg.solve(whole[:, is_basic].T, costs[is_basic])


@pytest.mark.parametrize("factorization", ["lusol", "dense", "etaPFI"])
def test_the_pushes_alone_reach_an_optimal_basis(factorization, caplog):
    caplog.set_level("DEBUG", "lpsolve")
    options = Options(trace_pivots=True, factorization=factorization)
    for seed in range(40):
        model, optimum = planted_lp(seed, 10 + seed, 60 - seed, seed % 4 / 4)
        inner = solve(model, method="interior", crossover=False)
        answer = solve_lp(model, options, Monitor(options), point=(inner.x, inner.duals))
        x, duals = dense_vertex(model, answer.basis)
        assert answer.x == pytest.approx(x, abs=1e-7)
        assert answer.duals == pytest.approx(duals, abs=1e-7)
        assert model.objective @ x == pytest.approx(optimum, abs=1e-7)
        assert_proven(model, answer)
    methods = {line.split()[0] for line in caplog.messages if " iteration " in line}
    assert methods == {"crossover"}


def test_a_poor_point_only_costs_iterations():
    rng, options = np.random.default_rng(0), Options()
    for seed in range(40):
        model, optimum = planted_lp(seed, 15, 25, 0.3)
        point = 5 * rng.normal(size=25), 5 * rng.normal(size=15)
        answer = solve_lp(model, options, Monitor(options), point=point)
        assert answer.status == Status.OPTIMAL
        assert model.objective @ answer.x == pytest.approx(optimum, abs=1e-7)
