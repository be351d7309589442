"""The manual's links lead somewhere, and the commands that it runs on our own files are true."""

import re
from pathlib import Path

import pytest

from support.command import lp_solve

PROJECT = Path(__file__).resolve().parents[2]
README = PROJECT / "README.md"
PAGES = [README, *sorted((PROJECT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each relative link."""
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_resolves(page):
    broken = [
        f"{path.name}#{anchor}"
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {path for path, _ in links(README)} == {README}


@pytest.mark.parametrize("name", ["README.md", "docs/repair.md"])
def test_a_command_prints_what_the_page_shows(name, monkeypatch):
    monkeypatch.chdir(PROJECT)
    sessions = re.findall(r"^\$ lp_solve (.*?)\n(.*?)^```", Path(name).read_text(), re.M | re.S)
    assert sessions
    for arguments, shown in sessions:
        _, stdout, stderr = lp_solve(arguments)
        assert stdout + stderr == shown
