"""Models on which a bound from an inexact LP, or a sum that cancels, would hide the optimum."""

from pathlib import Path

import pytest

import lpsolve
from lpsolve import Options, Status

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
