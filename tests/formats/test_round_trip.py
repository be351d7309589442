"""What is written reads back as the same model, whatever its numbers and names."""

import dataclasses
import random

import numpy as np
import pytest

from lpsolve import ModelError, SosSet
from support.models import make_model, random_lp
from support.same_model import meaning, read_text, written

FORMATS = ["lp", "mps", "fmps"]
AWKWARD_NAMES = [
    *["", "x", "x", "C1", "R0", "R1", "R2", "int", "SOS", "S1", "sos2", "free", "max", "inf", "e5"],
    *["a b", " a", "a ", "a\nENDATA", "a\tb", "*/ x", "/* x", "a//b", "a/", "a;b", "a:1", "a-b"],
    *["1", "1e5", "_a", "$a", "*a", "'MARKER'", "RHS", "BND", "\x00", "\x1a", "\udc80", "\u2028"],
    *[
        "bière",
        "bie\u0300re",
        "x\u2264y",
        "x\u00b2",
        "\u00bd",
        "\u00a0",
        "数量",
        "é" * 5,
        "n" * 5000,
    ],
    *["long_name_1", "long_name_2", "seven__ x"],
]


def random_model(seed):
    """Every kind of row, bound and mark. The numbers are short enough for fixed MPS."""
    rng = np.random.default_rng(seed)
    model = random_lp(seed, max_columns=30)
    size = model.num_columns
    sets = []
    for number in range(rng.integers(0, 3)):
        columns = rng.permutation(size)[: rng.integers(1, 6)].tolist()
        weights = (rng.integers(-2, 3) + np.cumsum(rng.integers(1, 3, len(columns)))).tolist()
        priority = 2 * number + int(rng.integers(0, 2))
        sets.append(SosSet("", int(rng.integers(1, 4)), tuple(columns), tuple(weights), priority))
    return dataclasses.replace(
        model,
        integer=rng.random(size) < 0.3,
        semicontinuous=rng.random(size) < 0.2,
        maximize=bool(seed % 2),
        sos=tuple(sets),
    )


def as_minimum(model):
    """What fixed MPS makes of a model."""
    sign = -1 if model.maximize else 1
    return dataclasses.replace(
        model,
        objective=sign * model.objective,
        objective_constant=sign * model.objective_constant,
        maximize=False,
    )


def round_trip(model, format):
    back, warnings = read_text(written(model, format)[0], format)
    assert [each for each in warnings if "lower bound is still 0" not in each] == []
    return back


@pytest.mark.parametrize("format", FORMATS)
def test_random_models(format):
    for seed in range(200):
        model = random_model(seed)
        expected = as_minimum(model) if format == "mps" else model
        assert meaning(round_trip(model, format)) == meaning(expected), seed


@pytest.mark.parametrize("format", ["lp", "fmps"])
def test_every_digit_survives(format):
    rng = np.random.default_rng(0)

    def numbers(*shape):
        return rng.normal(size=shape) * 10.0 ** rng.integers(-25, 25, shape)

    sides, bounds = np.sort(np.abs(numbers(2, 40)), axis=0), np.sort(numbers(2, 30), axis=0)
    model = make_model(numbers(30), numbers(40, 30), *sides, *bounds, objective_constant=1 / 3)
    assert meaning(round_trip(model, format)) == meaning(model)


@pytest.mark.parametrize("format", FORMATS)
def test_awkward_names_and_titles_stay_text(format):
    for seed in range(200):
        pick = random.Random(seed).choices
        model = random_model(2 * seed)
        size = model.num_columns
        model = dataclasses.replace(
            model,
            objective=np.arange(1.0, size + 1),  # so that the LP format keeps the columns' order
            name=pick(AWKWARD_NAMES)[0],
            objective_name=pick(AWKWARD_NAMES)[0],
            row_names=pick(AWKWARD_NAMES, k=model.num_rows),
            column_names=pick(AWKWARD_NAMES, k=size),
            sos=tuple(dataclasses.replace(each, name=pick(AWKWARD_NAMES)[0]) for each in model.sos),
        )
        places = list(range(size))
        assert meaning(round_trip(model, format), places) == meaning(model, places), seed


def test_good_names_are_kept_and_the_others_reported():
    model = make_model([1, 2, 3, 4], [], column_names=["a b", "a_b", "2nd", "bière"])
    text, (warning,) = written(model)
    assert read_text(text)[0].column_names == ("C_a_b", "a_b", "C_2nd", "bière")
    assert "cannot hold 2 column names" in warning
    assert "'a b' as 'C_a_b'" in warning


def test_fixed_mps_says_what_it_loses():
    model = make_model([1 / 3, 1], [], column_names=["long_name_1", "long_name_2"], maximize=True)
    text, warnings = written(model, "mps")
    assert read_text(text, "mps")[0].column_names == ("C1", "C2")
    for warning, loss in zip(warnings, ("replaced", "negated", "rounded"), strict=True):
        assert loss in warning
        assert "-wfmps" in warning


@pytest.mark.parametrize("format", FORMATS)
def test_models_without_columns(format):
    model = make_model([], [[]] * 4, [1, -np.inf, 2, 3], [np.inf, 5, 2, 4], objective_constant=7)
    assert meaning(round_trip(model, format)) == meaning(model)


def test_crossed_bounds_stay_infeasible():
    model = make_model([1, 1], [], lower=[5, 0], upper=[3, -2])
    assert meaning(round_trip(model, "fmps")) == meaning(model)
    back = meaning(round_trip(model, "lp"))
    assert (back["columns"]["C1"][1], back["rows"]) == (5, [(-np.inf, {"C1": 1}, 3)])


def test_what_a_format_cannot_hold_is_refused():
    with pytest.raises(ModelError, match="lower bound is above"):
        written(make_model([1], [[1]], 2, 1))
    with pytest.raises(ModelError, match="set of type 10"):
        written(make_model([1], [], sos=(SosSet("s", 10, (0,), (1,)),)), "mps")


def test_fixed_mps_holds_more_than_ten_thousand_markers():
    model = make_model(np.ones(10100), [], integer=np.arange(10100) % 2 == 0)
    assert (round_trip(model, "mps").integer == model.integer).all()
