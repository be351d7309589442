"""Installs the example packages in a fresh environment, outside the checkout, and uses them.

That environment sees the installed lpsolve and its tools through a .pth file, so nothing is
downloaded and the core is not built again.
"""

import json
import os
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import numpy as np
import pytest

from lpsolve import files
from lpsolve.testing._samples import planted_lp
from support.highs import solve_with_highs
from support.models import make_model

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
ROWS, COLUMNS = 250, 500  # about the median of the Netlib models


class Environment:
    def __init__(self, folder):
        self.folder = folder
        venv.create(folder / "venv", symlinks=True)
        packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder / "venv"}))
        lines = [f"import site; site.addsitedir({path!r})\n" for path in site.getsitepackages()]
        (packages / "outer.pth").write_text("".join(lines))

    def python(self, *arguments):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        done = subprocess.run(
            [self.folder / "venv/bin/python", *arguments],
            cwd=self.folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def install(self, example):
        copy = shutil.copytree(EXAMPLES / example, self.folder / example)
        self.python("-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", copy)

    def solve(self, *arguments):
        self.python("-m", "lpsolve", "-S1", *arguments, "-wxlisol", "json", "answer.json")
        return json.loads((self.folder / "answer.json").read_text())


def write_table(folder):
    """A packing problem in the example format, and its optimum."""
    rng = np.random.default_rng(0)
    rows = rng.integers(1, 9, (ROWS, COLUMNS)) * (rng.random((ROWS, COLUMNS)) < 0.02)
    profits, limits = rng.integers(1, 20, COLUMNS), rng.integers(20, 90, ROWS)
    lines = [["", *(f"x{j}" for j in range(COLUMNS))], ["max", *profits]]
    lines += [[f"r{i}", *row, "<=", limits[i]] for i, row in enumerate(rows)]
    (folder / "big.table").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    (folder / "bounds.csv").write_text("".join(f"x{j},0,3\n" for j in range(COLUMNS)))
    return solve_with_highs(make_model(profits, rows, -np.inf, limits, 0, 3, maximize=True))[1]


# One test, so that the packages are built once however the tests are spread over processes.
@pytest.mark.slow
def test_the_example_packages_in_a_fresh_environment(tmp_path):
    environment = Environment(tmp_path)
    environment.install("plugins")
    environment.install("compiled_pricing")

    listing = environment.python("-m", "lpsolve", "--list-plugins").splitlines()
    assert {tuple(line.split()[:3]) for line in listing} >= {
        ("format", "table", "lpsolve-example"),
        ("factorization", "inverse", "lpsolve-example"),
        ("pricing", "least_used", "lpsolve-example"),
        ("presolve", "idle_rows", "lpsolve-example"),
        ("pricing", "partial", "lpsolve-partial-pricing"),
    }

    optimum = write_table(tmp_path)
    answer = environment.solve("-rxli", "xli_table", "big.table", "-rxlidata", "bounds.csv")
    assert answer["objective"] == pytest.approx(optimum)
    (tmp_path / "small.table").write_text(",x,y\nmax,1,1\nroom,2,2,<=,5\n")
    answer = environment.solve("-rxli", "table", "small.table", "-rxliopt", "-integer")
    assert answer["objective"] == pytest.approx(2)

    model, optimum = planted_lp(0, ROWS, COLUMNS, 0.1)
    files.write(model, tmp_path / "big.mps", "fmps")
    iterations = set()
    for flags in ("-bfp bfp_inverse", "--pricing least_used", "--pricing partial"):
        answer = environment.solve("-fmps", "big.mps", *flags.split())
        assert answer["objective"] == pytest.approx(optimum)
        iterations.add(answer["iterations"])
    assert len(iterations) == 3, "each rule should take a path of its own"

    flags = ["--presolve-pass", "idle_rows", "-wafter", "-wfmps", "reduced.mps"]
    assert environment.solve("-fmps", "big.mps", *flags)["objective"] == pytest.approx(optimum)
    assert files.read(tmp_path / "reduced.mps").num_rows < ROWS

    (tmp_path / "plugins/tests/test_partial.py").write_text(
        "from lpsolve import testing\nclass TestPartial(testing.PricingSuite):\n rule = 'partial'\n"
    )
    assert " passed" in environment.python("-m", "pytest", "-q", "plugins/tests")
