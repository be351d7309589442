"""xli_CPLEX's files in the hands of other programs, and theirs in ours."""

import dataclasses
import shutil
import subprocess

import numpy as np
import pulp
import pytest
import scipy.sparse

from lpsolve import LpSolveWarning, ModelError, SosSet, Status, files, solve
from support.highs import read_with_highs, solve_with_highs, to_highs
from support.identical import assert_same_model
from support.models import INF, make_model, random_lp, to_scipy
from support.public_models import for_each, public_models
from support.texts import model_text, read_text

pytestmark = pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")
needs_glpsol = pytest.mark.skipif(not shutil.which("glpsol"), reason="needs glpsol (glpk-utils)")


def with_range_columns(model):
    """What a reader that knows nothing of our marks should see."""
    ranged = np.isfinite(model.row_upper - model.row_lower) & (model.row_lower != model.row_upper)
    slacks = -scipy.sparse.eye_array(model.num_rows, format="csc")[:, ranged]
    zeros = np.zeros(ranged.sum())
    return make_model(
        np.r_[model.objective, zeros],
        scipy.sparse.hstack([to_scipy(model.matrix), slacks]),
        np.where(ranged, 0, model.row_lower),
        np.where(ranged, 0, model.row_upper),
        np.r_[model.column_lower, model.row_lower[ranged]],
        np.r_[model.column_upper, model.row_upper[ranged]],
        np.r_[model.integer, zeros],
        np.r_[model.semicontinuous, zeros],
        maximize=model.maximize,
        objective_constant=model.objective_constant,
    )


def random_mip(seed):
    model = random_lp(seed)
    is_bounded = np.isfinite(model.column_upper - model.column_lower)
    integer = is_bounded & (np.arange(model.num_columns) % 2 == 0)
    return dataclasses.replace(model, integer=integer, maximize=seed % 2 == 1)


def assert_same_optimum(model, expected):
    status, objective = expected
    result = solve(model)
    assert result.status == status
    if status == Status.OPTIMAL:
        assert result.objective == pytest.approx(objective, abs=1e-6)


@for_each(public_models("netlib") + public_models("miplib3"))
def test_highs_reads_a_public_model_as_the_same(public, tmp_path):
    model, path = files.read(public.path), tmp_path / "model.lp"
    files.write(model, path, "xli_CPLEX")
    assert_same_model(read_with_highs(path), with_range_columns(model))
    assert_same_model(files.read(path, "xli_CPLEX"), model)
    assert max(map(len, path.read_text().splitlines())) <= 510


@for_each(public_models("netlib")[:25] + public_models("miplib3")[:8])
def test_a_public_model_written_by_highs(public, tmp_path):
    path = tmp_path / "model.lp"
    to_highs(files.read(public.path)).writeModel(str(path))
    assert_same_model(files.read(path, "xli_CPLEX"), read_with_highs(path))


@pytest.mark.parametrize("seed", range(30))
def test_random_models_to_and_from_highs(seed, tmp_path):
    model, path = random_mip(seed), tmp_path / "model.lp"
    expected = solve_with_highs(model)
    files.write(model, path, "CPLEX")
    assert_same_model(files.read(path, "CPLEX"), model)
    assert_same_optimum(read_with_highs(path), expected)
    to_highs(model).writeModel(str(path))
    assert_same_optimum(files.read(path, "CPLEX"), expected)


@needs_glpsol
@pytest.mark.parametrize("seed", [seed for seed in range(16) if random_lp(seed).num_rows])
def test_random_models_through_glpsol(seed, tmp_path):
    model, ours, theirs = random_mip(seed), tmp_path / "ours.lp", tmp_path / "theirs.lp"
    files.write(model, ours, "CPLEX", options="-noobjconst")
    subprocess.run(["glpsol", "--check", "--lp", ours, "--wlp", theirs], check=True)
    assert_same_optimum(files.read(theirs, "CPLEX"), solve_with_highs(model))


