"""--save, and --start from the solutions that we write."""

import json
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from lpsolve import Incumbent, files
from lpsolve.cli import saving
from lpsolve.cli.point_file import read_point
from support.command import lp_solve
from support.random_mips import knapsacks

MODEL = knapsacks(3, rows=4, columns=20)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lpsolve.write(MODEL, "model.lp")


@pytest.mark.parametrize("flags", ["", "--fast"])
def test_each_better_solution_is_saved_as_it_is_found(flags, monkeypatch):
    def note(draft, target):
        rename(draft, target)
        seen.append(json.loads(Path(target).read_text()))

    seen, rename = [], os.replace
    monkeypatch.setattr(os, "replace", note)
    output = lp_solve("model.lp --no-heuristics -R --save best.json", flags)
    assert output.stdout == lp_solve("model.lp --no-heuristics", flags).stdout
    assert len(seen) == output.stderr.count(" * ") + 1 > 2
    assert [each["status"] for each in seen] == ["suboptimal"] * (len(seen) - 1) + ["optimal"]
    for each in seen:
        x = np.array([column["value"] for column in each["columns"]])
        assert each["objective"] == pytest.approx(lpsolve.read("model.lp").objective @ x)
    assert sorted(os.listdir()) == ["best.json", "model.lp"]


@pytest.mark.parametrize("maximize", [False, True])
def test_a_worse_solution_does_not_replace_a_better(maximize):
    saver = saving.Saver("best.json", replace(MODEL, maximize=maximize))
    for objective in (2.0, 1.0, 3.0, 2.5):
        saver.on_incumbent(Incumbent(objective, np.zeros(20), 0.0, 0))
    assert json.loads(Path("best.json").read_text())["objective"] == (3 if maximize else 1)


def test_a_run_without_a_solution_leaves_the_file():
    Path("best.json").write_text("precious")
    assert lp_solve("--save best.json", stdin="max: x; c: x <= -1; int x;").code == 2
    assert Path("best.json").read_text() == "precious"


def test_a_file_that_cannot_be_saved():
    assert lp_solve("model.lp --save no/best.json")[:2] == (255, "")
    full = lp_solve("model.lp --no-heuristics --save /dev/full")
    assert (full.code, full.objective) == (255, lp_solve("model.lp").objective)
    assert full.stderr.count("the search goes on") == 1


@pytest.mark.parametrize(
    "flags",
    ["--save s.json", "--save s.csv", "--save s.csv.gz", "-wxlisol csv s", "-wxlisol json s"],
)
def test_start_reads_what_we_write(flags):
    best = lp_solve("model.lp", flags)
    again = lp_solve("model.lp -f -R --start", flags.split()[-1])
    assert "* start" in again.stderr and again.variables == best.variables


@pytest.mark.parametrize("path", ["s.json", "s.csv"])
def test_names_and_digits_survive(path):
    names = ["=sum", "a,b", 'q"', " x", "-1", "#c", "é;+"]
    model = lpsolve.Model.from_arrays(-np.ones(7), np.eye(7) * 3, row_upper=np.arange(7.0))
    result = lpsolve.solve(replace(model, column_names=names))
    files.write_solution(result, path)
    assert read_point(path, result.model).tolist() == result.x.tolist()


SOLUTION = '{"format": "lpsolve-solution", "columns": [%s]}'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": "lpsolve-solution", "col', "malformed JSON"),
        ('{"columns": []}', "not a solution"),
        (SOLUTION % "3", "column 1 has no name"),
        (SOLUTION % '{"name": "x"}', "a value to none"),
        *(
            (SOLUTION % f'{{"name": "x", "value": {value}}}', "not a finite number")
            for value in ("null", '"inf"', "true", "NaN", "9" * 5000)
        ),
        ("kind,name,value,dual\nstatus,infeasible,2,\n", "a value to none"),
        ("kind,name,value,dual\nvariable,x\n", "not a finite number"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_bad_start_is_refused(text, cause):
    Path("start").write_text(text)
    output = lp_solve("--start start", stdin="max: x; c: x <= 2; int x;")
    assert output.code == 255 and cause in output.stderr


def test_only_the_file_of_save_may_be_missing():
    assert lp_solve("model.lp --start other.json --save best.json").code == 255
