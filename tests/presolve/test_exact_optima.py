"""Presolve without the search: the original and the reduced model are both solved exactly."""

from collections import Counter

import numpy as np

from lpsolve import Status
from lpsolve_plugins.presets.fast import FAST_PASSES
from presolve.harsh_models import harsh_mip
from support.exact import solve_exactly
from support.models import make_model, to_scipy
from support.presolving import ALL_PASSES, run_passes

ROOM = 1e-8  # a tenth of the solver's tolerance
SEEDS = range(400)
PASS_SETS = (ALL_PASSES, FAST_PASSES, *((name,) for name in ALL_PASSES))


def with_room_for_rounding(model):
    """A third is no decimal, so an exact solver may find a reduced row missed by a last digit."""
    count = model.num_rows
    return make_model(
        np.append(model.objective, np.zeros(count)),
        np.hstack([to_scipy(model.matrix).toarray(), np.eye(count)]),
        model.row_lower,
        model.row_upper,
        np.append(model.column_lower, np.full(count, -ROOM)),
        np.append(model.column_upper, np.full(count, ROOM)),
        np.append(model.integer, np.zeros(count, bool)),
        objective_constant=model.objective_constant,
        sos=model.sos,
    )


def fault(presolved, optimum):
    if presolved.status is not None:
        return f"called {presolved.status.name}"
    allowed = 1e-9 * max(1, abs(optimum))
    status, value = solve_exactly(presolved.model)
    if status == Status.OPTIMAL and value < optimum - allowed:
        return f"loosened from {float(optimum)} to {float(value)}"
    if status != Status.OPTIMAL or value > optimum + allowed:
        status, value = solve_exactly(with_room_for_rounding(presolved.model))
    if status != Status.OPTIMAL:
        return f"left {status.name}"
    return f"lost {float(optimum)} for {float(value)}" if value > optimum + allowed else None


def faults(seeds, effects):
    for seed in seeds:
        model = harsh_mip(seed)
        status, optimum = solve_exactly(model)
        assert status != Status.INFEASIBLE
        for passes in PASS_SETS if status == Status.OPTIMAL else ():
            presolved = run_passes(model, *passes)
            if presolved.model is not model or presolved.status is not None:
                effects[passes] += 1
                if found := fault(presolved, optimum):
                    yield seed, passes, found


def test_no_pass_changes_the_optimum_where_numbers_cancel():
    effects = Counter()
    assert list(faults(SEEDS, effects)) == []
    assert [passes for passes in PASS_SETS if effects[passes] < 3] == []
