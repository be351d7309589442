"""The LP and MIP models on which Pyomo tests each classic solver, from the installed package.

Pyomo does not install the files of expected values. Other solvers make them, with Pyomo's writer.
"""

import shutil

import pytest

pytest.importorskip("pyomo", "6.11")
import pyomo.environ as pyo
from pyomo.solvers.tests import solvers
from pyomo.solvers.tests.models.base import all_models

import lpsolve.adapters.pyomo  # noqa: F401
from support.pyomo_suites import cases_of, run

CHECKS = "pyomo.solvers.tests.checks"
SUFFIXES = ["dual", "rc"]

# The suite makes tests for each solver in this table, and each model within its capabilities.
# That leaves out the quadratic ones.
OURS = solvers.initialize(
    name="lpsolve",
    io="python",
    capabilities={"linear", "integer", "sos1", "sos2"},
    import_suffixes=SUFFIXES,
)
with pytest.MonkeyPatch.context() as patch:
    patch.setattr(solvers, "_test_solver_cases", {("lpsolve", "python"): OURS})
    ANSWERS = cases_of(f"{CHECKS}.test_writers")
    OTHERS = {
        f"{check}.{case}": test
        for check in ("test_pickle", "test_no_solution_behavior")
        for case, test in cases_of(f"{CHECKS}.{check}").items()
    }


def write_expected(model_name, path):
    has_sets = all_models(model_name).capabilities & {"sos1", "sos2"}
    # A model of pyomo.kernel shares the expected values of its twin.
    peer = next(kind for kind in all_models(model_name).__mro__ if "kernel" not in kind.__name__)()
    if peer.solve_should_fail:
        return
    peer.generate_model([] if has_sets else SUFFIXES)
    peer.warmstart_model()
    if has_sets:
        pytest.importorskip("pyscipopt")
        pyo.SolverFactory("scip_direct").solve(peer.model)
        for variable in peer.model.component_data_objects(pyo.Var):
            variable.stale |= variable.fixed  # as after a classic solver, which SCIP's is not
    elif shutil.which("glpsol"):
        pyo.SolverFactory("glpk").solve(peer.model)
    else:
        pytest.skip("glpsol is not installed")
    peer.save_current_solution(path, suffixes=peer.test_suffixes)


def test_the_suite_made_tests_for_us():
    assert len(ANSWERS) > 70
    assert len(OTHERS) > 60


@pytest.mark.parametrize("case", ANSWERS)
def test_answer(case, tmp_path, monkeypatch):
    monkeypatch.setattr(f"{CHECKS}.test_writers.thisDir", str(tmp_path))
    monkeypatch.setattr("pyomo.solvers.tests.models.base.thisDir", str(tmp_path))
    kind, name = ANSWERS[case]
    model_name = kind.__name__.removeprefix("Test_")
    write_expected(model_name, all_models(model_name)().results_file)
    run(kind, name)


@pytest.mark.parametrize("case", OTHERS)
def test_pickles_and_missing_solutions(case):
    run(*OTHERS[case])
