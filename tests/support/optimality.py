"""Checks of what the simplex method returns, before the pipeline's own check and retries."""

import numpy as np
import pytest

from lpsolve import BasisStatus, Options, Status
from lpsolve.monitor import Monitor
from lpsolve.simplex.solve import solve_lp

TOLERANCE = 1e-6


def run_simplex(model, basis=None, **settings):
    """(Solution, Monitor) of one run of the simplex method on a minimisation."""
    options = Options(**settings)
    monitor = Monitor(options)
    return solve_lp(model, options, monitor, basis), monitor


def assert_proven(model, solution):
    """The solution's certificate proves its status."""
    if solution.status == Status.INFEASIBLE:
        _assert_farkas(model, solution.farkas)
        return
    values = np.concatenate((solution.x, model.matrix.times(solution.x)))
    lower, upper = _bounds(model)
    assert (values >= lower - TOLERANCE).all() and (values <= upper + TOLERANCE).all()
    if solution.status == Status.UNBOUNDED:
        ray = solution.ray / np.abs(solution.ray).max()
        rates = np.concatenate((ray, model.matrix.times(ray)))
        assert model.objective @ ray < -TOLERANCE
        assert (rates[np.isfinite(lower)] > -TOLERANCE).all()
        assert (rates[np.isfinite(upper)] < TOLERANCE).all()
        return
    assert solution.status == Status.OPTIMAL
    reduced = model.objective - model.matrix.transpose_times(solution.duals)
    prices = np.concatenate((reduced, solution.duals))
    assert values[prices > TOLERANCE] == pytest.approx(lower[prices > TOLERANCE], abs=TOLERANCE)
    assert values[prices < -TOLERANCE] == pytest.approx(upper[prices < -TOLERANCE], abs=TOLERANCE)
    is_basic = np.concatenate((solution.basis.columns, solution.basis.rows)) == BasisStatus.BASIC
    assert is_basic.sum() == model.num_rows
    assert prices[is_basic] == pytest.approx(0, abs=TOLERANCE)


def _bounds(model):
    lower = np.concatenate((model.column_lower, model.row_lower))
    return lower, np.concatenate((model.column_upper, model.row_upper))


def _assert_farkas(model, farkas):
    lower, upper = _bounds(model)
    if farkas is None:
        assert (lower > upper).any()
        return
    farkas = farkas / np.abs(farkas).max()
    combination = np.concatenate((model.matrix.transpose_times(farkas), -farkas))
    counts = np.abs(combination) > 1e-9
    assert combination[counts] @ np.where(combination > 0, upper, lower)[counts] < -1e-9
