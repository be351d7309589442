"""The LP format."""

from __future__ import annotations

from collections.abc import Iterable

from lpsolve import Model, OptionError
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve_plugins.formats.lp_reader import LpReader


class LpFormat(Format):
    def read(self, source: Source, context: FormatContext) -> Model:
        _refuse_options(context)
        return LpReader(source, context).read()

    def write(self, model: Model, context: FormatContext) -> Iterable[str]:
        from lpsolve_plugins.formats.lp_writer import LpWriter

        _refuse_options(context)
        return LpWriter(model, context).pieces()


def _refuse_options(context: FormatContext) -> None:
    if context.options:
        raise OptionError(f"the LP format takes no options, but got {context.options[0]!r}")
