"""What the core makes of an LP method's answers: with a basis, without one, wrong or malformed."""

import copy
from dataclasses import replace

import numpy as np
import pytest

import lpsolve
from lpsolve import Basis, Options, PluginError, Solver, Status, solve
from lpsolve.analysis.sensitivity_classic import classic_sensitivity
from lpsolve.check.discrete import relaxation
from lpsolve.interfaces.constraint_handler import ConstraintHandler
from lpsolve.interfaces.crash import Crash
from lpsolve.interfaces.method import LpMethod, Solution
from lpsolve.monitor import Monitor
from lpsolve.registry import Kind, create, installed
from lpsolve.simplex.methods import starting
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve.testing._samples import INF, dense_model, planted_lp
from support.methods import INTERIOR_POINT, altered, with_fields

FARM = lpsolve.read(INTERIOR_POINT.parents[1] / "farm.lp")
INTERIOR = Options(method=INTERIOR_POINT)
LP, OPTIMUM = planted_lp(3, 25, 40, 0.0)


def test_a_method_is_chosen_by_name_path_class_or_object():
    method = create(Kind.METHOD, INTERIOR_POINT, LpMethod)
    for choice in ("simplex", INTERIOR_POINT, str(INTERIOR_POINT), type(method), method):
        result = solve(FARM, Options(method=choice))
        (work,) = (each for each in result.work if each.kind == "LP method")
        assert result.objective == pytest.approx(6315.625)
        assert (result.basis is None) == (choice != "simplex")
        assert work.name == ("simplex" if choice == "simplex" else "InteriorPoint")
        assert (work.calls, work.successes) == (1, 1) and work.seconds > 0


def test_an_interior_optimum_stays_interior():
    result = solve(dense_model([1, 1], [[1, 1]], (2, INF)), INTERIOR)
    assert result.x == pytest.approx([1, 1]) and result.duals == pytest.approx([1])


def test_the_simplex_method_finishes_for_one_that_gives_up():
    result = solve(LP, replace(INTERIOR, parameters={"interior_point.max_iterations": 1}))
    assert result.objective == pytest.approx(OPTIMUM) and result.basis is not None


def reducible_lp(seed):
    """Sparse and degenerate, with equations, a parallel row and a parallel column."""
    rng = np.random.default_rng(seed)
    rows = rng.integers(-3, 4, (8, 12)) * (rng.random((8, 12)) < 0.3)
    rows[0], rows[:, 0] = 2 * rows[1], -rows[:, 1]
    x, costs = rng.integers(0, 4, 12), rng.integers(-2, 4, 12)
    costs[0] = -costs[1]
    below, above = rng.choice([0, 0, 2, INF], (2, 8))
    bounds = rng.choice([0, 0, -INF], 12), rng.choice([3, 5, INF], 12)
    return dense_model(costs, rows, (rows @ x - below, rows @ x + above), bounds)


@pytest.mark.parametrize("passes", [*((each.name,) for each in installed(Kind.PRESOLVE)), None])
def test_postsolve_restores_duals_without_a_basis(passes):
    """A basis in the result would mean that the check failed, and the simplex method took over."""
    options = replace(INTERIOR, presolve=passes or Options.fast().presolve)
    optima = 0
    for model in map(reducible_lp, range(20 if passes else 100)):
        expected, result = solve(model), solve(model, options)
        assert result.status == expected.status
        if result.status == Status.OPTIMAL:
            optima += 1
            assert result.objective == pytest.approx(expected.objective)
            assert result.basis is None and len(result.duals) == model.num_rows
    assert optima >= 5


def test_sensitivity_finds_its_own_basis():
    plain, interior = solve(FARM), solve(FARM, INTERIOR)
    ranges = (vars(lpsolve.sensitivity(each, INTERIOR)).values() for each in (plain, interior))
    classic = (classic_sensitivity(each, INTERIOR) for each in (plain, interior))
    for expected, found in (*zip(*ranges, strict=True), *zip(*classic, strict=True)):
        np.testing.assert_allclose(found, expected)


