"""Where a handle's reports and its log go."""

from __future__ import annotations

import contextlib
import logging
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence

from lpsolve55.constants import IMPORTANT, NORMAL
from lpsolve55.problem import Problem
from lpsolve55.settings import AUTOMATIC

PRINTED_AS_ZERO = 1e-11
# Eight decimals would hide a smaller objective.
SMALL_OBJECTIVE = 1e-5
CELL_GAP = " " * 7


def show(lp: Problem, pieces: Iterable[str]) -> None:
    stream = lp.output or sys.stdout
    for piece in pieces:
        stream.write(piece)
    stream.flush()


def log(lp: Problem, level: int, message: str) -> None:
    if level <= lp.settings.get("verbose"):
        _write_log(lp, message)


def _write_log(lp: Problem, message: str) -> None:
    lp.call_back("log", message + "\n")
    if lp.output is not None or "log" not in lp.callbacks:
        print(message, file=lp.output or sys.stderr, flush=True)


class _Relay(logging.Handler):
    def __init__(self, lp: Problem) -> None:
        super().__init__()
        self._lp = lp
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if threading.get_ident() == self._thread:
            _write_log(self._lp, record.getMessage())


@contextlib.contextmanager
def relaying_log(lp: Problem) -> Iterator[None]:
    """Make the solver's log the handle's."""
    verbosity = lp.settings.get("verbose")
    tells_all = verbosity >= NORMAL or lp.settings.get("trace") or lp.settings.get("debug")
    least = logging.WARNING if verbosity >= IMPORTANT else logging.ERROR
    logger = logging.getLogger("lpsolve")
    before = logger.handlers, logger.level, logger.propagate
    logger.handlers, logger.propagate = [_Relay(lp)], False
    logger.setLevel(logging.DEBUG if tells_all else least)
    try:
        yield
    finally:
        logger.handlers, level, logger.propagate = before
        logger.setLevel(level)


def show_objective(lp: Problem, objective: float) -> None:
    text = f"{objective:.8f}" if abs(objective) > SMALL_OBJECTIVE else f"{_clean(objective):g}"
    show(lp, [f"\nValue of objective function: {text}\n"])


def show_values(
    lp: Problem, title: str, names: Sequence[str], values: Sequence[float], per_line: int = 1
) -> None:
    skips_zeros = lp.settings.get("print_sol") == AUTOMATIC
    cells = [
        f"{name:<20} {value:>12g}"
        for name, value in zip(names, map(_clean, values), strict=True)
        if value or not skips_zeros
    ]
    per_line = per_line if per_line > 0 else 2  # as in lp_solve
    ends = (CELL_GAP if count % per_line else "\n" for count in range(1, len(cells) + 1))
    show(lp, [f"\nActual values of the {title}:\n", *map(str.__add__, cells, ends)])


def _clean(value: float) -> float:
    return value if abs(value) > PRINTED_AS_ZERO else 0.0
