"""The command's two streams: reports go to stdout, and all else to stderr and to --log."""

from __future__ import annotations

import contextlib
import io
import logging
import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from lpsolve.errors import FileError, LpSolveWarning
from lpsolve.files.source import reason_of

logger = logging.getLogger("lpsolve")
WARNING_VERBOSITY = 3
NOTE_VERBOSITY = 4
_LABEL_AND_TEXT = re.compile(r"^((?:lp_solve: |warning: |hint: )?)")


class StdoutError(FileError):
    """No further report can be printed."""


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
        raise StdoutError(f"cannot write to stdout: {error.strerror or error}") from error


def tell(message: str) -> None:
    """Print a line on stderr, whatever the verbosity."""
    logger.critical(message)


def is_terminal(stream: Any) -> bool:
    return stream is not None and bool(stream.isatty())


class _Stderr(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        """A failure to print must not cost the user the answer."""
        if sys.stderr is not None:
            with contextlib.suppress(OSError):
                print(record.getMessage(), file=sys.stderr, flush=True)


class _LogFile(logging.FileHandler):
    def handleError(self, record: logging.LogRecord) -> None:  # noqa: N802
        """A full disk ends the log, and not the solve."""
        error = sys.exception()
        logger.removeHandler(self)
        self.close()
        logger.warning("warning: the log %s ends here: %s", self.baseFilename, error)

    def close(self) -> None:
        with contextlib.suppress(OSError):
            super().close()


@contextlib.contextmanager
def messages_on_stderr() -> Iterator[None]:
    """Print warnings and the log as plain lines, and leave both systems as they were."""
    handlers, level, propagate = logger.handlers, logger.level, logger.propagate
    logger.handlers, logger.propagate = [*handlers, _Stderr(logging.WARNING)], False
    logger.setLevel(logging.DEBUG)  # each handler has its own
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", LpSolveWarning)
            warnings.showwarning = lambda message, *_: logger.warning("warning: %s", message)
            yield
    finally:
        for handler in set(logger.handlers) - set(handlers):
            handler.close()
        logger.handlers, logger.propagate = handlers, propagate
        logger.setLevel(level)


def set_verbosity(verbosity: int, shows_all: bool = False) -> None:
    """For stderr. The solver also filters its own log by the verbosity of its options."""
    level = logging.WARNING if verbosity >= WARNING_VERBOSITY else logging.ERROR
    for handler in logger.handlers:
        if isinstance(handler, _Stderr):
            handler.setLevel(logging.DEBUG if verbosity >= NOTE_VERBOSITY or shows_all else level)


def open_log(path: str) -> None:
    """Append all messages to a file too, each at once, until `messages_on_stderr` ends."""
    try:
        logger.addHandler(_LogFile(path, encoding="utf-8", errors="backslashreplace"))
    except (OSError, ValueError) as error:
        raise FileError(f"cannot write {path}: {reason_of(error)}") from error


@contextlib.contextmanager
def messages_about(name: str) -> Iterator[None]:
    """Put a file's name into each message that does not begin with it."""

    def add_name(record: logging.LogRecord) -> bool:
        label, text = _LABEL_AND_TEXT.split(record.getMessage(), 1)[1:]
        if not text.startswith((f"{name}:", f"{name},", f"cannot read {name}:")):
            record.msg, record.args = f"{label}{name}: {text}", ()
        return True

    logger.addFilter(add_name)
    try:
        yield
    finally:
        logger.removeFilter(add_name)


class Transcript:
    """What was shown and told in one process, for another to pass on."""

    def __init__(self) -> None:
        self.shown = ""
        self.told: list[tuple[int, str]] = []  # each with its logging level

    def replay(self) -> None:
        show([self.shown])
        for level, message in self.told:
            logger.log(level, message)


class _Scribe(logging.Handler):
    def __init__(self, transcript: Transcript) -> None:
        super().__init__()
        self._transcript = transcript

    def emit(self, record: logging.LogRecord) -> None:
        self._transcript.told.append((record.levelno, record.getMessage()))


@contextlib.contextmanager
def transcribed() -> Iterator[Transcript]:
    """Inside `messages_on_stderr`, take down all output in place of printing it."""
    transcript, handlers = Transcript(), logger.handlers
    logger.handlers = [_Scribe(transcript)]
    try:
        # Standard error is then no terminal, so there is no live line.
        with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.redirect_stderr(None):
            yield transcript
        transcript.shown = shown.getvalue()
    finally:
        logger.handlers = handlers
