"""Guesses a file's format from its text, to name the flag that would read it."""

from __future__ import annotations

import re

_SAMPLE_BYTES = 2**16

HINTS = {
    "lp": "this looks like the LP format; read it with -lp",
    "mps": "this looks like fixed MPS; read it with -mps",
    "fmps": "this looks like free MPS; read it with -fmps",
    "CPLEX": "this looks like the CPLEX LP format; read it with -rxli xli_CPLEX",
    "json": "this looks like JSON; read it with -rxli xli_json",
    "DIMACS": "this looks like a DIMACS network; read it with -rxli xli_DIMACS",
}

_MPS = rb"^ROWS[ \t]*\n(?:\*.*\n|[ \t]*\n)*+[ \t]*(?:[NLGE][ \t]|COLUMNS)"
_FIXED_MPS_CARD = rb" .. .{8}(?:  .{8}  .{12}(?:   .{8}  .{12})?)? *"
_CPLEX_SENSE = rb"\A(?:\s|\\.*)*+(?:max|min)(?:imi[sz]e|imum)?\s(?!\s*:)"
_CPLEX_SECTION = rb"^[ \t]*(?:subject[ \t]+to|such[ \t]+that|s\.?t\.?|bounds|end)(?:\s|\Z)"
_DIMACS = rb"\A(?:c.*\n|[ \t]*\n)*+p[ \t]+(?:min|max|asn)[ \t]+\d+[ \t]+\d+"
_LP = rb"^[ \t]*(?:max|min)(?:imi[sz]e)?[ \t]*:|;[ \t]*$"


def guess_format(data: bytes) -> str | None:
    """The name of the built-in format that the text resembles, if any."""
    sample = data[:_SAMPLE_BYTES]

    def has(pattern: bytes) -> bool:
        return re.search(pattern, sample, re.IGNORECASE | re.MULTILINE) is not None

    if has(_MPS):
        return "mps" if _in_fixed_columns(sample) else "fmps"
    if has(rb'\A\s*\{\s*"'):
        return "json"
    if has(_DIMACS):
        return "DIMACS"
    if has(_CPLEX_SENSE) and (has(_CPLEX_SECTION) or b";" not in sample):
        return "CPLEX"
    return "lp" if has(_LP) else None


def _in_fixed_columns(sample: bytes) -> bool:
    cards = (line for line in sample.split(b"\n")[:-1] if line[:1].isspace() and line.strip())
    return all(re.fullmatch(_FIXED_MPS_CARD, card.ljust(61)) for card in cards)
