"""A crew on a Dask cluster that the user has started. Dask itself reruns a lost worker's task."""

from __future__ import annotations

import contextlib
import math
import time
from concurrent.futures import Executor

import distributed

from lpsolve.mip.parallel.worker import close_workshop, open_workshop

# Workers come and go, so they are counted again after this many seconds.
COUNT_SECONDS = 0.5
# The cluster gets this long to drop the model and the connection.
CLOSE_SECONDS = 0.5


class Briefer(distributed.WorkerPlugin):
    """Dask runs this once on each worker, also on one that joins later."""

    def __init__(self, key: str, briefing: bytes) -> None:
        self.name = key
        self.briefing = briefing

    def setup(self, worker: distributed.Worker) -> None:
        open_workshop(self.name, self.briefing)

    def teardown(self, worker: distributed.Worker) -> None:
        close_workshop(self.name)


class Cluster:
    def __init__(self, address: str, patience: float, key: str, briefing: bytes) -> None:
        """`patience` is how many seconds the scheduler may take to answer."""
        self.key = key
        self.patience = patience
        self.count, self.counted_at = 0, -math.inf
        self.client = distributed.Client(address, timeout=patience, set_as_default=False)
        try:
            self.client.register_plugin(Briefer(key, briefing))
        except BaseException:
            self._leave()
            raise
        self.executor: Executor = self.client.get_executor(pure=False)

    def size(self) -> int:
        """One task for each process: its threads would only take turns."""
        if time.monotonic() > self.counted_at + COUNT_SECONDS:
            self.count = len(self.client.nthreads(callback_timeout=self.patience))
            self.counted_at = time.monotonic()
        return self.count

    def is_loss(self, error: BaseException) -> bool:
        return isinstance(error, distributed.KilledWorker)

    def close(self) -> None:
        self.executor.shutdown(wait=False)
        self._leave()

    def _leave(self) -> None:
        # The scheduler may be gone, and the search's answer does not depend on it.
        with contextlib.suppress(Exception):
            if (scheduler := self.client.scheduler) is not None:
                unregister = scheduler.unregister_worker_plugin
                self.client.sync(unregister, name=self.key, callback_timeout=CLOSE_SECONDS)
        with contextlib.suppress(Exception):
            self.client.close(timeout=CLOSE_SECONDS)
