"""The searching process's side: hands out open nodes, and takes in what the workers find.

The tree stays here, and a task's nodes are kept until its report is in. So whatever befalls the
workers, those nodes can go back into the tree, and the search can go on without them.
"""

from __future__ import annotations

import uuid
from concurrent.futures import FIRST_COMPLETED, Future, wait
from importlib.metadata import version
from typing import TYPE_CHECKING

import cloudpickle

from lpsolve.errors import LpSolveError
from lpsolve.mip.limits import TIE_CUTOFF, level_with
from lpsolve.mip.parallel import handover
from lpsolve.mip.parallel.messages import Briefing, Point, Report, Subtrees, Task
from lpsolve.mip.parallel.worker import serve

if TYPE_CHECKING:
    from lpsolve.mip.parallel.crew import Crew
    from lpsolve.mip.search import Search
    from lpsolve.mip.stage import Stage

# A task's work: a tenth of a second or so, beside which its round trip costs little; and enough
# for this many nodes, so that its plunges reach the leaves.
TASK_WORK = 150_000_000
TASK_NODES = 100
# While too few nodes are open to keep all workers busy, a task gets this share of that.
SCARCE_SHARE = 0.1
# The nodes in a task: doubled when a worker has closed them all, and else fewer by this factor.
FEWEST_NODES, MOST_NODES, SHRINKAGE = 4, 4096, 0.8
POLL_SECONDS = 0.02
# How long a cluster's scheduler may take to answer, unless the time limit is nearer.
PATIENCE_SECONDS, LEAST_PATIENCE = 5.0, 0.2
# After so many losses, new workers would only be lost again.
MOST_LOSSES = 3


class WorkerError(LpSolveError):
    """A failure of the workers, as opposed to one of this process."""


