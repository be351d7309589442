import dataclasses
import itertools
import logging

import numpy as np
import pytest

import lpsolve
from lpsolve import Options, PluginError
from lpsolve.interfaces.scaling import Scaling
from lpsolve.options import ScalingMode
from lpsolve.simplex.scaling import scale_factors
from support.highs import solve_with_highs
from support.models import make_model, to_scipy

RULES = ["none", "geometric", "curtis_reid", "extreme", "mean", "logarithmic", "range", "quadratic"]
ROWS = np.array([[1, 2000, 0, 30], [0.01, 5, 7, 0], [0, 3e5, 1, 800], [4, 0.2, 90, 6]])
MODEL = make_model([-1, -90, -4, -7], ROWS, row_upper=[4000, 70, 9e5, 500], integer=[0, 0, 1, 0])
PLAIN = ScalingMode.INTEGERS
MEASURES = {
    "geometric": lambda sizes: np.sqrt(sizes.min() * sizes.max()),
    "mean": np.mean,
    "logarithmic": lambda sizes: np.exp(np.log(sizes).mean()),
    "range": lambda sizes: (sizes.min() + sizes.max()) / 2,
    "quadratic": lambda sizes: np.sqrt((sizes**2).mean()),
}


def factors(model=MODEL, rule="geometric", modes=PLAIN, limit=5.0):
    return scale_factors(model, Options(scaling=rule, scaling_modes=modes, scale_limit=limit))


def scaled(model=MODEL, **settings):
    rows, columns = factors(model, **settings)
    return rows[:, None] * np.abs(to_scipy(model.matrix).toarray()) * columns


def measured(lines, rule):
    return np.array([MEASURES[rule](line[line > 0]) for line in lines])


@pytest.mark.parametrize("rule", MEASURES)
@pytest.mark.parametrize("passes", [1, 2])
def test_passes_match_a_naive_version(rule, passes):
    expected = ROWS.copy()
    for _ in range(passes):
        expected /= measured(expected, rule)[:, None]
        expected /= measured(expected.T, rule)
    assert scaled(rule=rule, limit=passes) == pytest.approx(expected)


def test_extreme_converges_to_largest_entries_of_one():
    matrix = scaled(rule="extreme", limit=99.000001)
    assert [*matrix.max(axis=0), *matrix.max(axis=1)] == pytest.approx([1] * 8, rel=1e-4)


@pytest.mark.parametrize("modes", [PLAIN, ScalingMode(0)])
def test_curtis_reid_solves_its_least_squares_problem(modes):
    rows, columns = np.nonzero(ROWS)
    incidence = np.hstack([np.eye(4)[rows], np.eye(4)[columns]])
    if not modes:
        incidence[:, 4:][:, MODEL.integer] = 0
    logs = np.log(ROWS[rows, columns])
    expected = logs + incidence @ np.linalg.lstsq(incidence, -logs, rcond=None)[0]
    matrix = scaled(rule="curtis_reid", modes=modes, limit=9.000001)
    assert np.log(matrix[rows, columns]) == pytest.approx(expected, abs=1e-5)


def test_all_rules_differ_under_the_default_modes():
    matrices = [scaled(rule=rule, modes=Options().scaling_modes) for rule in RULES]
    for one, other in itertools.combinations(matrices, 2):
        assert not np.allclose(one, other, rtol=1e-3)


def test_no_scaling_ignores_the_modes():
    assert (scaled(rule="none", modes=~ScalingMode(0)) == ROWS).all()


def test_the_limits_fraction_is_the_convergence_criterion():
    rough, fine = (scaled(rule="mean", limit=limit) for limit in (500.9, 500.000001))
    assert measured(fine, "mean") == pytest.approx(1, rel=1e-4)
    assert measured(rough, "mean") != pytest.approx(1, rel=1e-2)


@pytest.mark.parametrize("rule", RULES[1:])
@pytest.mark.parametrize("extra", [ScalingMode(0), PLAIN, ScalingMode.POWER_OF_TWO])
def test_equilibration_leaves_no_entry_above_one(rule, extra):
    matrix = scaled(rule=rule, modes=ScalingMode.EQUILIBRATE | extra)
    assert matrix.max() <= 1 + 1e-12
    assert matrix.max(axis=1).min() > 0.5


@pytest.mark.parametrize("extra", [PLAIN, PLAIN | ScalingMode.EQUILIBRATE])
def test_power_scaling_gives_powers_of_two(extra):
    mantissas, exponents = np.frexp(np.concatenate(factors(modes=ScalingMode.POWER_OF_TWO | extra)))
    assert (mantissas == 0.5).all()
    assert len(set(exponents)) > 3


@pytest.mark.parametrize("rule", RULES[1:])
def test_lines_that_the_modes_exclude_keep_the_factor_one(rule):
    def untouched(modes):
        both = np.concatenate(factors(rule=rule, modes=modes | ScalingMode.LOGARITHMIC))
        return np.flatnonzero(both == 1).tolist()

    assert untouched(PLAIN) == []
    assert untouched(ScalingMode.EQUILIBRATE) == [6]
    assert untouched(PLAIN | ScalingMode.ROWS_ONLY) == [4, 5, 6, 7]
    assert untouched(PLAIN | ScalingMode.COLUMNS_ONLY) == [0, 1, 2, 3]


@pytest.mark.parametrize("mode", [ScalingMode.QUADRATIC, ScalingMode.LOGARITHMIC])
def test_extra_passes_have_the_last_word(mode):
    measure = mode.name.lower()
    assert measured(scaled(modes=PLAIN | mode).T, measure) == pytest.approx(1)
    assert measured(scaled().T, measure) != pytest.approx(1, rel=0.01)


def test_dynamic_update_says_that_it_changes_nothing(caplog):
    with caplog.at_level(logging.INFO, "lpsolve"):
        assert (scaled(modes=PLAIN | ScalingMode.DYNAMIC_UPDATE) == scaled()).all()
    assert "-sd" in caplog.text


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    "rows", [[[1e-300, 1e300], [1e-300, 0]], [[0, 0], [0, 2]], [[1e-200, 1e-200]], []]
)
def test_factors_stay_moderate_on_extreme_and_empty_lines(rule, rows):
    both = np.concatenate(factors(make_model([1, 1], rows), rule, Options().scaling_modes))
    assert ((both >= 2.0**-40) & (both <= 2.0**40)).all()


@pytest.mark.parametrize(
    "proposal",
    [
        (np.ones(3), np.ones(4)),
        (np.ones(4), np.zeros(4)),
        (np.ones(4), -np.ones(4)),
        (np.full(4, np.nan), np.ones(4)),
        (np.full(4, np.inf), np.ones(4)),
        (np.ones(4),),
        ("rows", "columns"),
        7,
    ],
)
def test_nonsense_from_a_plugin_is_refused(proposal):
    class Nonsense(Scaling):
        def factors(self, model, options):
            return proposal

    with pytest.raises(PluginError, match=r"Nonsense.* returned"):
        factors(rule=Nonsense)


@pytest.mark.parametrize("rule", RULES)
def test_the_optimum_stays(rule):
    for model in (MODEL, dataclasses.replace(MODEL, integer=np.zeros(4, bool))):
        _, optimum = solve_with_highs(model)
        for modes in [*ScalingMode, Options().scaling_modes]:
            result = lpsolve.solve(model, Options(scaling=rule, scaling_modes=modes))
            assert result.objective == pytest.approx(optimum, rel=1e-8)
