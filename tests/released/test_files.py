"""The files that the release wrote give what files/README.md says."""

import csv
import dataclasses
import json
import pickle
from pathlib import Path

import pytest

import lpsolve
from lpsolve import Options
from support.command import lp_solve

FILES = Path(__file__).with_name("files")
OPTIMUM = {"x": 3, "y": 2, "z": -3, "w": 5.5, "s": 4, "t": 0}


@pytest.fixture(autouse=True)
def among_the_files(monkeypatch):
    monkeypatch.chdir(FILES)


@pytest.mark.parametrize(
    "name", ["model.lp", "model.free.mps", "model.json", "model.lpt", "model.mps"]
)
def test_a_model(name):
    model = lpsolve.read(name, "cplex" if name.endswith(".lpt") else None)
    result = lpsolve.solve(model)
    assert result.objective == pytest.approx(-43.5 if name == "model.mps" else 43.5)
    assert result.values() == pytest.approx(OPTIMUM)
    assert (model.integer.sum(), model.semicontinuous.sum(), len(model.sos)) == (1, 1, 1)


@pytest.mark.parametrize(
    ("name", "flags"), [("fast.ini", "--fast --seed 3"), ("flags.ini", "-piv3 -presolve --no-cuts")]
)
def test_parameters(name, flags, tmp_path):
    written = []
    for given in (f"-rpar {name}", flags):
        output = lp_solve("-S1 model.lp", given, "-wpar", tmp_path / "out.ini")
        assert (output.objective, output.stderr) == (43.5, "")
        written.append((tmp_path / "out.ini").read_text())
        (tmp_path / "out.ini").unlink()
    assert written[0] == written[1].replace("choices,", "")  # a pass that --fast has gained


def test_the_parameters_of_fast_still_run_few_passes_on_an_lp():
    def passes(flags):
        log = lp_solve("-S1 -v5 farm.lp", flags).stderr
        return {line.split(":")[0] for line in log.splitlines() if line.startswith("presolve ")}

    assert passes("-rpar fast.ini") == passes("--fast") != set()


def test_the_basis_needs_no_iteration(tmp_path):
    def iterations(flags):
        assert lp_solve("-S1 farm.lp", flags, "-wxlisol json", tmp_path / "out").code == 0
        return json.loads((tmp_path / "out").read_text())["iterations"]

    assert iterations("-rbas farm.bas") == 0 < iterations("")


def test_the_report_is_still_printed_and_read():
    assert lp_solve("-S3 model.lp").stdout == Path("report.txt").read_text()
    started = lp_solve("-S3 model.lp -f --start report.txt")
    assert (started.variables, started.stderr) == (OPTIMUM, "")


def test_the_json_solution_keeps_its_keys(tmp_path):
    lp_solve("-S1 model.lp -wxlisol json", tmp_path / "out")
    old, new = (
        json.loads(path.read_text()) for path in (FILES / "solution.json", tmp_path / "out")
    )
    assert set(old) <= set(new)
    for key in ("format", "version", "status", "exit_code", "objective"):
        assert new[key] == old[key]
    for key in ("columns", "rows"):
        for was, now in zip(old[key], new[key], strict=True):
            assert set(was) <= set(now)
            assert (now["name"], now["value"]) == (was["name"], pytest.approx(was["value"]))


def test_the_csv_solution_keeps_its_lines(tmp_path):
    lp_solve("-S1 model.lp -wxlisol csv", tmp_path / "out")
    old, new = (
        list(csv.reader(path.read_text().splitlines()))
        for path in (FILES / "solution.csv", tmp_path / "out")
    )
    assert new[0] == old[0] and [line[:3] for line in new] == [line[:3] for line in old]


def test_the_pickle():
    model, result, options = pickle.loads(Path("model-result-options.pickle").read_bytes())
    assert (result.objective, result.values()) == (43.5, OPTIMUM)
    assert lpsolve.solve(model, options).values() == pytest.approx(OPTIMUM)
    assert dataclasses.replace(options, seed=3).seed == 3 != Options.fast().seed


def test_fast_with_the_simplex_method_is_not_taken_for_the_releases_fast(tmp_path):
    lp_solve("-S1 model.lp --fast --method simplex -wpar", tmp_path / "out.ini")
    assert lpsolve.Options.from_flags(["-rpar", str(tmp_path / "out.ini")]).method == "simplex"
    assert lpsolve.Options.from_flags("-rpar fast.ini").method == "auto"
