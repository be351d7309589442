"""Each pass makes its own reduction on a small model, and the answer stays right."""

import itertools

import numpy as np
import pytest

from lpsolve import SosSet, Status
from lpsolve.testing.presolve import check_passes
from support.models import INF, make_model, to_scipy
from support.presolving import ALL_PASSES, FLAGS, run_passes


def reduced(model, *passes):
    check_passes(model, passes)
    presolved = run_passes(model, *passes)
    assert presolved.status is None
    return presolved.model


def binary(costs, rows, lower=-INF, upper=INF):
    return make_model(costs, rows, lower, upper, upper=1, integer=True)


def rows_of(model):
    return to_scipy(model.matrix).toarray().tolist()


def row_bounds(model):
    return list(zip(model.row_lower.tolist(), model.row_upper.tolist(), strict=True))


def test_row_removes_empty_singleton_and_redundant_rows():
    rows = [[0, 0], [2, 0], [1, 1], [1, 2]]
    model = reduced(make_model([-1, -1], rows, row_upper=[1, 6, 20, 8], upper=5), "row")
    assert list(model.row_names) == ["R4"]
    assert model.column_upper.tolist() == [3, 5]


def test_row_fixes_the_columns_of_a_forcing_row():
    rows = [[1, -1, 0, 0], [1, 1, 1, 1]]
    model = reduced(make_model([-3, 1, -1, -2], rows, row_upper=[-4, 9], upper=4), "row")
    assert list(model.column_names) == ["C3", "C4"]
    assert row_bounds(model) == [(-INF, 5)]


def test_col_removes_fixed_and_empty_columns_and_slacks():
    rows = [[1, 0, -1, 1, 1]]
    model = make_model([2, -1, 0, -1, -2], rows, -INF, 9, [3, 0, 0, 0, 0], [3, 4, 2, 7, 7])
    model = reduced(model, "col")
    assert list(model.column_names) == ["C4", "C5"]
    assert (model.objective_constant, row_bounds(model)) == (2, [(-INF, 8)])


def test_l_removes_a_dependent_equation():
    rows = [[1, 1, 0, 2], [0, 1, 1, 1], [2, 3, 1, 5]]
    assert reduced(make_model([1, 2, 3, 4], rows, [2, 3, 7], [2, 3, 7]), "l").num_rows == 2
    contradiction = make_model([1, 2, 3, 4], rows, [2, 3, 8], [2, 3, 8], lower=-INF)
    assert run_passes(contradiction, "l").status == Status.INFEASIBLE


def test_s_turns_a_packing_row_into_a_set():
    model = reduced(binary([-1, -2, -3, -4], [[1, 1, 1, 1], [1, 2, 3, 5]], upper=[1, 4]), "s")
    assert list(model.row_names) == ["R2"]
    assert [(sos.order, sos.columns) for sos in model.sos] == [(1, (0, 1, 2, 3))]


def test_r_removes_a_row_that_only_several_others_imply():
    rows = [[1, 1, 0], [0, 1, 1], [1, 0, 1], [1, 1, 1]]
    model = make_model([-1, -2, -2], rows, row_upper=[2, 2, 2, 3.5])
    assert list(reduced(model, "r").row_names) == ["R1", "R2", "R3"]
    assert reduced(model, "row", "rowd", "bnd").num_rows == 4


def test_k_moves_the_objective_to_a_new_column():
    model = binary([-6, -10, -14], [[3, 5, 7]], upper=11)
    assert run_passes(model, "k").kept_columns.tolist() == [0, 1, 2, -1]
    model = reduced(model, "k")
    assert rows_of(model) == [[3, 5, 7, -1]]
    assert model.objective.tolist() == [0, 0, 0, -2]
    assert (model.column_upper[3], model.integer[3]) == (11, True)
    assert model.column_name(3) == "presolve_column1"


def test_q_substitutes_a_column_and_passes_its_bounds_on():
    rows = [[1, -2, 0], [1, 1, 1]]
    model = reduced(make_model([-1, -1, -0.5], rows, [1, -INF], [1, 10], upper=[5, 9, 9]), "q")
    assert rows_of(model) == [[3, 1]]
    assert (model.column_upper.tolist(), row_bounds(model)) == ([2, 9], [(-INF, 9)])


def test_q_spares_integer_columns_that_would_not_stay_whole():
    model = make_model([1, 1], [[2, 3]], 7, 7, upper=5, integer=True)
    assert reduced(model, "q") is model


