"""What a reader must not pass over in silence, and the comments that it must."""

import json
import warnings

import pytest

import lpsolve
from lpsolve import ParseError
from support.models import INF
from support.same_model import meaning, read_text

MPS = "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n{}\nENDATA\n"
CPLEX = "min\n x\nst\n x >= -9\nbounds\n{}\nend\n"
LINDO = "min x\nst\n x > -9\nend\n{}\n"


@pytest.mark.parametrize(
    ("format", "text", "bounds", "lost"),
    [
        ("lp", "max: x;\nx <= 5;\nx <= 3;", (0, 3), ["x <= 5 of line 2"]),
        ("lp", "max: x;\nx >= 1;\nx = 3;", (3, 3), ["x >= 1 of line 2"]),
        ("lp", "max: x;\nx <= 3;\nx <= 3;", (0, 3), []),
        ("fmps", MPS.format("BOUNDS\n UP b x 3\n UP b x 5"), (0, 5), ["x <= 3 of line 7"]),
        ("fmps", MPS.format("BOUNDS\n UP b x 3\n FR b x"), (-INF, INF), ["x <= 3 of line 7"]),
        ("fmps", MPS.format("BOUNDS\n UP b x 3\n PL b x"), (0, INF), ["x <= 3 of line 7"]),
        ("fmps", MPS.format("BOUNDS\n UP b x 3\n SC b x"), (0, INF), ["x <= 3 of line 7"]),
        ("fmps", MPS.format("BOUNDS\n LO b x 3\n MI b x"), (-INF, INF), ["x >= 3 of line 7"]),
        ("fmps", MPS.format("BOUNDS\n FX b x 3\n BV b x"), (0, 1), ["x >= 3", "x <= 3"]),
        ("fmps", MPS.format("BOUNDS\n UP b x 1\n BV b x"), (0, 1), []),
        ("fmps", MPS.format("BOUNDS\n BV b x\n FX b x 1"), (1, 1), []),
        ("fmps", MPS.format("BOUNDS\n UP b x 1e30\n PL b x"), (0, INF), []),
        ("fmps", MPS.format("RHS\n b c 1\n b c 2"), (0, INF), ["which wins over 1"]),
        ("fmps", MPS.format("OBJSENSE MAX\nOBJSENSE MIN"), (0, INF), ["direction, 'MAX'"]),
        ("fmps", "OBJNAME a\nOBJNAME c\n" + MPS.format(""), (0, INF), ["objective, 'a'"]),
        ("CPLEX", CPLEX.format("x free\nx <= 2"), (-INF, 2), ["x <= +inf of line 6"]),
        ("CPLEX", CPLEX.format("x >= 2\nx free"), (-INF, INF), ["x >= 2 of line 6"]),
        ("CPLEX", CPLEX.format("x >= -inf\nbinary x"), (0, 1), ["x >= -inf of line 6"]),
        ("CPLEX", CPLEX.format("x >= 0\nx <= 1\nbinary x"), (0, 1), []),
        ("Xpress", CPLEX.format("x <= 3\nx <= 5"), (0, 5), ["x <= 3 of line 6"]),
        ("Xpress", CPLEX.format("x >= 2\nx free"), (-INF, INF), ["x >= 2 of line 6"]),
        ("Xpress", CPLEX.format("1 <= x <= 4\nx = 3"), (3, 3), ["x >= 1", "x <= 4"]),
        ("Xpress", CPLEX.format("x >= 2\nx <= 1e30\n2 <= x <= inf"), (2, INF), []),
        ("Xpress", CPLEX.format("semis\nx >= 2\nx >= 3"), (3, INF), ["threshold 2 of 'x'"]),
        ("LINDO", LINDO.format("SLB x 2\nSLB x 1"), (1, INF), ["x >= 2 of line 5"]),
        ("LINDO", LINDO.format("SUB x 5\nINT x"), (0, 1), ["x <= 5 of line 5"]),
        ("LINDO", LINDO.format("SUB x 5\nFREE x"), (-INF, INF), ["x <= 5 of line 5"]),
        ("LINDO", LINDO.format("FREE x\nINT x"), (0, 1), ["x >= -inf of line 5"]),
        ("LINDO", LINDO.format("FREE x\nSUB x 5"), (-INF, 5), []),
    ],
)
def test_a_statement_that_overwrites_another_warns(format, text, bounds, lost):
    model, heard = read_text(text, format)
    assert (model.column_lower[0], model.column_upper[0]) == bounds
    assert all(words in warning for words, warning in zip(lost, heard, strict=True))


