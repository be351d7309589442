import doctest
import subprocess
import sys
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs/adapters.md"


def test_the_examples_print_what_the_page_says():
    pytest.importorskip("pulp", "3.3")
    pytest.importorskip("pyomo", "6.11")
    pytest.importorskip("cvxpy")
    pytest.importorskip("linopy")
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False)
    assert failed == 0
    assert attempted > 35


def test_the_base_install_needs_neither_tool():
    script = (
        "import sys; sys.modules.update(pulp=None, pyomo=None); import lpsolve;"
        "print(lpsolve.milp([1], bounds=(2, 3)).fun)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2.0\n"
