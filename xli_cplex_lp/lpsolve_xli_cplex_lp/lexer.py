"""Splits CPLEX LP text into tokens. A section word is a name until the reader asks."""

from __future__ import annotations

import string
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, isfinite
from cython.cimports.libcpp.vector import vector

from lpsolve.files.messages import error_at, quoted
from lpsolve_xli_cplex_lp.sections import SENSES, Section, heading_at

if TYPE_CHECKING:
    from lpsolve.errors import ParseError
    from lpsolve.files.scanning import decode_span, is_word, scan_number
    from lpsolve.interfaces.format import Source
    from lpsolve_xli_cplex_lp import tokens
else:
    from cython.cimports.lpsolve.files.scanning import decode_span, is_word, scan_number
    from cython.cimports.lpsolve_xli_cplex_lp import tokens


def _byte_set(characters: str, beyond_ascii: bool = False) -> list[bool]:
    return [chr(byte) in characters or (beyond_ascii and byte >= 0x80) for byte in range(256)]


_SYMBOLS = "!\"#$%&()/,;?@_`'{}|~"
_STARTS_NAME = cython.declare(
    vector[cython.schar], _byte_set(string.ascii_letters + _SYMBOLS, True)
)
# Square brackets are not CPLEX's, but other programs write names such as x[1].
_IN_NAME = cython.declare(
    vector[cython.schar], _byte_set(string.ascii_letters + _SYMBOLS + string.digits + ".[]", True)
)
# Nor does CPLEX start a name with a dot, but HiGHS does. Before a digit, a dot starts a number.
_AFTER_DOT = cython.declare(
    vector[cython.schar], _byte_set(string.ascii_letters + _SYMBOLS + ".[]", True)
)
_IN_HEADING = cython.declare(vector[cython.schar], _byte_set(string.ascii_letters + "."))
_IS_BLANK = cython.declare(vector[cython.schar], _byte_set(" \t\f\v"))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _skip(
    members: cython.p_schar, text: cython.p_const_uchar, at: cython.Py_ssize_t
) -> cython.Py_ssize_t:
    """The first place from `at` on whose byte is not in a set. The final zero byte is in none."""
    while members[text[at]]:
        at += 1
    return at


