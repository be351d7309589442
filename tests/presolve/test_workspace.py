"""The workspace, as a pass in plain Python sees it."""

import math

import numpy as np
import pytest

import lpsolve
from lpsolve import BasisStatus, Options, PluginError, SosSet
from lpsolve.interfaces.presolve import Outcome, PresolvePass, Undo, Workspace
from lpsolve.monitor import Monitor
from support.models import INF, make_model, random_lp, to_scipy

MODEL = make_model(
    [1, 1, 1, 1],
    [[2, 1, 1, 0], [1, 2, 0, 1], [0, 0, 1, 1]],
    [4, 1, -INF],
    [4, INF, 9],
    upper=5,
    integer=[True, False, False, False],
    sos=(SosSet("set", 1, (2, 3), (1.0, 2.0)),),
)


def load(model):
    return Workspace(model, Options(), Monitor(Options()), None)


def contents(workspace):
    model = workspace.snapshot().model
    arrays = (model.objective, model.row_lower, model.row_upper, model.column_upper)
    return [array.tolist() for array in (*arrays, to_scipy(model.matrix).toarray())]


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("row", (3,)),
        ("row", (2,)),
        ("column", (-1,)),
        ("column", (2**40,)),
        ("min_activity", (99,)),
        ("is_lower_implied", (4,)),
        ("coefficient", (0, 4)),
        ("remove_row", (2,)),
        ("remove_row", ("R1",)),
        ("fix_column", (1, math.nan)),
        ("fix_column", (1, 6.0)),
        ("fix_column", (0, 0.5)),
        ("fix_column", (2, 0.0)),
        ("fix_row", (1, False)),
        ("row_to_bounds", (0,)),
        ("substitute", (1, 1)),
        ("substitute", (0, 0)),
        ("substitute", (2, 0)),
        ("delete_column", (3,)),
        ("release_bounds", (3,)),
        ("set_column_bounds", (1, math.nan, 1.0)),
        ("set_column_bounds", (1, INF, INF)),
        ("set_row_bounds", (0, 0.0, math.nan)),
        ("set_coefficient", (0, 0, INF)),
        ("set_coefficient", (7, 0, 1.0)),
        ("set_cost", (0, math.nan)),
        ("add_to_objective", (INF,)),
        ("add_row", (math.nan, 0.0)),
        ("add_column", (0.0, -INF)),
        ("add_sos1", ([0, 9],)),
        ("add_sos1", ([0, 0],)),
        ("push", (None,)),
        ("push", ("undo",)),
    ],
)
def test_nonsense_raises_and_changes_nothing(method, arguments):
    workspace = load(MODEL)
    workspace.remove_row(2)
    before = contents(workspace)
    with pytest.raises((IndexError, ValueError, TypeError, OverflowError)):
        getattr(workspace, method)(*arguments)
    assert contents(workspace) == before


def test_an_lp_cannot_be_made_discrete():
    with pytest.raises(ValueError, match="must stay an LP"):
        load(random_lp(0)).make_integer(0)


@pytest.mark.parametrize("seed", range(10))
def test_random_edits_agree_with_a_dense_copy(seed):
    rng = np.random.default_rng(seed)
    dense = rng.integers(-3, 4, (6, 9)) * (rng.random((6, 9)) < 0.3) * 1.0
    lower, upper = np.zeros(9), np.ones(9)
    workspace = load(make_model(np.zeros(9), dense, upper=1))
    for _ in range(300):
        row, column = rng.integers(6), rng.integers(9)
        if rng.random() < 0.7:
            dense[row, column] = rng.choice([0, 0, -2.1, 0.3, 1e9])
            workspace.set_coefficient(row, column, dense[row, column])
        else:
            lower[column], upper[column] = rng.choice([-INF, -1e12, 0]), rng.choice([0.7, 5, INF])
            workspace.set_column_bounds(column, lower[column], upper[column])
        used = dense[row] != 0
        ends = dense[row, used] * [lower[used], upper[used]]
        assert workspace.min_activity(row) == pytest.approx(ends.min(axis=0).sum(), 1e-11, 1e-11)
        assert workspace.max_activity(row) == pytest.approx(ends.max(axis=0).sum(), 1e-11, 1e-11)
        rows, values = workspace.column(column)
        assert np.array_equal(np.bincount(rows, values, 6), dense[:, column])
    assert contents(workspace)[-1] == dense.tolist()
    assert workspace.nonzeros == np.count_nonzero(dense)


def test_the_queues_hold_what_changed():
    workspace = load(MODEL)
    assert list(iter(workspace.next_row, -1)) == [0, 1, 2]
    assert list(iter(workspace.next_column, -1)) == [0, 1, 2, 3]
    workspace.set_column_bounds(1, 0, 4)
    workspace.set_column_bounds(1, 0, 3)
    workspace.remove_row(1)
    assert list(iter(workspace.next_row, -1)) == [0]
    assert sorted(iter(workspace.next_column, -1)) == [0, 1, 3]


class Acting(PresolvePass):
    def __init__(self, action):
        self.action = action

    def run(self, workspace):
        return self.action(workspace)


class Undoing(Undo):
    def __init__(self, action):
        self.action = action

    def undo(self, answer):
        self.action(answer)


def solve_with(action):
    return lpsolve.solve(make_model([1, 1], [[1, 1]], 1), Options(presolve=(Acting(action),)))


def test_a_pass_that_fails_is_named():
    with pytest.raises(PluginError, match=r"Acting.*row 5 does not exist"):
        solve_with(lambda workspace: workspace.remove_row(5))
    with pytest.raises(PluginError, match=r"Acting.*returned True"):
        solve_with(lambda workspace: True)


@pytest.mark.parametrize(
    "action",
    [
        lambda answer: answer.set_column(2, 0.0),
        lambda answer: answer.set_column(0, math.nan),
        lambda answer: answer.set_column(0, 0.0, 0.0, 7),
        lambda answer: answer.set_row(-1, 0.0, BasisStatus.BASIC),
        lambda answer: answer.row(1),
    ],
)
def test_nonsense_in_an_undo_record_is_a_plugin_error(action):
    def push(workspace):
        workspace.push(Undoing(action))
        workspace.set_cost(0, 1.0)
        return Outcome.CHANGED

    with pytest.raises(PluginError, match="undo record"):
        solve_with(push)
