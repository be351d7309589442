import doctest
import shutil
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]


def test_the_examples_print_what_the_page_says(tmp_path, monkeypatch):
    pytest.importorskip("pulp", "3.3")
    pytest.importorskip("pyomo")
    (tmp_path / "examples").mkdir()
    shutil.copy(PROJECT / "examples/farm.lp", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(PROJECT / "docs/api.md"), module_relative=False)
    assert failed == 0
    assert attempted > 40
