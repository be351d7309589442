import pytest

import lpsolve
from lpsolve import OptionError, Options
from lpsolve.adapters.highs_settings import Settings
from lpsolve.adapters.settings import named_options
from lpsolve.engine import pipeline


def test_flags_then_names_then_arguments():
    settings = {"flags": "-e 0.25 --seed 4", "seed": 5, "timeout": 6, "cuts": None}
    options = named_options(settings, timeout=7, workers=None)
    assert options == Options.fast(integer_tolerance=0.25, seed=5, timeout=7)


def test_values_may_come_as_text():
    options = named_options({"relative_gap": "1e-3", "cuts": "False", "pricing": "devex"})
    assert (options.relative_gap, options.cuts, options.pricing) == (1e-3, False, "devex")


def test_presolve_is_a_switch_too():
    assert named_options({"presolve": True}).presolve == Options.fast().presolve != ()
    assert named_options({"presolve": False}).presolve == ()


def test_parameters_add_to_those_of_the_flags():
    options = named_options({"flags": "--set gomory.max_rows=3", "other.size": "2"})
    assert (options.parameters["gomory.max_rows"], options.parameters["other.size"]) == (3, 2)


def test_later_parameters_add_to_earlier_ones():
    settings = Settings().changed({"one.size": 1, "two.size": 1})
    settings = settings.changed({"two.size": 2, "flags": "--set gomory.max_rows=3"})
    assert dict(settings.options.parameters) == {"one.size": 1, "two.size": 2, "gomory.max_rows": 3}


def by_scipy(options):
    return lpsolve.milp([1], bounds=(2, 3), options=options).fun


def by_cvxpy(options):
    cp = pytest.importorskip("cvxpy")
    x = cp.Variable()
    problem = cp.Problem(cp.Minimize(x), [x >= 2])
    return problem.solve(solver=lpsolve.adapters.cvxpy.LpSolve(), **options)


def by_linopy(options):
    model = pytest.importorskip("linopy").Model()
    x = model.add_variables(lower=0, name="x")
    model.add_constraints(x >= 2)
    model.add_objective(1 * x)
    lpsolve.adapters.linopy.solve(model, **options)
    return model.objective.value


@pytest.mark.parametrize("solve", [by_scipy, by_cvxpy, by_linopy])
def test_a_parameter_reaches_the_solver(solve, monkeypatch):
    def spy(model, options, **more):
        seen.append(options.parameters["gomory.max_rows"])
        return real(model, options, **more)

    seen, real = [], pipeline.solve
    monkeypatch.setattr(pipeline, "solve", spy)
    assert solve({"gomory.max_rows": 3}) == pytest.approx(2)
    assert seen == [3]


@pytest.mark.parametrize("bad", [{"gomory.max_row": 3}, {"gomory.max_rows": "many"}])
def test_a_bad_parameter_is_a_warning_only_for_scipy(bad):
    with pytest.warns(UserWarning, match="is ignored.*gomory.max_rows"):
        assert by_scipy(bad) == 2
    for solve in (by_cvxpy, by_linopy):
        with pytest.raises(OptionError, match=r"gomory\.max_rows"):
            solve(bad)


@pytest.mark.parametrize("settings", [{"flags": 3}, {"mipgap": 0.1}, {"timeout": "soon"}])
def test_bad_settings(settings):
    with pytest.raises(OptionError, match=next(iter(settings))):
        named_options(settings)
