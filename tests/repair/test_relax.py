import dataclasses
import math
import pickle

import numpy as np
import pytest

import lpsolve
from lpsolve import ModelError, OptionError, Options, Status
from lpsolve.analysis.stages import Stages
from support.models import INF, make_model
from support.random_mips import knapsacks

MEASURES = ["sum", "count", "count-sum"]


def overloaded(columns=30, share=0.8):
    """Knapsacks that must also hold more items than fit."""
    model = knapsacks(0, columns=columns)
    solver = lpsolve.Solver(model)
    solver.add_row(dict.fromkeys(range(columns), 1), lower=share * columns, name="many")
    return solver.model


@pytest.mark.parametrize("far", [1e3, 1e7, 1e13])
def test_a_count_has_no_big_m_to_cut_off_a_far_repair(far):
    model = make_model([1], [[1], [1], [1]], [far, 2 * far, -INF], [INF, INF, 1])
    repair = lpsolve.relax(model, by="count")
    assert (repair.violation, repair.violations) == (1, {"R3": 2 * far - 1})


def test_the_sum_spreads_what_the_count_gathers():
    model = make_model([0], [[1], [1], [10]], [4, 5, -INF], [INF, INF, 10])
    assert lpsolve.relax(model).violations == {"R1": 3, "R2": 4}
    assert lpsolve.relax(model, by="count").violations == {"R3": 40}


def test_separate_conflicts_are_counted_without_enumeration():
    rows = np.kron(np.eye(30), np.vstack([np.ones(3), np.eye(3)]))
    lower, upper = np.tile([10, -INF, -INF, -INF], 30), np.tile([INF, 1, 2, 3], 30)
    model = make_model(np.zeros(90), rows, lower, upper)
    repair = lpsolve.relax(model, Options(node_limit=500), by="count", only="rows")
    assert repair.violation == 30 and repair.is_least


def test_a_semicontinuous_column_gives_at_its_bound_and_not_at_zero():
    model = make_model([0], [[1]], 1, 1, lower=10, upper=20, semicontinuous=True)
    (change,) = lpsolve.relax(model, only="bounds").changes
    assert dataclasses.astuple(change) == ("column", 0, "C1", "lower", 10, 1, 9)
    assert lpsolve.relax(model).violations == {"R1": 1}


def test_a_binary_stays_one():
    model = make_model([0], [[10]], 30, upper=1, integer=True)
    assert lpsolve.relax(model, weights={"*": 1}).violations == {"R1": 20}


@pytest.mark.parametrize("by", MEASURES)
def test_without_integers_the_count_stays_whole(by):
    model = make_model([0], [[2], [1]], [1, 3], [1, INF], upper=4, integer=True)
    repair = lpsolve.relax(model, Options(ignore_integers=True), by=by, hard=["R1", "C1"])
    assert repair.violations == {"R2": 2.5} and repair.result.model.integer.all()


def test_every_kind_of_selector():
    m = lpsolve.ModelBuilder()
    x = m.variable("x", upper=1)
    first = m.add(x >= 3, name="need[a]")
    m.add(x >= 2, name="need[b]")
    model = m.build()
    assert lpsolve.relax(model, hard=x).violations == {"need[a]": 2, "need[b]": 1}
    assert lpsolve.relax(model, hard=[first]).violations == {"x": 2}
    assert lpsolve.relax(model, hard="need[*]").violations == {"x": 2}
    assert lpsolve.relax(model, weights={"need[*]": 0.1, "need[b]": 7}).violation == 1.1
    assert lpsolve.relax(model, weights={x: math.inf}).violation == 3


def test_blocks_select_their_rows_and_columns():
    m = lpsolve.ModelBuilder()
    x = m.block("x", 2, upper=1)
    needs = m.add(x >= np.array([3, 4]), name="need")
    model = m.build()
    assert lpsolve.relax(model, hard=[needs]).violations == {"x[0]": 2, "x[1]": 3}
    assert lpsolve.relax(model, hard=x).result.value(x).tolist() == [1, 1]
    with pytest.raises(ModelError, match="another builder"):
        lpsolve.relax(model, hard=lpsolve.ModelBuilder().block("x", 2))


