"""Random sets of passes on random models, and each flag on the public models."""

import functools
from dataclasses import replace

import numpy as np
import pytest

import lpsolve
from lpsolve import Options, Status
from lpsolve.monitor import Monitor
from lpsolve.simplex.solve import solve_lp
from lpsolve.testing.presolve import assert_keeps_optimum, check_restored, solve_unchecked
from lpsolve.testing.presolve_models import random_lp, random_mip
from lpsolve_plugins.presets.fast import FAST_PASSES as FAST
from support.highs import solve_with_highs
from support.presolving import ALL_PASSES, FLAGS, run_passes
from support.public_models import SMALL_MIPS, for_each, public_models


def rescaled(model, rng):
    """The same model in other units, so that its arithmetic is no longer exact."""
    rows = 10 ** rng.uniform(-1.5, 1.5, model.num_rows)
    columns = np.where(model.integer, 1, 10 ** rng.uniform(-1.5, 1.5, model.num_columns))
    matrix = model.matrix
    values = matrix.value * rows[matrix.index] * columns[matrix.entry_columns()]
    return replace(
        model,
        objective=model.objective * columns,
        matrix=replace(matrix, value=values),
        row_lower=model.row_lower * rows,
        row_upper=model.row_upper * rows,
        column_lower=model.column_lower / columns,
        column_upper=model.column_upper / columns,
    )


@pytest.mark.parametrize("kind", [random_lp, random_mip])
@pytest.mark.parametrize("batch", range(4))
def test_random_sets_of_passes_agree_with_highs(kind, batch):
    for seed in range(1000 + 40 * batch, 1040 + 40 * batch):
        rng = np.random.default_rng(seed)
        model = kind(seed, size=12)
        status, optimum = solve_with_highs(model)
        model = rescaled(model, rng) if batch % 2 else model
        subsets = ([name for name in ALL_PASSES if rng.random() < p] for p in (0.2, 0.5))
        for passes in (ALL_PASSES, FAST, *subsets):
            presolved = run_passes(model, *passes)
            if presolved.status is not None:
                assert status in (Status.INFEASIBLE, presolved.status), (seed, passes)
                continue
            reduced = solve_unchecked(presolved.model)
            assert reduced.status == status, (seed, passes)
            if status == Status.OPTIMAL:
                check_restored(presolved, model, reduced, optimum)


@functools.cache
def read(public):
    return lpsolve.read(public.path)


@for_each(public_models("netlib")[:30])
def test_each_flag_keeps_an_optimal_basis_of_netlib(public):
    model = read(public)
    for passes in (*((flag,) for flag in FLAGS), FAST, ALL_PASSES):
        presolved = run_passes(model, *passes)
        assert presolved.status is None
        if presolved.model is not model:
            reduced = solve_unchecked(presolved.model)
            check_restored(presolved, model, reduced, public.objective)


@for_each(public_models("netlib")[:30])
def test_the_restored_basis_needs_no_more_iterations(public):
    model = read(public)
    presolved = run_passes(model, *FAST)
    restored = presolved.postsolve(solve_unchecked(presolved.model))
    monitor = Monitor(Options())
    assert solve_lp(model, Options(), monitor, restored.basis).status == Status.OPTIMAL
    assert monitor.iterations == 0


@for_each(public_models("infeasible")[:15])
def test_infeasible_models_stay_infeasible(public):
    presolved = run_passes(read(public), *ALL_PASSES)
    assert (presolved.status or solve_unchecked(presolved.model).status) == Status.INFEASIBLE


@for_each([public for public in public_models("miplib3") if public.name in SMALL_MIPS])
def test_each_flag_keeps_the_optimum_of_miplib(public):
    model = read(public)
    for passes in (*((flag,) for flag in FLAGS), ALL_PASSES, FAST):
        if passes == FAST or run_passes(model, *passes).model is not model:
            result = lpsolve.solve(model, replace(Options.fast(), presolve=passes))
            assert result.status == Status.OPTIMAL, passes
            assert result.objective == pytest.approx(public.objective, rel=1e-7), passes
    assert_keeps_optimum(model, ALL_PASSES, result.x)
