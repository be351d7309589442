"""Each check accepts a right answer, and fails on a wrong one."""

from dataclasses import replace

import numpy as np
import pytest

from lpsolve import Options, SosSet, Status
from lpsolve.check.answers import check_lp, check_mip, check_search_bound
from lpsolve.check.verdict import Grade
from lpsolve.solution import Solution
from support.models import INF, make_model

ACCURACY = Options().accuracy
FARM = make_model(
    [-143, -60],
    [[120, 210], [110, 30], [1, 1]],
    row_upper=[15000, 4000, 75],
    row_names=["money", "storage", "land"],
    column_names=["wheat", "barley"],
)
FARM_X, FARM_DUALS = [21.875, 53.125], [0, -1.0375, -28.875]
CONFLICT = make_model([1, 1], [[3, 5], [1, 0], [3, 5]], [41, 0, -INF], [INF, INF, 38])
OPEN = make_model([-1, 0], [[1, -1]], row_upper=4)


def answer(status, **arrays):
    return Solution(status, **{name: np.array(values, float) for name, values in arrays.items()})


def optimum(model, x, duals):
    return check_lp(model, answer(Status.OPTIMAL, x=x, duals=duals), ACCURACY)


def infeasible(model, farkas):
    return check_lp(model, answer(Status.INFEASIBLE, farkas=farkas), ACCURACY)


def unbounded(model, x, ray):
    check = check_lp if model.is_lp else check_mip
    return check(model, answer(Status.UNBOUNDED, x=x, ray=ray), ACCURACY)


def mip(model, x, **arrays):
    return check_mip(model, answer(Status.OPTIMAL, x=x, **arrays), ACCURACY)


def assert_fails(verdict, words):
    assert verdict.grade == Grade.FAILED
    assert words in verdict.fault


def test_a_miss_beside_a_big_m_is_not_lost_in_the_sum():
    model = make_model([-1, 0], [[3, 1e12]], row_upper=1e12 + 27, lower=[0, 1], upper=[INF, 1])
    assert optimum(model, [9, 1], [-1 / 3]).grade == Grade.CLEAN
    assert optimum(model, [9.00001, 1], [-1 / 3]).grade != Grade.CLEAN


def test_right_optimum_is_clean():
    verdict = optimum(FARM, FARM_X, FARM_DUALS)
    assert verdict.grade == Grade.CLEAN
    assert verdict.objective == -6315.625
    assert verdict.row_values.tolist() == [13781.25, 4000, 75]
    assert verdict.reduced_costs.tolist() == [0, 0]


@pytest.mark.parametrize(
    ("x", "duals", "words"),
    [
        ([21.875, 53.126], FARM_DUALS, "row land is outside"),
        ([21.8, 53.1], FARM_DUALS, "objectives differ"),
        ([0, 0], [0, 0, 0], "column wheat could improve"),
        (FARM_X, [0, -1.04, -28.875], "column wheat"),
        (FARM_X, [0, 1.0375, 28.875], "could improve"),
        ([np.nan, 1], FARM_DUALS, "not finite"),
        (FARM_X, [0, -INF, 0], "not finite"),
        ([1e308, 1e308], FARM_DUALS, "outside"),
        ([1, 2, 3], FARM_DUALS, "3 values came where 2"),
    ],
)
def test_wrong_optimum_fails(x, duals, words):
    assert_fails(optimum(FARM, x, duals), words)


def test_optimum_needs_duals():
    assert_fails(check_lp(FARM, answer(Status.OPTIMAL, x=FARM_X), ACCURACY), "without duals")


def test_row_in_tiny_units_is_still_checked():
    assert_fails(optimum(make_model([1], [[1e-12]], 1e-12), [0], [0]), "row R1")


def test_cost_in_tiny_units_is_still_checked():
    assert_fails(optimum(make_model([-1e-12], [[1]], row_upper=5), [0], [0]), "column C1")


def test_small_reduced_cost_counts_over_a_long_range():
    assert_fails(optimum(make_model([1, -1e-6], [], upper=1e9), [0, 0], []), "column C2")


def test_large_coefficient_cannot_exploit_a_slightly_broken_bound():
    model = make_model([0, 0], [[1, 1e10]], row_upper=0)
    assert_fails(optimum(model, [10, -1e-9], [0]), "row R1")


def test_one_unit_too_many_in_a_large_row_is_noticed():
    model = make_model([-1], [[2]], row_upper=24691357, integer=True)
    assert mip(model, [12345678]).grade == Grade.CLEAN
    assert_fails(mip(model, [12345679]), "row R1")
    assert optimum(model, [12345679], [-0.5]).grade == Grade.PASSED


def test_big_m_that_is_switched_on_excuses_nothing():
    model = make_model([0, 0], [[1, 1e12]], row_upper=1e12 + 5, integer=[False, True])
    assert mip(model, [5, 1]).grade == Grade.CLEAN
    assert_fails(mip(model, [5.01, 1]), "row R1")
    rounded = replace(model, row_upper=np.array([1e12 + 5.3]))  # its double is off by 5e-5
    assert mip(rounded, [5.3001, 1]).grade == Grade.CLEAN
    assert mip(rounded, [5.31, 1]).grade == Grade.PASSED
    assert_fails(mip(rounded, [20, 1]), "row R1")


