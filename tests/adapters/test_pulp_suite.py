"""PuLP's own tests of a solver, from the installed package."""

from dataclasses import replace

import pytest

pulp = pytest.importorskip("pulp", "3.3")
from lpsolve.adapters.pulp import LpSolve  # noqa: E402

IS_PULP_4 = int(pulp.__version__.partition(".")[0]) >= 4
suite = pytest.importorskip(f"pulp.tests.{'solver_common' if IS_PULP_4 else 'test_pulp'}")

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

LEFT_OUT = {
    "test_measuring_solving_time": "it times a solve of ten seconds",
    "test_time_limit_no_solution": "it needs a solver to find nothing in a second of real time",
    "test_longname_lp": "it is about CBC's reader of LP files",
    "test_options_parsing_SCIP_HIGHS": "it passes the options of those solvers",
    "test_parse_cplex_mipopt_solution": "it reads a file of CPLEX, and calls no solver",
}
# PuLP 3 makes some checks only of solvers that it knows by name. We take such a name.
STRICTER_AS = {
    "test_dual_variables_reduced_costs": "HiGHS",
    "test_column_based": "CPLEX_CMD",
    "test_column_based_modelling_resolve": "COINMP_DLL",
    "test_sequential_solve": "GUROBI",
    "test_initial_value": "GUROBI",
    "test_logPath": "GUROBI",
}


class TestLpSolve(suite.BaseSolverTest.PuLPTest):
    solveInst = LpSolve  # noqa: N815

    @pytest.fixture(autouse=True)
    def in_a_scratch_folder(self, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)

    def setUp(self):
        if self._testMethodName in LEFT_OUT:
            self.skipTest(LEFT_OUT[self._testMethodName])
        super().setUp()
        if not IS_PULP_4:
            self.solver.name = STRICTER_AS.get(self._testMethodName, LpSolve.name)

    def _config(self, method):
        """PuLP 4 asks here what to expect of a solver. By default it skips those checks."""
        config = super()._config(method)
        if method == "test_repeated_name":
            return config.merge(suite.ALLOW_REPEATED_VAR_NAMES)
        return replace(config, skip=False, check_log_path=method == "test_logPath", warm_start=True)
