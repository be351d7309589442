"""What keeps the simplex method's work in bounds on large LPs. Work is counted, never timed."""

import collections
import logging

import numpy as np
import pytest
import scipy.sparse

from lpsolve import Basis, BasisStatus, Options, Status, solve
from lpsolve.engine import pipeline
from lpsolve.monitor import Monitor
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve_bfp_lusol.lusol import Lusol
from support.models import make_model, random_lp


def chain(size):
    rows = scipy.sparse.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(size, size + 1))
    return make_model(np.ones(size + 1), rows, 1)


def square_system(size, rank):
    """Dense equations, and the basis of all their columns."""
    rng = np.random.default_rng(0)
    rows = rng.integers(-9, 10, (size, size)).astype(float)
    rows[:, rank:] = rows[:, : size - rank]
    rhs = rows @ np.ones(size)
    statuses = (np.full(size, each, np.int8) for each in (BasisStatus.BASIC, BasisStatus.AT_LOWER))
    return make_model(np.ones(size), rows, rhs, rhs), Basis(*statuses)


def test_a_chain_is_solved_in_short_pieces():
    entries = []

    for size in (4000, 16000):
        factorization = Lusol()
        result = solve(chain(size), factorization=factorization, max_updates=10**6)
        assert result.objective == size * (size + 1) / 2 and result.iterations == size
        entries.append(factorization.work)
    assert entries[1] < 8 * entries[0]  # a square would make it 16


@pytest.mark.parametrize("factorization", ["lusol", "dense"])
@pytest.mark.parametrize("rank", [600, 580])
def test_a_large_dense_basis_is_factorized_by_panels(factorization, rank):
    model, basis = square_system(600, rank)
    result = solve(model, factorization=factorization, basis=basis)
    assert result.objective == pytest.approx(600)
    assert result.iterations == 0 or rank < 600


@pytest.mark.parametrize("factorization", ["lusol", "dense", "etaPFI"])
def test_a_factorization_heeds_the_time_limit(factorization):
    model, basis = square_system(600, 600)
    options = Options(factorization=factorization)
    monitor = Monitor(options)
    monitor.reach("timeout")
    lp = ResidentLp(model, options, monitor)
    lp.set_basis(basis)
    lp.solve()
    assert lp.solution().status == Status.TIMEOUT and monitor.factorizations == 0
    monitor.restart()
    lp.solve()
    assert lp.solution().x == pytest.approx(np.ones(600))


def test_a_large_lp_starts_with_the_dual_method_even_if_it_is_feasible(caplog):
    caplog.set_level(logging.DEBUG, "lpsolve")
    for size, method in ((50, "primal"), (400, "dual")):
        rows = scipy.sparse.random_array((size, size), density=0.02, rng=0) + np.eye(size)
        caplog.clear()
        model = make_model(-np.ones(size), rows, row_upper=1)
        solve(model, phase1="auto", phase2="auto", trace_pivots=True)
        assert caplog.messages[0].startswith(f"{method} iteration 1:")


def test_steepest_edge_gives_way_where_its_solve_is_most_of_the_work(caplog):
    """Each row of the inverse meets a long column, and no entering column does."""
    caplog.set_level(logging.DEBUG, "lpsolve")
    size = 3000
    links = scipy.sparse.diags_array([1.0, -1.0], offsets=[0, -1], shape=(size, size))
    hub = np.zeros((size, size))
    hub[:, 0] = 1
    rows = scipy.sparse.block_array([[links, None], [hub, scipy.sparse.eye_array(size)]])
    lower = np.append(np.zeros(size), np.ones(size))
    model = make_model(np.repeat([0, 1], size), rows, lower, np.where(lower, np.inf, 0))
    statuses = np.repeat([BasisStatus.BASIC, BasisStatus.AT_LOWER], size).astype(np.int8)
    basis = Basis(statuses, statuses[::-1].copy())
    for falls_back in (False, True):
        parameters = {"steepest_edge.falls_back": falls_back}
        result = solve(
            model, pricing="steepest_edge", parameters=parameters, basis=basis, verbosity=5
        )
        assert result.objective == size
        assert ("gives way to Devex" in caplog.text) == falls_back


def test_certificates_come_back_through_postsolve(monkeypatch):
    solved, carried, repeated = [], collections.Counter(), collections.Counter()
    solve_unchecked = pipeline._solve_unchecked

    def recording(model, *arguments, **keywords):
        solved.append(model)
        return solve_unchecked(model, *arguments, **keywords)

    monkeypatch.setattr(pipeline, "_solve_unchecked", recording)
    for seed in range(2500):
        model = random_lp(seed, 20, 14)
        expected = solve(model).status
        solved.clear()
        result = solve(model, Options.fast())
        assert result.status == expected
        if expected != Status.OPTIMAL and solved[0] is not model:
            assert (result.farkas if expected == Status.INFEASIBLE else result.ray) is not None
            (carried if len(solved) == 1 else repeated)[expected] += 1
    for status in (Status.INFEASIBLE, Status.UNBOUNDED):
        assert carried[status] >= 20 + 10 * repeated[status], (carried, repeated)