@cython.final
@cython.cclass
class Lexer:
    if TYPE_CHECKING:
        source: Source
        text: cython.p_const_uchar
        kind: int
        start: int
        length: int
        value: float
        relation: int
        taken: float
        line: int
        starts_line: bool
        position: int
        previous_start: int

    def __init__(self, source: Source) -> None:
        data: bytes = source.data
        self.source = source
        self.text = cython.cast(cython.p_const_uchar, data)
        self.restart(0, 1)

    def restart(self, position: cython.Py_ssize_t, line: cython.Py_ssize_t) -> cython.int:
        self.position, self.line = position, line
        return self.advance()

    def advance(self) -> cython.int:
        self.previous_start = self.start
        self.start = self._skip_gap()
        first = self.text[self.start]
        if _STARTS_NAME[first] or (first == ord(".") and _AFTER_DOT[self.text[self.start + 1]]):
            self.scan_name()
            return 0
        self.length = 1
        if first == ord("-") and self.text[self.start + 1] == ord(">"):
            self.kind, self.length = tokens.ARROW, 2
        elif first == ord("+") or first == ord("-"):
            self.kind = tokens.SIGN
            self.value = 1 if first == ord("+") else -1
        elif ord("<") <= first <= ord(">"):
            self._scan_relation()
        elif first == 0:
            self.kind, self.length = tokens.END_OF_FILE, 0
        else:
            self._scan_number()
        self.position = self.start + self.length
        return 0

    def reread_as_label(self) -> None:
        end = _skip(_IN_NAME.data(), self.text, self.start)
        if self.text[_skip(_IS_BLANK.data(), self.text, end)] == ord(":"):
            self.scan_name()

    def dotted_length(self) -> cython.Py_ssize_t:
        if self.kind != tokens.NUMBER or self.text[self.start] != ord("."):
            return 0
        length = _skip(_IN_NAME.data(), self.text, self.start) - self.start
        return length if length > self.length else 0

    def is_word(self, word: bytes) -> cython.bint:
        return self.kind == tokens.NAME and is_word(self.text + self.start, self.length, word)

    def heading(self) -> object:
        # Nearly all names hold a digit or a symbol, which spares them the full test.
        end = self.start + self.length
        if self.kind != tokens.NAME or _skip(_IN_HEADING.data(), self.text, self.start) != end:
            return None
        heading = heading_at(self.source.data, self.start)
        if heading is not None and heading[0] is Section.UNSUPPORTED:
            cause = "general constraints, piecewise terms and multiple objectives are not supported"
            raise self.error(cause, "")
        return None if heading is None else heading[0]

    def take_heading(self) -> object:
        heading = heading_at(self.source.data, self.start)
        assert heading is not None
        section, end = heading
        self.restart(end, self.line + self.source.data.count(b"\n", self.start, end))
        return section

    def at_section_end(self) -> cython.bint:
        if self.kind == tokens.END_OF_FILE:
            return True
        section = self.heading()
        return section is not None and section not in SENSES

    def is_last_word(self) -> cython.bint:
        line, starts_line = self.line, self.starts_line
        end = self._skip_gap()
        self.line, self.starts_line = line, starts_line
        return self.text[end] == 0

    def take_signs(self) -> cython.double:
        sign: cython.double = 1
        while self.kind == tokens.SIGN:
            sign *= self.value
            self.advance()
        return sign

    def take_value(self) -> cython.bint:
        sign = self.take_signs()
        if self.kind != tokens.NUMBER and not self.is_infinity():
            return False
        size = self.value if self.kind == tokens.NUMBER else INFINITY
        self.taken = sign * size if size != 0 else 0
        self.advance()
        return True

    def is_infinity(self) -> cython.bint:
        return self.is_word(b"inf") or self.is_word(b"infinity")

    def word(self) -> str:
        return decode_span(self.text + self.start, self.length)

    def error(self, cause: str, hint: str) -> ParseError:
        at_end = self.kind == tokens.END_OF_FILE
        return error_at(self.source, self.previous_start if at_end else self.start, cause, hint)

    def error_before(self, cause: str) -> ParseError:
        return error_at(self.source, self.previous_start, cause)

    def expected(self, what: str, hint: str) -> ParseError:
        found = "the end of the file" if self.kind == tokens.END_OF_FILE else quoted(self.word())
        return self.error(f"expected {what}, not {found}", hint)

    def _skip_gap(self) -> cython.Py_ssize_t:
        """Pass blanks, line ends and comments."""
        text = self.text
        at = _skip(_IS_BLANK.data(), text, self.position)
        self.starts_line = False
        while text[at] == ord("\n") or text[at] == ord("\\"):
            while text[at] != ord("\n"):
                if text[at] == 0:
                    return at
                at += 1
            self.line += 1
            self.starts_line = True
            at = _skip(_IS_BLANK.data(), text, at + 1)
        return at

    def scan_name(self) -> None:
        text = self.text
        end = _skip(_IN_NAME.data(), text, self.start)
        self.kind, self.length = tokens.NAME, end - self.start
        end = _skip(_IS_BLANK.data(), text, end)
        if text[end] == ord(":"):
            self.kind = tokens.SET_TYPE if text[end + 1] == ord(":") else tokens.LABEL
            end += 2 if self.kind == tokens.SET_TYPE else 1
        self.position = end

    def _scan_number(self) -> cython.int:
        self.kind = tokens.NUMBER
        self.length = scan_number(self.text + self.start, cython.address(self.value))
        if self.length == 0:
            raise self._refusal()
        after = self.text + self.start + self.length
        if after[0] == ord(",") and ord("0") <= after[1] <= ord("9"):
            hint = "write a decimal point, as in 1.5, and no thousands separator"
            raise self.error("this number holds a comma", hint)
        if not isfinite(self.value):
            raise self.error(f"the number {quoted(self.word())} is too large", "")
        return 0

    def _scan_relation(self) -> cython.int:
        first, second = self.text[self.start], self.text[self.start + 1]
        self.kind = tokens.RELATION
        if second == ord("=") or (first == ord("=") and ord("<") <= second <= ord(">")):
            self.length = 2
        direction = second if first == ord("=") else first
        if direction == ord("<"):
            self.relation = tokens.AT_MOST
        elif direction == ord(">"):
            self.relation = tokens.AT_LEAST
        else:
            self.relation = tokens.EQUAL
        if first == ord("<") and second == ord("-") and self.text[self.start + 2] == ord(">"):
            hint = "state each direction as an indicator constraint of its own, with '->'"
            raise self.error("an indicator constraint with '<->' is not supported", hint)
        return 0

    def _refusal(self) -> ParseError:
        """The error for a character that starts no token."""
        character = chr(self.text[self.start])
        if character in "[]^":
            return self.error("quadratic terms are not supported: lpsolve solves linear models", "")
        if character == "*":
            hint = "write a coefficient without '*', as in 3 x"
            return self.error("products and quadratic terms are not supported", hint)
        return self.error(f"unexpected character {quoted(character)}", "")
