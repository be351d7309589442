"""The small inputs on which solvers go wrong, through the command, with and without its helps."""

import json
from pathlib import Path

import pytest

import lpsolve
from support.command import lp_solve
from support.stress import ALL_PRESOLVE

CASES = Path(__file__).parents[1] / "cases"
SETTINGS = {
    "defaults": "",
    "unscaled": "-s0",
    "presolved": "-presolve",
    "fully presolved, unscaled": f"-s0 {ALL_PRESOLVE}",
    "fast": "--fast",
}


@pytest.fixture(params=SETTINGS.values(), ids=SETTINGS)
def run(request):
    def run_case(case, flags=""):
        return lp_solve(f"-S3 -timeout 60 {request.param} {flags}", CASES / case)

    return run_case


@pytest.mark.parametrize(
    ("case", "flags", "objective", "values"),
    [
        ("deep-branching.lp", "", 1999, {"a": 1000, "b": 999}),
        ("repeated-labels.lp", "", 24, {}),
        ("sos-default-type.lp", "", 3, {}),
        ("cplex-dialect.lp", "-rxli xli_CPLEX", 11, {}),
        ("free-format.mps", "-fmps", 26, {}),
        ("objsense-one-line.mps", "-fmps", 21, {}),
        ("objective-constant.mps", "-fmps", -4, {}),
        ("objective-constant.mps", "-fmps -mps_negobjconst", 16, {}),
        ("marker-no-bounds.mps", "-fmps", -6, {}),
        ("marker-no-bounds.mps", "-fmps -mps_ibm", -1, {}),
    ],
)
def test_optimum(run, case, flags, objective, values):
    output = run(case, flags)
    assert (output.code, output.objective) == (0, objective)
    assert values.items() <= output.variables.items()


@pytest.mark.parametrize("exponent", range(4, 13))
def test_big_m(run, tmp_path, exponent):
    path = tmp_path / "big-m.lp"
    path.write_text((CASES / "big-m.lp").read_text().replace("1e10", f"1e{exponent}"))
    output = run(path)
    assert (output.code, output.objective) == (0, 16000)
    assert output.variables == {"a": 0, "b": 0, "c": 600, "ua": 0, "ub": 0, "uc": 1}


def test_large_integer(run):
    assert run("large-integer.lp").objective == pytest.approx(12345678 + 1 / 3, abs=1e-7)


@pytest.mark.parametrize(
    ("case", "code", "verdict"),
    [
        ("unbounded-column.lp", 3, "This problem is unbounded"),
        ("parity.lp", 2, "This problem is infeasible"),
        ("conflict.lp", 2, "This problem is infeasible"),
    ],
)
def test_no_optimum(run, case, code, verdict):
    output = run(case)
    assert (output.code, output.stdout.strip()) == (code, verdict)


def test_tied_optima(run):
    first, second = run("tied-optima.lp", "-n 1"), run("tied-optima.lp", "-n 2")
    assert first.objective == second.objective == 14
    assert first.variables != second.variables


def test_conflict_is_explained_on_stderr(run):
    output = run("conflict.lp", "--explain")
    assert output.stdout == run("conflict.lp").stdout
    assert [name in output.stderr for name in ("need:", "limit:", "other")] == [True, True, False]


def test_range_of_a_slack_row(run):
    report = run("slack-row-range.lp", "-S4").stdout.rpartition("Dual value")[2]
    staff = next(line.split() for line in report.splitlines() if line.startswith("staff"))
    assert [float(number) for number in staff[1:]] == [0, -1e30, 1e30]
    lower, upper = json.loads(run("slack-row-range.lp", "--json").stdout)["rows"][1]["rhs_range"]
    assert (lower, upper) == (pytest.approx(6), "inf")


def test_range_of_a_slack_row_in_the_api():
    ranges = lpsolve.sensitivity(lpsolve.solve(lpsolve.read(CASES / "slack-row-range.lp")))
    assert (ranges.rhs_from[1], ranges.rhs_till[1]) == (pytest.approx(6), float("inf"))


def test_repeated_label_is_renamed(run):
    assert list(run("repeated-labels.lp").section("of the constraints")) == ["cap", "R2"]


@pytest.mark.parametrize(
    ("case", "flags", "objective", "words"),
    [
        ("bin-after-bound.lp", "", 3, [":4", "depot", ">= 1"]),
        ("free-after-bound.lp", "", None, [":4", "stock", "-5"]),
        ("space-in-name.lp", "", 20, ["red", "wine"]),
        ("negative-upper.mps", "-fmps", -9, ["lower bound", "infinity"]),
    ],
)
def test_one_warning(run, case, flags, objective, words):
    output = run(case, flags)
    assert output.code == 3 if objective is None else output.objective == objective
    (warning,) = output.stderr.splitlines()
    assert [word for word in words if word not in warning] == []


@pytest.mark.parametrize("case", ["objective-constant.mps", "marker-no-bounds.mps"])
def test_note_that_solvers_differ(run, case):
    assert "solvers differ" in run(case, "-fmps -v4").stderr
    assert "solvers differ" not in run(case, "-fmps").stderr


@pytest.mark.parametrize(
    ("case", "flags", "words"),
    [
        ("decimal-comma.lp", "", [":1:7", "1.5"]),
        ("cplex-dialect.lp", "", ["-rxli xli_CPLEX"]),
        ("free-format.mps", "", ["-fmps"]),
        ("free-format.mps", "-mps", ["-fmps"]),
        ("nan-cost.mps", "-fmps", [":6"]),
    ],
)
def test_refusal(run, case, flags, words):
    output = run(case, flags)
    assert output.code == 255
    assert [word for word in words if word not in output.stderr] == []
