"""Indicator constraints: against enumeration, in the check, and in every part that meets them."""

import dataclasses
import itertools
import json
import os

import numpy as np
import pytest

import lpsolve
from lpsolve import Indicator, Model, ModelError, OptionError, Options, Solver, Status
from lpsolve.check.answers import check_mip
from lpsolve.check.verdict import Grade
from lpsolve.engine import indicators
from lpsolve.solution import Solution
from support.command import lp_solve
from support.indicator_models import job_shop, random_indicator_model, solve_by_switching
from support.models import INF
from support.same_model import meaning, read_text

MODELS = int(os.environ.get("LPSOLVE_INDICATOR_MODELS", "60"))
SETTINGS = [Options(), Options.fast(), Options(workers=2)]
# No bound holds x or y, so the relaxation is unbounded, and both rows need a set.
PLANT = """\
Maximize
 gain: 2 x - 3 b
Subject To
 big: b = 1 -> x <= 8
 small: b = 0 -> x + y <= 4
Binaries
 b
End
"""
FLAGS = "-rxli xli_CPLEX -"


@pytest.fixture
def plant():
    return read_text(PLANT, "CPLEX")[0]


def assert_solves(result, status, objective, seed):
    assert result.status == status, seed
    if objective is not None:
        assert result.objective == pytest.approx(objective, rel=1e-9, abs=1e-7), seed


def test_random_models_agree_with_enumeration():
    reached = set()
    for seed in range(MODELS):
        model = random_indicator_model(seed)
        status, objective = solve_by_switching(model)
        reached.add((status, len(indicators.without_indicators(model).sos) > len(model.sos)))
        for options in SETTINGS:
            result = lpsolve.solve(model, options)
            assert_solves(result, status, objective, seed)
            if result.has_solution:
                priced = model.objective - model.matrix.transpose_times(result.duals)
                assert result.reduced_costs == pytest.approx(priced, abs=1e-7), seed
                assert len(result.basis.rows) == model.num_rows
    assert len(reached) == 6  # each status, with a set and without


def test_a_schedule_needs_no_horizon():
    shops = [job_shop(1, horizon=horizon) for horizon in (300, 1e9, INF)]
    assert [bool(indicators.without_indicators(shop).sos) for shop in shops] == [False, True, True]
    assert len({lpsolve.solve(shop, o).objective for shop in shops for o in SETTINGS[:2]}) == 1


@pytest.mark.parametrize("limit", [1e3, 9e5, 1e9, 1e15, INF])
@pytest.mark.parametrize("options", [Options(), Options.fast(), Options(integer_tolerance=0.01)])
def test_nothing_leaks_through_the_integer_tolerance(limit, options):
    model = Model.from_arrays(
        [1, 1000],
        [[1, 0], [1, 0]],
        [1e-4, -INF],
        [INF, 0],
        column_upper=[limit, 1],
        integer=[0, 1],
        indicators=[Indicator(1, 1, when=0)],
    )
    assert lpsolve.solve(model, options).x.tolist() == [1e-4, 1]


def test_the_check_holds_a_row_only_while_it_is_on(plant):
    def verdict(*x, status=Status.SUBOPTIMAL, ray=None):
        model = dataclasses.replace(plant, objective=np.array([0, 0, -1.0]), maximize=False)
        return check_mip(model, Solution(status, np.array(x, float), ray=ray), 5e-7)

    assert verdict(8, 1, 100).grade == verdict(4, 0, 0).grade == Grade.CLEAN
    assert "row small is outside" in verdict(4.001, 1e-9, 0).fault
    assert "row big is outside" in verdict(9, 1, 0).fault
    along_y = {"status": Status.UNBOUNDED, "ray": np.array([0, 0, 1.0])}
    assert verdict(0, 1, 0, **along_y).grade == Grade.CLEAN
    assert "runs into row small" in verdict(0, 0, 0, **along_y).fault


def test_a_wrong_restatement_is_caught(plant, monkeypatch):
    right = indicators.without_indicators
    monkeypatch.setattr(
        indicators,
        "without_indicators",
        lambda model: right(dataclasses.replace(model, row_upper=model.row_upper + 1)),
    )
    assert lpsolve.solve(plant).status == Status.ACCURACY


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"indicators": (Indicator(0, 0),)}, "x, must be binary"),
        ({"indicators": (Indicator(0, 1, 2),)}, "0 or 1"),
        ({"indicators": (Indicator(2, 1),)}, "none of the 2 rows"),
        ({"indicators": (Indicator(0, 3),)}, "outside the 3 columns"),
        ({"indicators": (Indicator(0, 1), Indicator(0, 1, 0))}, "more than one"),
        ({"indicators": ((0, 1, 1),)}, "Indicator objects"),
        ({"indicators": None}, "must be a tuple"),
        ({"lazy_rows": (0,)}, "more than one"),
    ],
)
def test_malformed_indicators_are_refused(plant, changes, cause):
    with pytest.raises(ModelError, match=cause):
        lpsolve.solve(dataclasses.replace(plant, **changes))


def test_starts_and_callbacks_are_in_the_own_columns(plant):
    seen = []
    result = lpsolve.solve(plant, start=[4, 0, 0], on_incumbent=lambda s: seen.append(s.x.tolist()))
    assert (seen[0], seen[-1], result.objective) == ([4, 0, 0], result.x.tolist(), 13)
    assert lpsolve.solve(plant, basis=result.basis).objective == 13


