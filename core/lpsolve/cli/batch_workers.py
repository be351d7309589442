"""--batch on --workers or --cluster. Each worker solves whole models; the reports keep their order.

A lost worker takes its crew's other tasks with it, so nobody knows which file was the cause. Those
files are run again one at a time, and one that then loses its worker has failed.
"""

from __future__ import annotations

import gc
import io
import os
import threading
import time
import uuid
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from pathlib import Path
from typing import NamedTuple

from lpsolve.cli import OBJECTS_BETWEEN_COLLECTIONS, console
from lpsolve.cli.batch import Runner
from lpsolve.cli.failures import FAILURE
from lpsolve.engine.interrupts import deferred
from lpsolve.errors import LpSolveError
from lpsolve.interfaces.executor import Crew, WorkerSetup
from lpsolve.options import Options
from lpsolve.registry.executors import executor_for

# A task has many files, so that its round trip costs little. After this long it gives back those
# that it has not begun, so that they need not wait behind a hard one.
TASK_SECONDS = 0.1
MOST_FILES = 64
POLL_SECONDS = 0.05
# A cluster may be without workers for this long.
PATIENCE_SECONDS = 30.0
# After so many losses with no report between them, the fault is not with the files.
MOST_LOSSES = 5
# A worker of a cluster may have several threads, but it has one stdout and one logger.
_ONE_AT_A_TIME = threading.Lock()


class Report(NamedTuple):
    code: int
    printed: console.Transcript


class SharedBatch:
    """Files go by their places in `paths`."""

    def __init__(self, runner: Runner, options: Options, paths: Sequence[str]) -> None:
        self._runner, self._options, self._paths = runner, options, paths
        self._waiting = deque(range(len(paths)))
        self._suspects: set[int] = set()
        self._running: dict[Future[list[Report]], list[int]] = {}
        self._reports: dict[int, Report] = {}  # those that are not yet printed
        self._crew: Crew | None = None
        self._staffed_at = time.monotonic()
        self._files_in_task = 1
        self._losses = 0
        self._works_alone = self._interrupted = False

    def codes(self) -> Iterator[int]:
        """Print each report once those before it are out, and yield its exit code."""
        try:
            for place, path in enumerate(self._paths):
                if not (place in self._reports or self._works_alone):
                    self._wait_for(place)
                if self._interrupted:
                    raise KeyboardInterrupt
                if place in self._reports:
                    yield self._print(place)
                else:
                    yield from self._runner.codes([path])
        except KeyboardInterrupt:
            yield from map(self._print, sorted(self._reports))
            raise
        finally:
            self._dismiss()

    def _wait_for(self, place: int) -> None:
        with deferred(self._note_interrupt):  # an executor may not survive being interrupted
            while not (place in self._reports or self._works_alone or self._interrupted):
                self._advance()

    def _note_interrupt(self) -> None:
        self._interrupted = True

    def _print(self, place: int) -> int:
        with deferred(self._note_interrupt):  # a report is printed whole, and then counts
            code, printed = self._reports.pop(place)
            printed.replay()
        return code

    def _advance(self) -> None:
        """The executors' libraries raise errors of many kinds, so any `Exception` is a failure."""
        try:
            self._crew = self._crew or self._hire()
            self._hand_out(self._crew)
            if not self._running:
                time.sleep(POLL_SECONDS)
            for future in wait(self._running, POLL_SECONDS, FIRST_COMPLETED).done:
                self._take_in(future)
        except Exception as error:
            self._recover(error)

    def _hire(self) -> Crew:
        options = self._options
        if (executor := executor_for(options)) is None:
            raise LpSolveError(f"no installed executor serves {options.cluster or 'local workers'}")
        begin = _nothing if options.cluster else _collect_seldom  # a cluster is not ours
        return executor.hire(options, WorkerSetup(f"lpsolve-{uuid.uuid4().hex}", begin, _nothing))

    def _hand_out(self, crew: Crew) -> None:
        size = crew.size()
        if size > 0:
            self._staffed_at = time.monotonic()
        elif time.monotonic() > self._staffed_at + PATIENCE_SECONDS:
            raise LpSolveError("the cluster has no workers")
        while self._waiting and len(self._running) < (min(size, 1) if self._suspects else size):
            fair_share = max(len(self._waiting) // size, 1)
            count = 1 if self._suspects else min(self._files_in_task, fair_share)
            places = [self._waiting[index] for index in range(count)]
            files = [self._parcel(self._paths[place]) for place in places]
            self._running[crew.executor.submit(_serve, self._runner, files)] = places
            for _ in places:
                self._waiting.popleft()

    def _parcel(self, path: str) -> _Parcel:
        """A cluster need not see our disk, so it is sent what the file holds."""
        if self._options.cluster is None:
            return _Parcel(path)
        try:
            if os.path.exists(path) and not os.path.isfile(path):
                return _Parcel(path, fault=f"cannot send {path}: it is not a regular file")
            return _Parcel(path, Path(path).read_bytes())
        except OSError as error:
            return _Parcel(path, fault=f"cannot read {path}: {error.strerror}")

    def _take_in(self, future: Future[list[Report]]) -> None:
        reports = future.result()
        places = self._running.pop(future)
        self._reports.update(zip(places, reports, strict=False))
        self._waiting.extendleft(reversed(places[len(reports) :]))
        self._suspects.difference_update(places)
        self._files_in_task = min(2 * len(reports), MOST_FILES)
        self._losses = 0

    def _recover(self, error: Exception) -> None:
        is_loss = self._crew is not None and self._crew.is_loss(error)
        lost = sorted(place for places in self._running.values() for place in places)
        self._dismiss()
        self._losses += 1
        if not is_loss or self._losses >= MOST_LOSSES:
            self._works_alone = True
            cause = str(error).strip().partition("\n")[0] or "the connection to them was lost"
            console.logger.warning("warning: the batch goes on without workers: %s", cause)
        elif len(lost) == 1 and lost[0] in self._suspects:
            self._suspects.remove(lost[0])
            with console.transcribed() as printed:
                self._runner.give_up(self._paths[lost[0]], FAILURE, "its worker was lost twice")
            self._reports[lost[0]] = Report(FAILURE, printed)
        else:
            self._suspects.update(lost)
            self._waiting.extendleft(reversed(lost))

    def _dismiss(self) -> None:
        crew, self._crew, self._running = self._crew, None, {}
        if crew is not None:
            crew.close()


class _Parcel(NamedTuple):
    path: str
    content: bytes | None = None  # None if the worker is to read the file itself
    fault: str = ""

    def run(self, runner: Runner) -> int:
        if self.fault:
            runner.give_up(self.path, FAILURE, self.fault)
            return FAILURE
        if self.content is None:
            return runner.run(self.path)
        stream = io.BytesIO(self.content)
        stream.name = self.path
        return runner.run(self.path, stream)


def _serve(runner: Runner, files: list[_Parcel]) -> list[Report]:
    """A worker's task: the reports on the first of these files, and on more while time is left."""
    reports: list[Report] = []
    with _ONE_AT_A_TIME, console.messages_on_stderr():
        deadline = time.monotonic() + TASK_SECONDS
        for file in files:
            with console.transcribed() as printed:
                reports.append(Report(file.run(runner), printed))
            if time.monotonic() > deadline:
                break
    return reports


def _collect_seldom() -> None:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)


def _nothing() -> None:
    pass
