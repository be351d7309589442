import pytest

from lpsolve import LpSolveWarning, OptionError, ParseError, solve
from support.command import lp_solve
from support.models import INF
from support.texts import model_text, read_text

pytestmark = pytest.mark.filterwarnings("error")

BAKERY = """\
TITLE Friday's baking ! not in the title
MAX 3 BREAD + 5PIE.1 - OVEN ! the gain
SUBJECT TO
! Flour comes first
  FLOUR) 2 BREAD + 3 PIE.1 < 13
  PIE.1 - 4 OVEN <= 0  BREAD
  >
  1
END
GIN BREAD
GIN PIE.1
INT OVEN
"""


def test_a_whole_model(tmp_path):
    model = read_text(BAKERY, "LINDO")
    assert (model.name, model.row_names) == ("Friday's baking", ("FLOUR", "", ""))
    assert solve(model).values() == {"BREAD": 2, "PIE.1": 3, "OVEN": 1}
    (tmp_path / "bakery").write_text(BAKERY)
    assert lp_solve("-rxli xli_LINDO", tmp_path / "bakery").objective == 20
    assert "-rxli xli_LINDO" in lp_solve(tmp_path / "bakery").stderr


@pytest.mark.parametrize("sense", ["MAX", "min", "Maximize", "MINIMIZE", "maximise", "MINIMISE"])
@pytest.mark.parametrize("start", ["SUBJECT TO", "such\nthat", "S.T.", "st"])
def test_keywords(sense, start):
    model = read_text(f"{sense} STD {start} STD + ENDS = 2 end", "LINDO")
    assert (model.maximize, model.column_names) == ("x" in sense.lower(), ("STD", "ENDS"))


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("", (0, INF, False)),
        ("FREE X", (-INF, INF, False)),
        ("free X sub X -3", (-INF, -3, False)),
        ("SLB X -2 SUB X 1.5e1", (-2, 15, False)),
        ("GIN X", (0, INF, True)),
        ("INT X TITLE GIN is no statement here", (0, 1, True)),
        ("INTE 1", (0, 1, True)),
    ],
)
def test_statements(statements, expected):
    model = read_text(f"MIN X ST 2) X + Y > 1 END {statements}", "LINDO")
    assert (model.column_lower[0], model.column_upper[0], model.integer[0]) == expected
    assert not model.integer[1]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("! nothing\nST X > 1", 2, "expected MAX or MIN"),
        ("MAX 2 X\n3 Y\nST", 2, r"expected \+, - or SUBJECT TO, not '3'"),
        ("MAX X ST\nX > Y\nEND", 2, "a number on the right of the constraint, not 'Y'"),
        ("MAX X ST\nX > 2Y\n-Z < 3 END", 2, "only a number may stand on the right"),
        ("MAX X ST\n\nX - 10 = 0\nEND", 3, "only variables on its left"),
        ("MAX X ST\n2 (X + Y) < 3\nEND", 2, r"not '\('"),
        ("MAX é + 2*X", 1, r"(?s):1:10: .*with no \*"),
        ("MAX X ST\nX < 1,5\nEND", 2, "decimal point"),
        ("MAX 1e999 X", 1, "too large"),
        ("MAX X ST X < 1 END\nGIN Y", 2, "'Y' is not in the objective"),
        ("MAX X ST X < 1 END\nGIN 2", 2, "up to 1 variables"),
        ("MAX X ST X < 1 END\nSUB X", 2, "the upper bound, not the end of the file"),
        ("MAX X ST X < 1 END\nX < 2", 2, "one of FREE, GIN"),
    ],
)
def test_errors(text, line, cause):
    with pytest.raises(ParseError, match=cause) as caught:
        read_text(text, "LINDO")
    assert (caught.value.file, caught.value.line) == ("input", line)
    assert "looks like" not in caught.value.hint


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("MAX X ST X < 1", "END is missing"),
        ("MAX NINECHARS END", "no name as long as 'NINECHARS'"),
        ("MAX X + x END", "'X' and 'x' are two variables"),
        ("MAX X + 2E1 END", "'2E1' is taken as a constant"),
        ("MAX X ST A) X < 1\nA) X < 2 END", "input:2: an earlier constraint is named 'A'"),
        ("MAX X END SUB X -1", "the bounds of 'X' cross"),
    ],
)
def test_warnings(text, message):
    with pytest.warns(LpSolveWarning, match=message):
        read_text(text, "LINDO")


def test_what_is_written():
    assert model_text(read_text(BAKERY, "LINDO"), "LINDO") == (
        "TITLE Friday's baking\nMAXIMIZE\n +3 BREAD +5 PIE.1 -OVEN\nSUBJECT TO\n"
        " FLOUR) +2 BREAD +3 PIE.1 <= 13\n R2) +PIE.1 -4 OVEN <= 0\n R3) +BREAD >= 1\n"
        "END\nGIN BREAD\nGIN PIE.1\nINT OVEN\n"
    )


def test_there_are_no_options():
    with pytest.raises(OptionError, match="takes no option"):
        read_text(BAKERY, "LINDO", options="-objconst")
