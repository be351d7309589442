"""The base class of file formats (XLIs)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from lpsolve.errors import PluginError
from lpsolve.model import Model
from lpsolve.result import Result


@dataclass(frozen=True)
class Source:
    """An input file, unpacked and decoded: `data` is UTF-8, and its lines end in a line feed."""

    name: str
    data: bytes

    @property
    def text(self) -> str:
        return self.data.decode()


@dataclass(frozen=True)
class FormatContext:
    """What a format is given beside its input.

    `options` are the words of -rxliopt, -wxliopt or -wxlisolopt, and `data` is the file of
    -rxlidata. `warn(message, line)` reports what is accepted but doubtful, and `note(message)`
    what is worth knowing at -v4.
    """

    options: tuple[str, ...]
    data: Source | None
    warn: Callable[[str, int], None]
    note: Callable[[str], None]


class Format:
    """A file format. Override what it supports; the core opens, decodes and replaces files."""

    # Unless this is set, a model with indicator constraints is refused before `write` sees it.
    holds_indicators = False
    # Unless this is set, the user is warned that the marks of lazy rows and user cuts are lost.
    holds_row_marks = False

    def read(self, source: Source, context: FormatContext) -> Model:
        """Parse a model. Raise `ParseError` for bad input."""
        raise PluginError("this format cannot be read")

    def write(self, model: Model, context: FormatContext) -> Iterable[str]:
        """Give a model's text, in pieces."""
        raise PluginError("this format cannot hold a model")

    def write_solution(self, result: Result, context: FormatContext) -> Iterable[str]:
        """Give a solution's text, in pieces."""
        raise PluginError("this format cannot hold a solution")
