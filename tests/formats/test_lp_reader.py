"""The LP format's grammar, corner by corner."""

import logging
import math

import pytest

from lpsolve import ParseError, RowKind, SosSet
from support.same_model import meaning, read_text

INF = math.inf


def quietly(text):
    model, warnings = read_text(text)
    assert warnings == []
    return model


@pytest.mark.parametrize(
    ("text", "maximize", "costs", "constant"),
    [
        (";", True, {}, 0),
        ("3 x;", True, {"x": 3}, 0),
        ("MINIMISE /* */ : 3;", False, {}, 3),
        ("max: 2 + x + x - 3 * y + 4;", True, {"x": 2, "y": -3}, 6),
        ("min: - -x + - y - - - z 2 w;", False, {"x": 1, "y": -1, "z": -1, "w": 2}, 0),
        ("min: 3x1 + 2e1 + 2e + 2e+1y + .5w;", False, {"x1": 3, "e": 2, "y": 20, "w": 0.5}, 20),
        ("min: x_[1]{2}/.&#$%~'@^/* c */+ bière;", False, {"x_[1]{2}/.&#$%~'@^": 1, "bière": 1}, 0),
        ("min: +info -max +int;", False, {"info": 1, "max": -1, "int": 1}, 0),
    ],
)
def test_objectives(text, maximize, costs, constant):
    model = quietly(text)
    assert (model.maximize, model.objective_constant) == (maximize, constant)
    assert dict(zip(model.column_names, model.objective, strict=True)) == costs


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("3 x + 2 >= 2 y - 4 + x;", (-6, {"x": 2, "y": -2}, INF)),
        ("3 >= x + y + 1;", (-INF, {"x": 1, "y": 1}, 2)),
        ("3 + y > x;", (-3, {"x": -1, "y": 1}, INF)),
        ("x + y =< 3;", (-INF, {"x": 1, "y": 1}, 3)),
        ("x + y => 3;", (3, {"x": 1, "y": 1}, INF)),
        ("c: 2 x = 3;", (3, {"x": 2}, 3)),
        ("x + x >= 2;", (2, {"x": 2}, INF)),
        ("x + 0 y >= 2;", (2, {"x": 1}, INF)),
        ("0.1 x + 0.2 x - 0.3 x + 1e-20 y >= 2;", (2, {"y": 1e-20}, INF)),
        ("c: 3 >= 2;", (-INF, {}, 1)),
        ("1 <= x + y + 2 <= 6;", (-1, {"x": 1, "y": 1}, 4)),
        ("5 >= x + y + 2 >= -1;", (-3, {"x": 1, "y": 1}, 3)),  # 5.5.2.5 reads 1 to 3
        ("-1e30 <= x + y + 5 <= +Inf;", (-INF, {"x": 1, "y": 1}, INF)),
        ("c: x + y <= 6; c: >= 2;", (2, {"x": 1, "y": 1}, 6)),
        ("x + y <= 6; R1: >= 2;", (2, {"x": 1, "y": 1}, 6)),
        ("free + x <= 2;", (-INF, {"free": 1, "x": 1}, 2)),
        ("int: x >= 2;", (2, {"x": 1}, INF)),
    ],
)
def test_constraints(text, row):
    assert meaning(quietly(f"max: ; {text}"))["rows"] == [row]


def test_a_row_keeps_the_relation_that_it_was_stated_with():
    model = quietly("; 1 <= x+y <= 2; 2 >= x+y >= 1; -1e30 <= x+y <= 2; 2 <= x+y <= 2;")
    kinds = [RowKind.AT_LEAST, RowKind.AT_MOST, RowKind.AT_MOST, RowKind.EQUAL]
    assert model.row_kinds.tolist() == kinds


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("x >= 1;", 1, INF),
        ("-2 x >= -8;", 0, 4),
        ("8 >= -2 x;", -4, INF),
        ("4 x + 1 >= 2;", 0.25, INF),
        ("-x = 3;", -3, -3),
        ("1 <= -2 x <= 3;", -1.5, -0.5),
        ("2 x <= 1e30; 2 x >= -1e31;", -INF, INF),
        ("x <= -3; x >= -infinity;", -INF, -3),
        ("free x;", -INF, INF),
        ("x <= 1; int x; bin x;", 0, 1),
    ],
)
def test_bounds(text, lower, upper):
    model = quietly(f"max: x; {text}")
    assert (model.num_rows, model.column_lower[0], model.column_upper[0]) == (0, lower, upper)


def test_declarations():
    model = quietly("max: a+b+c+d+e+f; INT a b; Binary c; sec d, a; sin e; int;")
    assert model.integer.tolist() == [True, True, True, False, True, False]
    assert model.semicontinuous.tolist() == [True, False, False, True, True, False]


