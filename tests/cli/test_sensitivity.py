"""Ranges are checked by solving again, with HiGHS, just inside and just outside them."""

import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from lpsolve import BasisStatus, RowKind, Status
from lpsolve.analysis.sensitivity import sensitivity
from support.command import lp_solve
from support.highs import solve_with_highs
from support.lp_texts import generic_model
from support.models import random_lp
from support.public_models import for_each, public_models

STEP = 1e-2
FAR = 1e3


def solved(text):
    return lpsolve.solve(lpsolve.read(io.StringIO(text), "lp"))


def changed(model, place, value, *fields):
    arrays = {field: getattr(model, field).copy() for field in fields}
    for array in arrays.values():
        array[place] = value
    return replace(model, **arrays)


def follows_line(result, model, change):
    """Whether the optimum of a changed model is the old one plus `change`."""
    status, objective = solve_with_highs(model)
    wanted = pytest.approx(result.objective + change, rel=1e-9, abs=1e-7)
    return status == Status.OPTIMAL and objective == wanted


def check_range(result, place, fields, slope, limits, is_tight):
    now = getattr(result.model, fields[0])[place]
    if not np.isfinite(now):
        return
    assert limits[0] - 1e-9 <= now <= limits[1] + 1e-9
    for limit, way in zip(limits, (-1, 1), strict=True):
        inside = (
            limit - way * min(1e-4, abs(limit - now)) if np.isfinite(limit) else now + way * FAR
        )
        trials = [(inside, True)]
        if is_tight and np.isfinite(limit):
            trials.append((limit + way * STEP * max(1, abs(limit)), False))
        for value, holds in trials:
            model = changed(result.model, place, value, *fields)
            assert follows_line(result, model, slope * (value - now)) == holds, (fields, place)


def held_bounds(model, kind, place, is_upper):
    lower, upper = f"{kind}_lower", f"{kind}_upper"
    if getattr(model, lower)[place] == getattr(model, upper)[place]:
        return lower, upper
    return (upper if is_upper else lower,)


def check_all_ranges(result, is_tight, every=1):
    model, ranges = result.model, sensitivity(result)
    for j in range(0, model.num_columns, every):
        limits = ranges.cost_from[j], ranges.cost_till[j]
        check_range(result, j, ("objective",), result.x[j], limits, is_tight)
        fields = held_bounds(model, "column", j, result.basis.columns[j] == BasisStatus.AT_UPPER)
        limits = ranges.bound_from[j], ranges.bound_till[j]
        check_range(result, j, fields, result.reduced_costs[j], limits, is_tight)
    for i in range(0, model.num_rows, every):
        is_upper = result.basis.rows[i] == BasisStatus.AT_UPPER
        if result.basis.rows[i] == BasisStatus.BASIC:
            is_upper = model.row_kinds[i] != RowKind.AT_LEAST
        limits = ranges.rhs_from[i], ranges.rhs_till[i]
        fields = held_bounds(model, "row", i, is_upper)
        check_range(result, i, fields, result.duals[i], limits, is_tight)


@pytest.mark.parametrize("seed", range(20))
def test_ranges_of_a_unique_optimum_hold_inside_and_fail_outside(seed):
    result = next(r for s in range(seed * 9, 999) if (r := solved(generic_model(s))).has_solution)
    check_all_ranges(result, is_tight=True)


def test_ranges_of_degenerate_optima_hold_inside():
    results = [lpsolve.solve(random_lp(seed, 6, 6)) for seed in range(30)]
    assert sum(result.has_solution for result in results) > 15
    for result in results:
        if result.has_solution:
            check_all_ranges(result, is_tight=False)


@for_each(public_models("netlib")[:2])
def test_ranges_of_public_models(public):
    check_all_ranges(lpsolve.solve(lpsolve.read(public.path)), is_tight=False, every=4)


def test_a_slack_row_has_its_true_range_but_not_in_the_report():
    path = Path(__file__).parents[1] / "cases/slack-row-range.lp"
    result = lpsolve.solve(lpsolve.read(path))
    row, ranges = list(result.model.row_names).index("staff"), sensitivity(result)
    assert (ranges.rhs_from[row], ranges.rhs_till[row]) == (pytest.approx(6), np.inf)
    assert lp_solve("-S4", path).section("Dual values")["staff"] == [0, -1e30, 1e30]


MIP = "max: 5 n + 2 y;\nc: 2 n + y <= 7.5;\ny <= 9;\nint n;\n"


def test_the_ranges_of_a_mip_keep_its_integers_fixed():
    ranges = sensitivity(solved(MIP))  # n = 3, y = 1.5
    assert [ranges.rhs_from[0], ranges.rhs_till[0]] == pytest.approx([6, 15])
    assert [*ranges.cost_from, *ranges.cost_till] == pytest.approx([-np.inf, 0, np.inf, np.inf])


@pytest.mark.parametrize("flags", ["", "-presolve", "--fast"])
def test_the_report_on_a_mip_is_that_of_the_leaf(flags):
    limits = lp_solve("-S4", flags, stdin=MIP).section("Objective function limits")
    assert limits == {"n": [4, 1e30, -1e30], "y": [0, 2.5, -1e30]}  # with the bound n <= 3


def test_there_are_no_ranges_without_a_solution():
    with pytest.raises(lpsolve.ModelError, match="INFEASIBLE"):
        sensitivity(solved("max: x;\nc: x <= -1;\n"))
