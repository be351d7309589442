"""The deep rounds of a hard search, and the cuts that a restart keeps."""

import pytest

from lpsolve import Options, Status, registry
from lpsolve.interfaces.separator import Separator
from lpsolve.mip.cuts import series
from lpsolve.mip.lp import retired_cuts
from lpsolve.mip.stage import SearchStage
from support import cut_models
from support.cut_models import count_cuts, root_of, run_root, run_rounds
from support.random_mips import knapsacks, random_tree_mip
from support.searches import BARE, assert_agrees, optimum_by_highs, search, skip_short_search


@pytest.fixture
def trees(monkeypatch):
    """The root bound of each tree."""
    skip_short_search(monkeypatch)
    cut_models.hasten_deep_rounds(monkeypatch)
    bounds, start_search = [], SearchStage.start_search

    def noting(stage, with_heuristics):
        bounds.append(stage.state.objective)
        return start_search(stage, with_heuristics)

    monkeypatch.setattr(SearchStage, "start_search", noting)
    return bounds


def test_a_separator_that_needs_effort_gets_it_and_a_new_tree(trees):
    class Costly(Separator):
        def start(self, view):
            self.inner = registry.create(registry.Kind.SEPARATOR, "cut_set", Separator)
            self.inner.start(view)

        def separate(self, view, sink):
            if sink.effort > 1:
                self.inner.separate(view, sink)

    model = cut_models.steiner_grid(1, side=5)
    optimum = optimum_by_highs(model)
    searched = search(model, BARE, enable=(Costly,), known_optimum=optimum)
    assert_agrees(searched, (Status.OPTIMAL, model.objective @ optimum))
    assert trees[0] < 0.5 * searched.objective < 0.95 * searched.objective < trees[1]


@pytest.mark.parametrize("pays", [False, True], ids=["old tree", "new tree"])
def test_each_outcome_keeps_the_optimum(monkeypatch, trees, pays):
    judged = []
    monkeypatch.setattr(series.DeepSeries, "pays", lambda *_: judged.append(1) or pays)
    for seed in range(100, 110):
        model = random_tree_mip(seed)
        optimum = optimum_by_highs(model)
        searched = search(model, Options(heuristics=False), known_optimum=optimum)
        objective = model.objective @ optimum + model.objective_constant
        assert_agrees(searched, (Status.OPTIMAL, objective))
    assert len(judged) >= 3


def test_deep_cuts_that_do_not_pay_leave_the_lp_as_it_was():
    view = root_of(knapsacks(0))
    loop = run_root(view)
    before, ids = view.objective, view.get_cut_ids().tolist()
    view.set_cutoff(before + 0.5 * abs(before))
    loop.deepen()
    run_rounds(view, loop)
    assert view.objective > before
    assert not loop.finish_deepening()
    view.solve()
    assert (view.objective, view.get_cut_ids().tolist()) == (pytest.approx(before), ids)


@pytest.mark.parametrize(("gap_in_gains", "are_kept"), [(1.5, True), (1000, False)])
def test_a_restart_keeps_the_cuts_that_pay(gap_in_gains, are_kept):
    model = knapsacks(0)
    view = root_of(model)
    before = view.objective
    loop = run_root(view)
    view.set_cutoff(before + gap_in_gains * (view.objective - before))
    restarted = loop.added_to(model)
    assert restarted.num_rows == model.num_rows + are_kept * count_cuts(view)
    expected = view.objective if are_kept else before
    assert root_of(restarted).objective == pytest.approx(expected)


@pytest.mark.parametrize("capacity", [retired_cuts.CAPACITY, 2000])
def test_a_cut_that_left_the_lp_returns_with_the_node_that_needs_it(monkeypatch, capacity):
    monkeypatch.setattr(retired_cuts, "CAPACITY", capacity)
    skip_short_search(monkeypatch)
    monkeypatch.setattr(series.Series, "is_decisive", lambda _: True)
    recalled = 0
    for seed in range(4):
        model = knapsacks(seed, rows=8, columns=40, density=0.4)
        optimum = optimum_by_highs(model)
        searched = search(model, Options(heuristics=False), known_optimum=optimum)
        assert_agrees(searched, (Status.OPTIMAL, model.objective @ optimum))
        work = searched.monitor.ledger.table()
        recalled += sum(entry.successes for entry in work if entry.name == "recalled cuts")
    assert recalled > 10
