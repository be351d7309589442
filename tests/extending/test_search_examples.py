"""The examples of plugins for the tree search pass their suites, and run as their headers say."""

import itertools
import re
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from lpsolve import Model, ModelError, Options, testing
from support.command import lp_solve

PROJECT = Path(__file__).resolve().parents[2]
FOLDER = PROJECT / "examples" / "extending"
NAMES = ("dive_then_prove", "subset_sums", "subtours", "odd_cycles", "swaps", "active_rows")


def tour_model(seed, size):
    """Places in two clusters, so that subtours pay; and the distances."""
    rng = np.random.default_rng(seed)
    places = rng.integers(0, 30, (size, 2)) + 40 * (np.arange(size) % 2)[:, None]
    distances = np.linalg.norm(places[:, None] - places, axis=2).round()
    edges = list(itertools.combinations(range(size), 2))
    model = Model.from_arrays(
        [distances[edge] for edge in edges],
        np.eye(size)[np.array(edges)].sum(axis=1).T,
        2,
        2,
        column_upper=1,
        integer=True,
        column_names=[f"edge_{one}_{other}" for one, other in edges],
    )
    return model, distances


class TestDiveThenProve(testing.NodeSelectorSuite):
    selector = FOLDER / "dive_then_prove.py"


class TestSubsetSums(testing.PropagatorSuite):
    propagator = FOLDER / "subset_sums.py"


class TestSubtours(testing.ConstraintHandlerSuite):
    handler = FOLDER / "subtours.py"

    def models(self):
        return [lpsolve.read(FOLDER / "tour.lp"), *(tour_model(seed, 7)[0] for seed in range(3))]


class TestOddCycles(testing.SeparatorSuite):
    separator = FOLDER / "odd_cycles.py"


class TestSwaps(testing.HeuristicSuite):
    heuristic = FOLDER / "swaps.py"


class TestActiveRows(testing.BranchingSuite):
    rule = FOLDER / "active_rows.py"


@pytest.mark.parametrize("name", NAMES)
def test_an_example_is_short_and_its_command_works(name, monkeypatch):
    text = (FOLDER / f"{name}.py").read_text()
    assert len(text.splitlines()) < 100
    monkeypatch.chdir(PROJECT)
    arguments = re.search(r"^ +lp_solve (.*)", text, re.M)[1]
    code, stdout, stderr = lp_solve(arguments.replace("MODEL", "examples/extending/tour.lp"))
    assert (code, stderr) == (0, "")
    assert f"function: {32 if name == 'subtours' else 24}.0" in stdout


@pytest.mark.parametrize("seed", range(4))
def test_the_tour_is_the_shortest_of_all(seed):
    model, distances = tour_model(seed, 9)
    tours = np.array([(0, *rest, 0) for rest in itertools.permutations(range(1, 9))])
    shortest = distances[tours[:, :-1], tours[:, 1:]].sum(axis=1).min()
    assert lpsolve.solve(model).objective < shortest
    assert lpsolve.solve(model, Options(enable=(FOLDER / "subtours.py",))).objective == shortest


def test_a_model_without_edges_is_refused():
    with pytest.raises(ModelError, match="edge_A_B"):
        lpsolve.solve(Model.from_arrays([1]), Options(enable=(FOLDER / "subtours.py",)))


@pytest.mark.parametrize(
    ("name", "rows", "sides"),
    [
        ("subset_sums", [[7, 11, 13, 17, 19]], (34, 34)),
        ("odd_cycles", np.eye(5) + np.roll(np.eye(5), 1, axis=1), (0, 1)),
    ],
)
def test_an_example_saves_the_branching(name, rows, sides):
    model = Model.from_arrays([-1.01] * 4 + [-1], rows, *sides, column_upper=1, integer=True)
    bare = {"cuts": False, "heuristics": False, "propagation": False}
    plain = lpsolve.solve(model, Options(**bare))
    helped = lpsolve.solve(model, Options(**bare, enable=(FOLDER / f"{name}.py",)))
    assert helped.status == plain.status and helped.nodes <= 1 < plain.nodes
