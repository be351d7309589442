import dataclasses
import gzip
import json
import pickle
import sys
from pathlib import Path

import psutil
import pytest

from lpsolve import LpSolveError, LpSolveWarning, ModelError, ParseError, PluginError, read, solve
from support.command import lp_solve
from support.models import make_model
from support.texts import model_text, read_text

pytest.importorskip("swiglpk")
pytestmark = pytest.mark.filterwarnings("error")

MODEL = """\
set CROPS;
param gain{CROPS};
var area{CROPS} >= 0, <= 50;
printf "%d crops\\n", card(CROPS);
land: sum{c in CROPS} area[c] <= 75;
maximize total: sum{c in CROPS} gain[c] * area[c];
minimize other: area['rye'];
solve;
printf{c in CROPS} "%s %g %g %d\\n", c, area[c], area[c].dual, area[c].status;
printf "%g %g %g %g\\n", total, other, land, land.dual;
"""
DATA = "data;\nparam: CROPS: gain := 'épeautre' 7\n rye 4\n oats 1;\nend;\n"
PRINTED = "3 crops\népeautre 50 3 3\nrye 25 0 1\noats 0 -3 2\n450 25 75 4\n"


@pytest.fixture(autouse=True)
def farm(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("farm.mod").write_text(MODEL)
    Path("farm.dat").write_text(DATA)


def command(flags=""):
    return lp_solve(f"-rxli xli_MathProg farm.mod -rxlidata farm.dat {flags}")


def translators():
    children = psutil.Process().children()
    return {child for child in children if "mathprog_child" in " ".join(child.cmdline())}


def test_the_statements_after_solve_see_our_solution():
    output = command("-S3")
    assert (output.code, output.objective, output.stderr) == (0, 450, "")
    assert output.stdout.startswith("\nValue of objective") and output.stdout.endswith(PRINTED)


def test_they_see_the_solution_that_the_flags_lead_to():
    assert command("-min").stdout.endswith("oats 0 1 2\n0 0 0 0\n")


def test_a_document_on_stdout_stays_whole():
    output = command("--json")
    assert (json.loads(output.stdout)["objective"], output.stderr) == (450, PRINTED)
    output = command("-parse_only -wlp /dev/null")
    assert (output.stdout, output.stderr) == ("", "3 crops\n")


def test_in_python(capfd):
    Path("farm.dat.gz").write_bytes(gzip.compress(DATA.encode("utf-16")))
    model = read("farm.mod", data="farm.dat.gz")
    assert (model.name, model.objective_name) == ("farm", "total")
    assert model.row_names == ("land", "other")
    copy = pickle.loads(pickle.dumps(model))
    with pytest.raises(LpSolveError, match="a copy"):
        copy.report(None)
    with pytest.raises(ModelError, match="other rows or columns"):
        model.report(solve(make_model([1], [[1]], 1)))
    assert model.report(solve(copy)) == PRINTED
    with pytest.raises(LpSolveError, match="only once"):
        model.report(None)
    assert tuple(capfd.readouterr()) == ("", "")


def test_each_statement_runs_once_and_files_are_completed():
    model = read_text(
        'var n integer >= 1.5; minimize z: n + 4; printf "a" >> "log"; solve;'
        'printf "%d", n >> "log"; table t {1..1} OUT "CSV" "t.csv": n;',
        "MathProg",
    )
    result = solve(model)
    assert (result.objective, model.report(result)) == (6, "")
    assert (Path("log").read_text(), Path("t.csv").read_text()) == ("a2", "n\n2\n")


def test_with_no_solution_they_do_not_run():
    model = read_text('var x <= 1; c: x >= 2; printf "a"; solve; printf "b";', "MathProg")
    assert model.report(solve(model)) == "a"


def test_no_process_is_left():
    before = translators()
    plain = read_text('var x; printf "a";', "MathProg")
    assert (translators() - before, plain.report(None)) == (set(), "a")
    model = dataclasses.replace(read("farm.mod", data="farm.dat"), name="derived")
    assert len(translators() - before) == 1
    del model
    assert not translators() - before


def test_a_time_limit_ends_the_translator():
    Path("slow.mod").write_text("display sum{i in 1..1e5, j in 1..1e5} 1;")
    before = translators()
    assert lp_solve("-rxli xli_MathProg slow.mod -timeout 1").code == 7
    assert not translators() - before


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("farm.mod", "<= 75", "<= size", "farm.mod:5: size not defined\n  land: sum"),
        ("farm.dat", "oats", "blé", "hint: outside quotes and comments"),
        ("farm.dat", "oats", "rye", "farm.dat:4: duplicate tuple rye"),
        ("farm.mod", "['rye']", "['rice']", "farm.mod:7: area[rice] out of domain"),
        ("farm.mod", "land:", "check 1 > 2; land:", "failed\n  the model printed:\n    3 crops"),
        ("farm.mod", "solve;", "solve; check land < 9;", "farm.mod:8: check failed"),
    ],
)
def test_errors(file, old, new, message):
    Path(file).write_text(Path(file).read_text().replace(old, new))
    output = command()
    assert output.code != 0 and message in output.stderr


def test_a_crash_of_glpk_is_only_an_error():
    with pytest.raises(ParseError, match="input: GLPK's translator crashed on this model"):
        read_text("param p := " + "(" * 1_000_000, "MathProg")


def test_a_table_that_is_missing():
    with pytest.raises(ParseError, match=r"(?s)input:2: .*none\.csv.*No such file"):
        read_text('set S;\ntable t IN "CSV" "none.csv": S <- [a];', "MathProg")


def test_a_data_file_replaces_the_data_section():
    Path("farm.mod").write_text(MODEL + DATA.replace("7", "9"))
    assert solve(read("farm.mod")).objective == 550
    with pytest.warns(LpSolveWarning, match="farm.mod:11: data section ignored"):
        assert solve(read("farm.mod", data="farm.dat")).objective == 450


def test_without_the_extra_it_is_named_and_writing_works(monkeypatch):
    monkeypatch.setitem(sys.modules, "swiglpk", None)
    with pytest.raises(PluginError, match=r'GPL.*pip install swiglpk.*"\.\[mathprog\]"'):
        read("farm.mod")
    model = read_text("max: 3x + y; c: -1 <= x - 2y <= 4; x <= 6; int y;", "lp")
    assert model_text(model, "MathProg") == (
        "/* Variable definitions */\nvar x >= 0, <= 6;\nvar y integer, >= 0;\n\n"
        "/* Objective function */\nmaximize obj: +3*x +y;\n\n"
        "/* Constraints */\nc: -1 <= +x -2*y <= 4;\n\nend;\n"
    )


@pytest.mark.parametrize("text", [MODEL, "var x >= 0; maximize z: 2 * x; c: x <= 1;"])
def test_the_lp_reader_gives_the_flag(text):
    assert "-rxli xli_MathProg" in lp_solve(stdin=text).stderr


def test_a_comment_in_an_lp_file_is_no_mathprog():
    assert "MathProg" not in lp_solve(stdin="/*\nset a = 1;\n*/ max: x; x <= <= 1;").stderr
