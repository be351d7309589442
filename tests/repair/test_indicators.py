"""Explanations and sensitivity of models with indicators. Repair is in test_against_scip.py."""

import dataclasses
import json

import numpy as np
import pytest

import lpsolve
from lpsolve import Indicator, OptionError, Status
from lpsolve.analysis.restrictions import Restrictions
from lpsolve.analysis.sensitivity_classic import classic_sensitivity
from support.command import lp_solve
from support.models import INF, make_model
from support.staged import SEEDS, Oracle, broken_model, varied_model

# With b = 1 at a price of 3, x may rise to 9; otherwise to 4.
SWITCHED = make_model(
    [1, -3],
    [[1, 0], [1, 0]],
    row_upper=[9, 4],
    upper=[INF, 1],
    integer=[False, True],
    maximize=True,
    indicators=(Indicator(0, 1, 1), Indicator(1, 1, 0)),
    row_names=("big", "small"),
    column_names=("x", "b"),
)
SHORT = dataclasses.replace(SWITCHED, column_lower=np.array([12.0, 0]))


def test_a_conflict_shows_the_conditions():
    members = lpsolve.explain(SHORT).conflict.restrictions
    assert [member.text for member in members] == [
        "big: b = 1 -> x <= 9;",
        "small: b = 0 -> x <= 4;",
        "x >= 12;",
    ]


def test_conflicts_are_infeasible_and_irreducible():
    with_indicators = 0
    for seed in range(1, 6 * SEEDS, 2):
        model = broken_model(seed)
        if not model.indicators or (conflict := lpsolve.explain(model).conflict) is None:
            continue
        with_indicators += bool(conflict.model.indicators)
        restrictions = Restrictions(conflict.model)
        members = restrictions.present() & ~restrictions.implied()
        assert members.sum() == len(conflict.restrictions), seed
        assert Oracle(restrictions.keeping(members)).optima(["sum"]) is None, seed
        for member in np.flatnonzero(members & conflict.minimal):
            rest = restrictions.keeping(members & (np.arange(len(members)) != member))
            assert Oracle(rest).optima(["sum"]), seed
    assert with_indicators > SEEDS / 10


@pytest.mark.parametrize("by", ["sum", "count", "count-sum"])
def test_a_row_that_is_off_does_not_give(by):
    repair = lpsolve.relax(SHORT, by=by, only="rows")
    assert repair.violations == {"big": 3} and repair.result.model.indicators == SHORT.indicators


def test_indicators_need_their_integers():
    with pytest.raises(OptionError, match="-noint"):
        lpsolve.relax(SHORT, ignore_integers=True)


def test_a_row_that_is_off_has_no_price_and_no_limits(tmp_path):
    ranges = lpsolve.sensitivity(lpsolve.solve(SWITCHED))
    assert (ranges.rhs_from.tolist(), ranges.rhs_till.tolist()) == ([0, -INF], [INF, INF])
    lpsolve.write(SWITCHED, path := tmp_path / "model.mps", "fmps")
    duals = lp_solve("-S4 -fmps", path).section("Dual value")
    assert (duals["big"][0], duals["small"]) == (1, [0, -1e30, 1e30])
    rows = json.loads(lp_solve("--json -fmps", path).stdout)["rows"]
    assert rows[1]["rhs_range"] == ["-inf", "inf"]
    assert lp_solve("-S7 -fmps", path).code == 0


def test_the_ranges_hold_for_the_rows_that_are_on():
    """Within its range, a right-hand side moves the objective by its dual, the choices fixed."""
    moved = 0
    for seed in range(1, 30 * SEEDS, 2):
        if not (model := varied_model(seed)).indicators or model.sos:
            continue
        if (result := lpsolve.solve(model)).status != Status.OPTIMAL:
            continue
        ranges, x = lpsolve.sensitivity(result), result.x
        classic = classic_sensitivity(result, lpsolve.Options())
        is_fixed = model.integer | model.semicontinuous & (x == 0)
        for each in model.indicators:
            row, value = each.row, result.row_values[each.row]
            if x[each.column] != each.when:
                assert result.duals[row] == classic.dual[row] == 0
            elif result.duals[row] and (step := min(ranges.rhs_till[row] - value, 1) / 2) > 0:
                shift = step * (np.arange(model.num_rows) == row)
                shifted = dataclasses.replace(
                    model,
                    row_lower=model.row_lower + shift,
                    row_upper=model.row_upper + shift,
                    column_lower=np.where(is_fixed, x, model.column_lower),
                    column_upper=np.where(is_fixed, x, model.column_upper),
                    semicontinuous=np.zeros_like(is_fixed),
                )
                expected = result.objective + step * result.duals[row]
                assert lpsolve.solve(shifted).objective == pytest.approx(expected), seed
                moved += 1
    assert moved > SEEDS / 20
