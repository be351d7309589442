import doctest
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs/adapters-arrays.md"


def test_the_examples_print_what_the_page_says():
    pytest.importorskip("cvxpy")
    pytest.importorskip("linopy")
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False)
    assert failed == 0
    assert attempted > 10
