"""A pytest plugin that gives `LpSolve` the problems that CVXPY's tests give to LP solvers."""

import cvxpy
import pytest
from cvxpy.reductions.solvers import defines

from lpsolve.adapters import highs_settings
from lpsolve.adapters.cvxpy import LpSolve
from support.upstream import leave_out

REPLACED = ("HIGHS", "HIGHS CONIC", "SCIPY", "GLPK", "GLPK_MI")
LEFT_OUT = {
    "it reads HiGHS's log": [
        "TestHIGHS::test_highs_warm_start*",
        "TestHIGHS::test_highs_written_model_contains_variable_names*",
    ],
    "it reads GLPK's options in cvxopt": ["TestGLPK::test_glpk*_options"],
    "it is about the solver that CVXPY picks by itself": [
        "TestMIPVariable::test_highs_*",
        "TestMIPVariable::test_*_warning",
    ],
    "it is for another solver": ["*DAQP*"],
    "it calls no solver": [
        "TestHIGHS::test_highs_validate_column_name",
        "TestFiniteSet::test_non_affine_exception*",
        "TestParametricBoundsEdgeCases::test_unset_parameter_raises",
        "TestLogicOperators::test_non_boolean_raises",
    ],
}

# Tests look here, when they are imported, for the solvers to try.
defines.INSTALLED_SOLVERS.extend({"GLPK", "GLPK_MI"} - set(defines.INSTALLED_SOLVERS))
defines.INSTALLED_MI_SOLVERS[:] = ["HIGHS", "SCIPY", "GLPK_MI"]


def pytest_collection_modifyitems(items):
    leave_out(items, LEFT_OUT)


@pytest.fixture(autouse=True)
def our_solver(request, monkeypatch):
    """A test that never reaches our solver fails."""
    reached = []
    get_problem_data = cvxpy.Problem.get_problem_data

    def redirected(problem, solver, *arguments, **keywords):
        name = solver.name() if hasattr(solver, "name") else str(solver)
        if name.upper() in REPLACED:
            solver = LpSolve()
            reached.append(problem)
        return get_problem_data(problem, solver, *arguments, **keywords)

    monkeypatch.setattr(cvxpy.Problem, "get_problem_data", redirected)
    monkeypatch.setattr(request.module, "SOLVER", "HIGHS", raising=False)
    # One test also sets a switch inside HiGHS's presolve, which we refuse.
    monkeypatch.setitem(highs_settings.CHOICES, "presolve_rule_off", {2**10: {}})
    yield
    assert reached
