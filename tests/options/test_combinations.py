"""Flags of every kind at once, drawn from the option table, against HiGHS.

LPSOLVE_SEEDS multiplies how many are drawn.
"""

import os
import random

import pytest

import lpsolve
from lpsolve import Options, Status
from lpsolve.flags.table import presolve, search, simplex
from lpsolve.flags.table.row import Form
from lpsolve.testing import presolve_models
from support.highs import solve_with_highs
from support.models import make_model, random_lp, to_scipy
from support.public_models import SMALL_MIPS, for_each, public_models
from support.random_mips import random_tree_mip
from support.searches import skip_short_search

pytestmark = pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")

SCALE = int(os.environ.get("LPSOLVE_SEEDS", "1"))
GROUPS = (presolve.PRESOLVE, presolve.SCALING, simplex.SIMPLEX, simplex.PRICING, search.BRANCHING)
# One of each line may be drawn. Each tolerance stays within what a user might sensibly try.
FLAGS_WITH_VALUES = (
    ("-bfp dense", "-bfp etaPFI"),
    ("-r 1", "-r 7", "-r 500"),
    ("-trej 1e-5", "-trej 1e-9"),
    ("-epsd 1e-8",),
    ("-epsb 1e-9",),
    ("-epsel 1e-11",),
    ("-epsp 1e-3", "-epsp 1e-7"),
    ("--scale-limit 1", "--scale-limit 30.001"),
    ("--fast",),
)


def random_flags(seed, *groups):
    rng = random.Random(seed)
    share = rng.choice([0.1, 0.3, 0.6])
    flags = [rng.choice(line) for line in FLAGS_WITH_VALUES if rng.random() < 0.25]
    for option in (option for group in groups or GROUPS for option in group.options):
        choices = [choice.flags.split()[0] for choice in option.choices if choice.flags]
        if option.stem == "-improve":
            flags.append(f"-improve{rng.randrange(16)}")
        elif option.form in (Form.MODES, Form.PLUGINS):
            flags += [flag for flag in choices if rng.random() < share]
        elif option.form is Form.SWITCH:
            flags += [option.long_flag] * (rng.random() < 0.3)
        elif choices:
            flags.append(rng.choice(choices))
    return " ".join(flags)


def assert_answer(model, flags, status, optimum, caplog):
    """Gives the retries that the answer needed, each of which could hide a fault of these flags."""
    caplog.clear()
    with caplog.at_level("INFO", "lpsolve"):
        result = lpsolve.solve(model, Options.from_flags(f"{flags} -v4 -timeout 60"))
    assert result.status == status, flags
    if status == Status.OPTIMAL:
        assert result.objective == pytest.approx(optimum, rel=1e-7, abs=1e-5), flags
    return [line for line in caplog.messages if " again with " in line]


@pytest.mark.parametrize(
    ("make", "count"),
    [
        (lambda seed: random_lp(seed, 25, 25), 100),
        (lambda seed: presolve_models.random_lp(seed, size=14), 100),
        (lambda seed: presolve_models.random_mip(seed, size=12), 80),
        (lambda seed: random_tree_mip(seed, 9, 18), 30),
    ],
    ids=["lp", "reducible_lp", "reducible_mip", "tree"],
)
def test_random_flags_on_random_models(make, count, monkeypatch, caplog):
    for seed in range(count * SCALE):
        print("seed", seed)
        model = make(seed)
        with monkeypatch.context() as patch:
            if seed % 2:
                skip_short_search(patch)
            retries = assert_answer(model, random_flags(seed), *solve_with_highs(model), caplog)
        assert not retries, random_flags(seed)


# Beale's example (1955) and Hall and McKinnon's (2004), on which the textbook rule cycles.
BEALE = make_model(
    [-0.75, 20, -0.5, 6],
    [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]],
    row_upper=[0, 0, 1],
)
HALL = make_model(
    [-2.3, -2.15, 13.55, 0.4], [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]], row_upper=0
)


def dual_of(model):
    """It tempts the dual method as `model` does the primal."""
    return make_model(model.row_upper, to_scipy(model.matrix).T, row_lower=-model.objective)


@pytest.mark.parametrize(
    "model",
    [BEALE, HALL, dual_of(BEALE), dual_of(HALL)],
    ids=["beale", "hall", "beale_t", "hall_t"],
)
def test_no_flags_cycle(model, caplog):
    expected = solve_with_highs(model)
    for seed in range(40 * SCALE):
        flags = f"{random_flags(seed, simplex.SIMPLEX, simplex.PRICING)} -s0 --presolve-pass none"
        assert not assert_answer(model, flags, *expected, caplog), flags


@for_each(
    public_models("netlib")[:20]
    + [public for public in public_models("miplib3") if public.name in SMALL_MIPS[:2]]
)
def test_random_flags_on_public_models(public, caplog):
    model = lpsolve.read(public.path)
    for seed in range(3 * SCALE):
        flags = random_flags(f"{public.name} {seed}")
        assert_answer(model, flags, Status.OPTIMAL, public.objective, caplog)
