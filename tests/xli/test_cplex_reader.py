import pytest

from lpsolve import LpSolveWarning, OptionError, ParseError, RowKind
from support.identical import assert_same_model
from support.models import INF, make_model, to_scipy
from support.texts import read_text

pytestmark = pytest.mark.filterwarnings("error")


def read(text, **keywords):
    return read_text(text, "xli_CPLEX", **keywords)


def with_rows(text):
    """The text starts on line 4."""
    return read(f"Minimize\n obj: x + y\nSubject To\n{text}\nEnd\n")


def test_a_file_with_every_section():
    model = read(
        r"""\Problem name: all of it
MAXIMIZE gain: 3x + 2.5e1 y - z \ a comment
  + 4 - - w
SUBJECT   TO
 first: x + y
    - x + 2 x <= 4
 -5 <= x - z <= 8
 third : 2 y + 1 = 7 fourth: w >= -1e30
BOUNDS
 -inf <= x <= 3
 z free
 2 <= w <= 6
GENERALS z
BINARIES
 y
SEMI-CONTINUOUS w
SOS
 a: S2:: z:3 x : 1
   w:2
 s1:: x:1 y:2
END
"""
    )
    expected = make_model(
        [3, 25, -1, 1],
        [[2, 1, 0, 0], [1, 0, -1, 0], [0, 2, 0, 0], [0, 0, 0, 1]],
        [-INF, -5, 6, -INF],
        [4, 8, 6, INF],
        [-INF, 0, -INF, 2],
        [3, 1, INF, 6],
        integer=[0, 1, 1, 0],
        semicontinuous=[0, 0, 0, 1],
        maximize=True,
        objective_constant=4,
        sos=model.sos,
    )
    assert_same_model(model, expected)
    assert [(s.name, s.order, s.columns, s.weights) for s in model.sos] == [
        ("a", 2, (0, 3, 2), (1, 2, 3)),
        ("SOS2", 1, (0, 1), (1, 2)),
    ]
    assert (model.name, model.objective_name) == ("all of it", "gain")
    assert [model.row_name(row) for row in range(4)] == ["first", "R2", "third", "fourth"]


@pytest.mark.parametrize("ending", ["", "imize", "imise", "imum"])
@pytest.mark.parametrize("sense", ["max", "Min"])
@pytest.mark.parametrize("rows", ["subject to", "Such That", "st", "S.T.", "st."])
def test_spellings_of_the_first_headings(sense, ending, rows):
    model = read(f"{sense}{ending} -x {rows} -x >= -4 end")
    assert (model.maximize, model.num_columns, list(model.row_lower)) == (sense == "max", 1, [-4])


def test_semi_continuous_in_two_words_makes_no_column():
    assert list(with_rows("Semi Continuous\n x").semicontinuous) == [True, False]


@pytest.mark.parametrize(
    ("headings", "is_integer", "is_semicontinuous", "upper"),
    [
        ("general generals GEN integer integers int", True, False, INF),
        ("binary Binaries bin", True, False, 1),
        ("semi-continuous semi SEMIS", False, True, INF),
    ],
)
def test_spellings_of_the_lists(headings, is_integer, is_semicontinuous, upper):
    for heading in headings.split():
        model = with_rows(f"{heading}\n x")
        assert (model.integer[0], model.semicontinuous[0]) == (is_integer, is_semicontinuous)
        assert list(model.column_upper) == [upper, INF]


@pytest.mark.parametrize(
    ("text", "lower", "upper", "kind"),
    [
        *((f"x + y {op} 2", -INF, 2, RowKind.AT_MOST) for op in ("<", "<=", "=<")),
        *((f"x + y {op} 2", 2, INF, RowKind.AT_LEAST) for op in (">", ">=", "=>")),
        ("x + y == 2", 2, 2, RowKind.EQUAL),
        ("x<-3", -INF, -3, RowKind.AT_MOST),
        ("8 >= x + 1 >= -5", -6, 7, RowKind.AT_LEAST),
        ("-infinity <= 2 x <= +Inf", -INF, INF, RowKind.AT_MOST),
        ("empty: <= +3", -INF, 3, RowKind.AT_MOST),
        ("0 >= -2", -2, INF, RowKind.AT_LEAST),
        ("12a: x\n>=\n1", 1, INF, RowKind.AT_LEAST),
        ("Lazy Constraints\n x >= 1", 1, INF, RowKind.AT_LEAST),
    ],
)
def test_rows(text, lower, upper, kind):
    model = with_rows(text)
    assert (*model.row_lower, *model.row_upper, *model.row_kinds) == (lower, upper, kind)


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("x = -5.5", -5.5, -5.5),
        ("3 = x", 3, 3),
        ("x >= -INFINITY", -INF, INF),
        ("-1e30 <= x <= 1e31", -INF, INF),
        ("5 >= x >= 1", 1, 5),
        ("inf >= x", 0, INF),
        ("x <= -1\n-2 <= x", -2, -1),
        ("x FREE", -INF, INF),
        ("x = 1\nbinary x", 1, 1),
    ],
)
def test_bounds(text, lower, upper):
    model = with_rows(f"bound\n{text}")
    assert (model.column_lower[0], model.column_upper[0]) == (lower, upper)


