"""Checks the words of -rxliopt, -wxliopt and -wxlisolopt for a format that takes only switches."""

from __future__ import annotations

from lpsolve.errors import OptionError
from lpsolve.files.messages import quoted
from lpsolve.interfaces.format import FormatContext


def switches(context: FormatContext, format_name: str, *known: str) -> list[str]:
    """The switches that were given, in order and in lower case. Anything else is refused."""
    for word in context.options:
        if word.lower() not in known:
            takes = " or ".join(known) or "no option"
            raise OptionError(f"{format_name} takes {takes} here, not {quoted(word)}")
    if context.data is not None:
        raise OptionError(f"{format_name} takes no data file, but was given {context.data.name}")
    return [word.lower() for word in context.options]
