"""--set, --enable, --disable, --nodes, --method, -C NAME and -s NAME."""

import csv
import io
from pathlib import Path

import pytest

from lpsolve import LpSolveError, Options, files, registry
from lpsolve.flags.settings import settle
from support.command import lp_solve
from support.plugin_packages import install  # noqa: F401
from support.random_mips import knapsacks

pytestmark = pytest.mark.usefixtures("farm")

TALKER = """
import sys
from lpsolve import Parameter
from lpsolve.interfaces.heuristic import Heuristic, Timing

WORD = Parameter("talker.word", str, "hello", "What it says")
TIMES = Parameter("talker.times", int, 1, "How often", 1, 9)

class Talker(Heuristic):
    parameters = (WORD, TIMES)
    timing = Timing.BEFORE_LP | Timing.FIRST_LP
    runs_nested = False

    def run(self, view):
        print(WORD.value(view.options) * TIMES.value(view.options), file=sys.stderr)
"""
LISTING = """
@hookimpl
def lpsolve_heuristics():
    return [Plugin("talker", Talker, "talks", optional=True)]
"""
CRASH_AND_SCALING = """
import sys
from lpsolve.interfaces.crash import Crash
from lpsolve.interfaces.scaling import Scaling

class MyCrash(Crash):
    def basis(self, model, options):
        print("crashed", file=sys.stderr)

class MyScaling(Scaling):
    def factors(self, model, options):
        print("scaled", file=sys.stderr)
"""
ALL_FIVE = (
    "--set plunging.gap_share=0.1234567891 --set steepest_edge.minds_cost=on --enable rows "
    "--enable mir --disable gomory --disable pump --nodes best_bound --method SIMPLEX"
)


@pytest.fixture
def mip():
    """It outlasts the short search, in which no heuristic runs."""
    files.write(knapsacks(1, rows=5, columns=40), "mip.lp")
    return "mip.lp -gr 0.002"


def test_values_get_their_declared_types():
    options = Options.from_flags(
        "--set gomory.max_rows=9 --set=plunging.gap_share=1 --set steepest_edge.minds_cost=ON "
        "--set gomory.max_rows=3"
    )
    assert [(value, type(value)) for value in options.parameters.values()] == [
        (3, int),
        (1.0, float),
        (True, bool),
    ]


@pytest.mark.parametrize(
    ("flags", "enable", "disable"),
    [
        ("--enable mir --disable pump --enable rins --enable mir", ("rins", "mir"), ("pump",)),
        ("--enable mir --disable MIR", (), ("MIR",)),
        ("--disable row --enable rows", ("rows",), ()),
    ],
)
def test_the_last_word_on_a_plugin_holds(flags, enable, disable):
    assert Options.from_flags(flags) == Options(enable=enable, disable=disable)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--set gomory.max_row=3", "did you mean gomory.max_rows?"),
        ("--set gomory.max_rows=many", "gomory.max_rows must be a whole number"),
        ("--set plunging.gap_share=nan", "at most 1"),
        ("--set gomory.max_rows", "--set takes PLUGIN.NAME=VALUE, not 'gomory.max_rows'"),
        ("--enable gomorry", "did you mean gomory?"),
        ("--enable ./nothing.py", "does not exist"),
        ("--enable ''", "--enable needs a name"),
        ("--disable divng", "did you mean diving?"),
        ("--nodes best_bond", "did you mean best_bound?"),
        ("--nodes ./best_bound.py", "does not exist"),
        ("--method simplx", "did you mean simplex?"),
    ],
)
def test_a_slip_is_refused_before_the_model_is_read(flags, message):
    for line in (flags, f'--compare "{flags}"'):
        code, stdout, stderr = lp_solve(line, "missing.lp")
        assert (code, stdout, stderr.count("\n")) == (255, "", 1)
        assert message in stderr
    with pytest.raises(LpSolveError) as caught:
        Options.from_flags(flags)
    assert message in str(caught.value)


def test_a_plugin_file_is_enabled_and_set(mip):
    Path("talker.py").write_text(TALKER)
    out = lp_solve(mip, "--set talker.word=a=b --enable talker.py --set talker.times=2")
    assert out.code == 0 and set(out.stderr.split()) == {"a=ba=b"}
    assert "talker.word" in lp_solve(mip, "--set talker.word=x").stderr