def test_section_words_can_be_variables_and_labels():
    model = with_rows("end: 2 st + max >= 1\ngen + bin <= 4\nbounds\ngen <= 3\nbin free\nst >= 1")
    assert list(model.column_names) == ["x", "y", "st", "max", "gen", "bin"]
    assert list(model.column_lower[2:]) == [1, 0, 0, -INF]
    assert not model.integer.any()


def test_unusual_names():
    names = ["e1", "x[1,2]", "a.b(3)", "~r_1", "größe", "a/b;c", ".x", "...100", ".Z..."]
    model = with_rows("2 " + " + 2 ".join(names) + " >= 1")
    assert list(model.column_names[2:]) == names
    assert list(model.matrix.value) == [2] * 9


def test_the_objective_constant_can_be_forbidden():
    text = "min\n x\n + 3\nst\nend"
    assert read(text).objective_constant == read(text, options="-objconst").objective_constant == 3
    with pytest.raises(ParseError, match=r"input:3:4: .*-noobjconst"):
        read(text, options="-noobjconst")
    with pytest.raises(OptionError, match="-objconst or -noobjconst"):
        read(text, options="-other")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("c: x + [ x ^ 2 ] <= 4", 4, "quadratic"),
        ("c: x * y <= 4", 4, "quadratic"),
        ("c: x = 1 -> y <= 4", 4, "indicator"),
        ("c: x = 1 <-> y <= 4", 4, "indicator"),
        ("General Constraints\n g: x = MAX ( y )", 4, "not supported"),
        ("c: x y <= 4", 4, "cannot hold a space"),
        ("c: x <= 1,5\n - y >= 2", 4, "decimal point"),
        ("c: x >= 2 y\n - x >= 3", 4, "right side is one number"),
        ("c: x >= y", 4, "left side"),
        ("c: x >= nan", 4, "expected a number"),
        ("c: 1e999 x >= 1", 4, "too large"),
        ("c: x >= inf", 4, "infinite limit"),
        ("c: 1 <= x >= 0", 4, "same way"),
        ("c: x +", 5, "expected a number or a variable"),
        ("c: x + y", 5, "expected"),
        ("c: x >= 1 \x07", 4, "unexpected character"),
        ("c: " + "x" * 5000 + " >= 1", 4, "longer than the limit"),
        ("bounds\n 2 x <= 4", 5, "no coefficient"),
        ("bounds\n x <= -inf", 5, "infinite limit"),
        ("bounds\n x frei", 5, "'free'"),
        ("generals\n x 3", 5, "name of a variable"),
        ("c: x + bin >= 1\ngenerals\nbin\nx", 6, "could be the variable"),
        ("sos\n s: S0:: x:1", 5, "S1:: or S2::"),
        ("sos\n s: S1:: x:1 y", 5, "all members of a set have a weight"),
        ("sos\n s: S1:: x:1 x:2", 5, "already"),
    ],
)
def test_errors_name_the_line_and_the_cause(text, line, cause):
    with pytest.raises(ParseError, match=cause) as caught:
        with_rows(text)
    assert (caught.value.file, caught.value.line) == ("input", line)


@pytest.mark.parametrize("text", ["", "\\ only a comment", "max: 3x;\nx <= 4;", "st\nx >= 1"])
def test_a_model_starts_with_its_sense(text):
    with pytest.raises(ParseError, match="'Minimize' or 'Maximize'"):
        read(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("bounds\n x <= -1", "input:5: 'x' has a negative upper bound"),
        ("bounds\n x <= 5\nbin x", "input:6: the binary 'x' keeps its bounds, 0 and 5"),
        ("generals\n typo", "input:5: 'typo' is in no row"),
        ("c: x >= 1\nc: y >= 1", "input:5: the name 'c' is taken"),
        ("c: x + y; >= 1", "input:4: 'y;' is read as the name"),
        ("Bounds:\n -5 <= x <= 4", "input:4: with its colon, 'Bounds' names a row"),
        ("end\nx >= 1", "input:4: the text after 'End'"),
        ("sos\n S2:: x:1 y:1", "input:5: members with equal weights"),
    ],
)
def test_warnings(text, warning):
    with pytest.warns(LpSolveWarning, match=warning) as caught:
        with_rows(text)
    assert len(caught) == 1


def test_a_missing_end_is_pointed_out():
    with pytest.warns(LpSolveWarning, match="cut short"):
        assert read("min\n x\nst\n x >= 1").num_rows == 1


def test_many_terms_on_one_line():
    count = 200_000
    model = with_rows(" + ".join(f"{j} v{j}" for j in range(1, count + 1)) + " >= 1")
    assert to_scipy(model.matrix).sum() == count * (count + 1) / 2


def test_a_dot_and_a_digit_start_a_name_where_no_number_can_stand():
    model = with_rows(".1r: +2 .5a + .5x - .5a >= 1\nbounds\n.5a <= 4\n1 <= .5a\ngen\n.5a")
    assert (list(model.column_names), list(model.row_names)) == (["x", "y", ".5a"], [".1r"])
    assert list(model.matrix.value) == [0.5, 1]
    assert (model.column_lower[2], model.column_upper[2], model.integer[2]) == (1, 4, True)