def test_the_result_is_an_ordinary_one():
    repair = lpsolve.relax(make_model([1, 2], [[1, 1], [1, 1]], [5, -INF], [5, 3]), hard="R2")
    result = pickle.loads(pickle.dumps(repair)).result
    assert result.model.row_lower[0] == result.model.row_upper[0] == 3
    assert lpsolve.solve(result.model).objective == result.objective == 3
    assert lpsolve.sensitivity(result).cost_till[0] == 2


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"by": "most"}, OptionError, "by must be"),
        ({"only": "columns"}, OptionError, "only must be"),
        ({"hard": ["R[*]"]}, ModelError, "no row or column is named"),
        ({"hard": [4]}, ModelError, "index of one of the 1 rows"),
        ({"hard": None}, ModelError, "None is not the name"),
        ({"weights": [1]}, ModelError, "must map names"),
        ({"weights": {"R1": 0}}, ModelError, "above zero"),
        ({"weights": {"R1": math.nan}}, ModelError, "must be a number"),
        ({"on_incumbent": 3}, OptionError, "callable"),
        ({"pool": 3}, OptionError, "no pool"),
        ({"timeuot": 3}, OptionError, "timeuot"),
        ({"on_progress": 3}, OptionError, "callable"),
    ],
)
def test_bad_arguments(arguments, error, words):
    with pytest.raises(error, match=words):
        lpsolve.relax(make_model([1], [[1]], 2, upper=1), **arguments)


@pytest.mark.parametrize("by", MEASURES)
@pytest.mark.parametrize("limit", ["node_limit", "iteration_limit"])
def test_counted_limits_hold_over_all_stages(by, limit):
    model, statuses = overloaded(columns=20, share=0.55), set()
    best = lpsolve.relax(model, by=by, hard="many")
    needed = best.result.nodes if limit == "node_limit" else best.result.iterations
    for most in [*(needed * k // 6 for k in range(6)), needed + 1]:
        repair = lpsolve.relax(model, Options(**{limit: most}), by=by, hard="many")
        result = repair.result
        statuses.add(result.status)
        assert (result.nodes if limit == "node_limit" else result.iterations) <= most
        assert result.limit == (None if result.status == Status.OPTIMAL else limit)
        if result.has_solution:
            assert (result.row_values <= result.model.row_upper).all()
            assert repair.violation >= best.violation
            assert repair.violation == best.violation or not repair.is_least
    assert {Status.OPTIMAL, Status.SUBOPTIMAL} <= statuses


@pytest.mark.parametrize("by", MEASURES)
def test_each_stage_gets_only_the_time_that_is_left(by, monkeypatch):
    """Each solve seems to take 1,000 seconds."""
    timeouts, run = [], lpsolve.engine.pipeline.run

    def noting(model, options, **arguments):
        timeouts.append(options.timeout)
        return run(model, options, **arguments)

    monkeypatch.setattr(lpsolve.engine.pipeline, "run", noting)
    monkeypatch.setattr(Stages, "seconds", lambda _: 1000.0 * len(timeouts))
    repair = lpsolve.relax(overloaded(), Options(timeout=1000), by=by)
    assert timeouts[0] == 1000 and max(timeouts[1:]) <= 0.3
    assert (repair.result.status, repair.result.limit) == (Status.SUBOPTIMAL, "timeout")
    assert repair.changes and repair.is_least == (by == "sum")


def test_no_time_gives_no_repair():
    repair = lpsolve.relax(overloaded(), Options(timeout=0))
    assert repair.result.status == Status.TIMEOUT and math.isnan(repair.violation)
    assert "No repair was found" in str(repair)


def test_incumbents_are_in_the_models_own_terms_and_can_stop_it():
    model, seen = overloaded(), []
    repair = lpsolve.relax(model, by="count", on_incumbent=lambda found: not seen.append(found))
    assert seen[0].objective == pytest.approx(model.objective @ seen[0].x)
    assert len(seen) == 1 and repair.is_least and repair.result.status == Status.SUBOPTIMAL


def test_a_bound_on_the_objective_is_not_one_on_the_violation():
    model = make_model([-1], [[1], [1]], [9, -INF], [INF, 4], integer=True)
    assert lpsolve.relax(model, Options(objective_bound=-8)).result.objective == -9
    assert not lpsolve.relax(model, Options(objective_bound=-10)).result.has_solution


@pytest.mark.parametrize("by", MEASURES)
def test_a_huge_weight_hides_no_small_one(by):
    """The objective would gain from R3 giving too."""
    model = make_model([0, -1], [[1, 0], [1, 0], [0, 1]], [5, -INF, -INF], [INF, 4, 1], upper=9)
    repair = lpsolve.relax(model, by=by, weights={"*": 1e12, "R1": 0.3, "R3": 0.01})
    assert repair.violations == {"R1": 1} and repair.result.objective == -1
