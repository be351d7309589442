"""Seeded random MIPs against enumeration and HiGHS. LPSOLVE_SEEDS multiplies how many."""

import dataclasses
import itertools
import os

import numpy as np
import pytest

from lpsolve import Options, Status
from lpsolve.options import BranchingMode, Improve
from support.enumeration import solve_by_enumeration
from support.random_mips import random_mip, random_set_mip, random_tree_mip
from support.searches import BARE, assert_agrees, optimum_by_highs, search, skip_short_search

SCALE = int(os.environ.get("LPSOLVE_SEEDS", "1"))
ENGINES = list(
    itertools.product(["lusol", "dense"], ["first", "dantzig", "devex", "steepest_edge"])
)
RULES = ["first", "gap", "range", "fraction", "pseudo_cost", "pseudo_nonint", "pseudo_ratio"]


def seeds(count, batch):
    return range(batch * count * SCALE, (batch + 1) * count * SCALE)


def random_options(seed):
    rng = np.random.default_rng([seed, 9])
    modes = BranchingMode(0)
    for mode in BranchingMode:
        if rng.random() < 0.25:
            modes |= mode
    return Options(
        branching=str(rng.choice([*RULES, "reliability"])),
        branching_modes=modes,
        branch_direction=str(rng.choice(["ceiling", "floor", "auto"])),
        cuts=bool(rng.random() < 0.7),
        heuristics=bool(rng.random() < 0.5),
        propagation=bool(rng.random() < 0.7),
        scaling=str(rng.choice(["none", "geometric"])),
        improve=Improve(int(rng.choice([6, 6, 14]))),
        seed=seed,
    )


@pytest.mark.parametrize("batch", range(len(ENGINES)), ids=["-".join(pair) for pair in ENGINES])
def test_each_engine_agrees_with_enumeration(batch):
    factorization, pricing = ENGINES[batch]
    statuses = set()
    for seed in seeds(30, batch):
        print("seed", seed)
        model = random_set_mip(seed) if seed % 4 == 0 else random_mip(seed)
        expected = solve_by_enumeration(model)
        statuses.add(expected[0])
        for options in (Options(), BARE):
            found = search(model, options, factorization=factorization, pricing=pricing)
            assert_agrees(found, expected)
    assert {Status.OPTIMAL, Status.INFEASIBLE} <= statuses


def test_random_options_agree_with_enumeration(monkeypatch):
    skip_short_search(monkeypatch)
    statuses = set()
    for seed in seeds(150, 2):
        print("seed", seed)
        model = random_set_mip(seed) if seed % 4 == 0 else random_mip(seed)
        expected = solve_by_enumeration(model)
        statuses.add(expected[0])
        assert_agrees(search(model, random_options(seed)), expected)
    assert statuses == {Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED}


def test_no_step_excludes_a_known_optimum(monkeypatch):
    skip_short_search(monkeypatch)
    for seed in seeds(15, 0):
        print("seed", seed)
        model = random_tree_mip(seed)
        x = optimum_by_highs(model)
        expected = Status.OPTIMAL, model.objective @ x
        # Without heuristics the optimum is found late, so it is watched for longer.
        late = Options(heuristics=False)
        for options in (late, dataclasses.replace(late, branching="reliability")):
            assert_agrees(search(model, options, known_optimum=x), expected)
        assert_agrees(search(model, random_options(seed), known_optimum=x), expected)
        assert_agrees(search(model, Options.fast()), expected)