CARDS = """\
NAME          ALL
OBJSENSE
    MAX
ROWS
 N  COST
 L  $ROW
 G  *ROW
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    $B        COST               1.0   $ROW               2.0
    MARKER    'MARKER'                 'INTEND'
    *X        *ROW               3.0
    Y         $ROW               1.0
RHS
    RHS       $ROW               8.0   *ROW               1.0
RANGES
    RNG       *ROW               2.0
BOUNDS
 BV BND       $B
 UP BND       *X                 4.0
 FR BND       Y
SOS
 S1 SOS       $SET               1.0
    SOS       *X                 1.0
    SOS       Y                  2.0
INDICATORS
 IF $ROW      $B                   1
ENDATA
"""


@pytest.mark.parametrize("format", ["mps", "fmps"])
@pytest.mark.parametrize("comment", [" $ a note, 1 2", "\t* Y 5", "   $Größe", " " * 30 + "*"])
def test_any_card_may_end_in_a_comment_and_any_name_start_with_its_mark(format, comment):
    plain, heard = read_text(CARDS, format)
    assert (list(plain.column_names), plain.num_nonzeros, heard) == (["$B", "*X", "Y"], 3, [])
    assert (plain.maximize, plain.sos[0].name, len(plain.indicators)) == (True, "$SET", 1)
    text = "".join(f"{card}{comment}\n" for card in CARDS.splitlines())
    model, heard = read_text("$ a whole line\n" + text, format)
    assert (meaning(model), heard) == (meaning(plain), [])


def test_a_sense_in_a_comment_is_pointed_out_only_where_it_is_missed():
    for head, count in [
        ("*SENSE:Maximize\n", 1),
        ("* OBJSENSE MAX\n", 1),
        ("*SENSE:Minimize\n", 0),
        ("*SENSE:Maximize\nOBJSENSE MAX\n", 0),
    ]:
        assert len(read_text(head + MPS.format(""), "fmps")[1]) == count


@pytest.mark.parametrize(("limit", "warns"), [(1, False), (2, True)])
def test_an_integer_without_bounds_warns_only_if_it_ends_above_one(limit, warns):
    cards = f"ROWS\n N c\n L r\nCOLUMNS\n m 'MARKER' 'INTORG'\n k c -1 r 1\nRHS\n b r {limit}\n"
    result = lpsolve.solve(read_text(cards + "ENDATA\n", "fmps")[0])
    assert (result.objective, "'k' has no bounds" in result.message) == (-limit, warns)
    assert not lpsolve.solve(read_text(cards + "BOUNDS\n PL b k\nENDATA\n", "fmps")[0]).message


@pytest.mark.parametrize(
    ("place", "key", "owner"),
    [
        ("columns", "cost", "column 'x'"),
        ("columns", "integer", "column 'x'"),
        ("rows", "lazy", "row 'r'"),
        ("sos", "priority", "set"),
        (None, "objective_constant", "model"),
        (None, "rows", "model"),
    ],
)
def test_a_null_is_not_taken_for_a_value(place, key, owner):
    document = {
        "format": "lpsolve-model",
        "version": 1,
        "sense": "minimize",
        "columns": [{"name": "x", "upper": None}],
        "rows": [{"name": "r", "terms": {"x": 1}, "lower": None}],
        "sos": [{"name": None, "order": 1, "weights": {"x": 1}}],
    }
    assert read_text(json.dumps(document), "json")[0].row_lower[0] == -INF
    (document[place][0] if place else document)[key] = None
    with pytest.raises(ParseError, match=f"'{key}' of the {owner} is null"):
        read_text(json.dumps(document), "json")


@pytest.mark.parametrize("label", ["saw hours", "row 1", "the last größe "])
def test_a_blank_in_a_label_gets_a_hint(label):
    with pytest.raises(ParseError) as caught:
        read_text(f"max: x + y;\n{label}: x + y <= 4;")
    assert "_".join(label.split()) in caught.value.hint


def test_sets_without_weights_end_at_the_next_set_or_section():
    text = "max\n a + b + c\nst\nsos\n S1:: a b\n S2:: c\n b a\n s: S3:: a c\ngeneral\n a\nend\n"
    model, heard = read_text(text, "CPLEX")
    sets = [(sos.order, sos.columns) for sos in model.sos]
    assert (sets, model.integer[0], heard) == ([(1, (0, 1)), (2, (2, 1, 0)), (3, (0, 2))], True, [])


def test_written_cplex_lp_has_comments_only_on_lines_of_their_own(tmp_path):
    """The reader of lp_solve's own xli_CPLEX takes no other."""
    model, _ = read_text("max: x + y + 3; r: 1 <= x + y <= 4;")
    with warnings.catch_warnings(action="error"):
        lpsolve.write(model, tmp_path / "model.lpt", options="-noobjconst")
    lines = (tmp_path / "model.lpt").read_text().splitlines()
    assert [line.index("\\") for line in lines if "\\" in line] == [0, 0]
    assert meaning(lpsolve.read(tmp_path / "model.lpt")) == meaning(model)
