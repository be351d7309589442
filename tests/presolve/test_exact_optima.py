"""Presolve without the search: the original and the reduced model are both solved exactly."""

from collections import Counter
from dataclasses import replace

import numpy as np

from lpsolve import Status
from lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING
from lpsolve.presolve.selection import FAST_PASSES
from support.exact import solve_exactly
from support.harsh_models import harsh_mip
from support.presolving import ALL_PASSES, run_passes

SEEDS = range(400)
PASS_SETS = (ALL_PASSES, FAST_PASSES, *((name,) for name in ALL_PASSES))


def with_room_for_rounding(model):
    """A third is no decimal, so an exact solver may find a reduced row missed by a last digit."""
    room = NEGLIGIBLE + ROUNDING * np.bincount(
        model.matrix.index,
        np.abs(model.matrix.value) * (model.matrix.value != np.rint(model.matrix.value)),
        model.num_rows,
    )
    return replace(model, row_lower=model.row_lower - room, row_upper=model.row_upper + room)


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
