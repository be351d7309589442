"""Indicators, abs, min, max and piecewise-linear functions in the builder."""

import itertools
import math
import os
import pickle

import numpy as np
import pytest

import lpsolve
from lpsolve import Indicator, ModelBuilder, ModelError, Options, Status

MODELS = int(os.environ.get("LPSOLVE_INDICATOR_MODELS", "60"))
GRID = range(-3, 4)


def random_formula(rng, depth):
    """A function of a way to compute, which is a builder or `Plain`, and of two values."""
    weights = rng.integers(-3, 4, 3) * rng.choice([1, 0.7])
    kind = rng.choice(["abs", "min", "max", "piecewise"]) if depth else None
    if kind is None:
        return lambda way, x, y: weights[0] * x + weights[1] * y + weights[2]
    count = rng.integers(1, 4) if kind in ("min", "max") else 1
    parts = [random_formula(rng, rng.integers(depth)) for _ in range(count)]
    xs, ys = [-200, *np.sort(rng.choice(12, 3, replace=False) - 6), 200], rng.integers(-9, 10, 5)

    def formula(way, x, y):
        values = [part(way, x, y) for part in parts]
        arguments = [values[0], xs, ys] if kind == "piecewise" else [values]
        return weights[0] * getattr(way, kind)(*(values if kind == "abs" else arguments)) + x

    return formula


class Plain:
    abs, min, max, piecewise = abs, min, max, staticmethod(np.interp)


@pytest.mark.parametrize("options", [Options(), Options.fast(), Options(workers=2)])
def test_nested_functions_agree_with_enumeration(options):
    for seed in range(MODELS):
        rng, m = np.random.default_rng(seed), ModelBuilder()
        goal, limit = random_formula(rng, 2), random_formula(rng, 1)
        # Rows, in place of bounds, leave the functions' own columns unbounded.
        reach = math.inf if seed % 2 else 3
        x, y = (m.variable(name, -reach, reach, integer=True) for name in "xy")
        m.add(x.between(-3, 3))
        m.add(y.between(-3, 3))
        m.add(limit(m, x, y) <= 1.01)
        m.maximize(goal(m, x, y))
        points = [at for at in itertools.product(GRID, GRID) if limit(Plain, *at) <= 1.01]
        result = lpsolve.solve(m.build(), options)
        assert result.status == (Status.OPTIMAL if points else Status.INFEASIBLE), seed
        if points:
            best = max(goal(Plain, *at) for at in points)
            assert result.objective == pytest.approx(best, abs=1e-7), seed


def test_the_functions_need_no_bounds():
    m = ModelBuilder()
    x = m.variable("x", -math.inf)
    m.add(m.abs(x - 2e9) == 5e9)
    m.minimize(m.max(x, 2 * x, -1e10))
    assert lpsolve.solve(m.build()).value(x) == -3e9


def test_a_semicontinuous_operand_may_be_zero():
    m = ModelBuilder()
    m.minimize(m.abs(m.variable("x", 2, 5, semicontinuous=True)))
    assert lpsolve.solve(m.build()).objective == 0


def test_a_jump_takes_either_side():
    m = ModelBuilder()
    step = m.piecewise(m.variable("x", 1, 1), [0, 1, 1, 2], [0, 0, 5, 5])
    for direction, value in ((m.minimize, 0), (m.maximize, 5)):
        direction(step)
        assert lpsolve.solve(m.build()).objective == value


def test_blocks_take_one_binary_or_one_for_each_row():
    m = ModelBuilder()
    on, x = m.block("on", 2, binary=True), m.block("x", 2)
    assert m.add_indicator(on, x <= 0, when=0, name="off").tolist() == [0, 1]
    m.add_indicator(on[1], x <= 3)
    m.maximize(m.min(x))
    copy = pickle.loads(pickle.dumps(m))
    expected = (Indicator(0, 0, 0), Indicator(1, 1, 0), Indicator(2, 1), Indicator(3, 1))
    assert copy.build().indicators[:4] == expected
    assert lpsolve.solve(copy.build()).objective == 3


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda m, b, x: m.add_indicator(x, x <= 1), "x must be binary"),
        (lambda m, b, x: m.add_indicator(1 - b, x <= 1), "must be a binary variable"),
        (lambda m, b, x: m.add_indicator(b, x <= 1, when=2), "0 or 1"),
        (lambda m, b, x: m.add_indicator(b, True), "expected a constraint"),
        (lambda m, b, x: m.add_indicator(ModelBuilder().variable(), x <= 1), "another builder"),
        (lambda m, b, x: m.add_indicator(b, ModelBuilder().variable() <= 1), "another builder"),
        (lambda m, b, x: m.max(), "at least one"),
        (lambda m, b, x: m.max(x, "3"), "not str"),
        (lambda m, b, x: m.min(x, math.nan), "finite"),
        (lambda m, b, x: m.abs(ModelBuilder().variable()), "different builders"),
        (lambda m, b, x: m.abs(x, name="x"), "'x'"),
        (lambda m, b, x: m.piecewise(x, [0, 1], [0]), "same length"),
        (lambda m, b, x: m.piecewise(x, [1, 0], [0, 1]), "must not fall"),
        (lambda m, b, x: m.piecewise(x, [0, math.inf], [0, 1]), "finite"),
    ],
)
def test_a_refusal_leaves_the_builder_as_it_was(call, cause):
    m = ModelBuilder()
    b, x = m.variable("b", binary=True), m.variable("x")
    with pytest.raises(ModelError, match=cause):
        call(m, b, x)
    model = m.build()
    assert (model.num_rows, model.num_columns, model.indicators) == (0, 2, ())
