"""Gets workers for a search, replaces lost ones, and gives them up when they keep failing."""

from __future__ import annotations

import functools
import uuid
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import TYPE_CHECKING

import cloudpickle

from lpsolve.errors import PluginError
from lpsolve.interfaces.executor import Crew, WorkerSetup
from lpsolve.mip.parallel.messages import Briefing, Report, Task
from lpsolve.mip.parallel.worker import close_workshop, open_workshop, serve
from lpsolve.registry.executors import executor_for

if TYPE_CHECKING:
    from lpsolve.mip.job import SearchJob

# After so many losses, new workers would only be lost again.
MOST_LOSSES = 3


class Staffing:
    """The executors' libraries raise errors of many kinds, so any `Exception` is a failure."""

    def __init__(self, job: SearchJob, make_briefing: Callable[[], Briefing]) -> None:
        self.job = job
        self.make_briefing = make_briefing
        self.key = ""
        self.crew: Crew | None = None
        self.greetings: list[Future[Report | None]] = []  # each is done once a worker is ready
        self.losses = 0
        self._hire()

    def capacity(self) -> int:
        """How many tasks can run now: none until a worker is ready, and none after a failure."""
        if self.crew is None:
            return 0
        try:
            size = self.crew.size()
            if size == 0:
                self.greetings = []
            elif not self.greetings:
                self.greetings = [self.submit(None) for _ in range(size)]
        except Exception as error:
            self.recover(error)
            return 0
        return size if wait(self.greetings, 0, FIRST_COMPLETED).done else 0

    def submit(self, task: Task | None) -> Future[Report | None]:
        assert self.crew is not None
        return self.crew.executor.submit(serve, self.key, task)

    def recover(self, error: BaseException) -> None:
        """Dismiss the crew. If it has only lost a worker, hire another."""
        is_loss = self.crew is not None and self.crew.is_loss(error)
        self.dismiss()
        if is_loss and self.losses < MOST_LOSSES:
            self.losses += 1
            self.job.log(4, "A worker was lost; its subtrees will be searched again")
            self._hire()
            return
        self.job.works_alone = True
        if not self.job.monitor.should_stop():
            cause = str(error).strip().partition("\n")[0] or "the connection to them was lost"
            self.job.log(3, f"The search goes on without workers: {cause}")

    def dismiss(self) -> None:
        crew, self.crew, self.greetings = self.crew, None, []
        if crew is not None:
            crew.close()

    def _hire(self) -> None:
        self.key = f"lpsolve-{uuid.uuid4().hex}"
        try:
            self.crew = self._open_crew(cloudpickle.dumps(self.make_briefing()))
        except Exception as error:
            self.recover(error)

    def _open_crew(self, briefing: bytes) -> Crew:
        options = self.job.options
        executor = executor_for(options)
        if executor is None:
            raise PluginError(f"no installed executor serves {options.cluster or 'local workers'}")
        if options.cluster is None:
            self.job.log(4, f"Starting {options.workers} workers")
        else:
            self.job.log(4, f"Joining the cluster at {options.cluster}")
        begin = functools.partial(open_workshop, self.key, briefing)
        end = functools.partial(close_workshop, self.key)
        return executor.hire(options, WorkerSetup(self.key, begin, end))
