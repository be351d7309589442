"""A plain Python plugin that raises, or returns nonsense, ends in a PluginError that names it."""

import dataclasses
import math

import numpy as np
import pytest

import lpsolve
from lpsolve import Options, ParseError, PluginError, Status, solve
from lpsolve.interfaces.factorization import Factorization
from lpsolve.interfaces.format import Format
from lpsolve.interfaces.presolve import PresolvePass
from lpsolve.interfaces.pricing import PricingRule
from lpsolve.testing._samples import planted_lp
from lpsolve_bfp_dense.dense import DenseLu
from support.command import lp_solve
from support.texts import model_text, read_text

MODEL, OPTIMUM = planted_lp(0, 12, 20, 0.0)


def culprit(base, method, body):
    return type("Culprit", (base,), {method: body})


def divide_by_zero(self, *arguments):
    return 1 / 0


def returning(value):
    return lambda self, *arguments: value


def setting_weights(make):
    def update(self, state):
        state.rows.weights = make(state.rows.size)
        state.columns.weights = make(state.columns.size)

    return update


NONSENSE_CHOICES = [-1, -2, -7, 10**6, 2**31, 2**70, math.nan, None, "0", [0]]
BAD_WEIGHTS = [lambda n: np.ones(n + 1), lambda n: np.full(n, math.nan), np.zeros]


@pytest.mark.parametrize(
    ("method", "body"),
    [
        *(("choose_leaving", returning(choice)) for choice in NONSENSE_CHOICES),
        *(("choose_entering", returning(choice)) for choice in NONSENSE_CHOICES),
        *(("update_dual", setting_weights(make)) for make in BAD_WEIGHTS),
        *(("update_primal", setting_weights(make)) for make in BAD_WEIGHTS),
        *((method, divide_by_zero) for method in ("configure", "start_dual", "accept_leaving")),
        ("update_dual", lambda self, state: state.column(10**6)),
        ("update_dual", lambda self, state: state.ftran([1.0])),
        ("update_primal", lambda self, state: state.btran(np.full(state.num_rows, math.nan))),
    ],
)
def test_a_pricing_rule(method, body):
    phase = "primal" if method in ("choose_entering", "update_primal") else "dual"
    options = Options(pricing=culprit(PricingRule, method, body), phase1=phase, phase2=phase)
    with pytest.raises(PluginError, match=r"pricing rule '?Culprit"):
        solve(MODEL, options)


def marking(*pairs):
    def factorize(self, basis):
        DenseLu.factorize(self, basis)
        for column, row in pairs:
            self.mark_dependent(column, row)

    return factorize


@pytest.mark.parametrize(
    ("method", "body"),
    [
        *((method, divide_by_zero) for method in ("factorize", "ftran", "btran", "update")),
        ("ftran", lambda self, rhs: rhs.assign(np.ones(rhs.size + 1))),
        ("btran", lambda self, rhs: rhs.assign(np.full(rhs.size, math.nan))),
        ("ftran", lambda self, rhs: rhs.assign(None)),
        ("factorize", marking((10**6, 0))),
        ("factorize", marking((0, -1))),
        ("factorize", marking((0, 0), (0, 0))),
        ("factorize", marking((0, 0))),
    ],
)
def test_a_factorization(method, body):
    with pytest.raises(PluginError, match=r"factorization '?Culprit"):
        solve(MODEL, Options(factorization=culprit(DenseLu, method, body)))


@pytest.mark.parametrize("method", ["ftran", "btran"])
@pytest.mark.parametrize("factor", [0.0, -1.0, 1.01])
def test_a_factorization_with_wrong_numbers_gives_no_wrong_answer(method, factor):
    def solve_wrongly(self, rhs):
        getattr(DenseLu, method)(self, rhs)
        rhs.assign(factor * rhs.to_numpy())

    options = Options(factorization=culprit(DenseLu, method, solve_wrongly))
    try:
        result = solve(MODEL, options)
    except PluginError as error:
        assert "Culprit" in str(error)
    else:
        assert result.status == Status.ACCURACY or result.objective == pytest.approx(OPTIMUM)


def test_a_missing_override():
    with pytest.raises(PluginError, match=r"'Culprit' failed in factorize: NotImplementedError"):
        solve(MODEL, Options(factorization=type("Culprit", (Factorization,), {})))