def test_a_solver_uses_the_method_until_it_has_a_basis():
    for method, calls in ((INTERIOR_POINT, 1), (altered(copy.copy), 0)):
        solver = Solver(FARM, Options(method=method))
        assert solver.solve().work[0].calls == 1
        solver.set_bounds(0, upper=10)
        again = copy.copy(solver).solve()
        assert again.objective == pytest.approx(solve(solver.model).objective)
        assert len(again.work) == calls


@pytest.mark.parametrize(
    "method",
    [
        with_fields(x=lambda x: x + 1, basis=None),
        with_fields(x=lambda x: x * np.nan),
        with_fields(duals=np.negative),
        with_fields(basis=lambda old: Basis(old.columns[::-1], old.rows)),
        with_fields(best_bound=1e9),
        altered(lambda answer: Solution(Status.INFEASIBLE)),
        altered(lambda answer: Solution(Status.INFEASIBLE, farkas=answer.duals)),
        altered(lambda answer: Solution(Status.UNBOUNDED, answer.x, ray=answer.x)),
    ],
)
@pytest.mark.parametrize("options", [Options(), Options.fast()], ids=["plain", "fast"])
def test_a_wrong_answer_never_reaches_the_user(method, options):
    result = solve(LP, replace(options, method=method))
    assert (result.objective, result.best_bound) == pytest.approx((OPTIMUM, OPTIMUM))
    assert solve(LP, basis=result.basis).iterations == 0


@pytest.mark.parametrize(
    ("method", "words"),
    [
        (altered(lambda answer: None), "returned a NoneType, not a Solution"),
        (with_fields(status="optimal"), "the status 'optimal'"),
        (with_fields(status=Status.SUBOPTIMAL), "which no LP ends with"),
        (with_fields(status=Status.TIMEOUT), "was not asked to stop"),
        (with_fields(duals=None), "OPTIMAL without `duals`"),
        (with_fields(x=lambda x: x[1:]), r"`x` of shape \(39,\), not \(40,\)"),
        (with_fields(x="many"), "`x` that is not numbers"),
        (with_fields(basis=lambda old: old.rows), "not a Basis"),
        (with_fields(basis=lambda old: Basis(0 * old.columns, old.rows)), "for 25 rows"),
        (altered(lambda answer: 1 / 0), "failed in solve .* ZeroDivisionError"),
    ],
)
def test_a_malformed_answer_names_the_method(method, words):
    with pytest.raises(PluginError, match=f"^the LP method 'Altered' .*{words}"):
        solve(LP, Options(method=method))


def test_the_method_is_not_blamed_for_what_the_simplex_calls():
    class Wrong(Crash):
        def basis(self, model, options):
            return "all rows"

    with pytest.raises(PluginError, match=r"^the crash procedure 'Wrong' returned a str"):
        solve(LP, Options(crash=Wrong))


def root_iterations(model, **fields):
    """Those that are left for the root's own LP."""
    options = Options(**fields)
    monitor = Monitor(options)
    lp = ResidentLp(relaxation(model), options, monitor)
    with starting(lp, model, options, monitor):
        before = monitor.iterations
        lp.solve()
    return monitor.iterations - before


def test_the_default_method_starts_a_search_from_the_crash():
    plain, crashed = (solve(LP, crash=each).iterations for each in (None, "most_feasible"))
    assert root_iterations(LP) == plain != crashed == root_iterations(LP, crash="most_feasible")


@pytest.mark.parametrize("method", [INTERIOR_POINT, altered(copy.copy)])
def test_another_method_starts_a_search_at_the_optimum_of_the_relaxation(method):
    rng = np.random.default_rng(0)
    lp = dense_model(-rng.random(30), rng.random((12, 30)), (-INF, 3), (0, 1))
    gaps = np.arange(30) < 9
    mip = replace(lp, integer=~gaps, semicontinuous=gaps, column_lower=0.5 * gaps)
    assert root_iterations(mip, method=method) == 0 < root_iterations(mip)


def test_a_solver_does_not_go_warm_past_a_constraint_handler():
    class AtMostTwo(ConstraintHandler):
        def check(self, x, rows):
            if x[0] > 2 + 1e-6:
                rows.add([0], [1], upper=2)
            return not rows.rows

    model = dense_model([-1], [[1]], (0, 9))
    assert Solver(model, Options(enable=(AtMostTwo,))).solve().objective == -2
