"""A wrong answer from an engine never gets out: it is mended, or withheld with its cause."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lpsolve
import lpsolve.mip.solve
import lpsolve.simplex.solve
from lpsolve import Options, Status
from lpsolve.solution import Solution
from support.models import make_model
from support.public_models import for_each, public_models

CASES = Path(__file__).parents[1] / "cases"
DIET = make_model([2, 3], [[1, 1], [1, 3]], [4, 6], row_names=["bulk", "protein"])
ENGINES = {"solve_lp": lpsolve.simplex.solve, "solve_mip": lpsolve.mip.solve}


@pytest.fixture
def spoil(monkeypatch):
    """Makes an engine's first answers wrong, and records the options of each call."""

    def install(name, change, times=99):
        engine, calls = getattr(ENGINES[name], name), []

        def spoiled(model, options, *arguments, **keywords):
            calls.append(options)
            solution = engine(model, options, *arguments, **keywords)
            return change(solution) if len(calls) <= times else solution

        monkeypatch.setattr(ENGINES[name], name, spoiled)
        if name == "solve_lp":  # the first solve goes through the LP method
            monkeypatch.setattr("lpsolve.simplex.methods.solve_lp", spoiled)
        return calls

    return install


def short_of_protein(solution):
    return replace(solution, x=np.array([4.0, 0.0]))


@pytest.mark.parametrize(
    "change",
    [
        short_of_protein,
        lambda solution: replace(solution, x=solution.x + 1),
        lambda solution: replace(solution, x=solution.x + 1e-8),
        lambda solution: replace(solution, duals=None),
        lambda solution: Solution(Status.INFEASIBLE, farkas=np.ones(2)),
        lambda solution: Solution(Status.UNBOUNDED, x=solution.x, ray=-np.ones(2)),
        lambda solution: Solution(Status.ACCURACY),
    ],
)
def test_a_wrong_lp_answer_is_mended(spoil, change):
    calls = spoil("solve_lp", change, times=1)
    result = lpsolve.solve(DIET)
    assert (result.status, result.objective) == (Status.OPTIMAL, pytest.approx(9, abs=1e-12))
    assert len(calls) == 2
    assert calls[1].primal_tolerance < calls[0].primal_tolerance


def test_what_cannot_be_mended_is_withheld(spoil):
    calls = spoil("solve_lp", short_of_protein)
    result = lpsolve.solve(DIET)
    assert (result.status, len(result.x)) == (Status.ACCURACY, 0)
    assert "row protein is outside its bounds" in result.message
    assert result.residuals.primal > 0.1
    assert len({options.scaling for options in calls}) == 3
    assert {"primal", "dual"} == {options.phase1 for options in calls}


def test_an_answer_within_the_accuracy_is_kept_if_none_is_better(spoil):
    spoil("solve_lp", lambda solution: replace(solution, x=solution.x - 1e-8))
    assert lpsolve.solve(DIET).status == Status.OPTIMAL
    assert lpsolve.solve(DIET, Options(accuracy=1e-10)).status == Status.ACCURACY


def leaking(solution):
    return replace(solution, x=np.array([600, 0, 0, 6e-8, 0, 0]), best_bound=-24000)


@pytest.mark.parametrize(
    "change",
    [
        leaking,
        lambda solution: replace(solution, x=solution.x + 0.5),
        lambda solution: replace(solution, x=0 * solution.x),
    ],
)
def test_a_wrong_mip_answer_is_searched_for_again(spoil, change):
    calls = spoil("solve_mip", change, times=1)
    assert lpsolve.solve(lpsolve.read(CASES / "big-m.lp")).objective == pytest.approx(16000)
    assert len(calls) == 2


def test_a_leak_that_stays_is_withheld(spoil):
    spoil("solve_mip", leaking)
    result = lpsolve.solve(lpsolve.read(CASES / "big-m.lp"))
    assert result.status == Status.ACCURACY
    assert "row la" in result.message


def test_an_unbounded_mip_needs_a_point_that_is_truly_feasible():
    model = make_model(
        [0, 0, -1], [[-1, 6, 0]], -np.inf, 9.9999992, [0, 3, 0], [8, np.inf, np.inf], [1, 0, 0]
    )
    assert lpsolve.solve(model).status == Status.INFEASIBLE


def test_a_mip_has_the_same_duals_after_presolve():
    model = lpsolve.read(CASES / "large-integer.lp")
    for options in (Options(), Options.fast()):
        result = lpsolve.solve(model, options)
        assert result.dual("r2") == pytest.approx(1 / 3)
        assert result.basis is not None


@for_each(public_models("netlib")[:40])
def test_right_answers_on_real_models_pass(public):
    result = lpsolve.solve(lpsolve.read(public.path))
    assert result.objective == pytest.approx(public.objective, rel=1e-6)
    assert max(result.residuals.primal, result.residuals.dual, result.residuals.objective) < 1e-8


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize(
    ("miss", "status"),
    [(1e-16, Status.OPTIMAL), (1e-13, Status.INFEASIBLE), (1e-9, Status.INFEASIBLE)],
)
def test_an_empty_row_may_miss_zero_only_by_rounding(integer, miss, status):
    for lower, upper in ((miss, np.inf), (-np.inf, -miss)):
        model = make_model([1], [[0], [1]], [lower, 1], [upper, 2], integer=integer)
        assert lpsolve.solve(model).status == status


@pytest.mark.parametrize("scaling", range(8))
def test_a_fixed_big_m_costs_no_digits(scaling):
    rows, bounds = [[1, 3, 1e12], [1, 7, 0]], {"lower": [0, 0, 1], "upper": [2.4, 99, 1]}
    model = make_model([-5, -1, 0], rows, row_upper=[1e12 + 28, 500], **bounds)
    result = lpsolve.solve(model, Options.from_flags(f"-s{scaling}"))
    assert result.x == pytest.approx([2.4, 25.6 / 3, 1], rel=1e-12)
