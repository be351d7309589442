"""The searching process's side: hands out open nodes, and takes in what the workers find.

The tree stays here, and a task's nodes are kept until its report is in. So whatever befalls the
workers, those nodes can go back into the tree, and the search can go on without them.
"""

from __future__ import annotations

import time
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, wait
from importlib.metadata import version
from typing import TYPE_CHECKING

from lpsolve.errors import LpSolveError
from lpsolve.mip.parallel import handover
from lpsolve.mip.parallel.findings import Notebook
from lpsolve.mip.parallel.messages import Briefing, Findings, Point, Report, Task
from lpsolve.mip.parallel.solutions import WORKER_SHARE
from lpsolve.mip.parallel.staffing import Staffing
from lpsolve.mip.solutions.added_rows import NO_ROWS, Rows

if TYPE_CHECKING:
    from lpsolve.mip.stage import SearchStage
    from lpsolve.mip.tree.search import Search

# A task's work: a tenth of a second or so, beside which its round trip costs little, while longer
# tasks stray from the best nodes; and enough for this many nodes, so that plunges reach the leaves.
TASK_WORK = 50_000_000
TASK_NODES = 100
# But costly nodes raise it only to this share of all the work so far. Others may idle for as long.
LONGEST_SHARE = 0.05
# While too few nodes are open to keep all workers busy, a task gets this share of that.
SCARCE_SHARE = 0.2
# The nodes in a task: doubled when a worker has closed them all, and else fewer by this factor.
FEWEST_NODES, MOST_NODES, SHRINKAGE = 4, 4096, 0.8
# A task carries the findings of this many reports. Of a large crew, each worker hears a sample.
NEWS_ITEMS = 4
# Nodes are to spare if there are this many batches of them for each worker.
SPARE_BATCHES = 0.7
# Near a limit, a task's share of what is left falls below these, and this process goes on alone.
LEAST_TASK_NODES, LEAST_TASK_ITERATIONS = 10, 1000
POLL_SECONDS = 0.02
# While no worker is ready, the threads that start them get this pause after each slice of search.
PAUSE_SECONDS = 0.001
UNSOUND = "a worker's solution does not hold in the original model"


class WorkerError(LpSolveError):
    """A failure of the workers, as opposed to one of this process."""


