"""Callbacks, and a script's say in the tree search."""

import logging
import re

import numpy as np
import pytest
from pytest import approx

import lpsolve55 as c
from lp_maker import lp_maker
from lpsolve55 import error, lpsolve

COLUMNS = 16


@pytest.fixture
def knapsack():
    """It needs a tree. Its first two columns are fixed, so the search numbers the rest anew."""
    random = np.random.default_rng(3)
    matrix = random.uniform(10, 60, (5, COLUMNS))
    costs, upper = matrix.mean(0) + random.uniform(0, 9, COLUMNS), [0, 0] + [1] * (COLUMNS - 2)
    return lp_maker(costs, matrix, [230] * 5, [-1] * 5, None, upper, range(1, COLUMNS + 1))


def optimum(lp):
    assert lpsolve("solve", lp) == c.OPTIMAL
    return lpsolve("get_objective", lp)


def branchings(lp):
    """The column of each, and whether its first child rounds up, from the trace of a solve."""
    lines, plain = [], lpsolve("copy_lp", lp)
    lpsolve("set_debug", lp, True)
    lpsolve("put_logfunc", lp, lambda _lp, _own, text: lines.append(text), None)
    found = optimum(lp)
    assert found == approx(optimum(plain))
    steps = re.findall(r"branch on C(\d+) ([<>])=", "".join(lines))
    assert len(steps) > 5
    return [(int(column), operator == ">") for column, operator in steps]


@pytest.mark.parametrize("rule", ["NODE_FIRSTSELECT", "NODE_GAPSELECT|NODE_BRANCHREVERSEMODE"])
def test_the_branch_callback_picks_the_first_child(knapsack, rule):
    asked = []
    lpsolve("set_bb_rule", knapsack, rule)
    lpsolve("set_presolve", knapsack, c.PRESOLVE_COLS)
    lpsolve("put_bb_branchfunc", knapsack, lambda _, own, j: own.append(j) or j % 2, asked)
    steps = branchings(knapsack)
    assert all(goes_up == (column % 2 == 0) for column, goes_up in steps)
    assert {column for column, _ in steps} == set(asked)
    assert lpsolve("get_max_level", knapsack) > 3 and lpsolve("get_total_nodes", knapsack) > 5


def test_each_column_has_its_own_direction(knapsack):
    lpsolve("set_bb_floorfirst", knapsack, c.BRANCH_FLOOR)
    lpsolve("set_var_branch", knapsack, ["BRANCH_DEFAULT", "BRANCH_CEILING"] * (COLUMNS // 2))
    assert all(goes_up == (column % 2 == 0) for column, goes_up in branchings(knapsack))


def test_weights_and_the_node_callback_pick_the_column(knapsack):
    lpsolve("set_bb_rule", knapsack, c.NODE_FIRSTSELECT)
    by_weight, by_callback = (lpsolve("copy_lp", knapsack) for _ in range(2))
    lpsolve("set_var_weights", by_weight, np.arange(COLUMNS, 0, -1))
    assert lpsolve("get_var_priority", by_weight) == list(range(COLUMNS, 0, -1))
    lowest, highest = branchings(knapsack)[0][0], branchings(by_weight)[0][0]
    assert lowest < highest
    lpsolve("put_bb_nodefunc", by_callback, lambda _, own, kind: own * kind, highest)
    assert branchings(by_callback)[0][0] == highest


@pytest.mark.parametrize("answer", [-1, 0, 1, 99])
def test_a_node_callback_cannot_spoil_the_optimum(knapsack, answer):
    lpsolve("put_bb_nodefunc", knapsack, lambda *_: answer, None)
    assert branchings(knapsack)


def test_messages_come_with_their_solutions(knapsack):
    seen = []

    def listen(lp, own, message):
        assert (lp, own, lpsolve("get_status", lp)) == (knapsack, "mine", c.RUNNING)
        if message != c.MSG_PRESOLVE:
            value = np.dot(lpsolve("get_obj_fn", lp)[0], lpsolve("get_variables", lp)[0])
            assert lpsolve("get_working_objective", lp) == approx(value)
        seen.append((message, lpsolve("get_working_objective", lp)))

    lpsolve("set_presolve", knapsack, c.PRESOLVE_COLS)
    lpsolve("put_msgfunc", knapsack, listen, "mine", 1023)
    best = optimum(knapsack)
    messages, values = zip(*seen, strict=True)
    assert messages[:4] == (c.MSG_LPFEASIBLE, c.MSG_LPOPTIMAL, c.MSG_PRESOLVE, c.MSG_MILPFEASIBLE)
    assert set(messages[4:]) == {c.MSG_MILPBETTER}
    assert values[3] < values[-1] == approx(best) and best < values[1]
    seen.clear()
    lpsolve("put_msgfunc", knapsack, listen, "mine", "MSG_MILPFEASIBLE")
    optimum(knapsack)
    assert len(seen) == 1


def test_the_abort_callback(knapsack):
    lpsolve("put_abortfunc", knapsack, lambda _, answers: next(answers, True), iter([False]))
    assert lpsolve("solve", knapsack) == c.SUBOPTIMAL
    assert lpsolve("solve", knapsack) == c.USERABORT
    lpsolve("put_abortfunc", knapsack, None, None)
    assert lpsolve("solve", knapsack) == c.OPTIMAL


@pytest.mark.parametrize("name", ["abortfunc", "logfunc", "bb_branchfunc", "bb_nodefunc"])
def test_an_exception_in_a_callback_reaches_the_script(knapsack, name):
    logger = logging.getLogger("lpsolve")
    before = logger.handlers[:], logger.level, logger.propagate
    lpsolve("set_verbose", knapsack, c.NORMAL)
    lpsolve(f"put_{name}", knapsack, lambda *_: 1 / 0, None)
    with pytest.raises(ZeroDivisionError):
        lpsolve("solve", knapsack)
    assert (logger.handlers, logger.level, logger.propagate) == before
    lpsolve(f"put_{name}", knapsack, None, None)
    assert lpsolve("solve", knapsack) == c.OPTIMAL


@pytest.mark.parametrize("name", ["solve", "delete_lp"])
def test_a_callback_cannot_pull_the_model_away(shop, name):
    lpsolve("put_abortfunc", shop, lambda lp, _: lpsolve(name, lp), None)
    with pytest.raises(error, match="is being solved"):
        lpsolve("solve", shop)


def test_equal_solutions_are_counted():
    lp = lp_maker([1, 1, 1], [[1, 1, 1]], [1], [-1], xint=[1, 2, 3])
    found = []
    for limit in 1, 2, 3, 9:
        lpsolve("set_solutionlimit", lp, limit)
        assert optimum(lp) == 1 and lpsolve("get_solutioncount", lp) == min(limit, 3)
        found.append(tuple(lpsolve("get_variables", lp)[0]))
    assert len(set(found)) == 3
