"""The fixed and the free MPS format."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from lpsolve import Model, OptionError, ParseError
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve_plugins.formats.mps_reader import MpsReader

_OPTIONS = ("-mps_free", "-mps_ibm", "-mps_negobjconst")
_TRIAL_LINES = 100  # past a fault, that the other layout is tried on


class _MpsFormat(Format):
    free: bool
    holds_indicators = holds_row_marks = True

    def read(self, source: Source, context: FormatContext) -> Model:
        free = self._is_free(context)
        try:
            return MpsReader(source, context, free).read()
        except ParseError as error:
            if not _reads_past(error.line, source, context, not free):
                raise
            from lpsolve.files.sniffing import HINTS

            place = (error.file, error.line, error.column, error.source_line)
            raise ParseError(error.cause, *place, HINTS["mps" if free else "fmps"]) from None

    def write(self, model: Model, context: FormatContext) -> Iterable[str]:
        from lpsolve_plugins.formats.mps_writer import MpsWriter

        return MpsWriter(model, context, self._is_free(context)).pieces()

    def _is_free(self, context: FormatContext) -> bool:
        for option in context.options:
            if option not in _OPTIONS:
                raise OptionError(f"MPS has no option {option!r}; it has {', '.join(_OPTIONS)}")
        return self.free or "-mps_free" in context.options


class FixedMpsFormat(_MpsFormat):
    free = False


class FreeMpsFormat(_MpsFormat):
    free = True


def _reads_past(line: int, source: Source, context: FormatContext, free: bool) -> bool:
    """Whether the file reads well in a layout, up to some way past a line."""
    if line == 0:
        return False
    *_, rest = source.data.split(b"\n", line + _TRIAL_LINES)
    start = source.data[: len(source.data) - len(rest)]
    silent = replace(context, warn=lambda message, line: None, note=lambda message: None)
    try:
        MpsReader(Source(source.name, start + b"ENDATA\n" * bool(rest)), silent, free).read()
    except ParseError:
        return False
    return True
