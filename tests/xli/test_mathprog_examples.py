"""The MathProg examples of Debian's glpk-utils give the optimum that glpsol finds.

The quick ones always run. LPSOLVE_MATHPROG_SECONDS=60 runs all that glpsol solves in ten seconds
of processor time, and gives us that long for each.
"""

import math
import os
import resource
import shutil
import subprocess
from pathlib import Path

import pytest

from lpsolve import Options, Status, read, solve
from support.command import unsanitized

pytest.importorskip("swiglpk")

EXAMPLES = Path("/usr/share/doc/glpk-utils/examples")
SECONDS = float(os.environ.get("LPSOLVE_MATHPROG_SECONDS", math.inf))
GLPSOL_SECONDS = 10
QUICK = """
    assign bpp cal cf12a cf12b cflsq color cpp csv/transp_csv dea diet dist egypt fctp food gap
    maxflow mfasp mfvsp min01ks misp mvcp plan prod qfit queens spp stigler sudoku sudoku+sudoku
    train transp xyacfs yacfs zebra
"""

pytestmark = [
    pytest.mark.skipif(
        not (shutil.which("glpsol") and any(EXAMPLES.glob("*.mod"))),
        reason="Debian's glpk-utils and its examples are not installed",
    ),
    pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning"),
]


def all_examples():
    """Each model alone, and as "model+data" with each data file that is meant for it."""
    for model in sorted(EXAMPLES.rglob("*.mod")):
        name = str(model.relative_to(EXAMPLES).with_suffix(""))
        yield name
        pattern = "*.dat" if model.parent.name == model.stem else f"{model.stem}*.dat"
        yield from (f"{name}+{data.stem}" for data in sorted(model.parent.glob(pattern)))


def glpsol_optimum(model, data):
    done = subprocess.run(
        ["glpsol", "-m", model, *(["-d", data] if data else []), "-w", "glpsol.out"],
        capture_output=True,
        env=unsanitized(),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (GLPSOL_SECONDS,) * 2),
    )
    if done.returncode:
        pytest.skip("glpsol takes too long" if done.returncode < 0 else "glpsol refuses it")
    lines = Path("glpsol.out").read_text().splitlines()
    _, _, _, _, *status, objective = next(line for line in lines if line[0] == "s").split()
    return float(objective) if status in (["o"], ["f", "f"]) else None


@pytest.mark.parametrize("example", QUICK.split() if math.isinf(SECONDS) else list(all_examples()))
def test_example(example, tmp_path, monkeypatch):
    name, _, data = example.partition("+")
    original = EXAMPLES / f"{name}.mod"
    if original.parent != EXAMPLES:  # it reads tables beside itself, and writes others
        shutil.copytree(original.parent, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    data = original.with_name(f"{data}.dat") if data else None
    optimum = glpsol_optimum(original, data)
    model = read(original, data=data)
    result = solve(model, Options() if math.isinf(SECONDS) else Options(timeout=SECONDS))
    if optimum is None:
        assert result.status == Status.INFEASIBLE
    else:
        assert result.status == Status.OPTIMAL
        assert result.objective == pytest.approx(optimum, rel=1e-7, abs=1e-7)
    model.report(result)  # many of them check the solution
