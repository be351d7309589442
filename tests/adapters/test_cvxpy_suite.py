"""CVXPY's own tests of LP and MIP solvers. support/cvxpy_plugin.py lists those left out."""

import pytest

from support.upstream import run_upstream

cvxpy = pytest.importorskip("cvxpy")

from cvxpy.tests.solver_test_helpers import StandardTestLPs, lp_7  # noqa: E402

from lpsolve.adapters.cvxpy import LpSolve  # noqa: E402

TARGETS = [
    *(f"conic_solvers::{name}" for name in ("TestHIGHS", "TestSCIPY", "TestGLPK")),
    "conic_solvers::TestAllSolvers::test_mixed_integer_behavior",
    "mip_vars",
    "valinvec2mixedint",
    *(f"logic::TestLogic{name}" for name in ("Solve", "Operators", "BoolConstant", "InConstraint")),
    "bounds::TestHIGHSBoundsPropagation",
    "bounds::TestSparseBounds::test_sparse_bounds_with_highs_solver",
    *(f"parametric_bounds::TestParametricBounds{name}" for name in ("Solving", "EdgeCases", "DPP")),
    "atoms::TestAtoms::test_partial_optimize_special_var",
    "attributes::TestAttributes::test_cvx_attr2constr_invert_none_duals",
    "complex::TestComplex::test_bool",
    "cone2cone::TestSlacks::test_mi_lp_1",
    "param_cone_prog::TestParamConeProg::test_highs_var_bounds",
    "qp_solvers::TestQp::test_highs_cvar",
    *(
        f"qp_solvers::TestQp::test_highs_infeasible_lp_{kind}_constraints"
        for kind in ("eq", "ineq")
    ),
]


def test_cvxpys_own_tests_pass(tmp_path):
    pytest.importorskip("highspy")  # or CVXPY skips those that it wrote for HiGHS
    targets = [f"cvxpy.tests.test_{target}" for target in TARGETS]
    assert run_upstream("support.cvxpy_plugin", targets, tmp_path) > 140


def test_the_standard_lps_that_it_gives_to_none_of_those_solvers():
    StandardTestLPs.test_lp_6(LpSolve())
    ill_posed = lp_7()  # its own test needs SDPA
    ill_posed.solve(LpSolve())
    ill_posed.verify_objective(places=4)
