"""A crew on a Dask cluster that the user has started. Dask itself reruns a lost worker's task.

Any call that waits for the scheduler may wait for ever, so all of them are made by one thread, and
the search only reads what that thread last heard.
"""

from __future__ import annotations

import contextlib
import threading
import time
from concurrent.futures import Executor

import distributed

from lpsolve.errors import LpSolveError
from lpsolve.interfaces.executor import WorkerSetup

CONNECT_SECONDS = 5.0
# The cluster counts as lost after so long without a word. Sending a large model takes a while.
SILENT_SECONDS = 30.0
# Workers come and go, so they are counted again after this many seconds.
COUNT_SECONDS = 0.5
# The end of a search waits this long for the cluster to drop the model and the connection.
CLOSE_SECONDS = 0.5


class Briefer(distributed.WorkerPlugin):
    """Dask runs this once on each worker, also on one that joins later."""

    def __init__(self, setup: WorkerSetup) -> None:
        self.name, self.begin, self.end = setup.name, setup.begin, setup.end

    def setup(self, worker: distributed.Worker) -> None:
        self.begin()

    def teardown(self, worker: distributed.Worker) -> None:
        self.end()


class Cluster:
    executor: Executor

    def __init__(self, address: str, setup: WorkerSetup) -> None:
        self.address = address
        self.count, self.heard_at = 0, time.monotonic()
        self.failure: BaseException | None = None
        self.is_closing = threading.Event()
        self.thread = threading.Thread(
            target=self._keep_in_touch, args=(Briefer(setup),), daemon=True
        )
        self.thread.start()

    def size(self) -> int:
        """One task for each process: its threads would only take turns."""
        if self.failure is not None:
            cause = str(self.failure) or "the connection was lost"
            raise LpSolveError(f"no use of the cluster at {self.address}: {cause}")
        if time.monotonic() > self.heard_at + SILENT_SECONDS:
            raise LpSolveError(f"the cluster at {self.address} does not answer")
        return self.count

    def is_loss(self, error: BaseException) -> bool:
        """Dask has many errors for it, even a TypeError if a worker dies as its result arrives."""
        return not isinstance(error, LpSolveError)

    def close(self) -> None:
        self.is_closing.set()
        self.thread.join(CLOSE_SECONDS)

    def _keep_in_touch(self, briefer: Briefer) -> None:
        try:
            with contextlib.ExitStack() as stack:
                client = distributed.Client(
                    self.address, timeout=CONNECT_SECONDS, set_as_default=False
                )
                stack.callback(client.close)  # which cancels the tasks too
                client.register_plugin(briefer)
                stack.callback(client.unregister_worker_plugin, briefer.name)
                self.executor = client.get_executor(pure=False)
                while not self.is_closing.is_set():
                    self.count, self.heard_at = len(client.nthreads()), time.monotonic()
                    self.is_closing.wait(COUNT_SECONDS)
        except BaseException as error:  # asyncio's cancellation is no Exception
            self.failure = error
