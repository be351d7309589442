"""Ctrl-C, and the signals that the command takes for it: those of a scheduler or a lost terminal.

Each raises `KeyboardInterrupt`, unless it is `deferred`. The library installs no handler for good.
"""

from __future__ import annotations

import contextlib
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator

TERMINATIONS = (signal.SIGTERM, signal.SIGHUP)
# One request often comes as two signals: `timeout` sends one to the process and one to its group,
# and systemd may follow SIGTERM with SIGHUP. Only a later one counts as a second Ctrl-C.
ECHO_SECONDS = 2.0


class _Termination:
    """The handler of both signals."""

    def __init__(self) -> None:
        self.request_stop: Callable[[], None] | None = None
        self._echoes_until = -math.inf

    def __call__(self, _number: int, _frame: object) -> None:
        if time.monotonic() < self._echoes_until:
            return
        self._echoes_until = time.monotonic() + ECHO_SECONDS
        if self.request_stop is None:
            raise KeyboardInterrupt
        self.request_stop()


def take_terminations_for_interrupts() -> None:
    """A signal that the process was told to ignore, as by `nohup`, stays ignored."""
    handler = _Termination()
    for number in TERMINATIONS:
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, handler)


def ignore_terminations() -> None:
    for number in TERMINATIONS:
        signal.signal(number, signal.SIG_IGN)


@contextlib.contextmanager
def deferred(note: Callable[[], None]) -> Iterator[None]:
    """Make the first interrupt call `note` in place of raising. The second raises.

    A program that handles a signal itself keeps its handler.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.default_int_handler
    takes_ctrl_c = signal.getsignal(signal.SIGINT) is usual
    handlers = map(signal.getsignal, TERMINATIONS)
    termination = next((each for each in handlers if isinstance(each, _Termination)), None)

    def restore() -> None:
        if takes_ctrl_c:
            signal.signal(signal.SIGINT, usual)
        if termination is not None:
            termination.request_stop = None

    def request_stop(*_: object) -> None:
        note()
        restore()

    try:
        if takes_ctrl_c:
            signal.signal(signal.SIGINT, request_stop)
        if termination is not None:
            termination.request_stop = request_stop
        yield
    finally:
        restore()