def test_an_optional_plugin_is_marked_and_runs_only_if_enabled(install, mip):  # noqa: F811
    install("talking", TALKER + LISTING)
    lines = [" ".join(line.split()) for line in lp_solve("--list-plugins").stdout.splitlines()]
    assert "heuristic talker talking talks (optional: needs --enable)" in lines
    assert "heuristic talker talker.word str hello What it says" in lines
    assert "heuristic talker talker.times int 1 How often (at least 1, at most 9)" in lines
    assert {kind.name.lower() for kind in registry.Kind} <= {x.split()[0] for x in lines if x}
    assert lp_solve(mip).stderr == ""
    assert "hello" in lp_solve(mip, "--enable talker").stderr


def test_compare_tells_the_settings_apart(mip):
    Path("talker.py").write_text(TALKER)
    settings = ["", "--nodes depth_first", "--set plunging.gap_share=0", "--set talker.word=hi"]
    words = " ".join(f"--compare '{setting}'" for setting in settings)
    out = lp_solve(mip, words, "--enable talker.py --csv -")
    iterations = [row["iterations"] for row in csv.DictReader(io.StringIO(out.stdout))]
    assert out.code == 0 and "hi" in out.stderr.split()
    assert len(set(iterations)) == 3 and iterations[0] == iterations[3]


@pytest.mark.parametrize("preset", ["", "--fast"])
def test_a_parameter_file_keeps_them(preset):
    assert lp_solve("farm.lp -wpar p.ini", ALL_FIVE, preset).stderr == ""
    assert "set=steepest_edge.minds_cost=true\nenable=rows\n" in Path("p.ini").read_text()
    assert Options.from_flags("-rpar p.ini") == Options.from_flags(f"{ALL_FIVE} {preset} -r 250")


def test_maxpivot_does_not_undo_the_parameter_of_lusol():
    lp_solve("farm.lp -wpar p.ini --set lusol.max_updates=7")
    assert Options.from_flags("-rpar p.ini").max_updates == 7


def test_flags_add_to_a_parameter_file():
    lp_solve("farm.lp -wpar p.ini", ALL_FIVE)
    options = Options.from_flags("--enable pump --set plunging.gap_share=1 -rpar p.ini --fast")
    assert (options.enable, options.disable) == (("rows", "mir", "pump"), ("gomory",))
    assert options.parameters == {"plunging.gap_share": 1, "steepest_edge.minds_cost": True}


def test_what_a_parameter_file_cannot_hold_is_left_out():
    Path("talker.py").write_text(TALKER)
    out = lp_solve("farm.lp -wpar p.ini --enable talker.py --set 'talker.word=a;b' --enable mir")
    assert out.stderr.count("is left out") == 2
    assert Options.from_flags("-rpar p.ini") == Options(enable=("mir",), max_updates=250)


@pytest.mark.parametrize("key", ["enable", "nodes", "method"])
def test_a_parameter_file_names_no_code(key):
    Path("p.ini").write_text(f"[Default.lpsolve]\n{key}=mine.py\n")
    out = lp_solve("farm.lp -rpar p.ini")
    assert out.code == 255 and "only installed plugins" in out.stderr


@pytest.mark.parametrize(
    ("by_name", "by_number"),
    [
        ("-C least_degenerate", "-C2"),
        ("-C none", "-C0"),
        ("-s curtis_reid", "-s2"),
        ("-s Range 8 -sp", "-s6 8 -sp"),
        ("-s none 8", "-s0"),
    ],
)
def test_a_name_after_the_stem_is_as_its_number(by_name, by_number):
    assert Options.from_flags(by_name) == Options.from_flags(by_number)


@pytest.mark.parametrize(
    ("flags", "said"),
    [("-C mine.py", "crashed"), ("-s ./mine.py", "scaled"), ("-s mine.py:MyScaling 3", "scaled")],
)
def test_a_path_after_the_stem(flags, said):
    Path("mine.py").write_text(CRASH_AND_SCALING)
    out = lp_solve(flags, "farm.lp")
    assert (out.objective, set(out.stderr.split())) == (6315.625, {said})


@pytest.mark.parametrize("stem", ["-s", "-C"])
@pytest.mark.parametrize("model", ["farm.lp", "missing.lp", "range", "sub/plan", "-"])
def test_a_model_after_the_stem_is_still_the_model(stem, model):
    Path("range").touch()
    job, options = settle([stem, model])
    assert (job.files, options) == ((model,), Options.from_flags(stem))


def test_a_misspelt_name_after_the_stem():
    out = lp_solve("-C most_feasable missing.lp")
    assert out.code == 255 and "no crash procedure is named 'most_feasable'" in out.stderr
