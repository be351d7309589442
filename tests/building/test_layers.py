"""tools/check_layers.py, on a copy of the project in which one import points upward."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("importlinter", reason="import-linter is not installed")

PROJECT = Path(__file__).resolve().parents[2]
LOW, HIGH = "core/lpsolve/native/sparse_vector", "lpsolve.simplex.tableau"


def check(project):
    command = [sys.executable, PROJECT / "tools/check_layers.py", project]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_project_keeps_its_contracts():
    done = check(PROJECT)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("file", "line"),
    [
        (f"{LOW}.py", f"from cython.cimports.{HIGH} import Tableau"),
        (f"{LOW}.py", "from cython.cimports.lpsolve.simplex import tableau"),
        (f"{LOW}.pxd", f"from {HIGH} cimport (  # a comment (of sorts)\n    Tableau,\n)"),
        ("core/lpsolve/native/only_declared.pxd", f"cimport {HIGH} as tableau"),
        ("bfp_lusol/lpsolve_bfp_lusol/factors.pxd", f"from {HIGH} cimport Tableau"),
    ],
)
def test_a_forbidden_cimport_is_caught(file, line, tmp_path):
    for package in PROJECT.glob("*/lp*/__init__.py"):
        shutil.copytree(package.parent, tmp_path / package.parent.relative_to(PROJECT))
    shutil.copy(PROJECT / "pyproject.toml", tmp_path)
    with (tmp_path / file).open("a") as source:
        print(line, file=source)
    done = check(tmp_path)
    importer = ".".join(Path(file).with_suffix("").parts[1:])
    assert done.returncode == 1 and f"{importer} -> {HIGH}" in " ".join(done.stdout.split())
