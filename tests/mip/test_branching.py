"""Each branching rule and mode makes its own choices, and keeps the optimum."""

import collections

import numpy as np
import pytest

import lpsolve.files
from lpsolve import Options, Status
from lpsolve.interfaces.branching import BranchingRule
from lpsolve.options import BranchingMode as Mode
from support.models import INF, make_model
from support.public_models import SMALL_MIPS, for_each, public_models
from support.random_mips import knapsacks
from support.searches import branchings, search

RULES = [
    *("first", "gap", "range", "fraction"),
    *("pseudo_cost", "pseudo_nonint", "pseudo_ratio", "reliability"),
]
NONE = Mode(0)
MODEL = knapsacks(5, rows=4, columns=11, upper=4)
SPARSE = knapsacks(5, rows=8, columns=20, upper=3, density=0.6)


def four_candidates():
    """An LP optimum with C1 to C4 at 0.1, 5.2, 0.3 and 0.5, each held there by continuous C5."""
    rows = np.hstack([np.vstack([np.eye(4), [[0, 0, 0.1, 0]]]), -np.ones((5, 1))])
    return make_model(
        [-1, -20, -2, -1, 100],
        rows,
        row_upper=[0.1, 5.2, 0.3, 0.5, 1],
        upper=[2, 10, 50, 2, INF],
        integer=[True, True, True, True, False],
    )


@pytest.mark.parametrize(
    ("rule", "modes", "column"),
    [
        ("first", NONE, "C1"),
        ("gap", NONE, "C2"),
        ("range", NONE, "C3"),
        ("fraction", NONE, "C4"),
        ("first", Mode.WEIGHT_REVERSE, "C4"),
        ("fraction", Mode.WEIGHT_REVERSE, "C1"),
        ("first", Mode.AUTO_ORDER, "C3"),
        ("pseudo_nonint", NONE, "C1"),
        ("pseudo_nonint", Mode.GREEDY, "C2"),
        ("pseudo_nonint", Mode.PSEUDO_COST, "C2"),
    ],
)
def test_the_first_branching(caplog, rule, modes, column):
    _, taken = branchings(caplog, four_candidates(), branching=rule, branching_modes=modes)
    assert taken[0].split()[0] == column


@pytest.mark.parametrize(("rule", "child"), [("reliability", "<="), ("pseudo_cost", ">=")])
def test_reliability_goes_first_into_the_cheaper_child(caplog, rule, child):
    """C1 is 2.5 in the LP. Rounding it up costs ten times as much as rounding it down."""
    rows = [[-1, -1], [10, -1]]
    model = make_model([0, 1], rows, row_upper=[-2.5, 25], upper=[9, INF], integer=[True, False])
    _, taken = branchings(caplog, model, branching=rule)
    assert taken[0].split()[:2] == ["C1", child]


def test_each_rule_grows_its_own_tree(caplog):
    runs = [branchings(caplog, MODEL, branching=rule) for rule in RULES]
    assert len({tuple(taken) for _, taken in runs}) == len(RULES)
    assert len({round(found.objective, 6) for found, _ in runs}) == 1


@pytest.mark.parametrize("mode", [mode for mode in Mode if mode != Mode.GUB], ids=lambda m: m.name)
def test_each_mode_changes_the_tree(caplog, mode):
    base = Mode.DEPTH_FIRST if mode == Mode.DYNAMIC else NONE
    options = Options(cuts=False, heuristics=False)
    plain, before = branchings(caplog, SPARSE, options, branching_modes=base)
    found, after = branchings(caplog, SPARSE, options, branching_modes=base | mode)
    assert before != after
    assert (found.status, found.objective) == (Status.OPTIMAL, pytest.approx(plain.objective))


def test_branch_reverse_turns_only_the_automatic_direction(caplog):
    def first(**changes):
        return branchings(caplog, four_candidates(), branching="fraction", **changes)[1][0]

    assert first(branching_modes=NONE) == "C4 >= 1"
    assert first(branching_modes=Mode.BRANCH_REVERSE) == "C4 <= 0"
    assert first(branching_modes=Mode.BRANCH_REVERSE, branch_direction="ceiling") == "C4 >= 1"


@pytest.mark.parametrize(("mode", "pick"), [(Mode.DEPTH_FIRST, max), (Mode.BREADTH_FIRST, min)])
def test_familiar_or_fresh_columns_come_first(caplog, mode, pick):
    offered = []

    class Indifferent(BranchingRule):
        def score(self, view, candidates):
            offered.append([f"C{column + 1}" for column in candidates.get_columns()])

    _, taken = branchings(caplog, MODEL, branching=Indifferent(), branching_modes=mode)
    counts = collections.Counter()
    for names, line in zip(offered, taken, strict=True):
        assert line.split()[0] == pick(names, key=counts.__getitem__)
        counts[line.split()[0]] += 1


def test_gub_mode_branches_on_halves_of_a_clique(caplog):
    rng = np.random.default_rng(0)
    weights = rng.integers(10, 99, (2, 18))
    rows = np.vstack([np.kron(np.eye(3), np.ones(6)), weights])
    costs = -weights.sum(axis=0) - rng.random(18)
    model = make_model(costs, rows, row_upper=[1, 1, 1, 150, 150], upper=1, integer=True)
    plain, single = branchings(caplog, model, branching_modes=NONE)
    found, halves = branchings(caplog, model, branching_modes=Mode.GUB)
    assert not any("," in line for line in single) and any("," in line for line in halves)
    assert found.objective == pytest.approx(plain.objective)


SMALL = [model for model in public_models("miplib3") if model.name in SMALL_MIPS]


@for_each(SMALL)
def test_every_rule_and_mode_keeps_a_public_optimum(public):
    model, defaults = lpsolve.files.read(public.path), Options()
    choices = [Options(branching=rule) for rule in RULES]
    choices += [Options(branching_modes=defaults.branching_modes ^ mode) for mode in Mode]
    for options in choices:
        found = search(model, options)
        assert found.status == Status.OPTIMAL
        assert found.objective == pytest.approx(public.objective, rel=1e-6)
