"""The sharing of a tree, with threads for workers. All messages are pickled on their way."""

import dataclasses
import os
import pickle
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import lpsolve
from lpsolve import Options, SosSet, Status
from lpsolve.mip.parallel import staffing, team, worker
from lpsolve.mip.parallel.messages import Point
from lpsolve.mip.tree import nodes as tree
from support.enumeration import objectives_by_integers
from support.lazy import Hidden, assert_is_pool
from support.random_mips import knapsacks, random_tree_mip
from support.searches import BARE, assert_agrees, optimum_by_highs, search

SEEDS = 20 * int(os.environ.get("LPSOLVE_SEEDS", "1"))
MODEL = knapsacks(3, rows=6, columns=32)
OPTIMUM = Status.OPTIMAL, MODEL.objective @ optimum_by_highs(MODEL)


class Threads(ThreadPoolExecutor):
    """A crew. `meddle` may change a report, or raise."""

    def __init__(self, count, key, briefing):
        super().__init__(count)
        self.executor, self.count, self.key = self, count, key
        worker.open_workshop(key, briefing)

    def submit(self, serve, *arguments):
        def run(message):
            report = pickle.loads(pickle.dumps(serve(*pickle.loads(message))))
            return report and Threads.meddle(report)

        return super().submit(run, pickle.dumps(arguments))

    @staticmethod
    def meddle(report):
        return report

    def size(self):
        return self.count

    def is_loss(self, error):
        return isinstance(error, BrokenExecutor)

    def close(self):
        self.shutdown()
        worker.close_workshop(self.key)


@pytest.fixture(autouse=True)
def threads(monkeypatch):
    def open_crew(self, briefing):
        return Threads(self.job.options.workers, self.key, briefing)

    monkeypatch.setattr(staffing.Staffing, "_open_crew", open_crew)


def with_holes_and_sets(seed):
    model = knapsacks(seed, rows=4, columns=24, upper=4)
    kind = np.arange(24) % 3
    sets = [SosSet(f"s{k}", 1 + k % 2, (k, k + 3, k + 6, k + 9), (1, 2, 3, 4), k) for k in (2, 11)]
    return dataclasses.replace(
        model,
        integer=kind == 0,
        semicontinuous=kind == 1,
        column_lower=np.where(kind == 1, 0.8 * model.column_upper, 0.0),
        sos=tuple(sets),
    )


@pytest.mark.parametrize(
    "options", [Options(), Options.fast(), BARE], ids=["plain", "fast", "bare"]
)
def test_shared_searches_find_the_optimum(options, eager, reports, monkeypatch, caplog):
    monkeypatch.setattr(team, "TASK_NODES", 3)
    for seed in range(SEEDS):
        print("seed", seed)
        model = random_tree_mip(seed, 14, 36) if seed % 2 else knapsacks(seed, 4, 18, upper=3)
        expected = Status.OPTIMAL, model.objective @ optimum_by_highs(model)
        assert_agrees(search(model, options, workers=3), expected)
    assert len(reports) > SEEDS and not caplog.messages


