"""Each separator on a small model whose cut is known."""

import numpy as np
import pytest

from support.cut_models import cutting_stock, root_of, separate, started
from support.models import INF, make_model


def assert_finds(name, model, coefficients, limit, probes=False):
    """The cut may be scaled, and may differ by multiples of the model's equations."""
    view = root_of(model, probes)
    cuts, limits = separate(started(name, view), view)
    rows, lower, upper = view.get_lp_rows()
    units = np.eye(rows.num_columns)[lower == upper]
    equations = [np.append(rows.times(unit), unit @ np.where(unit, upper, 0)) for unit in units]
    basis = np.array([[*coefficients, limit], *equations], float).T
    for cut in np.column_stack([cuts, limits]):
        weights = np.linalg.lstsq(basis, cut, rcond=None)[0]
        if weights[0] > 1e-6 and np.allclose(basis @ weights, cut, atol=1e-9):
            return
    pytest.fail(f"{name} found only {cuts} <= {limits}")


def test_gomory():
    model = make_model([0, -1], [[3, 2], [-3, 2]], row_upper=[6, 0], integer=True)
    assert_finds("gomory", model, [0, 1], 1)


def test_gomory_with_a_free_integer():
    model = make_model([-1, 2], [[2, -1]], row_upper=3, lower=[-INF, 0], integer=[True, False])
    assert_finds("gomory", model, [1, -1], 1)


def test_gomory_rounds_the_objective_once_the_bound_stands_still():
    view = root_of(cutting_stock(), probes=False)
    gomory = started("gomory", view)

    def counts_the_rolls():
        cuts, limits = separate(gomory, view)
        return any(
            np.allclose(cut / limit, 1 / 231)
            for cut, limit in zip(cuts, limits, strict=True)
            if limit < 0
        )

    assert not counts_the_rolls()
    assert counts_the_rolls()


def test_rounding_of_one_row():
    model = make_model([1, 1], [[10, 1]], row_lower=14, integer=[True, False])
    assert_finds("mir", model, [-4, -1], -8)


def test_rounding_of_a_sum_of_rows():
    rows = [[10, 0, -1], [0, 1, 1]]
    model = make_model([1, 1, 0], rows, row_lower=[0, 14], integer=[True, False, False])
    assert_finds("mir", model, [-4, -1, 0], -8)


def test_rounding_uses_a_variable_bound():
    rows = [[0, 1, 1, 1], [10, 0, -1, 0], [10, 0, 0, -1]]
    model = make_model([1, 1, 0, 0], rows, row_lower=[25, 0, 0], integer=[True] + [False] * 3)
    assert_finds("mir", model, [-5, -1, 0, 0], -10)


def test_a_cover_is_lifted():
    model = make_model([-6, -6, -5.5, -1], [[5, 5, 5, 11]], row_upper=13, upper=1, integer=True)
    assert_finds("knapsack_cover", model, [1, 1, 1, 2], 2)


def test_a_cover_with_a_negative_weight():
    model = make_model([-6, -6, 5.5], [[5, 5, -5]], row_upper=8, upper=1, integer=True)
    assert_finds("knapsack_cover", model, [1, 1, -1], 1)


def test_flow_cover():
    """Two arcs of capacity 7 feed a node that takes 10."""
    rows = [[1, 1, 0, 0], [1, 0, -7, 0], [0, 1, 0, -7]]
    upper, whole = [INF, INF, 1, 1], [False, False, True, True]
    model = make_model([-3, -2, 1, 1], rows, row_upper=[10, 0, 0], upper=upper, integer=whole)
    assert_finds("flow_cover", model, [1, 1, -3, -3], 4)


def test_flow_path_finds_a_lot_sizing_inequality():
    """Demands of 3 and 4. The columns are two productions, a stock and two set-ups."""
    rows = [[1, 0, -1, 0, 0], [0, 1, 1, 0, 0], [1, 0, 0, -20, 0], [0, 1, 0, 0, -20]]
    upper, whole = [INF] * 3 + [1, 1], [False] * 3 + [True] * 2
    model = make_model([0, 9, 1, 5, 5], rows, [3, 4, -INF, -INF], [3, 4, 0, 0], 0, upper, whole)
    assert_finds("flow_path", model, [1, 0, 0, -7, 0], 0)


@pytest.mark.parametrize("signs", [(1, 1, 1), (-1, -1, -1), (1, -3, 0.5)])
@pytest.mark.parametrize("demand", [2, -2], ids=["demand", "supply"])
def test_cut_set_spans_several_nodes(signs, demand):
    """The last of three nodes in a line has a demand. Arcs with switches lead to the other two."""
    arcs = np.sign(demand) * np.array([[1, 0, -1, 0], [0, 1, 1, -1], [0, 0, 0, 1]])
    balance = np.hstack([arcs, np.zeros((3, 2))]) * np.array(signs)[:, None]
    rows = np.vstack([balance, np.hstack([np.eye(2, 4), -1000 * np.eye(2)])])
    sides = [0, 0, demand * signs[2]]
    upper, whole = [INF] * 4 + [1, 1], [False] * 4 + [True] * 2
    costs = [0, 0, 1, 1, 5, 9000]
    model = make_model(costs, rows, [*sides, -INF, -INF], [*sides, 0, 0], 0, upper, whole)
    assert_finds("cut_set", model, [0, 0, 0, 0, -1, -1], -1)


def test_a_clique_is_widened_with_a_column_at_zero():
    pairs = [np.eye(4)[i] + np.eye(4)[j] for i in range(4) for j in range(i)]
    model = make_model([-1, -1, -1, 1], pairs, row_upper=1, upper=1, integer=True)
    assert_finds("clique", model, [1, 1, 1, 1], 1, probes=True)


def test_implied_bound():
    """Both flows need the one switch, which a single row says only weakly."""
    model = make_model(
        [-2, 1, 1], [[1, 1, -10]], row_upper=0, upper=[4, 6, 1], integer=[False, False, True]
    )
    assert_finds("implied_bound", model, [1, 0, -4], 0, probes=True)


def test_zero_half_finds_an_odd_cycle():
    edges = np.eye(5) + np.roll(np.eye(5), 1, axis=1)
    model = make_model([-1] * 5, edges, row_upper=1, upper=1, integer=True)
    assert_finds("zero_half", model, [1] * 5, 2)
