"""What the writers of MathProg, LINDO and Xpress have in common."""

import dataclasses
import importlib.util

import numpy as np
import pytest

from lpsolve import LpSolveWarning, ModelError, SosSet, solve, testing
from lpsolve.model import Indicator
from support.models import INF, make_model, random_lp
from support.texts import model_text, read_text

needs_swiglpk = pytest.mark.skipif(
    not importlib.util.find_spec("swiglpk"), reason="the extra [mathprog] is not installed"
)
FORMATS = ["LINDO", "Xpress", pytest.param("MathProg", marks=needs_swiglpk)]
quietly = pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")


class TestLindo(testing.FormatSuite):
    format = "LINDO"
    refuses = ("semicontinuous", "sos")
    alters = ("ranges", "objective_constant")


class TestXpress(testing.FormatSuite):
    format = "Xpress"
    alters = ("ranges", "objective_constant")


class TestXpressWithConstants(TestXpress):
    write_options = "-objconst"
    alters = ("ranges",)


@needs_swiglpk
class TestMathProg(testing.FormatSuite):
    format = "MathProg"
    refuses = ("semicontinuous", "sos")
    alters = ("empty_column",)

    @pytest.fixture(autouse=True)
    def fewer_copies(self, monkeypatch):
        """Each read starts a process."""
        monkeypatch.setattr("lpsolve.testing.format.DAMAGED_COPIES", 25)


@quietly
@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("seed", range(8))
def test_ranges_and_constants_keep_the_optimum(format, seed):
    model = dataclasses.replace(random_lp(seed), objective_constant=seed - 2.5)
    expected, found = solve(model), solve(read_text(model_text(model, format), format))
    assert found.status == expected.status
    if expected.has_solution:
        assert found.objective == pytest.approx(expected.objective)


@quietly
@pytest.mark.parametrize("format", FORMATS)
def test_a_long_sum_in_short_lines(format):
    costs = np.arange(1.0, 10_102)
    text = model_text(make_model(costs, [-costs], -INF, 4), format)
    assert max(map(len, text.splitlines())) <= 72
    model = read_text(text, format)
    assert model.objective.tolist() == costs.tolist() == (-model.matrix.value).tolist()


@quietly
@pytest.mark.parametrize("format", FORMATS)
def test_a_model_with_no_columns(format):
    model = read_text(model_text(make_model([], np.zeros((1, 0)), -INF, 4), format), format)
    assert (model.num_columns, model.row_upper.tolist()) == (0, [4])


@pytest.mark.parametrize(
    ("format", "changes", "message"),
    [
        ("LINDO", {"row_lower": np.zeros(1)}, "no ranged rows.*'R1'"),
        ("Xpress", {"row_lower": np.zeros(1)}, "no ranged rows.*'R1'"),
        ("LINDO", {"objective_constant": 3}, "the fixed column OBJCONST"),
        ("LINDO", {"column_names": ("x", "ninechars")}, "'ninechars' as 'C2'"),
        ("LINDO", {"column_names": ("x", "X")}, "ignores letter case"),
        ("LINDO", {"name": "long " * 20}, "title"),
        ("Xpress", {"column_names": ("x", "gen")}, "'gen' as 'C_gen'"),
        ("MathProg", {"row_names": ("C1",)}, "'C1' as 'R_C1'"),
        ("MathProg", {"objective": np.array([1.0, 0])}, "GLPK leaves out.*'C2'"),
    ],
)
def test_a_change_is_told(format, changes, message):
    model = dataclasses.replace(make_model([1, 1], [[1, 0]], -INF, 4), **changes)
    with pytest.warns(LpSolveWarning, match=message):
        model_text(model, format)


@pytest.mark.parametrize("format", ["LINDO", "Xpress", "MathProg"])
def test_an_indicator_is_refused(format):
    model = make_model([1, 1], [[1, 0]], 1, INF, 0, 1, integer=[0, 1])
    with pytest.raises(ModelError, match="cannot hold indicator constraints"):
        model_text(dataclasses.replace(model, indicators=(Indicator(0, 1),)), format)


def test_xpress_has_no_negative_threshold():
    around_zero = make_model([1], [[1]], -9, INF, -3, 4, semicontinuous=[1])
    assert solve(read_text(model_text(around_zero, "Xpress"), "Xpress")).objective == -3
    with pytest.raises(ModelError, match="negative or crossed bounds of the semi-continuous 'C1'"):
        model_text(dataclasses.replace(around_zero, column_upper=-np.ones(1)), "Xpress")


def test_xpress_has_no_set_of_order_three():
    model = make_model([1, 1], [[1, 1]], 1, sos=(SosSet("wide", 3, (0, 1), (1, 2)),))
    with pytest.raises(ModelError, match="cannot hold the special ordered set 'wide' of order 3"):
        model_text(model, "Xpress")
