import copy
import dataclasses
import pickle
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from lpsolve import LpSolveError, Model, ModelBuilder, ModelError, Options, Status
from support.models import random_lp

CASES = Path(__file__).parents[1] / "cases"


@pytest.fixture
def farm():
    m = ModelBuilder("farm")
    x, y, z = m.variable("wheat"), m.variable("barley"), m.variable("weed")
    m.add(120 * x + 210 * y <= 15000, "money")
    m.add(110 * x + 30 * y <= 4000, "storage")
    m.add(x + y + z <= 75, "land")
    m.maximize(143 * x + 60 * y + z + 10)
    return lpsolve.solve(m.build()), x, y


def test_results_by_name(farm):
    result, x, y = farm
    assert result.objective == result.best_bound == pytest.approx(6325.625)
    assert result.values() == pytest.approx({"wheat": 21.875, "barley": 53.125, "weed": 0})
    assert result.value("wheat") == result.value(0) == result.value(x)
    assert result.value(2 * x - y + 1) == pytest.approx(-8.375)
    assert result.row_value("money") == pytest.approx(13781.25)
    assert result.dual("land") == pytest.approx(28.875)
    assert result.reduced_cost("weed") == pytest.approx(-27.875)
    assert result.gap == 0
    assert max(dataclasses.astuple(result.residuals)) < 1e-12


def test_unknown_names_and_missing_values(farm):
    result = farm[0]
    with pytest.raises(ModelError, match="no row is named 'wheat'"):
        result.dual("wheat")
    with pytest.raises(ModelError, match="one of the 3 columns"):
        result.value(-1)
    with pytest.raises(ModelError, match="another builder"):
        result.value(2 * ModelBuilder().variable("stranger"))
    with pytest.raises(LpSolveError, match="no values: its status is INFEASIBLE"):
        lpsolve.solve(lpsolve.read(CASES / "conflict.lp")).value("a")


def test_certificates_are_in_the_users_terms():
    infeasible = lpsolve.solve(lpsolve.read(CASES / "conflict.lp"))
    assert np.sign(infeasible.farkas).tolist() == [1, 0, 0, -1]
    assert np.isnan(infeasible.objective)
    unbounded = lpsolve.solve(lpsolve.read(CASES / "unbounded-column.lp"))
    assert np.sign(unbounded.ray).tolist() == [0, 1]


@pytest.mark.parametrize("case", ["big-m.lp", "free-format.mps", "sos-default-type.lp"])
def test_results_and_their_models_pickle(case):
    result = lpsolve.solve(lpsolve.read(CASES / case))
    copied = pickle.loads(pickle.dumps(result))
    assert copied.values() == result.values()
    assert lpsolve.solve(copied.model).objective == result.objective


@pytest.mark.parametrize("options", [Options(), Options.fast(), Options(ignore_integers=True)])
def test_solve_never_changes_the_model(options):
    model = lpsolve.read(CASES / "big-m.lp")
    before = copy.deepcopy(model)
    lpsolve.solve(model, options)
    assert pickle.dumps(model) == pickle.dumps(before)


def test_display(farm):
    result = farm[0]
    assert repr(result.model) == "<Model 'farm': maximise, 3 rows, 3 columns, 7 nonzeros>"
    assert repr(result).startswith("<Result: OPTIMAL, objective 6325.625, ")
    assert "110 wheat + 30 barley &lt;= 4000" in result.model._repr_html_()
    assert "<td>land</td><td>75</td><td>28.875</td>" in result._repr_html_()


def test_notebook_display_escapes_names_and_stays_short():
    names = [f"<script>{j}" for j in range(500)]
    model = Model.from_arrays(
        np.ones(500), np.ones((1, 500)), 1, name="<script>", column_names=names, row_names=names[:1]
    )
    for shown in (model._repr_html_(), lpsolve.solve(model)._repr_html_()):
        assert "<script>" not in shown
        assert "and 480 more" in shown
        assert len(shown) < 3000


@pytest.mark.parametrize(
    "make_executor",
    [ThreadPoolExecutor, lambda workers: ProcessPoolExecutor(workers, get_context("spawn"))],
)
def test_solve_many(make_executor):
    models = [random_lp(seed) for seed in range(20)]
    expected = lpsolve.solve_many(models)
    with make_executor(2) as executor:
        results = lpsolve.solve_many(iter(models), executor=executor)
    assert [result.model for result in results] == models
    assert [r.x.tolist() for r in results] == [r.x.tolist() for r in expected]
    assert {Status.OPTIMAL, Status.UNBOUNDED} <= {result.status for result in results}


def test_solve_many_names_the_malformed_model():
    with pytest.raises(ModelError, match="model 1 of the batch"):
        lpsolve.solve_many([random_lp(0), "plan.lp"])


def test_every_public_name_exists():
    assert all(getattr(lpsolve, name) for name in lpsolve.__all__)
    assert not hasattr(lpsolve, "slove")
    typed = re.findall(r"import (\w+) as \1", Path(lpsolve.__file__).read_text())
    assert sorted(typed) == lpsolve.__all__


def test_only_what_is_used_is_imported():
    script = """
import sys, lpsolve
assert "numpy" not in sys.modules
lpsolve.solve(lpsolve.read(sys.argv[1]))
unused = ["scipy", "rich", "lpsolve.engine.solver"]
unused += ["lpsolve.mip", "lpsolve.presolve", "lpsolve.modeling"]
assert not set(unused) & set(sys.modules), set(unused) & set(sys.modules)
assert lpsolve.milp([1]).success and lpsolve.linprog([1]).success
assert "scipy.optimize" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script, CASES / "slack-row-range.lp"], check=True)
