import csv
import io
import json

import pytest

from lpsolve import ParseError, PluginError, solve
from support.identical import assert_same_model
from support.models import INF, make_model, random_lp
from support.texts import model_text, read_text, solution_text

MODEL = """{
  "format": "lpsolve-model", "version": 1,
  "sense": "maximize",
  "columns": [
    {"name": "x", "cost": 3, "upper": 4, "integer": true},
    {"name": "y", "cost": 2, "lower": "-inf", "upper": null}
  ],
  "rows": [
    {"name": "room", "upper": 6,
     "terms": {"y": 2, "x": 1}}
  ]
}"""


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_a_model_written_by_hand():
    expected = make_model([3, 2], [[1, 2]], -INF, 6, [0, -INF], [4, INF], [1, 0], maximize=True)
    assert_same_model(read_text(MODEL, "xli_json"), expected)


def test_other_spellings_of_the_same_model():
    text = MODEL.replace('"-inf"', '"-Infinity"').replace(
        '"cost": 2', '"cost": 2, "integer": false'
    )
    text = text.replace('"name": "y"', '"name": "e\\u0301"').replace('"y"', '"\\u00e9"')
    assert_same_model(read_text(text, "json"), read_text(MODEL, "json"))


@pytest.mark.parametrize("integer", [(0, 1), (1, 0)])
def test_a_mark_that_only_some_columns_have_is_written(integer):
    model = make_model([1, 2], [[1, 1]], 1, upper=4, integer=integer, column_names=["x", "NaN"])
    assert_same_model(read_text(model_text(model, "json"), "json"), model)


@pytest.mark.parametrize("seed", range(10))
def test_models_come_back_the_same(seed):
    model = random_lp(seed)
    text = model_text(model, "json")
    assert strict_json(text)["version"] == 1
    assert_same_model(read_text(text, "json"), model)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"version": 1', '"version": 2', 2, "reads only version 1"),
        ("lpsolve-model", "lpsolve-solution", 2, "a solution, not a model"),
        ('"sense": "maximize",', "", 1, '"minimize" or "maximize" for .sense'),
        ('"upper": 4', '"uper": 4', 5, "unknown key 'uper'"),
        ('"cost": 3', '"cost": NaN', 5, "finite number for 'cost'"),
        ('"cost": 3', '"cost": true', 5, "finite number for 'cost'"),
        ('"name": "y"', '"name": "x"', 6, "a column 'x' already"),
        ('"name": "y"', '"name": "\\ud800"', 6, "expected text"),
        ('"lower": "-inf"', '"lower": 1e30', 6, 'a number or "-inf"'),
        ('"y": 2', '"z": 2', 10, "'z' is not listed"),
        ('"y": 2', '"x": 2', 10, "the key 'x' twice"),
        ('"upper": 6,', '"upper": 6', 10, "not valid JSON"),
        ('"maximize"', "[" * 100_000, 1, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_name_the_line_and_the_cause(old, new, line, cause):
    with pytest.raises(ParseError, match=cause) as caught:
        read_text(MODEL.replace(old, new), "json")
    assert (caught.value.file, caught.value.line) == ("input", line)


def farm(**fields):
    return make_model(
        [143, 60], [[120, 210], [110, 30], [1, 1]], -INF, [15000, 4000, 75], maximize=True, **fields
    )


def test_a_solution_as_json():
    document = strict_json(solution_text(solve(farm()), "xli_json"))
    assert (document["format"], document["version"]) == ("lpsolve-solution", 1)
    assert (document["status"], document["objective"]) == ("optimal", pytest.approx(6315.625))
    assert [column["value"] for column in document["columns"]] == pytest.approx([21.875, 53.125])
    assert [row["dual"] for row in document["rows"]] == pytest.approx([0, 1.0375, 28.875])
    assert [row["basis"] for row in document["rows"]] == ["basic", "at_upper", "at_upper"]


def test_no_solution_as_json_and_csv():
    result = solve(make_model([1, 1], [[1, 1]], -INF, -1))
    document = strict_json(solution_text(result, "json"))
    assert (document["status"], document["objective"]) == ("infeasible", None)
    assert document["rows"][0]["farkas"] < 0
    assert solution_text(result, "csv") == "kind,name,value,dual\nstatus,infeasible,2,\n"


def test_a_solution_as_csv():
    rows = list(csv.DictReader(io.StringIO(solution_text(solve(farm()), "xli_csv"))))
    assert [row["name"] for row in rows] == ["optimal", "R0", "C1", "C2", "R1", "R2", "R3"]
    values = [0, 6315.625, 21.875, 53.125, 13781.25, 4000, 75]
    assert [float(row["value"]) for row in rows] == pytest.approx(values)
    assert float(rows[-1]["dual"]) == pytest.approx(28.875)


def test_csv_can_leave_out_zeros():
    result = solve(make_model([1, 2], [[1, 1]], 1))
    assert "C2" in solution_text(result, "csv")
    assert "C2" not in solution_text(result, "csv", options="-nz")


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        *((start + "A1", "'" + start + "A1") for start in "=+-@"),
        ("\t=A1", "' =A1"),
        ("a;=A1", "a;'=A1"),
        ('a,"b"\n=1', 'a,"b" =1'),
    ],
)
def test_a_name_never_becomes_a_formula(name, cell):
    text = solution_text(solve(farm(column_names=[name, "y"])), "csv")
    assert list(csv.reader(io.StringIO(text)))[3][1] == cell


def test_csv_holds_no_model():
    with pytest.raises(PluginError, match="cannot hold a model"):
        model_text(farm(), "csv")
