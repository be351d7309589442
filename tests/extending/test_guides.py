"""Saves the titled code blocks of the guides as files, and runs their console blocks."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from lpsolve import read, solve
from support.command import lp_solve

DOCS = Path(__file__).resolve().parents[2] / "docs"


def save_files(page, folder):
    for name, text in re.findall(r'^```\w+ title="(.+?)"\n(.*?)^```', page, re.M | re.S):
        (folder / name).write_text(text)


def commands(page):
    """Each command, with the output that the page shows for it."""
    for block in re.findall(r"^```console\n(.*?)^```", page, re.M | re.S):
        for session in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, _, output = session.partition("\n")
            yield *command.split(" ", 1), output.strip()


@pytest.mark.parametrize("name", ["plugins.md", "lp-plugins.md", "search-plugins.md", "xli.md"])
def test_a_guide_does_what_it_shows(name, tmp_path, monkeypatch):
    page = (DOCS / name).read_text()
    save_files(page, tmp_path)
    monkeypatch.chdir(tmp_path)
    sessions = list(commands(page))
    assert len(sessions) >= 3
    for program, arguments, shown in sessions:
        if program == "lp_solve":
            code, stdout, stderr = lp_solve(arguments)
        else:
            command = [sys.executable, *shlex.split(arguments)]
            done = subprocess.run(command, capture_output=True, text=True)
            code, stdout, stderr = done.returncode, done.stdout, done.stderr
        assert (code, stderr) == (0, ""), stdout
        assert not shown or stdout.strip() == shown


def test_the_listing_in_the_guide_publishes_its_format(install, tmp_path, monkeypatch):
    save_files((DOCS / "plugins.md").read_text(), tmp_path)
    install("lpsolve_knapsack", (tmp_path / "lpsolve_knapsack.py").read_text())
    monkeypatch.syspath_prepend(tmp_path)
    path = (tmp_path / "trip.txt").rename(tmp_path / "trip.knap")
    assert solve(read(path)).objective == pytest.approx(11)
