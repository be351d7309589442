"""Lets the loops of a solve notice the time limit and Ctrl-C, and tell observers how they do."""

from __future__ import annotations

import logging
import math
import time
from typing import TYPE_CHECKING

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals

from lpsolve.events import Incumbent, Progress
from lpsolve.ledger import Ledger
from lpsolve.result import Status

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.model import Floats
    from lpsolve.options import Options

SECONDS_BETWEEN_REPORTS = cython.declare(cython.double, 0.1)
# A waiting thread claims the interpreter lock only after 5 ms in which nobody released it.
SECONDS_BETWEEN_HANDOVERS = cython.declare(cython.double, 0.01)
# The logging level of each of -v0 to -v6.
LOG_LEVELS = (
    logging.CRITICAL,
    logging.CRITICAL,
    logging.ERROR,
    logging.WARNING,
    logging.INFO,
    logging.DEBUG,
    logging.DEBUG,
)
logger = logging.getLogger("lpsolve")


@cython.final
@cython.cclass
class Monitor:
    if TYPE_CHECKING:
        options: Options
        stop_status: Status | None
        saw_keyboard_interrupt: bool
        iterations: int
        nodes: int
        factorizations: int
        fill: float
        ledger: Ledger
        phase: str
        objective: float
        bound: float
        next_handover: float
        restore: Callable[[Floats], Floats] | None

    def __init__(
        self,
        options: Options,
        maximize: cython.bint = False,
        on_progress: Callable[[Progress], object] | None = None,
        on_incumbent: Callable[[Incumbent], object] | None = None,
    ) -> None:
        """A callback that returns a true value stops the solve."""
        self.options = options
        self.sign = -1.0 if maximize else 1.0
        self.on_incumbent = on_incumbent
        self.restart(on_progress)

    def restart(self, on_progress: Callable[[Progress], object] | None = None) -> None:
        """Begin another solve of the same LP."""
        self.on_progress = on_progress
        self.stop_status = None
        self.saw_keyboard_interrupt = False
        self.iterations = self.nodes = self.factorizations = 0
        self.fill = self.next_handover = 0.0
        self.ledger = Ledger()
        self.phase = "starting"
        self.objective = self.bound = math.nan
        self.started = time.monotonic()
        self.deadline = self.options.timeout
        self.next_report = SECONDS_BETWEEN_REPORTS

    def seconds(self) -> cython.double:
        return time.monotonic() - self.started

    def should_stop(self) -> cython.bint:
        """Call this every millisecond or so. Once it is true it stays so; see `stop_status`."""
        if self.stop_status is not None:
            return True
        try:
            PyErr_CheckSignals()
            now = self.seconds()
            if now >= self.next_handover:
                self.next_handover = now + SECONDS_BETWEEN_HANDOVERS
                with cython.nogil:
                    pass
            if now >= self.deadline:
                self.stop_status = Status.TIMEOUT
            elif now >= self.next_report and self.on_progress is not None:
                self.next_report = now + SECONDS_BETWEEN_REPORTS
                objective, bound = self.sign * self.objective, self.sign * self.bound
                progress = Progress(self.phase, now, self.iterations, self.nodes, objective, bound)
                if self.on_progress(progress):
                    self.stop_status = Status.INTERRUPTED
        except KeyboardInterrupt:
            # The loops unwind in order, so that the best solution so far survives.
            self.saw_keyboard_interrupt = True
            self.stop_status = Status.INTERRUPTED
        return self.stop_status is not None

    def report_incumbent(self, objective: float, x: Floats) -> None:
        """Announce a better solution of the model being solved, its constant included."""
        self.objective = objective
        if self.on_incumbent is None:
            return
        values = x.copy() if self.restore is None else self.restore(x.copy())
        if self.on_incumbent(Incumbent(self.sign * objective, values, self.seconds(), self.nodes)):
            self.stop_status = Status.INTERRUPTED

    def log(self, level: int, message: str) -> None:
        """Write to the logger `lpsolve`, if the verbosity is `level` or more."""
        if level <= self.options.verbosity:
            logger.log(LOG_LEVELS[level], message)

    def trace(self, message: str) -> None:
        """Write a line of -t or -d, whatever the verbosity."""
        logger.debug(message)
