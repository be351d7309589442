"""Indicators, lazy rows and user cuts in files, ours and SCIP's."""

import dataclasses
import os

import pytest

import lpsolve
from lpsolve import Indicator, ModelError, ParseError, Status
from support.indicator_models import random_indicator_model, solve_by_switching
from support.same_model import meaning, read_text, written

MODELS = int(os.environ.get("LPSOLVE_INDICATOR_MODELS", "60"))
FORMATS = ["mps", "fmps", "CPLEX", "json"]
EVERY_ROLE = """\
Maximize
 gain: 2 x + y - 3 b
Subject To
 room: x + y <= 10
 on: b = 1 -> x <= 8
 b=0->2 <= x + 2 y
   <= 4
User Cuts
 cut: x - b <= 7
Lazy Constraints
 late: y - b <= 0
 later: x - y <= 6
Binaries
 b
End
"""


def roles(model):
    return model.indicators, model.lazy_rows, model.user_cuts


@pytest.mark.parametrize("format", FORMATS)
def test_every_role_is_read_solved_and_kept(format):
    model, heard = read_text(EVERY_ROLE, "CPLEX")
    assert (roles(model), heard) == (((Indicator(1, 2, 1), Indicator(2, 2, 0)), (4, 5), (3,)), [])
    assert lpsolve.solve(model).objective == 12
    again, heard = read_text(written(model, format)[0], format)
    assert (roles(again), heard) == (roles(model), [])
    assert meaning(again)["rows"] == meaning(model)["rows"]


@pytest.mark.parametrize("format", ["fmps", "CPLEX"])
def test_marked_rows_move_to_their_sections_with_their_names(format):
    model = dataclasses.replace(read_text(EVERY_ROLE, "CPLEX")[0], lazy_rows=(0,), user_cuts=(4,))
    again, _ = read_text(written(model, format)[0], format)
    assert list(again.row_names) == ["on", "R3", "cut", "later", "late", "room"]
    assert roles(again) == ((Indicator(0, 2, 1), Indicator(1, 2, 0)), (5,), (4,))
    assert list(again.column_names) == ["x", "y", "b"]


def test_a_degree_of_laziness_is_no_constant():
    model, _ = read_text("min\n x\nst\nLazy Constraints 2\n + x >= 5\nend\n", "CPLEX")
    assert (model.lazy_rows, model.row_lower[0]) == ((0,), 5)


@pytest.mark.parametrize("format", FORMATS)
def test_random_models_come_back_the_same(format):
    for seed in range(MODELS):
        model = random_indicator_model(seed)
        again, heard = read_text(written(model, format)[0], format)
        assert (again.indicators, heard) == (model.indicators, []), seed
        ours, theirs = meaning(model), meaning(again)
        if "mps" in format:  # a range is added up, and the fixed format has few digits
            assert again.row_lower == pytest.approx(model.row_lower)
            assert again.row_upper == pytest.approx(model.row_upper)
            assert again.matrix.value == pytest.approx(model.matrix.value)
            theirs["rows"] = ours["rows"]
        assert theirs == ours, seed


@pytest.mark.parametrize(("format", "suffix"), [("fmps", "mps"), ("CPLEX", "lp")])
def test_scip_reads_ours_as_the_same_model(tmp_path, format, suffix):
    scip = pytest.importorskip("pyscipopt")
    compared = 0
    for seed in range(MODELS):
        model = random_indicator_model(seed)
        # SCIP's tolerances cannot be trusted with the huge bounds, nor with unbounded slacks.
        model = dataclasses.replace(
            model,
            column_lower=model.column_lower.clip(min=-50),
            column_upper=model.column_upper.clip(max=50),
        )
        lpsolve.write(model, path := tmp_path / f"model.{suffix}", format)
        peer = scip.Model()
        peer.hideOutput()
        peer.readProblem(str(path))
        peer.optimize()
        status, objective = solve_by_switching(model)
        assert peer.getStatus() == status.name.lower(), seed
        if status == Status.OPTIMAL:
            assert peer.getObjVal() == pytest.approx(objective, abs=1e-4), seed
            compared += 1
    assert compared > MODELS / 2