def test_holes_and_sets_are_shared_too(eager, reports, caplog):
    for seed in range(SEEDS // 4):
        model = with_holes_and_sets(seed)
        assert_agrees(search(model, workers=2), (Status.OPTIMAL, search(model).objective))
    assert reports and not caplog.messages


def test_an_infeasible_tree(eager, reports):
    model = knapsacks(1, rows=3, columns=16)
    split = dataclasses.replace(model, row_lower=model.row_upper)
    assert search(split).status == search(split, workers=2).status == Status.INFEASIBLE
    assert reports


def test_a_quick_model_starts_no_worker(monkeypatch):
    monkeypatch.delattr(team, "Team")
    assert_agrees(search(knapsacks(3), workers=2), (Status.OPTIMAL, search(knapsacks(3)).objective))


def test_workers_nodes_are_counted(eager, reports):
    found = search(MODEL, BARE, workers=2)
    assert found.monitor.nodes > sum(report.nodes for report in reports) > 0.9 * found.monitor.nodes


def test_a_costly_root_does_not_leave_the_whole_tree_to_one_task(eager, reports, monkeypatch):
    root_work, form = 10**7, team.Team.__init__
    monkeypatch.setattr(team, "TASK_NODES", 10**6)

    def after_a_costly_root(self, stage, search):
        stage.state.work += root_work
        form(self, stage, search)

    monkeypatch.setattr(team.Team, "__init__", after_a_costly_root)
    assert_agrees(search(MODEL, BARE, workers=2), OPTIMUM)
    work = [report.work for report in reports]
    assert max(work) < 0.1 * (root_work + sum(work))


def test_the_depth_limit_counts_the_branchings_of_all_workers(eager, reports):
    found = search(MODEL, BARE, workers=2, depth_limit=9)
    assert reports and found.monitor.nodes < 2**10
    assert found.status in (Status.SUBOPTIMAL, Status.NO_SOLUTION_FOUND)
    assert found.solution.best_bound <= OPTIMUM[1]


def test_a_stop_leaves_a_true_bound(eager, reports):
    result = lpsolve.solve(
        MODEL, dataclasses.replace(BARE, workers=2), on_incumbent=lambda _: len(reports) > 1
    )
    assert result.status == Status.SUBOPTIMAL
    assert result.best_bound < OPTIMUM[1] <= result.objective + 1e-9


def test_past_the_memory_limit_open_nodes_stop_growing(eager, monkeypatch):
    counts, hand_out = [], team.Team._hand_out

    def count(self, capacity):
        counts.append(self.search.tree.open_nodes)
        hand_out(self, capacity)

    monkeypatch.setattr(team.Team, "_hand_out", count)
    model = knapsacks(2, rows=8, columns=36)
    free = search(model, BARE, workers=2)
    most = max(counts)
    counts.clear()
    monkeypatch.setattr(tree, "MEMORY_LIMIT", 10_000)
    assert search(model, BARE, workers=2).objective == pytest.approx(free.objective)
    assert max(counts) < most / 3


@pytest.mark.parametrize(("losses", "goes_alone"), [(2, False), (10**9, True)])
def test_a_lost_task_is_run_again(losses, goes_alone, eager, monkeypatch, caplog):
    lost = []

    def lose_solutions(report):
        if report.incumbent is not None and len(lost) < losses:
            lost.append(report)
            raise BrokenExecutor("the worker is gone")
        return report

    monkeypatch.setattr(Threads, "meddle", lose_solutions)
    assert_agrees(search(MODEL, BARE, workers=2), OPTIMUM)
    assert len(lost) >= 2
    warning = "The search goes on without workers: the worker is gone"
    assert caplog.messages == [warning] * goes_alone


def test_nothing_is_pruned_by_a_solution_that_does_not_hold(eager, monkeypatch, caplog):
    def boast(report):
        nothing = dataclasses.replace(report.subtrees, bounds=np.empty(0))
        point = Point(OPTIMUM[1] - 100, np.ones(MODEL.num_columns))
        return dataclasses.replace(report, incumbent=point, subtrees=nothing)

    monkeypatch.setattr(Threads, "meddle", boast)
    assert_agrees(search(MODEL, BARE, workers=2, propagation=False), OPTIMUM)
    assert "does not hold" in caplog.text


def test_a_worker_of_another_version_is_not_used(eager, monkeypatch, caplog):
    monkeypatch.setattr(worker, "version", lambda name: "0")
    assert_agrees(search(MODEL, BARE, workers=2), OPTIMUM)
    assert "a worker's lpsolve is not version" in caplog.text


def test_workers_that_come_and_go_leave_the_tree_whole(eager, monkeypatch):
    """The search pauses and resumes here, so that nodes are opened more than once."""
    advance, turns = team.Team.advance, np.random.default_rng(0)

    def now_and_then(self):
        if turns.random() < 0.2:
            return advance(self)
        self._recall()
        self.search.suspend()
        tree = self.search.tree
        assert len(set(map(id, tree.get_open_nodes()))) == len(tree.get_open_nodes())
        assert len(tree.get_open_nodes()) == tree.open_nodes
        return None

    monkeypatch.setattr(team.Team, "advance", now_and_then)
    assert_agrees(search(MODEL, BARE, workers=2), OPTIMUM)


def test_each_worker_hears_the_findings_of_the_others_once(eager, monkeypatch):
    heard, read = [], worker.Searcher._read

    class Listening:
        def __init__(self, searcher):
            self.searcher, self.notebook = searcher, searcher.notebook

        def take_over(self, findings):
            before = self.searcher.stage.state.history.gains.to_numpy()[1].sum()
            self.notebook.take_over(findings)
            gained = self.searcher.stage.state.history.gains.to_numpy()[1].sum() - before
            assert gained == pytest.approx(findings.observations[0].counts.sum())
            content = findings.observations[0].means.tobytes()
            heard.append((self.searcher.name, findings.origin, content, findings.conflicts))

    def listen(self, news):
        self.notebook = Listening(self)
        read(self, news)
        self.notebook = self.notebook.notebook

    monkeypatch.setattr(worker.Searcher, "_read", listen)
    assert_agrees(search(MODEL, workers=3), OPTIMUM)
    telling = [entry[:3] for entry in heard if entry[2]]
    assert telling and len(set(telling)) == len(telling)
    assert all(name != origin for name, origin, _ in telling)
    assert any(len(entry[3].index) for entry in heard)


@pytest.mark.parametrize(("name", "limit"), [("node_limit", 400), ("iteration_limit", 5000)])
def test_workers_share_a_limit_exactly(eager, reports, name, limit):
    result = lpsolve.solve(knapsacks(3, rows=8, columns=45), BARE, workers=2, **{name: limit})
    assert result.limit == name
    assert {"node_limit": result.nodes, "iteration_limit": result.iterations}[name] == limit
    assert any(report.nodes for report in reports)


def test_workers_leave_each_candidate_to_the_callback(eager, reports, caplog):
    for seed in range(SEEDS // 2):
        print("seed", seed)
        full = [random_tree_mip(seed), knapsacks(seed, columns=18), with_holes_and_sets(seed)]
        hidden = Hidden(full[seed % 3], seed)
        expected = Status.OPTIMAL, lpsolve.solve(hidden.full).objective
        options = [BARE, Options(), Options.fast(), BARE][seed % 4]
        hidden.solve(options, expected, workers=2)
    assert sum(report.incumbent is not None for report in reports) > 10
    assert not caplog.messages


def test_a_callback_that_raises_for_a_workers_candidate_ends_the_search(eager, reports):
    with pytest.raises(ZeroDivisionError):
        lpsolve.solve(MODEL, BARE, workers=2, lazy=lambda x: reports and 1 / 0)


def test_workers_fill_a_pool(eager, reports, caplog):
    for seed in range(SEEDS // 2):
        print("seed", seed)
        model = knapsacks(seed, 3, 13) if seed % 3 else random_tree_mip(seed, 4, 11)
        size, gap = [(20, None), (None, 0.05), (3, 0.5)][seed // 3 % 3]
        options = [BARE, Options(), Options.fast(), BARE][seed % 4]
        result = lpsolve.solve(model, options, workers=2, pool=size, pool_gap=gap)
        assert_is_pool(result, model, objectives_by_integers(model), size, gap)
    assert sum(len(report.collected) for report in reports) > 10
    assert not caplog.messages
