import gzip
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lpsolve import Options, ParseError, PluginError, SosSet, files, solve
from lpsolve.interfaces.libraries import find_library
from lpsolve_plugins.c_xli import format as c_format
from support.identical import assert_same_model
from support.models import INF, make_model, random_lp
from support.texts import model_text, read_text, solution_text

HEADERS = Path("/usr/include/lpsolve")
pytestmark = pytest.mark.skipif(
    not (shutil.which("cc") and HEADERS.exists() and find_library("liblpsolve55.so")),
    reason="needs a C compiler, liblpsolve55 and its headers (lp-solve, liblpsolve55-dev)",
)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    path = tmp_path_factory.mktemp("libraries") / "libxli_numbers.so"
    source = Path(__file__).with_name("numbers_xli.c")
    subprocess.run(["cc", "-shared", "-fPIC", "-I", HEADERS, source, "-o", path], check=True)
    return path


@pytest.fixture(autouse=True)
def on_the_path(library, monkeypatch):
    monkeypatch.setenv("LD_LIBRARY_PATH", f"/no/such/folder:{library.parent}")


def expected_model(limit, upper=9):
    return make_model(
        [0.375, 2, -1],
        [[1, 2, 0]] * 3,
        [-INF, 1, 2],
        [limit, 4, 2],
        [0, 0, -INF],
        [upper, INF, INF],
        integer=[0, 1, 0],
        semicontinuous=[1, 0, 0],
        maximize=True,
        objective_constant=4,
        sos=(SosSet("pair", 1, (2, 0), (5, 7), 6),),
    )


@pytest.mark.parametrize("name", ["xli_numbers", "libxli_numbers", "libxli_numbers.so"])
def test_found_through_the_library_path_and_read_from(name, tmp_path):
    (tmp_path / "model").write_text("12.5")
    (tmp_path / "data").write_text("3")
    model = files.read(tmp_path / "model", name, data=tmp_path / "data")
    assert_same_model(model, expected_model(12.5, upper=3))
    assert (model.row_name(0), model.column_name(0)) == ("the limit", "first one")
    assert model.sos[0].priority == 6


def test_input_that_is_binary_packed_or_no_file(tmp_path):
    (tmp_path / "binary").write_bytes(b"7\0\xff\xfe")
    (tmp_path / "packed.gz").write_bytes(gzip.compress(b"7"))
    assert_same_model(files.read(tmp_path / "binary", "xli_numbers"), expected_model(7))
    assert_same_model(files.read(tmp_path / "packed.gz", "xli_numbers"), expected_model(7))
    assert_same_model(read_text("7", "xli_numbers"), expected_model(7))


def test_the_current_folder_needs_a_path(library, monkeypatch):
    monkeypatch.chdir(library.parent)
    monkeypatch.setenv("LD_LIBRARY_PATH", ":")
    with pytest.raises(PluginError, match=r"give its path: \./libxli_numbers\.so"):
        read_text("7", "xli_numbers")
    assert read_text("7", "./xli_numbers").row_upper[0] == 7


@pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")
def test_writing():
    for model in (random_lp(3), random_lp(5)):
        assert_same_model(read_text(model_text(model, "xli_numbers"), "fmps"), model)
    text = model_text(expected_model(5), "xli_numbers", options="-lp")
    for part in ("max: +0.375 C1 +2 C2 -C3 +4;", "int C2;", "sec C1;", "pair: C3:5,C1:7 <= 1:6;"):
        assert part in text


def test_a_crash_becomes_a_message_and_spares_the_old_file(tmp_path):
    with pytest.raises(PluginError, match=r"libxli_numbers\.so crashed: Segmentation fault"):
        read_text("7", "xli_numbers", options="-crash")
    with pytest.raises(PluginError, match="ended its process"):
        read_text("7", "xli_numbers", options="-exit")
    path = tmp_path / "model"
    path.write_text("old")
    with pytest.raises(PluginError, match="crashed"):
        files.write(random_lp(3), path, "xli_numbers", options="-crash")
    assert path.read_text() == "old"


def test_a_crash_names_liblpsolve55_and_one_beside_the_xli_is_preferred(library, tmp_path):
    installed = find_library("liblpsolve55.so")
    xli = shutil.copy(library, tmp_path)
    with pytest.raises(PluginError, match=f"ran with {installed}, .* another version of lp_solve"):
        read_text("7", xli, options="-crash")
    beside = shutil.copy(installed, tmp_path)
    with pytest.raises(PluginError, match=f"ran with {beside}, "):
        read_text("7", xli, options="-crash")
    assert read_text("7", xli).row_upper[0] == 7


def test_without_swiglpk_the_original_xli_mathprog_is_used(library, tmp_path, monkeypatch):
    shutil.copy(library, tmp_path / "libxli_MathProg.so")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    monkeypatch.setitem(sys.modules, "swiglpk", None)
    assert_same_model(read_text("7", "xli_MathProg"), expected_model(7))


def test_what_the_library_prints_is_in_the_error_and_not_on_stdout(capfd):
    with pytest.raises(ParseError, match=r"(?s)input: .*could not read.*no number in"):
        read_text("words", "xli_numbers")
    assert capfd.readouterr().out == ""


def test_without_liblpsolve55(monkeypatch):
    monkeypatch.setattr(c_format, "find_library", lambda name: None)
    with pytest.raises(PluginError, match=r"liblpsolve55\.so was not found\. Install"):
        read_text("7", "xli_numbers")


def test_files_that_are_no_xli(tmp_path):
    with pytest.raises(PluginError, match="is not an XLI: it lacks xli_compatible"):
        read_text("7", find_library("liblpsolve55.so"))
    (tmp_path / "libjunk.so").write_text("junk")
    with pytest.raises(PluginError, match="cannot be loaded"):
        read_text("7", tmp_path / "junk")


def test_solutions_and_c_factorizations_are_refused(library, tmp_path):
    model = make_model([1, 1], [[1, 2]], 1)
    with pytest.raises(PluginError, match="Use xli_json or xli_csv"):
        solution_text(solve(model), "xli_numbers")
    path = shutil.copy(library, tmp_path / "libbfp_LUSOL.so")
    with pytest.raises(PluginError, match=r"cannot run here\. Use -bfp lusol"):
        solve(model, Options(factorization=str(path)))
