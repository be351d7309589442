"""The command's two streams: reports go to stdout, and everything else to stderr."""

from __future__ import annotations

import contextlib
import logging
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from lpsolve.errors import FileError, LpSolveWarning

logger = logging.getLogger("lpsolve")
WARNING_VERBOSITY = 3
NOTE_VERBOSITY = 4


def show(pieces: Iterable[str]) -> None:
    """Print on stdout, as UTF-8 whatever the locale: no name is lost, and no write fails."""
    if sys.stdout is None:
        return
    binary = getattr(sys.stdout, "buffer", None)
    try:
        sys.stdout.flush()
        for piece in pieces:
            if binary is None:
                sys.stdout.write(piece)
            else:
                binary.write(piece.encode(errors="backslashreplace"))
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"cannot write to stdout: {error.strerror or error}") from error


def tell(message: str) -> None:
    """Print a line on stderr. A failure to do so must not cost the user the answer."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            print(message, file=sys.stderr, flush=True)


def is_terminal(stream: Any) -> bool:
    return stream is not None and bool(stream.isatty())


class _Handler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextlib.contextmanager
def messages_on_stderr() -> Iterator[None]:
    """Print warnings and the log as plain lines, and leave both systems as they were."""
    handler, level, propagate = _Handler(), logger.level, logger.propagate
    logger.addHandler(handler)
    logger.propagate = False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", LpSolveWarning)
            warnings.showwarning = lambda message, *_: logger.warning("warning: %s", message)
            set_verbosity(WARNING_VERBOSITY)
            yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
        logger.propagate = propagate


def set_verbosity(verbosity: int, is_tracing: bool = False) -> None:
    """The solver filters its own log by verbosity; this does so for readers and writers."""
    if verbosity >= NOTE_VERBOSITY or is_tracing:
        logger.setLevel(logging.DEBUG)
    else:
        logger.setLevel(logging.WARNING if verbosity >= WARNING_VERBOSITY else logging.ERROR)


def silence_dask() -> None:
    """It logs tracebacks when a cluster fails. Our one warning says what the user needs."""
    os.environ.setdefault("DASK_LOGGING__DISTRIBUTED", "critical")
    for name in ("asyncio", "tornado"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
