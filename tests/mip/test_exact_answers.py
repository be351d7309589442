"""Models on which tolerances, depth or numerical failures lead other solvers to wrong answers."""

import dataclasses
import itertools
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import lpsolve.files
from lpsolve import Options, SosSet, Status
from lpsolve.interfaces.factorization import Factorization
from lpsolve.result import BasisStatus
from support.models import INF, make_model
from support.random_mips import knapsacks, random_tree_mip
from support.searches import BARE, search

CASES = Path(__file__).parents[1] / "cases"
SETTINGS = {
    "default": Options(),
    "unscaled": Options(scaling="none"),
    "bare": BARE,
    "bare-unscaled": dataclasses.replace(BARE, scaling="none"),
    "fast": Options.fast(),
}
each_setting = pytest.mark.parametrize("options", SETTINGS.values(), ids=SETTINGS)


def minimisation(name):
    model = lpsolve.files.read(CASES / name)
    sign = -1 if model.maximize else 1
    return dataclasses.replace(model, objective=sign * model.objective, maximize=False)


@each_setting
@pytest.mark.parametrize("exponent", range(4, 13))
def test_big_m_does_not_leak(options, exponent):
    model = minimisation("big-m.lp")
    values = np.where(model.matrix.value == -1e10, -(10.0**exponent), model.matrix.value)
    model = dataclasses.replace(model, matrix=dataclasses.replace(model.matrix, value=values))
    found = search(model, options)
    assert found.status == Status.OPTIMAL
    assert found.solution.x == pytest.approx([0, 0, 600, 0, 0, 1], abs=1e-9)


@each_setting
def test_big_m_that_no_bound_can_shrink(options):
    """Two jobs on one machine, with start times that have no upper bound."""
    for m in (1e6, 1e9, 1e12):
        rows = [[1, -1, m], [-1, 1, -m]]
        model = make_model([3, 2, 0], rows, row_upper=[m - 5, -4], upper=[INF, INF, 1])
        found = search(dataclasses.replace(model, integer=np.array([False, False, True])), options)
        assert (found.status, found.objective) == (Status.OPTIMAL, pytest.approx(10))


@each_setting
def test_random_fixed_charges_with_big_m(options):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        profit, charge, use = (
            rng.integers(5, 60, 4),
            rng.integers(100, 9000, 4),
            rng.integers(1, 9, 4),
        )
        links = np.hstack([np.eye(4), -np.diag(10.0 ** rng.integers(4, 13, 4))])
        rows = np.vstack([np.append(use, np.zeros(4)), links])
        is_switch = np.arange(8) >= 4
        model = make_model(
            np.append(-profit, charge),
            rows,
            -INF,
            [900, 0, 0, 0, 0],
            0,
            np.where(is_switch, 1, INF),
            is_switch,
        )
        best = min(
            0,
            *(
                int(c) - Fraction(900 * int(p), int(u))
                for p, c, u in zip(profit, charge, use, strict=True)
            ),
        )
        found = search(model, options)
        assert (found.status, found.objective) == (Status.OPTIMAL, pytest.approx(best, abs=1e-6))


@each_setting
@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("large-integer.lp", [12345678, 1 / 3]),
        ("deep-branching.lp", [1000, 999]),
        ("sos-default-type.lp", [0, 0, 3]),
    ],
)
def test_cases(options, name, x):
    found = search(minimisation(name), options)
    assert found.status == Status.OPTIMAL
    assert found.solution.x == pytest.approx(x, rel=1e-12)


@each_setting
def test_parity_needs_no_node(options):
    found = search(minimisation("parity.lp"), options)
    assert (found.status, found.monitor.nodes) == (Status.INFEASIBLE, 0)


def test_parity_with_decimals_and_free_columns():
    model = make_model([0, 0], [[0.6, -0.4]], 0.1, 0.1, lower=-INF, integer=True)
    assert search(model).status == Status.INFEASIBLE


@each_setting
def test_rounding_errors_do_not_cross_a_rows_bounds(options):
    """Once the last column is fixed, the row's upper bound is -2e-16 and its lower rounds to 0."""
    model = make_model([1, 1, 0], [[0.4, 0.2, -0.6]], -1.9, -1.8, [-2, 2, 3], [0, 7, 3], True)
    assert search(model, options).objective == 1


@each_setting
@pytest.mark.parametrize("integer", [True, False])
def test_rounding_errors_do_not_decide_a_tiny_remainder(options, integer):
    """With the last column fixed, the row leaves the first 0.9999 of the room that it needs."""
    model = make_model([-1, 0], [[3e-13, 0.7]], -INF, 0.7 + 3e-13, [0, 1], 1, [integer, True])
    assert 0.7 + 3e-13 - 0.7 < 3e-13
    assert search(model, options).objective == -1


@each_setting
def test_an_unbounded_relaxation_is_settled(options):
    """The last column can rise for ever, if only the first two have a solution."""
    for total, status in ((7, Status.INFEASIBLE), (8, Status.UNBOUNDED)):
        model = make_model([0, 0, -1], [[3, 5, 0]], total, total, integer=[True, True, False])
        assert search(model, options).status == status


@each_setting
def test_a_set_or_a_hole_can_block_a_ray(options):
    pair = SosSet("s", 1, (0, 1), (1.0, 2.0))
    tied = make_model([-1, -1], [[1, -1]], -2, 3, sos=(pair,))
    assert search(tied, options).objective == pytest.approx(-3)
    open_ended = make_model([-1], [], lower=5, semicontinuous=True)
    assert search(open_ended, options).status == Status.UNBOUNDED


def test_duals_and_basis_are_those_of_the_fixed_lp():
    for seed in range(10):
        model = random_tree_mip(seed, rows=8, columns=14)
        solution = search(model).solution
        reduced = model.objective - model.matrix.transpose_times(solution.duals)
        free, x = ~model.integer, solution.x
        assert (reduced[free & (x > model.column_lower + 1e-9)] <= 1e-7).all()
        assert (reduced[free & (x < model.column_upper - 1e-9)] >= -1e-7).all()
        activity = model.matrix.times(x)
        assert (solution.duals[activity > model.row_lower + 1e-6] <= 1e-7).all()
        assert (solution.duals[activity < model.row_upper - 1e-6] >= -1e-7).all()
        statuses = np.append(solution.basis.columns, solution.basis.rows)
        assert np.count_nonzero(statuses == BasisStatus.BASIC) == model.num_rows
        assert (solution.basis.columns[model.integer] != BasisStatus.BASIC).all()


class Useless(Factorization):
    """Solves every system wrongly, so that an LP which needs a pivot fails."""

    def factorize(self, basis):
        pass

    def ftran(self, rhs):
        rhs.assign(np.zeros(rhs.size))

    btran = ftran


def test_a_failed_lp_is_not_taken_for_an_infeasible_one():
    model = knapsacks(1, rows=2, columns=5)
    points = np.array(list(itertools.product([0, 1], repeat=5)), float)
    best = min(
        model.objective @ x for x in points if (model.matrix.times(x) <= model.row_upper).all()
    )
    found = search(model, BARE, factorization=Useless(), scaling="none")
    assert (found.status, found.objective) == (Status.OPTIMAL, pytest.approx(best))
