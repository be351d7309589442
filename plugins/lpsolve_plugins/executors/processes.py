"""A crew of local processes.

The executor is loky's. The standard one would either fork, which is unsafe beside threads, or run
the user's main script again in each worker.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor
from pathlib import Path

import loky

from lpsolve.interfaces.executor import WorkerSetup

# A worker looks this often whether the solve's process is still there.
WATCH_SECONDS = 0.2
# These often go to the whole group of processes. The solve takes them, and then ends its workers.
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


class Processes:
    def __init__(self, count: int, setup: WorkerSetup) -> None:
        self.count = count
        # Through a pipe, each worker's start would have to wait for that of the one before.
        self.folder = tempfile.TemporaryDirectory(prefix="lpsolve-")
        path = Path(self.folder.name, "setup")
        path.write_bytes(pickle.dumps(setup))
        with _holding_interrupts():  # this starts loky's tracker, and then lifts part of the mask
            self.pool = loky.ProcessPoolExecutor(
                count, initializer=_begin, initargs=(path, os.getpid()), env=ONE_THREAD
            )
        self.executor: Executor = self.pool
        with _holding_interrupts():
            self.pool.submit(int)  # the first task starts them all

    def size(self) -> int:
        return self.count

    def is_loss(self, error: BaseException) -> bool:
        return isinstance(error, BrokenExecutor)

    def close(self) -> None:
        self.pool.shutdown(wait=True, kill_workers=True)
        self.folder.cleanup()


def _begin(path: Path, parent: int) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent, path.parent), daemon=True).start()
    pickle.loads(path.read_bytes()).begin()


def _end_with(parent: int, folder: Path) -> None:
    """A solve that is killed cannot clean up, and its workers would hold its stdout open."""
    while os.getppid() == parent:
        time.sleep(WATCH_SECONDS)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


@contextlib.contextmanager
def _holding_interrupts() -> Iterator[None]:
    """Ctrl-C reaches the workers too. They inherit this mask, and so start without a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
