"""The tests that pyomo.contrib.solver makes of each of its solvers, from the installed package."""

import importlib
import inspect
import sys
import types
import unittest

import pytest

pytest.importorskip("pyomo", "6.11")
from lpsolve.adapters.pyomo import LpSolvePersistent
from support.pyomo_suites import cases_of, marked

SUITE = "pyomo.contrib.solver.tests.solvers.test_solvers"
NONLINEAR = [
    "mutable_quadratic_coefficient",
    "mutable_quadratic_objective_qcp",
    "mutable_quadratic_objective_qp",
    "fixed_vars_4",
    "exp",
    "log",
    "external_function",
]
LEFT_OUT = {f"TestSolvers.test_{name}": "the model is not linear" for name in NONLINEAR} | {
    "TestSolvers.test_presolve_with_zero_coef": "it tests the presolve of Pyomo's NL writer",
    "TestSolvers.test_node_limit": "it passes an option of HiGHS; we run its model with ours",
}


class Unexpanded:
    """Stands in for the library that would copy each test for each of Pyomo's solvers."""

    @staticmethod
    def expand(input):
        return lambda test: test


with pytest.MonkeyPatch.context() as patch:
    stand_in = types.ModuleType("parameterized")
    stand_in.parameterized = Unexpanded
    patch.setitem(sys.modules, "parameterized", stand_in)
    suite = importlib.import_module(SUITE)
suite.dual_solvers.append(("lpsolve", LpSolvePersistent))
CASES = cases_of(SUITE)


@pytest.mark.parametrize("case", marked(CASES, LEFT_OUT))
def test_pyomo_case(case):
    kind, name = CASES[case]
    test = getattr(kind(name), name)
    arguments = ["lpsolve", LpSolvePersistent, None][: len(inspect.signature(test).parameters)]
    try:
        test(*arguments)
    except unittest.SkipTest as reason:
        pytest.fail(f"Pyomo skipped the test: {reason}")
