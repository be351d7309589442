"""Models on which a bound from an inexact LP, or a sum that cancels, would hide the optimum."""

from pathlib import Path

import pytest

import lpsolve
from lpsolve import Options, Status
from presolve.harsh_models import harsh_mip
from support.exact import solve_exactly

CASES = Path(__file__).parents[1] / "cases"
OPTIMA = (
    ("network-rescaled.mps", "", 275839000),
    ("network-rescaled.mps", "--no-propagation", 275839000),
    ("network-millions.mps", "-BG --no-heuristics", 73704000),
    ("big-m-closing.lp", "", -280770),
    ("big-m-scaling.lp", "", -66000),
    ("shifted-integer.lp", "", 1116437000),
    ("shifted-decimal.lp", "", 7726000.76),
    ("near-tie.lp", "", 261553.68),
    ("sos2-gives-up.lp", "", 0.14718488),
)


@pytest.mark.parametrize("preset", ["", "--fast"])
@pytest.mark.parametrize("scaling", ["", *(f"-s{rule}" for rule in range(8))])
@pytest.mark.parametrize(("name", "flags", "optimum"), OPTIMA)
def test_the_optimum_is_found_and_proven(name, flags, optimum, scaling, preset):
    model = lpsolve.read(CASES / name, "fmps" if name.endswith(".mps") else "lp")
    result = lpsolve.solve(model, Options.from_flags(f"-timeout 60 {preset} {scaling} {flags}"))
    assert (result.status, result.message) == (Status.OPTIMAL, "")
    assert result.objective == pytest.approx(optimum, rel=1e-9, abs=5e-9)


@pytest.mark.parametrize("flags", ["", "--fast", "-presolve", "-s0", "-s3", "-s7", "-bfp dense"])
def test_short_decimals_come_out_exactly(flags):
    farm = lpsolve.read(CASES.parents[1] / "examples" / "farm.lp")
    result = lpsolve.solve(farm, Options.from_flags(flags))
    assert (result.objective, result.x.tolist()) == (6315.625, [21.875, 53.125])
    assert result.duals.tolist() == [0, 1.0375, 28.875]
    assert lpsolve.Solver(farm).solve().x.tolist() == [21.875, 53.125]


# Later seeds that once went wrong: numbers beyond 2**53, decimals of 16 digits, big Ms that cancel
# beside cents, and an error of 1e-11 that presolve left and a big M magnified.
RARE_SEEDS = (100040, 100210, 100437, 101104, 102056, 102720, 103014, 104357, 108774)


@pytest.mark.parametrize("flags", ["", "--fast", "-presolve -presolvefd -presolveq -presolvebnd"])
def test_no_better_point_is_lost_where_numbers_cancel(flags):
    """A point that misses a row by less than the check's 1e-10 may beat the exact optimum."""
    for seed in (*range(300), *RARE_SEEDS):
        model = harsh_mip(seed)
        status, optimum = solve_exactly(model)
        result = lpsolve.solve(model, Options.from_flags(flags))
        assert result.status == status, seed
        if status == Status.OPTIMAL:
            assert result.objective <= optimum + 1e-9 * max(1, abs(optimum)), seed
