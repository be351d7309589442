import numpy as np
import pytest

import lpsolve
from lpsolve import Basis, BasisStatus, Options, PluginError
from lpsolve.interfaces.crash import Crash
from lpsolve.simplex.crash import crash_basis
from support.highs import solve_with_highs
from support.models import INF, make_model, random_lp, to_scipy

CRASHES = ["most_feasible", "least_degenerate"]


def basic_solution(model, basis):
    """(values, lower, upper) of the basic variables, from a dense solve."""
    matrix = np.hstack([to_scipy(model.matrix).toarray(), -np.eye(model.num_rows)])
    status = np.concatenate([basis.columns, basis.rows])
    lower = np.concatenate([model.column_lower, model.row_lower])
    upper = np.concatenate([model.column_upper, model.row_upper])
    x = np.select([status == BasisStatus.AT_LOWER, status == BasisStatus.AT_UPPER], [lower, upper])
    basic = status == BasisStatus.BASIC
    return np.linalg.solve(matrix[:, basic], -matrix @ x), lower[basic], upper[basic]


def is_triangular(pattern):
    while pattern.size:
        singletons = np.flatnonzero(pattern.sum(axis=1) == 1)
        if not len(singletons):
            return False
        pattern = np.delete(pattern, singletons[0], axis=0)[:, ~pattern[singletons[0]]]
    return True


def test_the_default_is_no_crash():
    assert crash_basis(random_lp(1), Options()) is None


def test_fast_keeps_a_dual_feasible_start():
    def basic_columns(objective):
        model = make_model(objective, [[1, 0, 0], [0, 1, 0]], 4, 4)
        basis = crash_basis(model, Options(crash="most_feasible", tuned=True))
        return np.flatnonzero(basis.columns == BasisStatus.BASIC).tolist()

    assert basic_columns([1, 0, 1]) == [1]
    assert basic_columns([1, 0, -1]) == [0, 1]


def test_each_rule_follows_its_own_goal():
    # The first column stays feasible but lands on its bound; the second overshoots its bound.
    model = make_model([1, 1], [[1, 1]], 4, 4, upper=[4, 3])
    chosen = [crash_basis(model, Options(crash=crash)).columns.tolist() for crash in CRASHES]
    basic, at_lower = BasisStatus.BASIC, BasisStatus.AT_LOWER
    assert chosen == [[basic, at_lower], [at_lower, basic]]


@pytest.mark.parametrize("crash", CRASHES)
def test_bases_are_triangular_and_never_worse_by_their_own_measure(crash):
    def penalty(model, basis):
        values, lower, upper = basic_solution(model, basis)
        if crash == "least_degenerate":
            return ((lower == upper) | np.isclose(values, lower) | np.isclose(values, upper)).sum()
        largest = np.abs(to_scipy(model.matrix).toarray()).max(axis=1)
        units = np.concatenate([np.ones(model.num_columns), np.where(largest > 0, largest, 1)])
        units = units[np.concatenate([basis.columns, basis.rows]) == BasisStatus.BASIC]
        return (np.maximum(np.maximum(lower - values, values - upper), 0) / units).sum()

    improved = 0
    for model in map(random_lp, range(150)):
        basis = crash_basis(model, Options(crash=crash))
        dense = to_scipy(model.matrix).toarray()
        core = dense[basis.rows != BasisStatus.BASIC][:, basis.columns == BasisStatus.BASIC]
        assert is_triangular(core != 0)
        nearer_upper = np.abs(model.column_upper) < np.abs(model.column_lower)
        start = np.where(nearer_upper, BasisStatus.AT_UPPER, BasisStatus.AT_LOWER)
        start[np.isinf(model.column_lower) & np.isinf(model.column_upper)] = BasisStatus.AT_ZERO
        gain = penalty(model, Basis(start, np.zeros(model.num_rows))) - penalty(model, basis)
        assert gain >= -1e-9
        improved += gain > 1e-9
    assert improved > 30


@pytest.mark.parametrize("crash", CRASHES)
def test_a_chain_of_equations_needs_no_iteration(crash):
    model = make_model(np.ones(20), np.eye(20) - np.eye(20, k=-1), 1, 1, upper=INF)
    plain, crashed = lpsolve.solve(model), lpsolve.solve(model, Options(crash=crash))
    assert plain.objective == pytest.approx(210) == crashed.objective
    assert crashed.iterations == 0 < plain.iterations


@pytest.mark.parametrize("crash", CRASHES)
def test_the_optimum_stays(crash):
    for model in map(random_lp, range(60)):
        status, optimum = solve_with_highs(model)
        result = lpsolve.solve(model, Options(crash=crash))
        assert result.status == status
        assert optimum is None or result.objective == pytest.approx(optimum, abs=1e-7)


@pytest.mark.parametrize(
    ("proposal", "complaint"),
    [
        ([0, 1, 1], "not a Basis"),
        (Basis(np.array([0]), np.array([1])), "do not fit"),
        (Basis(np.array([0, 257]), np.array([1])), "not a BasisStatus"),
        (Basis(np.array([0, np.nan]), np.array([1])), "not a BasisStatus"),
        (Basis(np.array([0, 0]), np.array([1])), "2 basic variables for 1 rows"),
    ],
)
def test_nonsense_from_a_plugin_is_refused(proposal, complaint):
    class Nonsense(Crash):
        def basis(self, model, options):
            return proposal

    with pytest.raises(PluginError, match=complaint):
        crash_basis(make_model([1, 1], [[1, 1]], 1), Options(crash=Nonsense))
