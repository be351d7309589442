import json
from pathlib import Path

import pytest

from support.command import lp_solve, needs_original, original
from support.lp_texts import generic_model
from support.public_models import for_each, public_models

FARM_BASIS = "NAME\n XL x         store\n XL y         land\nENDATA\n"


def iterations(*arguments, stdin=""):
    output = lp_solve("--json", *arguments, stdin=stdin)
    assert output.code == 0, output.stderr
    return json.loads(output.stdout)["iterations"]


def solvable_models(count):
    texts = (generic_model(seed) for seed in range(count))
    return [text for text in texts if lp_solve("-S0", stdin=text).code == 0]


@pytest.mark.parametrize("flags", ["", "-presolve"])
def test_an_optimal_basis_takes_no_iteration(farm, flags):
    for text in solvable_models(30):
        lp_solve("-wbas b.bas", flags, stdin=text)
        assert iterations("-rbas b.bas", stdin=text) == 0, text
    assert iterations("farm.lp") > 0


@for_each([model for model in public_models("netlib") if model.name in ("boeing2", "forplan")])
def test_bases_of_models_with_ranges_and_blanks_in_names(public, farm):
    assert iterations("-mps -wbas b.bas", public.path) > 0
    assert iterations("-mps -rbas b.bas", public.path) == 0


@needs_original
def test_each_program_restarts_from_the_others_basis(farm):
    # lp_solve cannot read its own file where names are long or missing, or columns are free.
    texts = [text for text in solvable_models(40) if "free" not in text and "long" not in text]
    assert len(texts) > 20
    for text in texts:
        lp_solve("-parse_only -wfmps model.mps", stdin=text)  # which names every row
        lp_solve("-fmps model.mps -wbas ours.bas")
        theirs = original("-fmps model.mps -S1 -t -rbas ours.bas -wbas theirs.bas")
        assert "Simplex pivots: 0" in theirs.stderr, text
        assert iterations("-fmps model.mps -rbas theirs.bas") == 0, text


def test_the_written_basis(farm):
    lp_solve("farm.lp -wbas b.bas")
    assert Path("b.bas").read_text().splitlines()[1:] == [
        " XL x         store   ",
        " XL y         land    ",
        "ENDATA",
    ]


@pytest.mark.parametrize(
    "data",
    [
        FARM_BASIS.replace("\n", "\r\n").encode("utf-16"),
        b"* saved\nname\nxl\tx\tstore\n\nxl y land\nendata",
        b"NAME\n XL C1        R2\n XU C2        R3\nENDATA\n",
    ],
)
def test_basis_files_as_they_come(farm, data):
    Path("b.bas").write_bytes(data)
    assert iterations("farm.lp -rbas b.bas") == 0


def test_a_name_cut_to_eight_characters_is_found(farm):
    Path("b.bas").write_text(FARM_BASIS.replace("store", "storeroo"))
    assert iterations("-rbas b.bas", stdin=farm.read_text().replace("store", "storeroom")) == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("store", "shop", "b.bas:2: the model has no row 'shop'"),
        ("land", "store", "b.bas:3: the row 'store' has already left"),
        ("XL y", "XL x", "already basic"),
        ("XL y", "ZZ y", "expected XL, XU, LL, UL or ENDATA"),
        ("land", "", "XL needs a column and a row"),
        ("ENDATA", "", "ends without ENDATA"),
    ],
)
def test_a_bad_basis_is_refused(farm, old, new, message):
    Path("b.bas").write_text(FARM_BASIS.replace(old, new))
    output = lp_solve("farm.lp -rbas b.bas")
    assert output.code == 255 and message in output.stderr


def test_a_singular_basis_is_repaired(farm):
    Path("b.bas").write_text("NAME\n XL x a\n XL y b\nENDATA\n")
    text = "max: x + 2 y;\na: x + y <= 4;\nb: 2 x + 2 y <= 9;\n"
    assert lp_solve("-rbas b.bas", stdin=text).objective == 8


@pytest.mark.parametrize("text", ["x:21.875\ny:53.125", "# plan\r\ny = 53.125;\r\n x\t21.875\r\n"])
def test_a_guess_at_the_optimum_takes_no_iteration(farm, text):
    Path("guess").write_text(text)
    assert iterations("farm.lp -gbas guess") == iterations("farm.lp --start guess") == 0


def test_a_report_serves_as_a_guess(farm):
    for text in solvable_models(30):
        Path("guess").write_text(lp_solve("-S4", stdin=text).stdout)
        assert iterations("-gbas guess", stdin=text) == 0, text


def test_a_poor_guess_does_no_harm(farm):
    Path("guess").write_text("x:-1e9\nz:1\n")
    output = lp_solve("farm.lp -gbas guess")
    assert output.objective == 6315.625
    assert "guess:2: the model has no column 'z'" in output.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [("x:1,5", "write a decimal point"), ("y:1\nx", "guess:2: expected"), ("", "none of")],
)
def test_a_bad_guess_is_refused(farm, text, message):
    Path("guess").write_text(text)
    output = lp_solve("farm.lp -gbas guess")
    assert output.code == 255 and message in output.stderr


def test_a_solve_that_leaves_no_basis_still_writes_a_file_that_reads_back(farm):
    farm.write_text(farm.read_text() + "need: x + y >= 80;\n")
    output = lp_solve(farm, "-wbas first.bas")
    assert output.code == 2
    assert "left no basis" in output.stderr
    assert lp_solve(farm, "-rbas first.bas").code == 2
    Path("kept.bas").write_text(FARM_BASIS)
    lp_solve(farm, "-rbas kept.bas -wbas kept.bas")
    assert Path("kept.bas").read_text().split()[-7:] == FARM_BASIS.split()[-7:]
