"""Tests in which Pyomo's own tools call a solver by name, with lpsolve answering to that name.

The other tests of these modules call no solver, have a nonlinear model, need a feature of one
commercial solver, or read examples that Pyomo does not install.
"""

import fnmatch

import pytest

pytest.importorskip("pyomo", "6.11")
import pyomo.environ as pyo

from lpsolve.adapters.pyomo import LpSolve
from support.pyomo_suites import cases_of, run

PATTERNS = {
    "contrib.fme.tests.test_fourier_motzkin_elimination": ["*.test_post_processing"],
    "contrib.gdp_bounds.tests.test_gdp_bounds": ["*_obbt*"],
    "contrib.gdpopt.tests.test_gdpopt": [
        "*.test_LOA_maximize_matches_*",
        "*.test_solve_constant_obj",
        "*.test_solve_discrete_problem_unbounded",
        "*.test_solve_lp",
        "TestGDPopt*.test_boolean_vars_on_disjuncts",
        "TestGDPopt*.test_logical_constraints_on_disjuncts*",
        "*_infeasibility_in_subproblems",
        "*.test_infeasible_GDP",
        "*.test_infeasible_gdp_*",
        "*.test_unbounded_gdp_*",
        "*_encounters_trivial_constraints",
        "*_with_unbounded_integer_variables",
    ],
    "contrib.preprocessing.tests.test_induced_linearity": ["*_valid_values", "*_in_disjunct*"],
    "contrib.preprocessing.tests.test_var_aggregator": ["*.test_var_update"],
    "core.tests.transform.test_scaling": ["*.test_linear_scaling"],
    "core.tests.unit.test_sos_v2": ["*"],
}


def stand_in(patch):
    for name in ("glpk", "cbc", "ipopt", "scip"):
        patch.setitem(pyo.SolverFactory._cls, name, LpSolve)


def matching(module):
    cases = cases_of(f"pyomo.{module}")
    for pattern in PATTERNS[module]:
        names = fnmatch.filter(cases, pattern)
        assert names, f"Pyomo's {module} no longer has {pattern}"
        yield from (pytest.param(*cases[name], id=name) for name in names)


with pytest.MonkeyPatch.context() as patch:
    stand_in(patch)
    CASES = [case for module in PATTERNS for case in matching(module)]


@pytest.mark.parametrize(("kind", "name"), CASES)
def test_pyomo_case(kind, name, monkeypatch):
    stand_in(monkeypatch)
    run(kind, name)
