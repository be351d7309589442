"""Lets the loops of a solve notice their limits and Ctrl-C, and tell observers how they do."""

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
    from lpsolve.result import Limit

SECONDS_BETWEEN_REPORTS = cython.declare(cython.double, 0.1)
# A waiting thread claims the interpreter lock only after 5 ms in which nobody released it.
SECONDS_BETWEEN_HANDOVERS = cython.declare(cython.double, 0.01)
UNLIMITED = 2**62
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
        limit: Limit | None
        saw_keyboard_interrupt: bool
        iterations: int
        nodes: int
        factorizations: int
        iteration_limit: int
        node_limit: int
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
        self.stop_status = self.limit = None
        iterations, nodes = self.options.iteration_limit, self.options.node_limit
        self.iteration_limit = UNLIMITED if iterations is None else iterations
        self.node_limit = UNLIMITED if nodes is None else nodes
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
                self.reach("timeout")
            elif now >= self.next_report and self.on_progress is not None:
                self.next_report = now + SECONDS_BETWEEN_REPORTS
                # The nodes that a pool still needs may all be worse than the best solution.
                bound = self.objective if self.objective < self.bound else self.bound
                objective, bound = self.sign * self.objective, self.sign * bound
                progress = Progress(self.phase, now, self.iterations, self.nodes, objective, bound)
                if self.on_progress(progress):
                    self.stop_status = Status.INTERRUPTED
        except KeyboardInterrupt:
            # The loops unwind in order, so that the best solution so far survives.
            self.saw_keyboard_interrupt = True
            self.stop_status = Status.INTERRUPTED
        return self.stop_status is not None

    def may_iterate(self) -> cython.bint:
        """Ask just before an iteration, so that a solve that needs no more of them finishes."""
        if self.iterations < self.iteration_limit:
            return True
        self.reach("iteration_limit")
        return False

    def nodes_left(self) -> int:
        return self.node_limit - self.nodes

    def iterations_left(self) -> int:
        return self.iteration_limit - self.iterations

    def reach(self, limit: Limit) -> None:
        """Stop the solve, unless something else already has."""
        if self.stop_status is None:
            self.limit = limit
            self.stop_status = Status.TIMEOUT if limit == "timeout" else Status.NO_SOLUTION_FOUND

    def interrupt(self) -> None:
        self.stop_status = self.stop_status or Status.INTERRUPTED

    def limit_behind(self, status: Status) -> Limit | None:
        """The limit that is the cause of a result's status, if one is."""
        return self.limit if status in (Status.SUBOPTIMAL, self.stop_status) else None

    def report_incumbent(self, objective: float, x: Floats) -> None:
        """Announce a better solution of the model being solved, its constant included."""
        self.objective = objective
        if self.on_incumbent is None:
            return
        values = x.copy() if self.restore is None else self.restore(x.copy())
        if self.on_incumbent(Incumbent(self.sign * objective, values, self.seconds(), self.nodes)):
            self.stop_status = Status.INTERRUPTED

    def call_user(self, callback: Callable[[], list[object]]) -> list[object]:
        """No plugin is blamed for an exception that comes through this module."""
        return callback()

    def log(self, level: int, message: str) -> None:
        """Write to the logger `lpsolve`, if the verbosity is `level` or more."""
        if level <= self.options.verbosity:
            logger.log(LOG_LEVELS[level], message)

    def trace(self, message: str) -> None:
        """Write a line of -t or -d, whatever the verbosity."""
        logger.debug(message)