def test_m_merges_parallel_rows_into_a_range():
    model = reduced(make_model([1, -1], [[2, 4], [-1, -2]], row_upper=[10, -1]), "m")
    assert (rows_of(model), row_bounds(model)) == ([[2, 4]], [(2, 10)])


def test_fd_fixes_a_column_that_nothing_holds_up():
    model = reduced(make_model([1, -1], [[1, 1], [-1, 1]], [-INF, 1], [4, INF]), "fd")
    assert list(model.column_names) == ["C2"]


def test_fd_removes_a_costless_column_with_the_rows_it_can_satisfy():
    rows = [[1, 1, 0], [2, 0, -1], [0, 1, 1]]
    model = reduced(make_model([0, -1, -2], rows, [7, 3, -INF], [INF, INF, 4]), "fd")
    assert (list(model.row_names), list(model.column_names)) == (["R3"], ["C2", "C3"])


def test_bnd_tightens_bounds():
    model = make_model([-1, -1], [[2, 3]], row_upper=7)
    assert reduced(model, "bnd").column_upper == pytest.approx([3.5, 7 / 3], abs=0.01)
    mixed = make_model([-1, -1], [[2, 3]], row_upper=7, integer=[False, True])
    assert reduced(mixed, "bnd").column_upper.tolist() == pytest.approx([3.5, 2])
    assert reduced(mixed, "integer_bounds").column_upper.tolist() == [INF, 2]


def test_propagation_ignores_the_bounds_of_a_removed_row():
    model = make_model([-1, -1], [[1, 1], [2, 3]], [1, -INF], [INF, 9], lower=1, integer=True)
    assert reduced(model, "rows", "integer_bounds").column_upper.tolist() == [3, 2]


def test_propagation_ends_where_rows_raise_each_other_for_ever():
    model = make_model([1, 1], [[1, -1], [-1, 1]], row_lower=1, upper=1e6, integer=True)
    assert 0 < reduced(model, "integer_bounds").column_lower.max() < 1000


@pytest.mark.parametrize(("miss", "status"), [(5e-7, None), (5e-6, Status.INFEASIBLE)])
def test_propagation_leaves_a_close_call_to_the_solver(miss, status):
    model = make_model([1, 1], [[1, 1]], row_lower=2 + miss, upper=1, integer=True)
    assert run_passes(model, "integer_bounds").status is status


def test_probing_keeps_a_coefficient_whole_along_a_chain_of_continuous_columns():
    rows = [[1, 0, 0, 0, -1000], [1, -1, 0, 0, 0], [0, 1, -1, 0, 0], [0, 0, 1, 1, 0]]
    lower, upper = [0, 0, 0, 9000, 0], [INF] * 4 + [1]
    model = make_model([-1] * 5, rows, -INF, [0, 0, 0, 9002], lower, upper, [0, 0, 0, 0, 1])
    assert rows_of(reduced(model, "probing"))[0] == [1, 0, 0, 0, -2]


def test_d_fixes_a_column_by_the_bounds_of_a_dual():
    model = make_model([1, 3, 1], [[1, 2, 0], [0, -1, 1]], row_lower=[4, 1])
    assert list(reduced(model, "d").column_names) == ["C1", "C3"]
    assert reduced(model, "fd") is model


def test_d_makes_an_equation_of_a_row_whose_dual_is_not_zero():
    model = make_model([-1, -3], [[1, 2]], row_upper=4, upper=[INF, 1])
    assert row_bounds(reduced(model, "d")) == [(4, 4)]


def test_f_releases_implied_bounds():
    model = reduced(make_model([1, 1, 2], [[1, -1, -1]], 1, 1, upper=[10, 3, 3]), "f")
    assert model.column_lower.tolist() == [-INF, 0, 0]
    assert model.column_upper.tolist() == [INF, 3, 3]


def test_slk_turns_an_equation_into_an_inequality():
    rows = [[1, 2, 1], [1, -1, 0]]
    model = reduced(make_model([-1, -1, 2], rows, [8, -INF], [8, 2], upper=[9, 9, 3]), "slk")
    assert row_bounds(model) == [(5, 8), (-INF, 2)]
    assert (model.objective.tolist(), model.objective_constant) == ([-3, -5], 16)


