import pytest

from lpsolve import LpSolveWarning, ParseError, SosSet, solve
from support.command import lp_solve
from support.identical import assert_same_model
from support.models import INF
from support.texts import model_text, read_text

pytestmark = pytest.mark.filterwarnings("error")

MIX = """\
\\Problem name: mix
Maximize
 gain: 2 + 3a + 2e0b(1)
   + c \\ a comment
Subject To
 room : a + b(1) + c < 9
 pick: 2 a + 1 b(1) + 3 c = S1
 a - c >= -7
s.i.
 a >= 2
Bounds
 a <= 2.5
 4 >= b(1)
End
What follows is not read: ^ *
"""


def test_a_whole_model(tmp_path):
    model = read_text(MIX, "Xpress")
    assert (model.name, model.objective_name, model.row_names) == ("mix", "gain", ("room", ""))
    assert model.sos == (SosSet("pick", 1, (1, 0, 2), (1, 2, 3), 1),)
    assert solve(model).values() == {"a": 0, "b(1)": 4, "c": 0}
    (tmp_path / "mix").write_text(MIX)
    assert lp_solve("-rxli xli_Xpress", tmp_path / "mix").objective == 10
    assert "-rxli xli_Xpress" in lp_solve(tmp_path / "mix").stderr


@pytest.mark.parametrize("text", ["Minimize\nEnd", "MAXIMUM\n0\nend", "min 0 end"])
def test_empty_models(text):
    assert read_text(text, "Xpress").num_columns == 0


@pytest.mark.parametrize(
    "heading",
    [
        "subject to",
        "Subject To:",
        "such that",
        "st",
        "s.t.",
        "ST.",
        "subjectto",
        "suchthat",
        "subject",
        "such",
    ],
)
def test_the_headings_of_constraints(heading):
    model = read_text(f"min stock {heading}\n int: stock + ends = 2\nend", "Xpress")
    assert (model.row_names, model.column_names) == (("int",), ("stock", "ends"))


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        ("bound\n1 <= x <= 5", (1, 5, "")),
        ("bounds\n5 >= x >= 1", (1, 5, "")),
        ("bounds\n1 <= x\n5 >= x", (1, 5, "")),
        ("bounds\nx = -7.5", (-7.5, -7.5, "")),
        ("bounds\nx FREE", (-INF, INF, "")),
        ("bounds\n- infinity <= x <= + Inf", (-INF, INF, "")),
        ("bounds\nx <= -1\nx >= -inf", (-INF, -1, "")),
        *((f"{word} x", (0, 1, "i")) for word in ("integers", "integer", "ints", "int")),
        *((f"{word} x", (0, INF, "i")) for word in ("generals", "general", "gens", "gen")),
        *((f"{word} x", (0, 1, "i")) for word in ("binaries", "binary", "bins", "bin")),
        ("integers x\nbounds\nx <= 8", (0, 8, "i")),
        ("bounds\nx >= -3\nintegers x", (-3, 1, "i")),
        ("bounds\nx = 1\nbinaries x", (1, 1, "i")),
        *(
            (f"{word}\nx >= 2", (2, INF, "s"))
            for word in ("semi-continuous", "semi continuous", "semis", "semi", "s.c.")
        ),
        ("semi integer\nx >= 2", (2, INF, "is")),
        ("semis x\nbounds\n2 <= x <= 3", (2, 3, "s")),
        ("semis x >= 2\nbounds\nx >= -1", (2, INF, "s")),
        ("semis x >= 2\nbounds\nx >= 1", (2, INF, "")),
        ("s.i. x >= 2\nbounds\nx >= 3", (3, INF, "i")),
    ],
)
def test_bounds_and_kinds(sections, expected):
    model = read_text(f"min x\nst\nx + y >= 1\n{sections}\nend", "Xpress")
    kinds = "i" * int(model.integer[0]) + "s" * int(model.semicontinuous[0])
    assert (model.column_lower[0], model.column_upper[0], kinds) == expected
    assert_same_model(read_text(model_text(model, "Xpress"), "Xpress"), model)


@pytest.mark.parametrize(
    ("rest", "line", "cause"),
    [
        ("y", 2, r"expected \+, - or Subject To, not 'y'"),
        ("+ 1,5y", 2, "decimal point"),
        ("st\nx >= 2 y", 3, "a new line after the constraint"),
        ("st\nx >= -inf", 3, "a number on the right"),
        ("st\n1 <= x + y <= 2", 3, "only variables on its left"),
        ("st\nx + gen >= 2", 3, "not the keyword 'gen'"),
        ("+ 2 gen\nend", 2, "'gen' is a keyword"),
        ("st\nend + x >= 2", 3, "'end' is a keyword"),
        ("st\nb = 1 -> x <= 2", 3, "indicator constraints"),
        ("st\nx + 2 x = S1", 3, "in the set already"),
        ("st\nx + 2 y = s1", 3, "a number on the right"),
        ("bounds\nx <= -1\nend", 3, "needs a lower one"),
        ("bounds\n1 <= x >= 2", 3, "a double bound"),
        ("bounds\nx <= 1\nst", 4, "straight after the objective"),
        ("semis\nx <= 2", 3, ">= before a threshold"),
        ("partial integer\nx >= 2", 2, "partial integer variables are not supported"),
        ("p.i.\nx >= 2", 2, "partial integer variables are not supported"),
    ],
)
def test_errors(rest, line, cause):
    with pytest.raises(ParseError, match=cause) as caught:
        read_text(f"min x\n{rest}", "Xpress")
    assert (caught.value.file, caught.value.line) == ("input", line)
    assert "xli_CPLEX" not in caught.value.hint


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("", "End is missing"),
        ("bounds\nz <= -1\nend", "input:3: 'z' is not in the objective.*ignored"),
        ("generals z\nend", "'z' is not in the objective.*ignored"),
        ("bounds\nx <= 5\nbin x\nend", "kept within 0 and 1"),
        ("bounds\nx >= 2\nint x\nend", "cross: they are 2 and 1"),
        ("st\nx + y = S2\nend", "the same weight"),
    ],
)
def test_warnings(rest, message):
    with pytest.warns(LpSolveWarning, match=message):
        assert read_text(f"min x + y\n{rest}", "Xpress").num_columns == 2


def test_an_empty_row_as_xpress_writes_it():
    assert read_text("min x\nst\nroom: <= 9\nend", "Xpress").row_upper.tolist() == [9]


def test_the_objective_constant():
    model = read_text(MIX, "Xpress", options="-objconst")
    assert " gain: +2 +3 a" in model_text(model, "Xpress", options="-objconst")
    text = model_text(model, "Xpress")
    assert " objconst_term = 2\n" in text
    assert solve(read_text(text, "Xpress", options="-noobjconst")).objective == 10
    with pytest.raises(ParseError, match="input:3:8: -noobjconst allows no constant"):
        read_text(MIX, "Xpress", options="-noobjconst")
