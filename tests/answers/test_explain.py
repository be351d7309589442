import functools
import os
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import highspy
import numpy as np
import pytest

import lpsolve
from lpsolve import Options, Status
from lpsolve.analysis.restrictions import Restrictions
from support.exact import solve_exactly
from support.hard_models import degenerate, discrete
from support.highs import to_highs
from support.models import make_model
from support.public_models import for_each, public_models

CASES = Path(__file__).parents[1] / "cases"
MOST_MEMBERS_TESTED = int(os.environ.get("LPSOLVE_CONFLICT_MEMBERS", "10"))


def texts(model, **arguments):
    conflict = lpsolve.explain(model, **arguments).conflict
    assert conflict.minimal
    return [member.text for member in conflict.restrictions]


def assert_irreducible(conflict, oracle, most=None):
    restrictions = Restrictions(conflict.model)
    present = restrictions.present()
    assert present.sum() == len(conflict.restrictions)
    assert oracle(conflict.model)[0] == Status.INFEASIBLE
    for member in np.random.default_rng(0).permutation(np.flatnonzero(present))[:most]:
        rest = restrictions.keeping(present & (np.arange(len(present)) != member))
        assert oracle(rest)[0] == Status.OPTIMAL


def test_conflict_of_two_rows():
    assert str(lpsolve.explain(lpsolve.read(CASES / "conflict.lp"))).splitlines()[1:] == [
        "  need: 3 a + 5 b >= 41;",
        "  limit: 3 a + 5 b <= 38;",
        "The set is irreducible: without any one of them, the rest can hold.",
    ]


def test_bounds_are_members_and_keep_their_indices():
    model = make_model([0, 0, 0], [[1, 0, 1], [0, 1, -2]], [0, 5], upper=[9, 4, 9])
    members = lpsolve.explain(model).conflict.restrictions
    assert [(m.kind, m.index, m.text) for m in members] == [
        ("row", 1, "R2: C2 - 2 C3 >= 5;"),
        ("lower", 2, "C3 >= 0;"),
        ("upper", 1, "C2 <= 4;"),
    ]


def test_crossed_bounds_and_empty_rows():
    assert texts(make_model([0, 0], [], lower=[0, 3], upper=2)) == ["C2 >= 3;", "C2 <= 2;"]
    assert texts(make_model([0], [[1], [1]], [0, 5], 4)) == ["R2: 5 <= C1 <= 4;"]
    assert texts(make_model([0], [[0]], 1)) == ["R1: 0 >= 1;"]


def test_integer_conflict():
    conflict = lpsolve.explain(lpsolve.read(CASES / "parity.lp")).conflict
    assert conflict.minimal
    assert [member.kind for member in conflict.restrictions] == ["row"] + 41 * ["integer"]


def test_integers_play_no_part_under_noint():
    model = make_model([0], [[2], [1]], [1, 3], [1, 4], integer=True)
    assert len(texts(model, options=Options(ignore_integers=True))) == 2


def test_semicontinuous_conflict():
    model = make_model([0], [[1]], 1, 2, lower=4, upper=9, semicontinuous=True)
    assert texts(model) == ["R1: 1 <= C1 <= 2;", "4 <= C1 <= 9; sec C1;"]


@pytest.mark.parametrize("family", [degenerate, discrete])
def test_random_conflicts_are_irreducible(family):
    kinds = set()
    for seed in range(120):
        trial = family(np.random.default_rng(seed))
        model = trial.twin or trial.model
        # The exact oracle may not end once an integer has lost its bounds.
        model = replace(model, integer=np.zeros_like(model.integer))
        if conflict := lpsolve.explain(model).conflict:
            assert conflict.minimal, seed
            assert_irreducible(conflict, solve_exactly)
            kinds |= {member.kind for member in conflict.restrictions}
    assert len(kinds) == (5 if family is discrete else 3)


def exactly_within_a_box(model):
    """Without bounds on its integers, no oracle's search need end."""
    lower, upper = np.maximum(model.column_lower, -60), np.minimum(model.column_upper, 60)
    return solve_exactly(replace(model, column_lower=lower, column_upper=upper))


def test_random_integer_conflicts_are_irreducible():
    found = 0
    for seed in range(6, 27):
        rng = np.random.default_rng(seed)
        rows = rng.integers(-5, 6, (4, 3))
        middle = rows @ rng.uniform(0, 3, 3)
        model = make_model(np.zeros(3), rows, np.floor(middle), np.ceil(middle), 0, 3, True)
        conflict = lpsolve.explain(model, time_limit=20).conflict
        if conflict and conflict.minimal:
            assert "integer" in {member.kind for member in conflict.restrictions}
            assert_irreducible(conflict, exactly_within_a_box)
            found += 1
    assert found >= 15


def test_out_of_time_is_said_clearly():
    explanation = lpsolve.explain(lpsolve.read(CASES / "parity.lp"), time_limit=0)
    assert not explanation.conflict.minimal
    assert "not yet minimal" in str(explanation)


def test_ray():
    explanation = lpsolve.explain(lpsolve.read(CASES / "unbounded-column.lp"))
    assert explanation.ray == {"b": 1}
    assert "  b rises by 1" in str(explanation)


def test_extreme_coefficients():
    text = str(lpsolve.explain(lpsolve.read(CASES / "big-m.lp")))
    assert "coefficients: 1 (a in la) to 1e+10 (ua in la), badly scaled" in text
    assert "Nothing to explain" in str(lpsolve.explain(lpsolve.read(CASES / "tied-optima.lp")))


def test_names_cannot_steer_the_terminal():
    assert "\x1b" not in str(lpsolve.explain(make_model([0], [[0]], 1, row_names=["\x1b[2J"])))


def by_highs_or_glpk(model, path):
    """Some of these models are feasible only at values of 1e9, where HiGHS gives up."""
    highs = to_highs(model)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return Status.OPTIMAL, 0
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Status.INFEASIBLE, None
    if not shutil.which("glpsol"):
        pytest.skip("GLPK is not installed")
    lpsolve.write(model, path, "fmps")
    log = subprocess.check_output(["glpsol", "--exact", "--freemps", path], text=True)
    verdicts = {"OPTIMAL SOLUTION": Status.OPTIMAL, "NO FEASIBLE SOLUTION": Status.INFEASIBLE}
    return next(status for words, status in verdicts.items() if words in log), None


@pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")
@for_each(public_models("infeasible"))
def test_public_conflicts_are_irreducible(public, tmp_path):
    conflict = lpsolve.explain(lpsolve.read(public.path)).conflict
    assert conflict.minimal
    oracle = functools.partial(by_highs_or_glpk, path=tmp_path / "part.mps")
    assert_irreducible(conflict, oracle, MOST_MEMBERS_TESTED)
