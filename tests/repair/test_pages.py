import doctest
from pathlib import Path

import pytest


@pytest.mark.parametrize("name", ["repair.md", "objectives.md"])
def test_the_examples_print_what_the_page_says(name):
    page = Path(__file__).parents[2] / "docs" / name
    failed, attempted = doctest.testfile(str(page), module_relative=False)
    assert failed == 0 and attempted > 8
