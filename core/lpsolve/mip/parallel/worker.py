"""The worker's side: keeps a search resident, and runs one task after another on it."""

from __future__ import annotations

import math
import os
import pickle
import uuid
from dataclasses import dataclass, field, replace
from importlib.metadata import version

from lpsolve.errors import LpSolveError
from lpsolve.mip.driver import run_job
from lpsolve.mip.job import SearchJob
from lpsolve.mip.limits import NEVER
from lpsolve.mip.parallel import handover
from lpsolve.mip.parallel.findings import Notebook
from lpsolve.mip.parallel.messages import Briefing, Findings, Report, Task
from lpsolve.mip.parallel.solutions import make_finder
from lpsolve.mip.root import Root
from lpsolve.mip.stage import SearchStage
from lpsolve.mip.tree.nodes import MEMORY_LIMIT
from lpsolve.monitor import Monitor


class Searcher:
    def __init__(self, briefing: Briefing) -> None:
        if briefing.version != version("lpsolve"):
            raise LpSolveError(f"a worker's lpsolve is not version {briefing.version}")
        # With one seed, the heuristics of all workers would try the same things.
        options = replace(
            briefing.options, seed=os.getpid(), verbosity=0, timeout=math.inf, cluster=None
        )
        self.monitor = Monitor(replace(options, iteration_limit=None))  # each task has its own
        self.incumbents = make_finder(briefing, options, self.monitor)
        job = SearchJob(
            self.incumbents, options, self.monitor, run_job, depth_limit=briefing.depth_limit
        )
        job.enumerates = briefing.distinct is not None
        self.stage = SearchStage(job, briefing.model)
        self.stage.schedule.set_records(briefing.heuristic_records)
        handover.load_lp(self.stage.state, briefing.lp)
        root = Root(self.stage)
        root.settle()
        root.probe()
        self.name, self.last_news = uuid.uuid4().hex, -1
        self.notebook = Notebook(self.stage.state)
        self.notebook.take_over(briefing.findings)
        self.is_exhausted = root.is_closed  # no solution of interest is left anywhere
        self.search = self.stage.start_search(with_heuristics=True)
        self.search.skip_root()

    def run(self, task: Task) -> Report:
        state, search, monitor = self.stage.state, self.search, self.monitor
        monitor.restart()
        monitor.node_limit, monitor.iteration_limit = task.nodes, task.iterations
        closed_share, work = search.tree.closed_share, state.total_work()
        search.tree.memory_limit = 0 if task.saves_memory else MEMORY_LIMIT
        # Only for a new one: the tree plunges for longer once an incumbent has stood a while.
        if self.incumbents.resume(task):
            self.stage.follow_incumbent()
        handover.add_global_changes(state, task.global_changes)
        self._read(task.news)
        self.is_exhausted = self.is_exhausted or not search.suspend()
        self.notebook.begin()
        if not self.is_exhausted:
            handover.add_subtrees(search.tree, search.root, task.subtrees)
            search.run(state.total_work() + task.work, NEVER)
            self.is_exhausted = not search.suspend()
        if self.stage.job.unbounded is not None:
            raise LpSolveError("a worker's LP was unbounded, though the root's is not")
        return Report(
            handover.take_subtrees(state, search.tree, NEVER),
            handover.global_changes(state),
            self.notebook.findings(self.name),
            *self.incumbents.finds(task),
            search.lost_bound,
            search.has_failed,
            search.tree.closed_share - closed_share,
            state.total_work() - work,
            monitor.nodes,
            monitor.iterations,
            monitor.factorizations,
        )

    def _read(self, news: dict[int, Findings]) -> None:
        for number, findings in news.items():
            if number > self.last_news and findings.origin != self.name:
                self.notebook.take_over(findings)
            self.last_news = max(self.last_news, number)


@dataclass
class Workshop:
    """A pickled briefing, and the searchers made from it: one for each thread that needed one."""

    briefing: bytes
    idle: list[Searcher] = field(default_factory=list)


# An executor's tasks can share state only through their process. The key names one stage of one
# search, since a cluster may serve several at once.
_workshops: dict[str, Workshop] = {}


def open_workshop(key: str, briefing: bytes) -> None:
    _workshops.setdefault(key, Workshop(briefing))


def close_workshop(key: str) -> None:
    _workshops.pop(key, None)


def serve(key: str, task: Task | None) -> Report | None:
    """Without a task, this only gets ready for one."""
    workshop = _workshops[key]
    try:
        searcher = workshop.idle.pop()
    except IndexError:
        searcher = Searcher(pickle.loads(workshop.briefing))
    report = None if task is None else searcher.run(task)
    workshop.idle.append(searcher)
    return report