@needs_glpsol
@for_each(public_models("netlib")[:12])
def test_a_public_model_written_by_glpsol(public, tmp_path):
    path = tmp_path / "model.lp"
    subprocess.run(["glpsol", "--check", "--mps", public.path, "--wlp", path], check=True)
    assert solve(files.read(path, "CPLEX")).objective == pytest.approx(public.objective, rel=1e-7)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_file_written_by_pulp(tmp_path):
    problem, path = pulp.LpProblem("plan", pulp.LpMaximize), tmp_path / "model.lp"
    variable = getattr(problem, "add_variable", pulp.LpVariable)  # since PuLP 3.3
    x, y = variable("x[1]", None, 4.5), variable("y", 0, 3)
    whole, flag = variable("z", cat="Integer"), variable("e1", cat="Binary")
    problem += 2 * x + y + 3 * flag + whole
    problem += x + 2 * whole <= 9.5
    problem += pulp.lpSum([]) <= 3
    problem += y - flag <= 2.5
    problem.writeLP(str(path))
    assert solve(files.read(path, "CPLEX")).objective == pytest.approx(17)
    if hasattr(problem, "add_sos_group"):  # PuLP 4
        problem.add_sos_group(pulp._rustcore.SosKind.Sos1, "one", {x: 1, y: 2})
    else:
        problem.sos1["one"] = {x: 1, y: 2}
    problem.writeLP(str(path))
    assert solve(files.read(path, "CPLEX")).objective == pytest.approx(14)


def test_the_written_text():
    model = make_model(
        [1, -2.5, 0],
        [[1, 1, 0], [0, -1, 3]],
        [1, -INF],
        [4, 0.1],
        [0, -INF, 0],
        [1, INF, 8],
        integer=[1, 0, 1],
        objective_constant=3,
        column_names=["x", "two words", "end"],
    )
    with pytest.warns(LpSolveWarning, match="2 column names"):
        text = model_text(model, "CPLEX", options="-noobjconst")
    assert text.splitlines() == [
        "Minimize",
        " obj: + x - 2.5 two_words + 0 C_end + 0 RgR1 + objconst_term",
        "Subject To",
        " R1: + x + two_words - RgR1 = 0",
        " R2: - two_words + 3 C_end <= 0.1",
        "Bounds",
        " two_words free",
        " 0 <= C_end <= 8",
        "\\ lpsolve: helper column RgR1",
        " 1 <= RgR1 <= 4",
        "\\ lpsolve: helper column objconst_term",
        " objconst_term = 3",
        "Generals",
        " C_end",
        "Binaries",
        " x",
        "End",
    ]


def test_highs_reads_an_objective_constant_as_one(tmp_path):
    model = make_model([1, 2], [[1, 1]], 1, objective_constant=-7.5)
    files.write(model, tmp_path / "model.lp", "CPLEX")
    assert_same_model(read_with_highs(tmp_path / "model.lp"), model)


def test_a_column_is_folded_only_if_it_is_marked_and_unchanged():
    model = make_model([1, 2], [[1, 1]], 1, 4, column_names=["RgR1", "objconst_term"])
    text = model_text(
        dataclasses.replace(model, objective_constant=3), "CPLEX", options="-noobjconst"
    )
    assert list(read_text(text, "CPLEX").column_names) == ["RgR1", "objconst_term"]
    assert read_text(text.replace("\\ lpsolve", "\\"), "CPLEX").num_columns == 4
    assert read_text(text.replace("= 0\n", "= 5\n"), "CPLEX").num_columns == 3


def test_a_set_of_order_three_is_refused():
    model = make_model([1, 1, 1], [], sos=(SosSet("wide", 3, (0, 1, 2), (1, 2, 3)),))
    with pytest.raises(ModelError, match="'wide' has order 3"):
        model_text(model, "CPLEX")
