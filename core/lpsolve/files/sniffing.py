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
    "MathProg": "this looks like GNU MathProg; read it with -rxli xli_MathProg",
    "LINDO": "this looks like the LINDO format; read it with -rxli xli_LINDO",
    "Xpress": "this looks like the Xpress LP format; read it with -rxli xli_Xpress",
}
# Formats that a guess may stand for. The two MPS readers tell their formats apart by trying, and
# most LINDO and Xpress files have nothing that a CPLEX file could not have.
_LOOKALIKES = {"mps": ("fmps",), "fmps": ("mps",), "CPLEX": ("LINDO", "Xpress")}

_MPS = rb"^ROWS[ \t]*\n(?:\*.*\n|[ \t]*\n)*+[ \t]*(?:[NLGE][ \t]|COLUMNS)"
_FIXED_MPS_CARD = rb" .. .{8}(?:  .{8}  .{12}(?:   .{8}  .{12})?)? *"
_CPLEX_SENSE = rb"\A(?:\s|\\.*)*+(?:max|min)(?:imi[sz]e|imum)?\s(?!\s*:)"
_CPLEX_SECTION = rb"^[ \t]*(?:subject[ \t]+to|such[ \t]+that|s\.?t\.?|bounds|end)(?:\s|\Z)"
_DIMACS = rb"\A(?:c.*\n|[ \t]*\n)*+p[ \t]+(?:min|max|asn)[ \t]+\d+[ \t]+\d+"
_COMMENTS = rb"(?s)/\*.*?(?:\*/|\Z)|(?:#|//)[^\n]*"
_MATHPROG = (
    rb"(?:^|;)[ \t]*(?:(?:var|param|set)[ \t]+\w+\s*(?:[{;,'\"<>=]|:=|integer|binary|symbolic)"
    rb"|(?:max|min)imize[ \t]+\w+\s*:[^;\\]*;[ \t]*$)"
)
_LINDO_SENSE = rb"\A(?:\s|!.*|title\b.*)*+(?:max|min)(?:imi[sz]e)?\s(?!\s*:)"
_LINDO_ONLY = rb"(?:^|[ \t])!|^[ \t]*(?:title\s|\w+\)|end\s+(?:free|gin|inte?|slb|sub)\s)"
_XPRESS_ONLY = rb"=[ \t]*S[12][ \t]*$|^[ \t]*(?:s\.[ci]\.|semi integer)"
_LP = rb"^[ \t]*(?:max|min)(?:imi[sz]e)?[ \t]*:|;[ \t]*$"


def guess_format(data: bytes) -> str | None:
    """The name of the built-in format that the text resembles, if any."""
    sample = data[:_SAMPLE_BYTES]

    def has(pattern: bytes, text: bytes = sample) -> bool:
        return re.search(pattern, text, re.IGNORECASE | re.MULTILINE) is not None

    if has(_MPS):
        return "mps" if _in_fixed_columns(sample) else "fmps"
    if has(rb'\A\s*\{\s*"'):
        return "json"
    if has(_DIMACS):
        return "DIMACS"
    if has(_LINDO_SENSE) and has(_LINDO_ONLY, re.sub(rb"\\.*", b"", sample)):
        return "LINDO"
    if has(_CPLEX_SENSE) and (has(_CPLEX_SECTION) or b";" not in sample):
        return "Xpress" if has(_XPRESS_ONLY) else "CPLEX"
    if b";" in sample and has(_MATHPROG, re.sub(_COMMENTS, b"", sample)):
        return "MathProg"
    return "lp" if has(_LP) else None


def lookalikes(guess: str | None) -> set[str]:
    """The formats, in lower case, that a file with this guess may well be in."""
    return {name.lower() for name in (guess, *_LOOKALIKES.get(guess, ()))} if guess else set()


def _in_fixed_columns(sample: bytes) -> bool:
    cards = (line for line in sample.split(b"\n")[:-1] if line[:1].isspace() and line.strip())
    return all(re.fullmatch(_FIXED_MPS_CARD, card.ljust(61)) for card in cards)