@pytest.mark.parametrize("format", ["lp", "DIMACS"])
def test_a_format_that_cannot_hold_an_indicator_says_so(tmp_path, format):
    with pytest.raises(ModelError, match="cannot hold indicator constraints, such as the row 'on'"):
        lpsolve.write(read_text(EVERY_ROLE, "CPLEX")[0], tmp_path / "model", format)
    assert not list(tmp_path.iterdir())


def test_a_format_that_loses_the_marks_of_rows_says_so():
    model = dataclasses.replace(read_text(EVERY_ROLE, "CPLEX")[0], indicators=())
    text, heard = written(model, "lp")
    assert "later:" in text
    assert ["no lazy rows or user cuts" in warning for warning in heard] == [True]


CPLEX = "min\n x\nst\n{}\nbinary b\nend\n"
MPS = "ROWS\n N c\n L r\nLAZYCONS\n L z\nCOLUMNS\n x r 1\n b c 1\nBOUNDS\n BV s b\n"
MPS += "INDICATORS\n{}\nENDATA"
JSON = """{"format": "lpsolve-model", "version": 1, "sense": "minimize",
"columns": [{"name": "x"}, {"name": "b", "integer": true, "upper": 1}],
"rows": [{"terms": {"x": 1}, %s}]}"""


@pytest.mark.parametrize(
    ("format", "text", "line", "cause"),
    [
        ("CPLEX", CPLEX.format("x = 1 -> b <= 0"), 4, "x, must be binary"),
        ("CPLEX", CPLEX.format("b = 2 -> x <= 4"), 4, "0 or 1, not 2"),
        ("CPLEX", CPLEX.format("b >= 1 -> x <= 4"), 4, "only a binary and its value"),
        ("CPLEX", CPLEX.format("2 b = 1 -> x <= 4"), 4, "only a binary and its value"),
        ("CPLEX", CPLEX.format("b + x = 1 -> x <= 4"), 4, "only a binary and its value"),
        ("CPLEX", CPLEX.format("b = 1 -> b = 1 -> x <= 4"), 4, "end of the constraint"),
        ("CPLEX", CPLEX.format("b = 1 <-> x <= 4"), 4, "'<->' is not supported"),
        ("CPLEX", CPLEX.format("b = 1 <- x <= 4"), 4, "end of the constraint"),
        ("CPLEX", CPLEX.format("user cuts\nb = 1 -> x <= 4"), 5, "and has an indicator"),
        ("fmps", MPS.format(" IF r x 1"), 12, "x, must be binary"),
        ("fmps", MPS.format(" IF r b"), 12, "a number is missing"),
        ("fmps", MPS.format(" IF c b 1"), 12, "no row of type L, G or E"),
        ("fmps", MPS.format(" IF r y 1"), 12, "not in the COLUMNS"),
        ("fmps", MPS.format(" IF z b 1"), 12, "and has an indicator"),
        ("fmps", MPS.format(" r b 1"), 12, "IF row column 1"),
        ("fmps", MPS.format(" IF r b 1\n IF r b 0"), 13, "has an indicator already"),
        ("json", JSON % '"indicator": {"column": "x"}', 3, "x, must be binary"),
        ("json", JSON % '"indicator": {"column": "y"}', 3, "not listed"),
        ("json", JSON % '"indicator": {"column": "b", "when": 2}', 3, "0 or 1"),
        ("json", JSON % '"indicator": {"column": "b"}, "lazy": true', 3, "only one of"),
        ("lp", "min: x;\nb = 1 -> x <= 4;", 2, "no indicator constraints"),
    ],
)
def test_errors_name_the_line_and_the_cause(format, text, line, cause):
    with pytest.raises(ParseError, match=cause) as caught:
        read_text(text, format)
    assert caught.value.line == line