def editing(method, *arguments):
    def run(self, workspace):
        getattr(workspace, method)(*arguments)
        return workspace.outcome()

    return run


@pytest.mark.parametrize(
    "body",
    [
        divide_by_zero,
        returning(None),
        returning(3),
        editing("remove_row", 10**6),
        editing("remove_row", -1),
        editing("row", 10**6),
        editing("fix_column", 10**6, 0.0),
        editing("fix_column", 0, math.nan),
        editing("set_cost", 0, math.nan),
        editing("set_coefficient", 0, 10**6, 1.0),
        editing("set_coefficient", 0, 0, math.inf),
        editing("set_column_bounds", 0, math.nan, 1.0),
        editing("set_row_bounds", 0, 0.0, math.nan),
        editing("substitute", 0, 10**6),
        editing("push", None),
    ],
)
def test_a_presolve_pass(body):
    with pytest.raises(PluginError, match=r"presolve pass '?Culprit"):
        solve(MODEL, Options(presolve=("row", culprit(PresolvePass, "run", body))))


def with_rows_out_of_range(self, source, context):
    matrix = dataclasses.replace(MODEL.matrix, index=MODEL.matrix.index + 1000)
    return dataclasses.replace(MODEL, matrix=matrix)


@pytest.mark.parametrize("body", [divide_by_zero, returning(None), with_rows_out_of_range])
def test_a_reader(body):
    with pytest.raises(PluginError, match=r"format '?Culprit"):
        read_text("text", culprit(Format, "read", body))


@pytest.mark.parametrize("body", [divide_by_zero, returning(None), returning([b"bytes"])])
def test_a_writer(body):
    with pytest.raises(PluginError, match=r"format '?Culprit"):
        model_text(MODEL, culprit(Format, "write", body))


def test_the_error_gives_the_place_and_keeps_the_cause():
    with pytest.raises(PluginError, match=r"divide_by_zero \(.*plugins\.py, line \d+\)") as caught:
        solve(MODEL, Options(pricing=culprit(PricingRule, "configure", divide_by_zero)))
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_errors_that_are_no_fault_of_a_plugin_pass_unchanged():
    def refuse(self, source, context):
        raise ParseError("no good", source.name, 1)

    with pytest.raises(ParseError, match="no good"):
        read_text("text", culprit(Format, "read", refuse))
    whole = dataclasses.replace(MODEL, integer=np.ones(MODEL.num_columns, bool))
    with pytest.raises(ZeroDivisionError):
        solve(whole, on_incumbent=lambda incumbent: 1 / 0)


def test_an_installed_plugin_is_named_with_its_package(install, tmp_path):
    install(
        "faulty",
        """
        from lpsolve.interfaces.pricing import PricingRule

        class Rule(PricingRule):
            def configure(self, options):
                raise KeyError("oops")

        @hookimpl
        def lpsolve_pricing_rules():
            return [Plugin("shaky", "faulty:Rule")]
        """,
    )
    out = lp_solve("--pricing shaky", stdin="max: x + y; x + 2 y <= 4; 3 x + y <= 6;")
    assert out.code == 255
    assert "the pricing rule 'shaky' of faulty failed in configure" in out.stderr
    assert "KeyError: 'oops'" in out.stderr and "Traceback" not in out.stderr


def test_an_observer_is_named(install):
    install("nosy", "@hookimpl\ndef lpsolve_solve_finished(result): result.nothing")
    with pytest.raises(PluginError, match="the observer nosy failed in lpsolve_solve_finished"):
        solve(MODEL)


def test_a_plugin_is_named_whatever_it_calls_itself():
    class Terse(PresolvePass):
        def run(s, workspace):  # noqa: N805
            return 1 / 0

    model = lpsolve.Model.from_arrays([1], [[1]], row_lower=1)
    with pytest.raises(lpsolve.PluginError, match="'Terse' failed in run"):
        lpsolve.solve(model, lpsolve.Options(presolve=(Terse, "rows")))


def test_a_writer_cannot_change_the_model(tmp_path):
    class Negating(Format):
        def write(self, model, context):
            model.objective[:] *= -1
            yield ""

    model = lpsolve.Model.from_arrays([1], [[1]], row_lower=1)
    with pytest.raises(lpsolve.PluginError, match="read-only"):
        lpsolve.write(model, tmp_path / "model.txt", Negating)
    assert model.objective[0] == 1