class Team:
    def __init__(self, stage: Stage, search: Search) -> None:
        self.stage, self.search = stage, search
        self.job, self.state = stage.job, stage.state
        self.key = f"lpsolve-{uuid.uuid4().hex}"
        self.crew: Crew | None = None
        self.greetings: list[Future[Report | None]] = []  # one is done once a worker is ready
        self.running: dict[Future[Report | None], Subtrees] = {}
        self.batch = float(FEWEST_NODES)
        self.losses = 0
        node_work = self.state.total_work() // max(self.state.nodes, 1)
        self.task_work = max(TASK_WORK, TASK_NODES * node_work)
        stage.end_cuts()  # the workers' LP must stay the same as ours
        self._hire()

    @property
    def is_ready(self) -> bool:
        """Until it is, the caller searches by itself."""
        return any(greeting.done() for greeting in self.greetings)

    def advance(self) -> bool:
        """Keep the workers busy for a moment. True if the search has finished."""
        if not self.search.suspend():
            self._recall()
            self.search.clear()
            return True
        try:
            self._hand_out()
            for future in wait(self.running, POLL_SECONDS, FIRST_COMPLETED).done:
                self._take_in(future)
        except WorkerError as error:
            self._recover(error.__cause__ or error)
        bounds = [subtrees.best_bound for subtrees in self.running.values()]
        self.state.set_best_bound(min(self.search.open_bound(), self.state.cutoff, *bounds))
        return not self.running and self.search.tree.open_nodes == 0

    def close(self) -> None:
        self._recall()
        if self.crew is not None:
            self.crew.close()
            self.crew = None

    def _hire(self) -> None:
        try:
            self.crew = self._open_crew(cloudpickle.dumps(self._briefing()))
            self._greet(self.crew)
        except Exception as error:  # whatever the executor's library makes of a failure
            self._go_on_alone(error)

    def _briefing(self) -> Briefing:
        return Briefing(
            version("lpsolve"),
            self.stage.model,
            self.job.options,
            self.job.depth_limit,
            handover.gather_lessons(self.state),
            self.stage.schedule.get_records(),
        )

    def _open_crew(self, briefing: bytes) -> Crew:
        options = self.job.options
        if options.cluster is None:
            from lpsolve.mip.parallel.processes import Processes

            self.job.log(4, f"Starting {options.workers} workers")
            return Processes(options.workers, self.key, briefing)
        from lpsolve.mip.parallel.cluster import Cluster

        self.job.log(4, f"Joining the cluster at {options.cluster}")
        time_left = max(options.timeout - self.job.monitor.seconds(), LEAST_PATIENCE)
        return Cluster(options.cluster, min(time_left, PATIENCE_SECONDS), self.key, briefing)

    def _greet(self, crew: Crew) -> None:
        count = max(crew.size(), 1)
        self.greetings = [crew.executor.submit(serve, self.key, None) for _ in range(count)]

    def _hand_out(self) -> None:
        crew, tree = self.crew, self.search.tree
        assert crew is not None
        try:
            size = crew.size()
            if size == 0:
                self.job.log(4, "No worker is left; searching alone until one joins")
                self._recall()
                self._greet(crew)
            while tree.open_nodes > 0 and len(self.running) < size:
                self._send(crew, self._next_task(size))
        except Exception as error:
            raise WorkerError from error

    def _send(self, crew: Crew, task: Task) -> None:
        try:
            self.running[crew.executor.submit(serve, self.key, task)] = task.subtrees
        except BaseException:
            handover.add_subtrees(self.search.tree, self.search.root, task.subtrees)
            raise

    def _next_task(self, size: int) -> Task:
        tree, incumbents = self.search.tree, self.job.incumbents
        count = min(int(self.batch), max(tree.open_nodes // size, 1))
        saves_memory = tree.memory > tree.memory_limit
        subtrees = handover.take_subtrees(self.state, tree, count)
        work = self.task_work if tree.open_nodes >= size else int(SCARCE_SHARE * self.task_work)
        x = self.state.get_incumbent()
        incumbent = None if x is None else Point(incumbents.objective, x)
        return Task(subtrees, work, handover.global_changes(self.state), incumbent, saves_memory)

    def _take_in(self, future: Future[Report | None]) -> None:
        try:
            report = future.result()
        except Exception as error:
            raise WorkerError from error
        assert report is not None
        if report.incumbent is not None:
            self._confirm(report.incumbent)
        search, monitor = self.search, self.job.monitor
        given = self.running.pop(future)
        handover.add_subtrees(search.tree, search.root, report.subtrees)
        handover.add_global_changes(self.state, report.global_changes)
        search.lost_bound = min(search.lost_bound, report.lost_bound)
        search.has_failed |= report.has_failed
        search.tree.closed_share += report.closed_share
        monitor.nodes += report.nodes
        monitor.iterations += report.iterations
        monitor.factorizations += report.factorizations
        batch = SHRINKAGE * self.batch if len(report.subtrees) else max(2 * len(given), self.batch)
        self.batch = min(max(batch, FEWEST_NODES), MOST_NODES)

    def _confirm(self, found: Point) -> None:
        """A worker knows only the reduced model, and has pruned by this solution."""
        incumbents = self.job.incumbents
        if found.objective < incumbents.objective:
            self.stage.submit(found.x)
        if incumbents.objective > level_with(found.objective, TIE_CUTOFF):
            raise WorkerError("a worker's solution does not hold in the original model")

    def _recall(self) -> None:
        """Put the nodes of the running tasks back into the tree."""
        for subtrees in self.running.values():
            handover.add_subtrees(self.search.tree, self.search.root, subtrees)
        self.running, self.greetings = {}, []

    def _recover(self, error: BaseException) -> None:
        if self.crew is None or not self.crew.is_loss(error) or self.losses >= MOST_LOSSES:
            self._go_on_alone(error)
            return
        self.losses += 1
        self.job.log(4, "A worker was lost; its subtrees will be searched again")
        self.close()
        self._hire()

    def _go_on_alone(self, error: BaseException) -> None:
        self.close()
        self.job.works_alone = True
        if not self.state.should_stop():
            cause = str(error).strip().partition("\n")[0] or type(error).__name__
            self.job.log(3, f"The search goes on without workers: {cause}")
