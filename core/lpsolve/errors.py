"""The exceptions and warnings that lpsolve raises."""

from __future__ import annotations


class LpSolveError(Exception):
    """Base class of every error that lpsolve raises on purpose."""


class ModelError(LpSolveError, ValueError):
    """The data do not describe a model, or a format cannot hold the model."""


class OptionError(LpSolveError, ValueError):
    """An unknown flag, or a value that an option cannot take."""


class PluginError(LpSolveError):
    """A plugin is missing, failed, or broke its contract."""


class FileError(LpSolveError):
    """A file cannot be read or written."""


class ParseError(FileError, ValueError):
    """Bad input at a known place. Lines and columns count from 1; 0 means unknown."""

    def __init__(
        self,
        cause: str,
        file: str = "",
        line: int = 0,
        column: int = 0,
        source_line: str = "",
        hint: str = "",
    ) -> None:
        super().__init__(cause, file, line, column, source_line, hint)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column
        self.source_line = source_line
        self.hint = hint

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        lines = [f"{place}: {self.cause}" if place else self.cause]
        if self.source_line:
            lines.append(f"  {self.source_line}")
        if self.hint:
            lines.append(f"hint: {self.hint}")
        return "\n".join(lines)


class LpSolveWarning(UserWarning):
    """Something was accepted that may not be what the user meant."""
