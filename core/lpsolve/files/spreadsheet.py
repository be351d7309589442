"""CSV in which text stays text: no cell that we write can be run as a formula."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from lpsolve.files.messages import printable
from lpsolve.files.numbers import spell

# Where a formula could start. In many countries a spreadsheet starts a new cell at a semicolon.
_FORMULA_START = re.compile(r'(^|;)(?=[ "]*[=+\-@\uff1d\uff0b\uff0d\uff20])')
_NEEDS_QUOTES = re.compile(r'[",;]|^ | $')


def csv_line(cells: Iterable[str | float]) -> str:
    """One record. NaN is an empty cell; text that looks like a formula gets an apostrophe."""
    return (
        ",".join(_text(cell) if isinstance(cell, str) else _number(cell) for cell in cells) + "\n"
    )


def _text(text: str) -> str:
    text = _FORMULA_START.sub(r"\1'", printable(text))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _number(value: float) -> str:
    return "" if math.isnan(value) else spell(value)
