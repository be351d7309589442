"""The objects of make_pickles.py, as the release pickled them, still load and work."""

import dataclasses
import pickle
from pathlib import Path

import pytest
from pytest import approx

import lpsolve
from lpsolve import Options, Status, registry
from lpsolve.files.names import writable_names
from lpsolve.interfaces.heuristic import Timing
from lpsolve.interfaces.presolve import Outcome, Stage
from lpsolve.interfaces.pricing import PricingRule

HERE = Path(__file__).parent


def load(name):
    return pickle.loads((HERE / "pickles" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", sorted(path.stem for path in HERE.glob("pickles/*.pickle")))
def test_no_field_is_missing_and_all_pickles_again(name):
    def visit(value):
        if dataclasses.is_dataclass(value):
            parts = [getattr(value, field.name) for field in dataclasses.fields(value)]
            return 1 + sum(map(visit, parts))
        return sum(map(visit, value)) if isinstance(value, tuple) else bool(repr(value))

    assert visit(load(name)) == visit(pickle.loads(pickle.dumps(load(name)))) > 0


def test_a_builder_goes_on():
    builder, chairs, total, constraint = load("builder")
    assert lpsolve.solve(builder.build()).status == Status.INFEASIBLE
    builder.add(constraint)
    stools = builder.variable("stools", integer=True)
    builder.minimize(total + chairs + 4 * stools)
    model = builder.build()
    assert list(model.row_names) == ["cap", "R2", "order", "R4"]
    assert (list(model.objective), model.row_upper[3]) == ([2, 1, 4], 1)


def test_solvers_go_on():
    fresh, solved, changed, mip = load("solvers")
    assert solved.solve().iterations == 0 < fresh.solve().iterations
    for solver, optimum in ((fresh, 16.8), (solved, 16.8), (changed, 36), (mip, 43.5)):
        assert solver.solve().objective == approx(optimum)
        solver.add_column(1, {}, upper=2)
        solver.add_row({0: 1}, upper=100)
        assert solver.solve().objective == approx(optimum + 2)


def test_a_result_is_still_of_use():
    result = load("result")
    assert (result.status, result.gap, result.dual("cap")) == (Status.OPTIMAL, 0, approx(1.4))
    assert "chairs" in result._repr_html_()
    assert lpsolve.solve(result.model, basis=result.basis).iterations == 0
    for ranges in (load("sensitivity"), lpsolve.sensitivity(result)):
        assert (ranges.rhs_from[0], ranges.rhs_till[0]) == approx((0, 15))


def test_explanations():
    infeasible, unbounded = load("explanations")
    assert [each.name for each in infeasible.conflict.restrictions] == ["cap", "R2", "order"]
    assert lpsolve.solve(infeasible.conflict.model).status == Status.INFEASIBLE
    assert "order: chairs >= 2.5;" in str(infeasible) and "unbounded" in str(unbounded)


def test_options():
    plain, fast, flagged = load("options")
    assert plain == Options()
    assert flagged == Options.from_flags("-piv3 -presolve --no-cuts")
    assert fast.tuned
    for options in (plain, fast, flagged):
        model = lpsolve.read(HERE / "files/model.lp")
        assert lpsolve.solve(model, dataclasses.replace(options, seed=1)).objective == approx(43.5)
        assert lpsolve.solve(model, options).objective == approx(43.5)


def test_events_errors_and_the_results_for_scipy():
    incumbent, progress = load("events")
    assert (incumbent.objective, incumbent.x[0], progress.nodes) == approx((43.5, 3, 3))
    parse_error, *others = load("errors")
    assert (parse_error.file, parse_error.line, parse_error.column) == ("a.lp", 3, 4)
    assert {str(error) for error in others} == {parse_error.cause}
    of_milp, of_linprog = load("scipy")
    assert (of_milp.fun, of_linprog.ineqlin.marginals[0]) == approx((-3, -1))


def test_what_plugins_hold():
    plugin, rules, source, members = load("plugin_parts")
    assert type(registry.create(registry.Kind.PRICING, plugin, PricingRule)) is PricingRule
    assert writable_names(["fine"], rules, "row", print) == ["fine"]
    assert source.text == "max: x;"
    assert members[:2] == (Timing.ROOT | Timing.TREE, Stage.QUEUED)
    assert set(members[2:]) <= set(Outcome)


def test_functions_as_they_are_sent_to_an_executor():
    assert load("functions") == (lpsolve.solve, lpsolve.read, lpsolve.solve_many, lpsolve.explain)