@pytest.mark.parametrize(
    ("text", "sets"),
    [
        ("sos x, y;", [SosSet("SOS1", 1, (0, 1), (1, 2), 1)]),
        ("sos s: x y z < 3;", [SosSet("s", 3, (0, 1, 2), (1, 2, 3), 1)]),
        ("sos2 x:5, y, z:-1 <= 2;", [SosSet("SOS1", 2, (2, 1, 0), (-1, 2, 5), 1)]),
        (
            "sos\ns: x,y <= 1:7;\ny,z <= 2; int x;",
            [SosSet("SOS2", 2, (1, 2), (1, 2), 2), SosSet("s", 1, (0, 1), (1, 2), 7)],
        ),
    ],
)
def test_special_ordered_sets(text, sets):
    assert list(quietly(f"max: x + y + z; {text}").sos) == sets


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x <= 3; x <= 5;", "no effect beside x <= 3 of line 2"),
        ("x <= -3;", "lower bound is still 0"),
        ("0 x >= -3;", "coefficient 0"),
        ("x >= 1e30;", "asks 'x' to be infinite"),
        ("x <= inf;", "infinity is +inf"),
        ("x <= 1 000;", "'1 000' is read as '1 + 000'"),
        ("int y;", "'y' is declared, but"),
        ("sos x, x;", "in the set already"),
        ("x <= 1; /* x >= 1;", "never closed"),
        ("x//half\n <= 1;", "starts a comment"),
    ],
)
def test_doubtful_input_gets_one_warning(text, words):
    (warning,) = read_text(f"max: x;\n{text}")[1]
    assert words in warning


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("/* nothing */", 0, 0, "empty"),
        ("cost: x;", 1, 1, "expected max: or min:"),
        ("x + y <= 3;", 1, 7, "objective cannot hold a relation"),
        ("max: x +;", 1, 9, "expected a number or a variable"),
        ("max: x\nc: x <= 3;", 2, 1, "';' missing at the end of line 1"),
        ("max: x;\nx <= 3\n\n", 2, 7, "the file ends"),
        ("max: x;\nx <= 3\nx >= 1;", 3, 3, "';' missing"),
        ("max: é + x * y;", 1, 12, "not linear"),
        ("max: 3 \u00d7 x;", 1, 8, "multiplication sign"),
        ("max: x\u00b2;", 1, 7, "not linear"),
        ("max: 2 (x + y);", 1, 8, "no parentheses"),
        ("max: 1,000 x;", 1, 7, "write 1000, or 1.000"),
        ("max: _x;", 1, 6, "starts with a letter"),
        ("max: 1e999 x;", 1, 12, "must be finite"),
        ("max: 1e308 x + 1e308 x;", 0, 0, "too large"),
        ("max: x +inf;", 1, 1, "must be finite"),
        ("max: x /* + y;", 1, 8, "never closed"),
        ("max: x; x == 3;", 1, 12, "the relations are"),
        ("max: x; 3 >= 2;", 1, 9, "no variable"),
        ("max: x; 0 x >= 3;", 1, 9, "cannot be met"),
        ("max: x; x + 1e30 >= 1e30;", 1, 9, "infinity minus infinity"),
        ("max: x;\nx >= 5;\nx <= 3;", 3, 1, "x >= 5 of line 2 and x <= 3 of line 3"),
        ("max: x; 5 <= x + y <= 3;", 1, 9, "above its upper"),
        ("max: x; 1 <= x + y >= 3;", 1, 9, "same side"),
        ("max: x; 1 <= x <= y;", 1, 20, "only the middle"),
        ("max: x; c: x = 6; c: >= 2;", 1, 19, "equation cannot have a range"),
        ("max: x; c: 1 <= x <= 6; c: >= 2;", 1, 25, "range already"),
        ("max: x; c: >= 2;", 1, 9, "no earlier constraint"),
        ("max: x; int x; x <= 3;", 1, 16, "come before all declarations"),
        ("max: x; int x,;", 1, 15, "expected a variable"),
        ("max: x; sos x <= 1.5;", 1, 9, "whole number"),
        ("max: x; sos2 x <= 3;", 1, 9, "stands under sos2"),
        (f"max: {'x' * 5000};", 1, 1, "limit of 4096 bytes"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_is_refused_with_its_place(text, line, column, words):
    with pytest.raises(ParseError) as caught:
        read_text(text)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert words in str(caught.value)
    assert len(str(caught.value)) < 400


def test_the_default_direction_is_noted(caplog):
    with caplog.at_level(logging.INFO, "lpsolve"):
        quietly("x;")
    assert "it is maximised" in caplog.text


def test_a_direction_without_its_colon_gets_a_warning():
    model, (warning,) = read_text("min 3 x;")
    assert (model.maximize, model.column_names) == (True, ("min", "x"))
    assert "'min' has no colon" in warning


def test_names_of_every_length_stay_apart():
    stems = ["x" * length for length in range(1, 40)]
    names = stems + [f"{stem}{number}" for stem in stems for number in range(300)]
    model = quietly(f"max: {' + '.join(names)}; {' + '.join(reversed(names))} <= 1;")
    assert list(model.column_names) == names
    assert model.matrix.value.tolist() == [1] * len(names)