def test_lazy_rows_and_indicators_agree_with_enumeration():
    added = 0
    for seed in range(MODELS):
        model = random_indicator_model(seed)
        if not (first := lpsolve.solve(model)).has_solution:
            continue
        # A callback supplies a row that cuts the first optimum off.
        row = np.random.default_rng(seed).integers(-2, 3, model.num_columns)
        limit = float(np.floor(row @ first.x - 0.5))
        full = Solver(model)
        full.add_row(dict(enumerate(row)), upper=limit)

        def lazy(x, row=row, limit=limit):
            return [(dict(enumerate(row)), None, limit)] * bool(row @ x > limit + 1e-6)

        expected = solve_by_switching(full.model)
        for options in SETTINGS:
            result = lpsolve.solve(model, options, lazy=lazy, cuts=lazy)
            assert_solves(result, *expected, seed)
        added += result.has_solution
    assert added > MODELS / 6


def test_a_pool_has_the_best_choices_of_the_own_integers():
    for seed in range(MODELS // 2):
        model = random_indicator_model(seed)
        if not lpsolve.solve(model).has_solution or model.semicontinuous.any():
            continue
        lower, upper, whole = model.column_lower.copy(), model.column_upper.copy(), model.integer
        ranges = map(range, lower[whole].astype(int), upper[whole].astype(int) + 1)
        best = []
        for values in itertools.product(*ranges):
            lower[whole] = upper[whole] = values
            fixed = dataclasses.replace(model, column_lower=lower, column_upper=upper)
            best.append(solve_by_switching(fixed)[1])
        expected = sorted(value for value in best if value is not None)[:4]
        for options in SETTINGS:
            pool = lpsolve.solve(model, options, pool=4).solutions
            assert [each.objective for each in pool] == pytest.approx(expected, abs=1e-6), seed
            assert len({tuple(each.x[whole]) for each in pool}) == len(pool)


def test_duals_and_ranges_are_those_of_the_rows_that_are_on(plant):
    result = lpsolve.solve(plant)
    assert (result.duals.tolist(), result.row_values.tolist()) == ([2, 0], [8, 8])
    assert lpsolve.sensitivity(result).rhs_from[0] == 0
    duals = lp_solve("-S4", FLAGS, stdin=PLANT).section("Dual value")
    assert (duals["big"][0], duals["small"][0]) == (2, 0)
    rows = json.loads(lp_solve("--json", FLAGS, stdin=PLANT).stdout)["rows"]
    assert [row["dual"] for row in rows] == [2, 0]


def test_the_reports_show_the_conditions(plant, tmp_path):
    output = lp_solve("-S7 -stat", FLAGS, "-Db", tmp_path / "dump", stdin=PLANT)
    assert list(output.variables) == ["x", "b", "y"]
    assert output.section("of the constraints") == {"big": [8], "small": [8]}
    assert "Indicators : 2\n" in output.stdout
    assert "4  if b = 0\n" in output.stdout
    assert "Indicator(row=1, column=1, when=0)" in (tmp_path / "dump").read_text()
    assert "2 indicators" in repr(plant)
    assert "b = 0 -&gt; x + y &lt;= 4" in plant._repr_html_()


def test_the_model_is_written_as_it_was_read_after_presolve(plant, tmp_path):
    assert lp_solve("--fast -wafter -wfmps", tmp_path / "m.mps", FLAGS, stdin=PLANT).objective == 13
    assert meaning(lpsolve.read(tmp_path / "m.mps")) == meaning(plant)


def test_noint_is_refused(plant, tmp_path):
    with pytest.raises(OptionError, match="cannot relax indicators"):
        Solver(plant, Options(ignore_integers=True)).solve()
    output = lp_solve("-noint -parse_only -wfmps", tmp_path / "m.mps", FLAGS, stdin=PLANT)
    assert (output.code, "cannot relax indicators" in output.stderr) == (255, True)


def test_a_conflict_names_the_indicators():
    text = PLANT.replace("Binaries", " idle: b = 1 -> y <= 1\n need: x >= 9\nBinaries")
    conflict = lpsolve.explain(read_text(text, "CPLEX")[0]).conflict
    assert [each.text for each in conflict.restrictions] == [
        "big: b = 1 -> x <= 8;",
        "small: b = 0 -> x + y <= 4;",
        "need: x >= 9;",
        "y >= 0;",
    ]


def test_random_conflicts_are_infeasible_and_need_each_row():
    explained = 0
    for seed in range(MODELS):
        model = random_indicator_model(seed)
        if (result := lpsolve.solve(model)).status != Status.INFEASIBLE:
            continue
        conflict = lpsolve.explain(model, result=result).conflict
        assert lpsolve.solve(conflict.model).status == Status.INFEASIBLE, seed
        for row in range(conflict.model.num_rows * conflict.minimal):
            rest = Solver(conflict.model)
            rest.delete_rows(row)
            assert rest.solve().has_solution, seed
        explained += bool(conflict.model.indicators)
    assert explained


def test_a_warm_solver_keeps_indicators_through_its_edits(plant):
    solver = Solver(plant)
    solver.add_row({"x": 1}, upper=20, name="cap")
    assert solver.solve().objective == 13
    solver.set_row_bounds("big", upper=5)
    assert solver.solve().objective == 8
    with pytest.raises(ModelError, match="b is the indicator of row big"):
        solver.delete_columns("b")
    solver.delete_rows("big")
    assert (solver.model.indicators, solver.solve().objective) == ((Indicator(0, 1, 0),), 37)
    solver.delete_columns("x")
    assert solver.model.indicators == (Indicator(0, 0, 0),)
    with pytest.raises(ModelError, match="b is the indicator of row small"):
        solver.set_bounds("b", upper=2)


def test_a_batch_solves_indicators(plant):
    assert [result.objective for result in lpsolve.solve_many([plant, plant])] == [13, 13]
