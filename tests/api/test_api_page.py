import doctest
import runpy
import shutil
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]


def test_the_examples_print_what_the_page_says(tmp_path, monkeypatch):
    (tmp_path / "examples").mkdir()
    shutil.copy(PROJECT / "examples/farm.lp", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(PROJECT / "docs/api.md"), module_relative=False)
    assert failed == 0
    assert attempted > 40


@pytest.mark.parametrize("page", ["modeling", "tutorial"])
def test_the_pages_on_modeling(page):
    pytest.importorskip("pandas")
    failed, attempted = doctest.testfile(
        str(PROJECT / f"docs/{page}.md"),
        module_relative=False,
        optionflags=doctest.NORMALIZE_WHITESPACE,
    )
    assert failed == 0
    assert attempted > 20


def test_the_roster_keeps_its_rules(capsys):
    pytest.importorskip("pandas")
    example = runpy.run_path(str(PROJECT / "examples/rostering.py"), run_name="__main__")
    lines = capsys.readouterr().out.splitlines()
    weeks = {name: week for name, *week in map(str.split, lines[2:-2])}
    for day in zip(*weeks.values(), strict=True):
        assert [day.count(shift) for shift in ("early", "late", "night")] == [2, 1, 1]
        assert "early" in day[:3]  # the seniors
    for name, week in weeks.items():
        assert 7 - week.count("-") <= example["NURSES"]["most_shifts"][name]
        assert "night early" not in " ".join(week) and "night late" not in " ".join(week)
    assert weeks["Ada"][:2] == ["-", "-"]
    assert lines[-2:] == ["Disliked shifts: 0", "Most nights for one nurse: 2"]
