"""Plain Python plugins can stand in for compiled ones, and their nonsense raises."""

import dataclasses

import numpy as np
import pytest

from lpsolve import Options, Status, registry
from lpsolve.errors import PluginError
from lpsolve.interfaces.branching import BranchingRule
from lpsolve.interfaces.factorization import Factorization
from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.interfaces.separator import CutSink
from lpsolve.native.sparse_vector import SparseVector
from lpsolve.result import BasisStatus
from support.models import to_scipy
from support.random_mips import knapsacks, random_tree_mip
from support.searches import BARE, branchings, optimum_by_highs, search, use_heuristics

MODEL = knapsacks(1, columns=14)


def rule(function):
    return type("Rule", (BranchingRule,), {"score": staticmethod(function)})()


def heuristic(function, timing=Timing.FIRST_LP):
    return type("Custom", (Heuristic,), {"run": staticmethod(function), "timing": timing})


def test_a_python_rule_chooses_the_column(caplog):
    chosen = []

    def last(view, candidates):
        candidates.set_scores(np.arange(candidates.count))
        chosen.append(f"C{candidates.get_columns()[-1] + 1}")

    _, taken = branchings(caplog, MODEL, branching=rule(last))
    assert [line.split()[0] for line in taken] == chosen != []


def test_the_tableau_rows_agree_with_the_lp_rows():
    checked = []

    def check(view, candidates):
        transposed, lower, _ = view.get_lp_rows()
        system = np.hstack([to_scipy(transposed).toarray().T, -np.eye(len(lower))])
        assert system @ view.get_values() == pytest.approx(0, abs=1e-7)
        multipliers, row = SparseVector(), SparseVector()
        for position in range(len(lower)):
            view.basis_inverse_row(position, multipliers)
            view.tableau_row(position, row)
            expected, variable = row.to_numpy(), view.basic_variable(position)
            expected[variable] = 1
            assert view.basis_status(variable) == BasisStatus.BASIC
            assert multipliers.to_numpy() @ system == pytest.approx(expected, abs=1e-7)
        checked.append(view.depth)

    search(MODEL, BARE, branching=rule(check))
    assert max(checked) > 2


def test_look_ahead_leaves_the_node_as_it_was():
    def look(view, candidates):
        before = view.get_values(), *view.get_local_bounds()
        view.look_ahead(candidates.get_columns()[0], 100)
        assert view.down_gain >= 0 and view.up_gain >= 0
        assert all(map(np.array_equal, before, (view.get_values(), *view.get_local_bounds())))

    assert search(MODEL, branching=rule(look)).objective == pytest.approx(search(MODEL).objective)


@pytest.mark.parametrize(
    "nonsense",
    [
        lambda view, candidates: candidates.set_scores([1.0] * (candidates.count + 1)),
        lambda view, candidates: candidates.set_scores([np.nan] * candidates.count),
        lambda view, candidates: candidates.set_scores([-1] * candidates.count),
        lambda view, candidates: view.look_ahead(10**6, 5),
        lambda view, candidates: view.tableau_row(-1, SparseVector()),
        lambda view, candidates: view.basis_inverse_row(10**6, SparseVector()),
        lambda view, candidates: view.basis_status(10**6),
        lambda view, candidates: view.restrict(0, 0, 0),
        lambda view, candidates: view.solve_lp(5),
    ],
)
def test_a_rules_nonsense_raises(nonsense):
    with pytest.raises(PluginError):
        search(MODEL, BARE, branching=rule(nonsense))


@pytest.mark.parametrize(
    "nonsense",
    [
        lambda view: view.submit([1.0]),
        lambda view: view.submit([np.inf] * view.problem.num_columns),
        lambda view: view.restrict(-1, 0, 1),
        lambda view: view.restrict(0, np.nan, 1),
        lambda view: view.backtrack(-1),
        lambda view: view.backtrack(10**6),
        lambda view: view.set_lp_objective([]),
        lambda view: view.solve_subproblem([0], [1], 5),
        lambda view: view.look_ahead(0, 5),
    ],
)
def test_a_heuristics_nonsense_raises(monkeypatch, nonsense):
    use_heuristics(monkeypatch, heuristic(nonsense))
    with pytest.raises(PluginError):
        search(MODEL)


@pytest.mark.parametrize(
    "cut",
    [
        ([0, 3], [1, 1], 1),
        ([0, 0], [1, 1], 1),
        ([0], [np.nan], 1),
        ([0], [1, 2], 1),
        ([0.5], [1], 1),
    ],
)
def test_a_malformed_cut_raises(cut):
    with pytest.raises(PluginError):
        CutSink(3).add(*cut)


def test_only_a_feasible_offer_is_accepted(monkeypatch):
    x, answers = optimum_by_highs(MODEL), []
    offers = (np.ones_like(x), x + 0.01, x)
    use_heuristics(monkeypatch, heuristic(lambda view: answers.extend(map(view.submit, offers))))
    found = search(MODEL, propagation=False)
    assert answers == [False, True, False]
    assert len(found.incumbents) == 1 and (found.solution.x == x).all()


def test_whatever_a_heuristic_leaves_behind_is_undone(monkeypatch):
    def vandal(view):
        view.set_lp_objective(-view.problem.model.objective)
        for column in range(0, view.problem.num_columns, 2):
            view.restrict(column, 0, 0)
        view.solve_lp(3)

    models = [random_tree_mip(seed) for seed in range(5)]
    expected = [search(model).objective for model in models]
    use_heuristics(monkeypatch, heuristic(vandal, ~Timing(0)))
    assert [search(model).objective for model in models] == pytest.approx(expected)


def test_a_factorization_instance_serves_one_lp_only():
    dense = type(registry.create(registry.Kind.FACTORIZATION, "dense", Factorization))

    class Counted(dense):
        lps = 0

        def configure(self, options):
            self.lps += 1
            super().configure(options)

    model, instance = dataclasses.replace(MODEL, integer=np.arange(14) > 2), Counted()
    found = search(model, Options(propagation=False), factorization=instance)
    assert (found.status, instance.lps) == (Status.OPTIMAL, 1)