def test_slk_under_fast_keeps_a_slack_whose_cost_would_spoil_the_dual_start():
    def columns_left(upper, tuned):
        model = make_model([1, 1, 2], [[1, 2, 1], [1, -1, 0]], [8, -INF], [8, 2], upper=upper)
        return run_passes(model, "slk", tuned=tuned).model.num_columns

    assert columns_left(INF, tuned=True) == 3
    assert columns_left(INF, tuned=False) == columns_left(9, tuned=True) == 2


@pytest.mark.parametrize("scale", [1, 0.05])
def test_g_divides_and_rounds(scale):
    rows = np.array([[6, 9]]) * scale
    model = reduced(make_model([-1, -2], rows, row_upper=20 * scale, integer=True), "g")
    assert (rows_of(model), row_bounds(model)) == ([[2, 3]], [(-INF, 6)])


def test_g_sees_parity():
    model = make_model([1, 1], [[2, -2]], 1, 1, integer=True)
    assert run_passes(model, "g").status == Status.INFEASIBLE


def test_b_fixes_a_column_that_leads_to_a_contradiction():
    model = binary([-5, -1, -1], [[1, -1, 0], [1, 0, -1], [0, 1, 1]], upper=[0, 0, 1])
    assert reduced(model, "b").column_upper.tolist() == [0, 1, 1]
    assert reduced(model, "bnd") is model


def test_c_shrinks_a_big_m():
    model = make_model([-1, 5], [[1, -1000]], row_upper=0, upper=[30, 1], integer=[False, True])
    assert rows_of(reduced(model, "c")) == [[1, -30]]


def test_rowd_removes_a_dominated_row():
    model = make_model([-1, -2, -3], [[1, 1, 0], [1, 1, 1]], row_upper=[5, 4])
    assert list(reduced(model, "rowd").row_names) == ["R2"]


def test_rowd_fixes_the_columns_that_a_longer_equation_adds():
    model = reduced(binary([2, 3, 1], [[1, 1, 0], [1, 1, 1]], 1, 1), "rowd")
    assert model.column_upper.tolist() == [1, 1, 0]


@pytest.mark.parametrize(
    "model",
    [
        binary([-3, -2, -2], [[1, 1, 0], [0, 1, 1]], upper=1),
        binary([2, 3, 1], [[1, 1, 0], [1, 0, 1]], lower=1),
        make_model([2, 3, 1], [[2, 1, 0], [1, 0, 1]], row_lower=1),
    ],
    ids=["packing", "covering", "continuous"],
)
def test_cold_removes_a_dominated_column(model):
    assert list(reduced(model, "cold").column_names) == ["C1", "C3"]


def test_substitution_removes_an_implied_free_column_with_its_row():
    rows = [[1, -1, -1], [2, 1, 3]]
    model = make_model([-1, -1, -1], rows, [1, -INF], [1, 12], upper=[INF, 3, 1])
    assert rows_of(reduced(model, "substitution")) == [[3, 5]]


def test_substitution_ties_a_switch_to_the_only_column_that_needs_it():
    model = binary([-3, 1, -1, -1], [[1, -1, 0, 0], [0, 1, 1, 1]], upper=[0, 2])
    assert list(reduced(model, "substitution").row_names) == ["R2"]


def test_parallel_columns_are_merged_and_split_again():
    model = make_model([-1, -2, -1], [[1, 2, 3], [2, 4, 1]], row_upper=[9, 11], upper=2)
    assert reduced(model, "parallel_columns").column_upper.tolist() == [6, 2]
    assert run_passes(model, "parallel_columns").reduce(np.array([1, 2, 0.5])).tolist() == [5, 0.5]


def test_of_equal_columns_in_a_partitioning_row_the_cheapest_stays():
    model = binary([5, 3, 4, 6], [[1, 1, 1, 1], [1, 1, 1, 0]], [1, 0], 1)
    assert list(reduced(model, "parallel_columns").column_names) == ["C2", "C4"]


def test_implied_integers():
    rows = [[2, 4, 1, 0], [1, 0, 0, 2]]
    model = make_model([1, 1, 1, 1], rows, 7, 7, upper=9, integer=[True, True, False, False])
    assert reduced(model, "implied_integers").integer.tolist() == [True, True, True, False]


def test_probing_substitutes_a_column_that_another_decides():
    model = binary([1, -2, -1], [[1, -1, 0], [-1, 1, 0], [1, 1, 1]], upper=[0, 0, 2])
    assert reduced(model, "probing").num_columns == 2


