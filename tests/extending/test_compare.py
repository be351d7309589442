import contextlib
import csv
import io
import math

import pytest

from lpsolve import files
from lpsolve.cli.app import run
from lpsolve.cli.compare_plot import performance_ratios
from lpsolve.testing._samples import planted_lp
from support.command import lp_solve

SETTINGS = "--compare '-bfp lusol' --compare '-bfp dense -piv3'"
PLANTED = [planted_lp(seed, 15, 25, 0.1) for seed in range(2)]


@pytest.fixture
def models(tmp_path):
    paths = [tmp_path / "one.lp", tmp_path / "two.json"]
    for path, (model, _) in zip(paths, PLANTED, strict=True):
        files.write(model, path)
    return paths


def test_the_table(models):
    out = lp_solve(SETTINGS, *models)
    heading, *rows = [line.split() for line in out.stdout.splitlines()]
    assert (out.code, out.stderr) == (0, "")
    assert heading[2:] == [
        "status",
        "objective",
        "seconds",
        "iterations",
        "nodes",
        "refactorizations",
        "fill",
        "residual",
    ]
    optima = [optimum for _, optimum in PLANTED for _ in range(2)]
    assert [float(row[-7]) for row in rows[:4]] == pytest.approx(optima)
    assert [row[-2] for row in rows[-2:]] == ["2/2", "2/2"]


def test_csv_in_place_of_the_table(models):
    rows = list(csv.DictReader(io.StringIO(lp_solve(f"{SETTINGS} --csv -", *models).stdout)))
    assert [row["setting"] for row in rows] == ["'-bfp lusol", "'-bfp dense -piv3"] * 2
    for row in rows:
        assert row["status"] == "optimal" and float(row["residual"]) < 1e-9
        assert int(row["iterations"]) > 0 and int(row["refactorizations"]) > 0
    assert float(rows[1]["fill"]) > float(rows[0]["fill"]) > 0


def test_a_bad_model_or_plugin_costs_only_its_own_rows(models):
    out = lp_solve("--compare '' --compare '-bfp nothing' --csv -", "missing.lp", models[0])
    statuses = [row["status"] for row in csv.DictReader(io.StringIO(out.stdout))]
    assert (out.code, statuses) == (255, ["error", "error", "optimal", "error"])
    assert "missing.lp" in out.stderr and "'nothing'" in out.stderr


def test_different_answers_are_pointed_out(tmp_path):
    path = tmp_path / "whole.lp"
    path.write_text("max: x + y; 2 x + 2 y <= 3; int x, y;")
    assert "different answers" in lp_solve("--compare '' --compare -noint", path).stderr


@pytest.mark.parametrize(("suffix", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG\r\n")])
def test_the_picture(models, tmp_path, suffix, start):
    path = tmp_path / f"profile.{suffix}"
    assert lp_solve(f"{SETTINGS} --plot", path, *models).code == 0
    assert path.read_bytes().startswith(start)


def test_a_picture_that_cannot_be_drawn_is_refused_before_any_solve(models):
    out = lp_solve(f"{SETTINGS} --plot profile.doc", *models)
    assert out.code != 0 and not out.stdout and ".svg" in out.stderr


def test_performance_ratios():
    ratios = performance_ratios({"a": [1, 6, math.inf, math.inf], "b": [2, 2, 5, math.inf]})
    assert ratios["a"].tolist() == [1, 3, math.inf, math.inf]
    assert ratios["b"].tolist() == [2, 1, 1, math.inf]


def test_any_name_is_printed_whatever_the_locale(models):
    path = models[0].rename(models[0].with_name("caf\u00e9.lp"))
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "ascii")) as stdout:
        assert run(["--compare", "-piv1", str(path)]) == 0
    assert path.name.encode() in stdout.buffer.getvalue()