class Team:
    def __init__(self, stage: SearchStage, search: Search) -> None:
        self.stage, self.search = stage, search
        self.job, self.state = stage.job, stage.state
        self.running: dict[Future[Report | None], Task] = {}
        self.news: deque[tuple[int, Findings]] = deque(maxlen=NEWS_ITEMS)
        self.batch = float(FEWEST_NODES)
        self.reported_work = self.reported_nodes = 0
        self.rows_of_workers: dict[str, int] = {}  # how many lazy rows each is known to have
        stage.end_cuts()  # the workers' LP must stay the same as ours
        self.staffing = Staffing(self.job, self._briefing)

    def advance(self) -> bool | None:
        """Keep the workers busy for a moment. True if the search has finished.

        None if no worker is ready, or a limit is near: all nodes are then in the tree, for the
        caller to search.
        """
        capacity = self.staffing.capacity()
        if capacity == 0:
            self._recall()
            time.sleep(0.0 if self.job.works_alone else PAUSE_SECONDS)
            return None
        if not self.running and self._allowance(capacity) is None:
            return None
        if not self.search.suspend():
            for future in list(self.running):
                self._end_task(future)
            return True
        try:
            self._hand_out(capacity)
            for future in wait(self.running, POLL_SECONDS, FIRST_COMPLETED).done:
                self._take_in(future)
        except WorkerError as error:
            self._recall()
            self.staffing.recover(error.__cause__ or error)
        bounds = [task.subtrees.best_bound for task in self.running.values()]
        self.state.set_best_bound(min(self.search.open_bound(), self.state.cutoff, *bounds))
        return not self.running and self.search.tree.open_nodes == 0

    def close(self) -> None:
        self._recall()
        self.staffing.dismiss()

    def _briefing(self) -> Briefing:
        self.rows_of_workers = {}
        return Briefing(
            version("lpsolve"),
            self.stage.model,
            self.job.options,
            self.job.depth_limit,
            handover.describe_lp(self.state),
            Notebook(self.state).findings(""),
            self.stage.schedule.get_records(),
            None if self.stage.lazy_rows is None else self._lazy_rows(),
            self.stage.distinct,
        )

    def _lazy_rows(self) -> Rows:
        return NO_ROWS if self.stage.lazy_rows is None else self.stage.lazy_rows.enforcer.all_rows()

    def _hand_out(self, capacity: int) -> None:
        tree = self.search.tree
        # With nodes to spare, one more task waits in line, so that no worker waits for us.
        has_spare = tree.open_nodes > SPARE_BATCHES * capacity * self.batch
        while tree.open_nodes > 0 and len(self.running) < capacity + has_spare:
            if (allowance := self._allowance(capacity)) is None:
                break
            task = self._next_task(capacity, *allowance)
            try:
                self.running[self.staffing.submit(task)] = task
            except Exception as error:
                handover.add_subtrees(tree, self.search.root, task.subtrees)
                raise WorkerError from error
            self.job.monitor.node_limit -= task.nodes
            self.job.monitor.iteration_limit -= task.iterations

    def _allowance(self, capacity: int) -> tuple[int, int] | None:
        """The nodes and iterations to lend to a task. This process keeps some, to verify with."""
        monitor, shares = self.job.monitor, capacity + 1
        nodes, iterations = monitor.nodes_left() // shares, monitor.iterations_left() // shares
        is_enough = nodes >= LEAST_TASK_NODES and iterations >= LEAST_TASK_ITERATIONS
        return (nodes, iterations) if is_enough else None

    def _end_task(self, future: Future[Report | None]) -> Task:
        task = self.running.pop(future)
        self.job.monitor.node_limit += task.nodes
        self.job.monitor.iteration_limit += task.iterations
        return task

    def _next_task(self, size: int, nodes: int, iterations: int) -> Task:
        tree, incumbents = self.search.tree, self.job.incumbents
        count = min(int(self.batch), max(tree.open_nodes // size, 1))
        saves_memory = tree.memory > tree.memory_limit
        subtrees = handover.take_subtrees(self.state, tree, count)
        work = int(self._task_work() * (1.0 if tree.open_nodes >= size else SCARCE_SHARE))
        x = self.state.get_incumbent()
        incumbent = None if x is None else Point(incumbents.objective, x)
        # A worker that is further behind says so in its report, and gets the rest next time.
        first_row = min(self.rows_of_workers.values(), default=0)
        return Task(
            subtrees,
            work,
            nodes,
            iterations,
            handover.global_changes(self.state),
            incumbent,
            self.state.cutoff,
            first_row,
            self._lazy_rows().since(first_row),
            dict(self.news),
            saves_memory,
        )

    def _task_work(self) -> float:
        work = self.state.total_work() + self.reported_work
        nodes = max(self.state.nodes + self.reported_nodes, 1)
        return max(TASK_WORK, work * min(TASK_NODES / nodes, LONGEST_SHARE))

    def _take_in(self, future: Future[Report | None]) -> None:
        try:
            report = future.result()
        except Exception as error:
            raise WorkerError from error
        assert report is not None
        if report.incumbent is not None:
            self._confirm(report.incumbent, report.lazy_rows)
        for found in report.collected:
            self._collect(found)
        self.rows_of_workers[report.findings.origin] = report.lazy_rows
        search, monitor = self.search, self.job.monitor
        given = self._end_task(future).subtrees
        handover.add_subtrees(search.tree, search.root, report.subtrees)
        handover.add_global_changes(self.state, report.global_changes)
        self.news.append((self.news[-1][0] + 1 if self.news else 0, report.findings))
        search.lost_bound = min(search.lost_bound, report.lost_bound)
        search.has_failed |= report.has_failed
        search.tree.closed_share += report.closed_share
        self.reported_work += report.work
        self.reported_nodes += report.nodes
        monitor.nodes += report.nodes
        monitor.iterations += report.iterations
        monitor.factorizations += report.factorizations
        batch = SHRINKAGE * self.batch if len(report.subtrees) else max(2 * len(given), self.batch)
        self.batch = min(max(batch, FEWEST_NODES), MOST_NODES)

    def _confirm(self, found: Point, known_rows: int) -> None:
        """A worker knows only the reduced model, and has pruned by this solution."""
        incumbents = self.job.incumbents
        if found.objective < incumbents.objective:
            self.stage.submit(found.x)
        if len(self._lazy_rows()) > known_rows:
            return  # a candidate, which the rows that the worker lacks may well exclude
        if incumbents.objective > found.objective + WORKER_SHARE * incumbents.resolution:
            raise WorkerError(UNSOUND)

    def _collect(self, found: Point) -> None:
        """A worker has closed a node with this solution."""
        if found.objective <= self.state.cutoff:
            offer = self.stage.offer(found.x)
            if offer.objective > found.objective + WORKER_SHARE * offer.resolution:
                raise WorkerError(UNSOUND)

    def _recall(self) -> None:
        """Put the nodes of the running tasks back into the tree."""
        for future in list(self.running):
            subtrees = self._end_task(future).subtrees
            handover.add_subtrees(self.search.tree, self.search.root, subtrees)
