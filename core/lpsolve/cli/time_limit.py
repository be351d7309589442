"""-timeout, which counts from the start of the command and holds outside the solver too."""

from __future__ import annotations

import contextlib
import signal
import threading
import time
from collections.abc import Iterator

LONGEST_ALARM = 1e8  # seconds; the system's timer takes no more


class OutOfTime(BaseException):
    """Like KeyboardInterrupt, it passes through code that catches `Exception`."""


class TimeLimit:
    # Seconds past the limit in which a step may still finish, rather than be cut off.
    GRACE = 0.4

    def __init__(self, started: float, seconds: float) -> None:
        self._deadline = started + seconds

    def remaining(self) -> float:
        return max(self._deadline - time.monotonic(), 0.0)

    def remaining_with_grace(self) -> float:
        return max(self._deadline - time.monotonic() + self.GRACE, self.GRACE / 4)

    @contextlib.contextmanager
    def enforced(self) -> Iterator[None]:
        """Raise `OutOfTime` inside a step that watches no clock, such as waiting on a pipe."""
        seconds = self.remaining_with_grace()
        is_main = threading.current_thread() is threading.main_thread()
        if seconds > LONGEST_ALARM or not is_main or not hasattr(signal, "setitimer"):
            yield
            return
        previous = signal.signal(signal.SIGALRM, _raise_out_of_time)
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)


def _raise_out_of_time(*_: object) -> None:
    raise OutOfTime
