"""Errors that point into a source file, and a file's capped warnings."""

from __future__ import annotations

import logging
import warnings

from lpsolve.errors import LpSolveWarning, ParseError
from lpsolve.files.limits import MAX_WARNINGS
from lpsolve.interfaces.format import Source

_SHOWN_CHARACTERS = 100  # of a long line, around the fault
_QUOTED_CHARACTERS = 60


def error_at(source: Source, offset: int, cause: str, hint: str = "") -> ParseError:
    """The error for a fault at a byte offset in `source.data`, with its line and column."""
    data = source.data
    offset = max(0, min(offset, len(data) - 1))
    start = data.rfind(b"\n", 0, offset) + 1
    end = data.find(b"\n", offset)
    before = data[start:offset].decode(errors="replace")
    after = data[offset : end if end >= 0 else len(data)].decode(errors="replace")
    shown = before + after
    if len(shown) > _SHOWN_CHARACTERS:
        half = _SHOWN_CHARACTERS // 2
        shown = "..." * (len(before) > half) + before[-half:]
        shown += after[:half] + "..." * (len(after) > half)
    line = data.count(b"\n", 0, start) + 1
    return ParseError(cause, source.name, line, len(before) + 1, printable(shown.rstrip()), hint)


def printable(text: str) -> str:
    """Text that is safe on a terminal and on one line, with each character still in its column."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def quoted(text: str) -> str:
    """A user's word, fit for a message."""
    if len(text) > _QUOTED_CHARACTERS:
        text = text[:_QUOTED_CHARACTERS] + "..."
    return f"'{printable(text)}'"


class Messages:
    """Collects the warnings and notes about one file, and gives them out together."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._warnings: list[str] = []
        self._notes: list[str] = []
        self._unshown = 0

    def warn(self, message: str, line: int = 0) -> None:
        if len(self._warnings) < MAX_WARNINGS:
            place = f"{self._file}:{line}" if line else self._file
            self._warnings.append(f"{place}: {message}")
        else:
            self._unshown += 1

    def note(self, message: str) -> None:
        if len(self._notes) < MAX_WARNINGS:
            self._notes.append(f"{self._file}: {message}")

    def give_out(self, stacklevel: int = 2) -> None:
        """Raise the warnings as `LpSolveWarning`, and log the notes at INFO."""
        if self._unshown:
            count = f"{self._unshown} more warning{'s' * (self._unshown > 1)}"
            self._warnings.append(f"{self._file}: and {count}")
        for message in self._warnings:
            warnings.warn(message, LpSolveWarning, stacklevel=stacklevel + 1)
        for message in self._notes:
            logging.getLogger("lpsolve").info("%s", message)
        self._warnings, self._notes, self._unshown = [], [], 0
