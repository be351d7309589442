"""Each flag of the command makes its own difference."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from support.command import lp_solve
from support.models import make_model

CASES = Path(__file__).parents[1] / "cases"
MIP = "max: 3 x + 2 y;\nc: 2 x + 2 y <= 9;\nd: x - y <= 1.5;\nint x, y;\n"
SECTIONS = [
    "Value of objective function: 6315.62500000",
    "Actual values of the variables:",
    "Actual values of the constraints:",
    "Dual values with from - till limits:",
    "Model name:",
    "Scale factors:",
    "Tableau at iter",
]


@pytest.mark.parametrize("level", range(8))
def test_each_level_adds_one_section(farm, level):
    stdout = lp_solve(f"-S{level}", farm).stdout
    assert [title for title in SECTIONS if title in stdout] == SECTIONS[:level]


def test_the_layout_that_other_programs_count_on(farm):
    lines = lp_solve(stdin=farm.read_text()).stdout.split("\n")
    assert lines[1][29:] == "6315.62500000"
    assert lines[4:] == [f"x{'21.875':>32}", f"y{'53.125':>32}", ""]


@pytest.mark.parametrize(
    "words", ["farm.lp -S1", "-S 1 <farm.lp", "-S1 -- farm.lp", "-lp -S1 farm.lp"]
)
def test_the_file_may_stand_anywhere(farm, words):
    assert lp_solve(words).stdout == "\nValue of objective function: 6315.62500000\n"


def test_the_tableau_expresses_basic_variables_by_the_others(farm):
    header, *rows = lp_solve("-S7", farm).stdout.partition("Tableau")[2].splitlines()[1:]
    assert header.split() == ["-4", "-5"]
    assert {row[:3].strip(): [float(cell) for cell in row[3:].split()] for row in rows} == {
        "1": [0.0125, -0.375, 21.875],
        "2": [-0.0125, 1.375, 53.125],
        "-3": [1.125, -243.75, 1218.75],
        "": [-1.0375, -28.875, 6315.625],
    }


def test_scale_factors_follow_the_flags(farm):
    factors = re.findall(r"scaled at (\S+)", lp_solve("-S6 -s1 -sp", farm).stdout)
    exponents = np.log2(np.array(factors, float))
    assert len(factors) == 6 and exponents.any()
    assert exponents == pytest.approx(np.rint(exponents), abs=1e-4)
    assert "Scale" not in lp_solve("-S6 -s0", farm).stdout


@pytest.mark.parametrize(
    ("flag", "names"),
    [
        ("", "x y cost store land"),
        ("-nonames", "C1 C2 R1 R2 R3"),
        ("-norownames", "x y R1 R2 R3"),
        ("-nocolnames", "C1 C2 cost store land"),
    ],
)
def test_names(farm, flag, names):
    output = lp_solve("-S3", flag, farm)
    assert [*output.variables, *output.section("constraints")] == names.split()


def test_names_that_are_not_ascii_fill_their_field_in_bytes():
    line = lp_solve(stdin="max: café;\ncafé <= 2;").stdout.splitlines()[-1]
    assert line.split() == ["café", "2"] and len(line.encode()) == 33


def test_direction_and_integrality():
    assert lp_solve(stdin=MIP).objective == 10
    assert lp_solve("-noint", stdin=MIP).objective == 12
    assert lp_solve("-min", stdin=MIP).objective == 0
    assert lp_solve("-max", stdin=MIP.replace("max", "min")).objective == 10


@pytest.mark.parametrize(
    ("flags", "case", "objective"),
    [
        ("-fmps", "free-format.mps", 26),
        ("-mps -mps_free", "free-format.mps", 26),
        ("-fmps -mps_negobjconst", "objective-constant.mps", 16),
        ("-fmps -mps_ibm", "marker-no-bounds.mps", -1),
        ("-rxli xli_CPLEX", "cplex-dialect.lp", 11),
    ],
)
def test_input_formats(flags, case, objective):
    assert lp_solve(flags, CASES / case).objective == objective


@pytest.mark.parametrize(
    ("write", "read"),
    [("-wlp", "-lp"), ("-wmps", "-mps"), ("-wfmps", "-fmps"), ("-wxli json", "-rxli json")],
)
def test_conversions(farm, write, read):
    assert lp_solve("-parse_only", farm, write, "out")[:2] == (0, "")
    assert abs(lp_solve(read, "out").objective) == 6315.625


def test_the_solution_is_written_by_a_plugin(farm):
    lp_solve("farm.lp -wxlisol json out.json")
    assert json.loads(Path("out.json").read_text())["objective"] == pytest.approx(6315.625)


def test_options_and_data_reach_the_plugins(farm):
    Path("echo.py").write_text(
        "import lpsolve, dataclasses\n"
        "from lpsolve.interfaces.format import Format\n"
        "class Echo(Format):\n"
        "    def read(self, source, context):\n"
        "        name = f'{context.options} {context.data.text}'\n"
        "        return dataclasses.replace(lpsolve.read(source.name), name=name)\n"
        "    def write(self, model, context):\n"
        "        return [f'{model.name} {context.options}']\n"
        "    def write_solution(self, result, context):\n"
        "        return [str(context.options)]\n"
    )
    Path("data").write_text("extra")
    reading = "-rxli ./echo.py farm.lp -rxliopt '-a 1' -rxlidata data"
    writing = "-wxli ./echo.py model -wxliopt -b -wxlisol ./echo.py solution -wxlisolopt -c"
    assert lp_solve(reading, writing).code == 0
    assert Path("model").read_text().split() == ["('-a',", "'1')", "extra", "('-b',)"]
    assert Path("solution").read_text() == "('-c',)"


def test_wafter_writes_the_reduced_model_and_the_report_stays_whole(farm):
    text = farm.read_text() + "single: x <= 1000;\n"
    lp_solve("-presolve -wlp before.lp", stdin=text)
    output = lp_solve("-presolve -wafter -wlp after.lp -S3", stdin=text)
    assert "single" in Path("before.lp").read_text() and "single" in output.stdout
    assert "single" not in Path("after.lp").read_text()
    assert lp_solve("after.lp").objective == 6315.625


def test_a_file_that_cannot_be_written_does_not_cost_the_answer(farm):
    output = lp_solve("farm.lp -wbas missing/b.bas -Da dump")
    assert (output.code, output.objective) == (255, 6315.625)
    assert "cannot write missing/b.bas" in output.stderr and Path("dump").exists()


def test_ia_leaves_out_zeros():
    text = "max: x - y;\nc: x + y <= 1;\n"
    assert lp_solve("-i -S0", stdin=text).variables == {"x": 1, "y": 0}
    assert lp_solve("-ia -S0", stdin=text).variables == {"x": 1}


@pytest.mark.parametrize(
    ("flag", "pattern"),
    [
        ("-time", r"CPU Time for Parsing input: \S+s .*\nCPU Time for solving: "),
        ("-R", r"Model: maximise, 2 rows.* 10 .*\* \w+.*Result: OPTIMAL"),
        ("-t", r"enters|leaves|pivot"),
        ("-d --no-cuts --no-heuristics --no-propagation", r"(?i)branch|node"),
        ("-v4", r"\w"),
    ],
)
def test_logs_go_to_stderr_alone(flag, pattern):
    plain, logged = lp_solve(stdin=MIP), lp_solve(flag, stdin=MIP)
    assert plain.stderr == "" and logged.stdout == plain.stdout
    assert re.search(pattern, logged.stderr, re.DOTALL), logged.stderr


def test_verbosity_decides_on_warnings_and_notes():
    doubtful, noteworthy = CASES / "bin-after-bound.lp", CASES / "objective-constant.mps"
    assert [bool(lp_solve(f"-v{v}", doubtful).stderr) for v in range(4)] == [0, 0, 0, 1]
    assert "objective-constant.mps" not in lp_solve("-fmps", noteworthy).stderr
    assert "objective-constant.mps" in lp_solve("-fmps -v", noteworthy).stderr
    assert len(lp_solve("-v5", stdin=MIP).stderr) > len(lp_solve("-v4", stdin=MIP).stderr)


def test_explain_names_the_conflict():
    output = lp_solve("--explain", CASES / "conflict.lp")
    assert output[:2] == (2, "This problem is infeasible\n")
    assert "need" in output.stderr and "other1" not in output.stderr


def test_plp_and_stat(farm):
    assert "store          110       30 <=     4000\n" in lp_solve("-plp -parse_only", farm).stdout
    assert "A(cost, y) = 210.00000000\n" in lp_solve("-stat -parse_only", farm).stdout


def test_dumps(farm):
    lp_solve("farm.lp -Db before -Da after")
    before, after = Path("before").read_text(), Path("after").read_text()
    assert "cost y 210.0\n" in before and after.startswith(before)
    assert "status OPTIMAL\n" in after and "x BASIC\n" in after and "[result]" not in before


def test_an_accuracy_that_no_answer_meets(tmp_path):
    rng = np.random.default_rng(0)
    rows = rng.random((20, 20))
    lpsolve.write(make_model(np.ones(20), rows, rows.sum(1), rows.sum(1)), tmp_path / "m.lp")
    assert lp_solve(tmp_path / "m.lp").code == 0
    output = lp_solve("-ac 1e-30", tmp_path / "m.lp")
    assert output[:2] == (25, "Accuracy error\n") and output.stderr


def test_digits():
    output = lp_solve("--digits 12 -S4", stdin="max: x;\nc: 3 x <= 1;")
    assert output.stdout.count("0.333333333333") == 3


def test_json(farm):
    document = json.loads(lp_solve("--json -S7 -i", farm).stdout)
    assert (document["version"], document["status"], document["gap"]) == (1, "optimal", 0)
    assert document["columns"][0]["cost_range"] == pytest.approx([60, 220])
    assert document["rows"][0]["rhs_range"] == [pytest.approx(13781.25), "inf"]
    assert document["rows"][2]["dual"] == pytest.approx(28.875)
    infeasible = lp_solve("--json", CASES / "conflict.lp")
    assert infeasible.code == 2 and "farkas" in json.loads(infeasible.stdout)["rows"][0]


def test_version_plugins_and_comparison(farm):
    assert re.match(r"lpsolve \d+\.\d+", lp_solve("--version").stdout)
    assert "steepest_edge" in lp_solve("--list-plugins").stdout
    output = lp_solve("--compare -piv1 --compare '-bfp dense' -min --csv - farm.lp")
    assert output.code == 0 and output.stdout.count(",optimal,0,") == 2


@pytest.mark.parametrize("flag", ["--pricing", "--presolve-pass", "--branching", "-bfp"])
def test_a_missing_plugin_is_named(flag):
    output = lp_solve(flag, "nonesuch", stdin=MIP)
    assert output.code == 255 and "nonesuch" in output.stderr


def test_each_verbosity_tells_more_of_an_lp():
    three, four, five = (lp_solve(f"-v{n}", stdin="max: x; c: 2 x <= 5;").stderr for n in (3, 4, 5))
    assert three == "" and "1 row, 1 column" in four and "OPTIMAL, objective 2.5" in four
    assert "relative errors" in five and "relative errors" not in four
