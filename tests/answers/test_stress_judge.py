"""The mid-size stress test's own parts: a judge that cannot fail would prove nothing."""

import collections
import dataclasses
import math
import random
from fractions import Fraction

import numpy as np
import pytest

import lpsolve
from lpsolve import Model, SosSet, Status
from support.exact import solve_exactly
from support.midsize import judge, runs, tally
from support.midsize.completion import ExactModel
from support.midsize.families import NAMES, draw_sketch
from support.midsize.oracles import ORACLES
from support.midsize.twin import make_twin

SEED = NAMES.index("packing")  # a maximum that every run finds


def seeds_of(family, count):
    return range(NAMES.index(family), count * len(NAMES), len(NAMES))


def outcomes_with(monkeypatch, change, variants=("fast",), oracle_share=None):
    """The outcome of each run, if `change` gives new fields for the results of some."""
    solve = runs.Run.solve

    def tampered(run):
        result = solve(run)
        return dataclasses.replace(result, **change(result)) if run.variant in variants else result

    monkeypatch.setattr(runs.Run, "solve", tampered)
    report = judge.judge(SEED, oracle_share)
    return {found.run.split()[0]: found.outcome for found in report.findings}


@pytest.mark.parametrize(
    ("change", "outcome"),
    [
        (lambda r: {"objective": r.objective * (1 - 5e-10)}, judge.RIGHT),
        (lambda r: {"objective": r.objective * (1 - 2e-9)}, judge.WRONG_OBJECTIVE),
        (lambda r: {"objective": r.objective * (1 + 2e-9)}, judge.TOO_GOOD),
        (lambda r: {"best_bound": r.objective * (1 - 2e-9)}, judge.WRONG_OBJECTIVE),
        (lambda r: {"status": Status.SUBOPTIMAL, "best_bound": 0.0}, judge.WRONG_OBJECTIVE),
        (lambda r: {"status": Status.INFEASIBLE}, judge.WRONG_STATUS),
        (lambda r: {"status": Status.UNBOUNDED}, judge.WRONG_STATUS),
        (lambda r: {"x": np.ones_like(r.x)}, judge.BROKEN_POINT),
        (lambda r: {"x": r.x * (1 - 1e-12)}, judge.BROKEN_POINT),
        (lambda r: {"status": Status.SUBOPTIMAL}, judge.GAVE_UP),
        (lambda r: {"status": Status.ACCURACY}, judge.GAVE_UP),
        (lambda r: {"status": Status.SUBOPTIMAL, "seconds": runs.SECONDS}, judge.TIME_LIMIT),
        (lambda r: 1 / 0, judge.EXCEPTION),
    ],
)
def test_a_false_claim_is_counted(monkeypatch, change, outcome):
    expected = dict.fromkeys(runs.VARIANTS, judge.RIGHT) | {"fast": outcome}
    assert outcomes_with(monkeypatch, change) == expected


def test_the_planted_point_refutes_runs_that_agree(monkeypatch):
    found = outcomes_with(monkeypatch, lambda _: {"status": Status.INFEASIBLE}, runs.VARIANTS)
    assert set(found.values()) == {judge.WRONG_STATUS}


@pytest.mark.parametrize("oracle", ORACLES)
@pytest.mark.parametrize("family", ["packing", "lot_sizing"])
def test_an_oracle_beats_a_cutoff(oracle, family):
    model = draw_sketch(NAMES.index(family), has_tame_m=True).to_model()
    optimum, evidence = lpsolve.solve(model).objective, judge.Evidence(model)
    for x in ORACLES[oracle](model, optimum + evidence.sign * 0.001 * abs(optimum)):
        evidence.offer(oracle, x)
    assert float(evidence.best) == pytest.approx(optimum, rel=1e-9)


def test_an_oracle_that_lies_or_fails_refutes_nothing(monkeypatch):
    asked = []
    liars = {
        "liar": lambda model, _: asked.append(model) or [np.ones(model.num_columns)],
        "failure": lambda *_: 1 / 0,
    }
    monkeypatch.setattr(judge, "ORACLES", liars)
    assert judge.judge(SEED, oracle_share=1).lines() == []
    assert asked


def test_a_point_that_only_holds_in_floats_is_rejected():
    model = Model.from_arrays([1, 1], [[1e15, 0.01]], row_upper=1e15, integer=True)
    assert model.matrix.times(np.ones(2)) <= model.row_upper
    assert ExactModel(model).optimum_near(np.ones(2)) is None
    assert not ExactModel(model).holds([Fraction(1), Fraction(1)])


def test_a_point_that_only_holds_in_decimals_is_accepted():
    model = Model.from_arrays([1, 1], [[0.1, 0.2]], 0.3, 0.3, integer=True)
    assert ExactModel(model).optimum_near(np.ones(2)) == 2


def test_a_nearly_closed_switch_lets_nothing_through():
    model = Model.from_arrays(
        [1, 500], [[1, -1e12], [1, 0]], [-math.inf, 9], [0, 9], integer=[0, 1]
    )
    assert ExactModel(model).optimum_near(np.array([9, 9e-12])) is None
    assert ExactModel(model).optimum_near(np.array([9.001, 1])) == 509


@pytest.mark.parametrize(
    ("point", "holds"),
    [((0, 1, 1), True), ((2, 1, 0), True), ((1, 0, 0), False), ((2, 0, 1), False)],
)
def test_sets_and_semicontinuous_columns_must_hold(point, holds):
    sos = [SosSet("set", 2, (0, 1, 2), (1.0, 2.0, 3.0))]
    model = Model.from_arrays([1] * 3, column_lower=[2, 0, 0], semicontinuous=[1, 0, 0], sos=sos)
    assert ExactModel(model).holds(list(map(Fraction, point))) == holds


@pytest.mark.parametrize("family", ["lot_sizing", "job_shop", "blending", "structures"])
def test_completion_agrees_with_the_plain_exact_solver(family):
    sketch = next(s for s in map(draw_sketch, seeds_of(family, 9)) if s.is_planted)
    for column in sketch.columns:
        if column.integer or (column.semicontinuous and not column.planted):
            column.lower = column.upper = column.planted
        column.semicontinuous = False
    model, x = sketch.to_model(), np.array([float(c.planted) for c in sketch.columns])
    assert (Status.OPTIMAL, ExactModel(model).optimum_near(x)) == solve_exactly(model)


@pytest.mark.parametrize("family", NAMES)
def test_the_planted_point_holds_in_the_model_and_in_its_twin(family):
    for seed in seeds_of(family, 25):
        sketch = draw_sketch(seed)
        assert 30 <= len(sketch.columns) <= 300
        if not sketch.is_planted:
            continue
        twin, mapping = make_twin(random.Random(seed), sketch)
        point, image = [Fraction(c.planted) for c in sketch.columns], [0] * len(sketch.columns)
        for j, place in enumerate(mapping.places):
            image[place] = point[j] / Fraction(mapping.factors[j]) + mapping.shifts[j]
        model, other = ExactModel(sketch.to_model()), ExactModel(twin.to_model())
        assert model.holds(point) and other.holds(image), seed
        assert other.objective(image) == mapping.twin_objective(model.objective(point))
        assert mapping.point_back(np.array(image, float)) == pytest.approx(np.array(point, float))


def test_a_technique_without_effect_is_named():
    successes = collections.Counter(tally.required_techniques())
    successes["separator", "gomory"] = successes["search", "restart"] = 0
    totals = tally.Tally()
    totals.add(judge.Report(0, [], successes=successes))
    assert totals.never_effective() == ["separator gomory", "search restart"]
