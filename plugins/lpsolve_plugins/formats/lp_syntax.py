"""What a name is in the LP format, and hints for the usual slips."""

from __future__ import annotations

import re
import unicodedata

from lpsolve.files.messages import error_at, quoted
from lpsolve.interfaces.format import Source

NAME_MARKS = "0123456789_[]{}/.&#$%~'@^"  # may follow the first letter
POWERS = "\u00b9\u00b2\u00b3"  # count as digits in Unicode, but a square is not a name

_LINEAR = "a term is a number and then a variable, as in 3 x; products and powers are not linear"
_BRACKETS = "the LP format has no parentheses; multiply out, and use [ ] inside names"
_COMMENTS = "a comment is /* like this */, or follows //"
_LABEL_WITH_BLANK = re.compile(rb"[ \t]*([^\s:;,+*<=>-]+(?:[ \t]+[^\s:;,+*<=>-]+)+)[ \t]*:")
_HINTS = {
    "*": _LINEAR,
    "^": _LINEAR,
    "/": "the LP format has no division; write the quotient as a decimal number",
    "(": _BRACKETS,
    ")": _BRACKETS,
    "#": _COMMENTS,
    "\\": _COMMENTS,
    "!": _COMMENTS,
    "_": "a name starts with a letter",
    "[": "a name starts with a letter",
    "=": "the relations are <=, >= and =, with no blank inside",
    '"': "names are not quoted, and cannot hold blanks",
}


def byte_table(marks: str) -> bytes:
    """For each byte, whether it is a letter, one of `marks`, or beyond ASCII."""
    return bytes(byte > 0x7F or chr(byte).isalpha() or chr(byte) in marks for byte in range(256))


def check_letters(source: Source, offset: int, name: str) -> None:
    """Refuse a symbol such as a multiplication sign, which would else pass for a variable."""
    for place, letter in enumerate(name):
        if letter.isalpha() or letter.isascii():
            continue
        if place > 0 and letter not in POWERS and unicodedata.category(letter)[0] in "MN":
            continue
        what = unicodedata.name(letter, f"U+{ord(letter):04X}").lower()
        at = offset + len(name[:place].encode())
        hint = _LINEAR if letter in POWERS + "\u00d7\u00b7\u22c5" else ""
        raise error_at(source, at, f"unexpected character {letter!r} ({what})", hint)


def hint_at(data: bytes, offset: int, previous: int) -> str:
    """A hint for the misplaced character at `offset`, after the token at `previous`."""
    symbol = chr(data[offset])
    if data.startswith(b"!=", offset):
        return "a linear program has no 'not equal'; the relations are <=, >= and ="
    if data.startswith(b"->", offset - 1):
        return "the LP format has no indicator constraints; CPLEX LP, MPS and JSON have"
    if symbol != ",":
        return _HINTS.get(symbol, "")
    number = re.compile(rb"(\d{1,30}),(\d{1,30})").match(data, previous)
    if number is None:
        return "a comma belongs in a declaration, not in a name or an expression"
    whole, rest = number[1].decode(), number[2].decode()
    if len(rest) == 3:
        return f"write {whole}{rest}, or {whole}.{rest} if the comma is a decimal mark"
    return f"write {whole}.{rest}: the decimal mark is a point"


def foreign_word_hint(data: bytes, offset: int) -> str:
    """A hint if the statement that reaches `offset` starts with a keyword of another format."""
    statement = data[data.rfind(b";", 0, offset) + 1 : offset].lstrip().lower()
    if re.match(rb"(generals?|gin|integers)\s", statement):
        return "integer variables are declared with int"
    if re.match(rb"(subject\s+to|such\s+that|s\.t\.|st|bounds)\s", statement):
        return "the LP format has no section titles; remove this one"
    return ""


def label_hint(data: bytes, offset: int) -> str:
    """A hint if `offset` is in several words and a colon that start a statement's line."""
    start = max(data.rfind(b";", 0, offset), data.rfind(b"\n", 0, offset)) + 1
    label = _LABEL_WITH_BLANK.match(data, start)
    if label is None or label.end() <= offset:
        return ""
    joined = "_".join(label[1].decode().split())
    return f"a row's name cannot hold a blank; write {quoted(joined)}"
