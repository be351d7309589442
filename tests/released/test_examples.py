"""The release's examples, and the examples on its pages, run unchanged."""

import doctest
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from extending import test_examples as current
from extending.test_guides import commands, save_files
from lpsolve import files
from lpsolve.testing._samples import planted_lp
from support.command import lp_solve

EXAMPLES = Path(__file__).with_name("examples")
PAGES = Path(__file__).with_name("pages")


def test_the_farm_and_the_cutting_stock(capsys):
    assert lp_solve("-S3", EXAMPLES / "farm.lp").objective == 6315.625
    runpy.run_path(str(EXAMPLES / "cutting_stock.py"), run_name="__main__")
    assert "453 rolls, where no plan needs fewer than 452.25" in capsys.readouterr().out


@pytest.mark.slow
def test_the_packages(tmp_path, monkeypatch):
    monkeypatch.setattr(current, "EXAMPLES", EXAMPLES)
    environment = current.Environment(tmp_path)
    environment.install("plugins")
    environment.install("compiled_pricing")
    model, optimum = planted_lp(0, 40, 80, 0.1)
    files.write(model, tmp_path / "model.mps", "fmps")
    for flags in (
        "-bfp inverse --pricing least_used --presolve-pass idle_rows",
        "--pricing partial",
    ):
        answer = environment.solve("-fmps", "model.mps", *flags.split())
        assert answer["objective"] == pytest.approx(optimum)
    assert " passed" in environment.python("-m", "pytest", "-q", "plugins/tests")


def test_the_page_on_the_api(tmp_path, monkeypatch):
    pulp = pytest.importorskip("pulp", "3.3")
    pytest.importorskip("pyomo")
    page = (PAGES / "api.md").read_text()
    if not hasattr(pulp, "LpStatus"):  # PuLP 4 dropped this table, whatever the solver
        page = re.sub(r"pulp\.LpStatus\[(.*)\]", r"\1.status_str", page)
    (tmp_path / "api.md").write_text(page)
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile("api.md", module_relative=False)
    assert failed == 0 and attempted > 40


def test_the_page_on_plugins(tmp_path):
    page = (PAGES / "plugins.md").read_text()
    save_files(page, tmp_path)
    sessions = list(commands(page))
    assert len(sessions) == 6
    for program, arguments, shown in sessions:
        words = ["-m", "lpsolve"] * (program == "lp_solve") + shlex.split(arguments)
        done = subprocess.run(
            [sys.executable, *words], cwd=tmp_path, capture_output=True, text=True
        )
        assert (done.returncode, done.stderr) == (0, ""), done.stdout
        assert not shown or done.stdout.strip() == shown
