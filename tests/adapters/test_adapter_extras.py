"""CVXPY and linopy are optional."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize("library", ["cvxpy", "linopy"])
def test_a_missing_library_is_named_with_the_command_for_it(library):
    script = f"""
import sys
sys.modules["{library}"] = None
import lpsolve
assert lpsolve.linprog([1]).success
lpsolve.adapters.{library}
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stderr.endswith(f"pip install {library}\n")