@pytest.mark.parametrize(("capacity", "columns_left"), [(2, 1), (1.5, 3)])
def test_probing_substitutes_continuous_columns_that_a_switch_fills(capacity, columns_left):
    model = make_model([-1, -2, 1], [[1, 1, -capacity]], 0, 0, 0, 1, [False, False, True])
    assert reduced(model, "probing").num_columns == columns_left


def test_probing_shrinks_a_big_m_to_an_implied_bound():
    rows = [[1, 0, -1000], [1, 1, 0]]
    model = make_model([-2, -1, 5], rows, -INF, [0, 50], 0, [INF, INF, 1], [False, False, True])
    assert rows_of(reduced(model, "probing"))[0] == [1, 0, -50]


def test_choices_carry_a_time_window_along_a_precedence():
    """Two jobs start at 1, 2, 3 or 4, and the second at least two later."""
    starts = [1, 2, 3, 4]
    rows = [[1] * 4 + [0] * 4, [0] * 4 + [1] * 4, starts + [-time for time in starts]]
    model = reduced(make_model([0] * 8, rows, [1, 1, -INF], [1, 1, -2], 0, 1, True), "choices")
    assert model.column_upper.tolist() == [1, 1, 0, 0, 0, 0, 1, 1]


@pytest.mark.parametrize("sign", [1, -1])
def test_choices_shrink_the_coefficient_of_a_switch(sign):
    rows = [[1, 1, 1, 0], [sign, sign, sign, -3 * sign]]
    bounds = ([-INF, -INF], [1, 0]) if sign > 0 else ([-INF, 0], [1, INF])
    model = reduced(make_model([-1, -1, -1, 1], rows, *bounds, 0, 1, True), "choices")
    assert rows_of(model)[1] == [sign, sign, sign, -sign]


def _points(model):
    ranges = map(np.arange, model.column_lower, model.column_upper + 1)
    points = np.array(list(itertools.product(*ranges)))
    activities = points @ np.array(rows_of(model)).T
    inside = (model.row_lower <= activities) & (activities <= model.row_upper)
    return points[inside.all(axis=1)].tolist()


def test_choices_keep_exactly_the_solutions():
    bounded = shrunk = 0
    for seed in range(400):
        rng = np.random.default_rng(seed)
        choices = (rng.random((3, 9)) < 0.1) | (np.arange(9) // 3 == np.arange(3)[:, None])
        choices[:, 7:] = False
        rows = np.vstack([choices, rng.integers(-6, 7, (2, 9)) * (rng.random((2, 9)) < 0.7)])
        upper = np.append([1, 1, 1], rng.integers(-4, 8, 2)).astype(float)
        lower = np.where(rng.random(5) < 0.3, upper - [0, 0, 0, 0, 3], -INF)
        lower[3], upper[3] = (upper[3], INF) if seed % 3 == 0 else (lower[3], upper[3])
        model = make_model([0] * 9, rows, lower, upper, [0] * 8 + [-1], [1] * 8 + [2], True)
        presolved = run_passes(model, "choices")
        assert _points(model) == ([] if presolved.status else _points(presolved.model))
        bounded += (presolved.model.column_upper < model.column_upper).any()
        shrunk += rows_of(presolved.model) != rows_of(model)
    assert bounded > 100 and shrunk > 20


def test_cliques_are_merged():
    rows = [[1, 1, 0], [0, 1, -1], [1, 0, -1]]
    model = reduced(binary([-1, -1, 1], rows, upper=[1, 0, 0]), "cliques")
    assert (rows_of(model), row_bounds(model)) == ([[1, 1, -1]], [(-INF, 0)])


def test_each_flag_has_a_pass_of_its_own():
    from lpsolve import registry

    modules = {registry.find(registry.Kind.PRESOLVE, flag).factory.split(":")[0] for flag in FLAGS}
    assert len(modules) == len(FLAGS) == 18


def test_semicontinuous_and_sos_columns_are_left_as_they_are():
    model = make_model(
        [1, 1, -1, -1, -1],
        [[1, 0, 0, 0, 0], [0, 1, 1, 1, 1]],
        row_upper=[1, 30],
        lower=[2, 3, 0, 0, 0],
        upper=[5, 3, 4, 4, 4],
        semicontinuous=[True, False, False, False, False],
        sos=(SosSet("pair", 1, (4, 2), (1.0, 2.0)),),
    )
    model = reduced(model, *ALL_PASSES)
    assert list(model.column_names) == ["C1", "C3", "C5"]
    assert (model.column_lower[0], model.column_upper[0]) == (2, 5)
    assert model.sos[0].columns == (2, 1)