def test_accuracy_sets_the_limit():
    nearly = answer(Status.OPTIMAL, x=[21.875, 53.125001], duals=FARM_DUALS)
    assert check_lp(FARM, nearly, ACCURACY).grade == Grade.PASSED
    assert check_lp(FARM, nearly, 1e-9).grade == Grade.FAILED


def test_right_farkas_ray_is_clean_and_loses_its_noise():
    verdict = infeasible(CONFLICT, [1, 1e-12, -1])
    assert verdict.grade == Grade.CLEAN
    assert infeasible(CONFLICT, [1, 1e-8, -1]).solution.farkas.tolist() == [1, 0, -1]


@pytest.mark.parametrize("farkas", [[0, 0, 0], [-1, 0, 1], [1, 0, 0], [1, 0, -0.99], [1, 0, -2]])
def test_wrong_farkas_ray_fails(farkas):
    assert_fails(infeasible(CONFLICT, farkas), "seems infeasible")


def test_infeasibility_needs_a_proof_or_crossed_bounds():
    claim = Solution(Status.INFEASIBLE)
    assert_fails(check_lp(CONFLICT, claim, ACCURACY), "proof is missing")
    assert check_lp(make_model([1], [], lower=2, upper=1), claim, ACCURACY).grade == Grade.CLEAN


def test_farkas_ray_cannot_ignore_a_tiny_coefficient():
    assert_fails(infeasible(make_model([0], [[1e-12]], 1), [1]), "column C1")


def test_farkas_ray_cannot_ignore_nearly_parallel_rows():
    model = make_model([0, 0], [[1, -1], [1, -1.0000001]], [1, -INF], [INF, 0])
    assert_fails(infeasible(model, [1, -1]), "column C2")


def test_conflict_by_rounding_alone_is_no_proof():
    model = make_model([0], [[1], [1]], [0.1 + 0.2, -INF], [INF, 0.3])
    assert_fails(infeasible(model, [1, -1]), "not beyond rounding")


def test_right_ray_is_clean():
    assert unbounded(OPEN, [0, 0], [1, 1]).grade == Grade.CLEAN


@pytest.mark.parametrize(
    ("x", "ray", "words"),
    [
        ([9, 0], [1, 1], "row R1 is outside"),
        ([0, 0], [1, 0.999], "runs into row R1"),
        ([0, 0], [0, 1], "does not improve"),
        ([0, 0], [1], "ray is missing"),
    ],
)
def test_wrong_ray_fails(x, ray, words):
    assert_fails(unbounded(OPEN, x, ray), words)


def test_ray_cannot_pass_a_column_bound():
    model = replace(OPEN, column_upper=np.array([INF, 1e20]))
    assert_fails(unbounded(model, [0, 0], [1, 1]), "runs into row R1")


def test_ray_must_keep_to_the_sets():
    model = replace(OPEN, sos=(SosSet("s", 1, (0, 1), (1.0, 2.0)),))
    assert_fails(unbounded(model, [0, 0], [1, 1]), "set s")


def test_integers_are_rounded_before_the_rows_are_checked():
    model = make_model([-1, 9], [[1, -1e10]], row_upper=0, upper=[600, 1], integer=[False, True])
    assert_fails(mip(model, [600, 6e-8]), "row R1")
    assert mip(model, [600, 1 - 6e-8]).solution.x.tolist() == [600, 1]


def test_large_integer_must_be_whole():
    assert_fails(mip(make_model([1], [], integer=True), [12345678.5]), "not a whole number")


def test_integer_must_be_within_its_bounds():
    model = make_model([1], [], upper=12345678.5, integer=True)
    assert_fails(mip(model, [12345679]), "outside its bounds")


def test_semicontinuous_column():
    model = make_model([1], [], lower=4, upper=9, semicontinuous=True)
    assert mip(model, [0]).grade == mip(model, [5]).grade == Grade.CLEAN
    assert_fails(mip(model, [1]), "neither zero nor")
    assert_fails(mip(model, [3]), "outside its bounds")


def test_special_ordered_set():
    model = make_model([0, 0, 0], [], sos=(SosSet("s", 2, (0, 1, 2), (1.0, 2.0, 3.0)),))
    assert mip(model, [0, 1, 1]).grade == Grade.CLEAN
    assert_fails(mip(model, [1, 0, 1]), "set s")


def test_continuous_part_of_a_mip_must_be_optimal():
    model = make_model([-1, -1], [[1, 1]], row_upper=2.5, integer=[True, False])
    assert mip(model, [1, 1.5], duals=[-1]).grade == Grade.CLEAN
    assert_fails(mip(model, [1, 1], duals=[-1]), "objectives differ")


@pytest.mark.parametrize(
    ("bound", "grade"), [(3, Grade.CLEAN), (2, Grade.FAILED), (4, Grade.FAILED)]
)
def test_optimum_must_meet_the_bound_of_the_search(bound, grade):
    claim = Solution(Status.OPTIMAL, np.array([3.0]), best_bound=bound)
    verdict = check_mip(make_model([1], [], integer=True), claim, ACCURACY)
    assert check_search_bound(verdict, Options()).grade == grade
