"""Cuts a file in the LP format into tokens. Blanks and comments may stand between any two."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.vector import vector

from lpsolve import ParseError
from lpsolve.files.messages import error_at, quoted
from lpsolve.interfaces.format import Source
from lpsolve_plugins.formats import lp_syntax

if TYPE_CHECKING:
    from lpsolve.files.scanning import decode_span, is_word, scan_number
    from lpsolve_plugins.formats import lp_tokens as token
else:
    from cython.cimports.lpsolve.files.scanning import decode_span, is_word, scan_number
    from cython.cimports.lpsolve_plugins.formats import lp_tokens as token

_TOKENS_PER_SIGNAL_CHECK = cython.declare(cython.uint, 16384)
_STARTS_NAME = cython.declare(vector[cython.uchar], lp_syntax.byte_table(""))
_CONTINUES_NAME = cython.declare(vector[cython.uchar], lp_syntax.byte_table(lp_syntax.NAME_MARKS))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _starts_comment(text: cython.p_const_uchar) -> cython.bint:
    return text[0] == ord("/") and (text[1] == ord("*") or text[1] == ord("/"))


@cython.final
@cython.cclass
class Lexer:
    if TYPE_CHECKING:
        source: Source
        warn: Callable[[str, int], None]
        data: bytes
        text: cython.p_const_uchar
        at: int
        next_line: int
        count: int
        kind: int
        start: int
        length: int
        line: int
        value: float
        previous_kind: int
        previous_start: int
        previous_length: int
        previous_line: int

    def __init__(self, source: Source, warn: Callable[[str, int], None]) -> None:
        self.source = source
        self.warn = warn
        self.data = source.data
        self.text = cython.cast(cython.p_const_uchar, self.data)
        self.next_line = 1
        self._skip_space()

    def advance(self) -> cython.int:
        self.previous_kind, self.previous_line = self.kind, self.line
        self.previous_start, self.previous_length = self.start, self.length
        self.start, self.line = self.at, self.next_line
        self.count += 1
        if self.count % _TOKENS_PER_SIGNAL_CHECK == 0:
            PyErr_CheckSignals()
        first = self.text[self.at]
        if _STARTS_NAME[first]:
            return self._take_name()
        self.length = 0
        if ord("0") <= first <= ord("9") or first == ord("."):
            self.kind = token.NUMBER
            self.length = scan_number(self.text + self.at, cython.address(self.value))
        if self.length == 0:
            self._take_symbol()
        self.at += self.length
        return self._skip_space()

    def spells(self, word: bytes) -> cython.bint:
        return is_word(self.text + self.start, self.length, word)

    def name_or_end_follows(self) -> cython.bint:
        return _STARTS_NAME[self.text[self.at]] != 0 or self.text[self.at] == ord(";")

    def word(self) -> str:
        return decode_span(self.text + self.start, self.length)

    def previous_word(self) -> str:
        return decode_span(self.text + self.previous_start, self.previous_length)

    def error(self, cause: str, hint: str = "") -> ParseError:
        if self.kind == token.END:  # blank lines and comments at the end would show nothing
            return error_at(self.source, self.previous_start + self.previous_length, cause, hint)
        return error_at(self.source, self.start, cause, hint)

    def unexpected(self, expected: str) -> ParseError:
        """The error for a token that does not belong here."""
        if self.kind == token.END:
            return self.error(f"the file ends where {expected} should follow")
        found = quoted(self.word() + ":" * (self.kind == token.LABEL))
        hint = lp_syntax.hint_at(self.data, self.start, self.previous_start)
        hint = hint or lp_syntax.foreign_word_hint(self.data, self.start)
        hint = hint or lp_syntax.label_hint(self.data, self.start)
        if (
            not hint
            and self.line > self.previous_line > 0
            and self.previous_kind != token.SEMICOLON
        ):
            hint = f"is a ';' missing at the end of line {self.previous_line}?"
        return self.error(f"expected {expected}, not {found}", hint)

    def _take_name(self) -> cython.int:
        text, continues = self.text, _CONTINUES_NAME.data()
        at = self.at
        all_bits: cython.uchar = 0
        while continues[text[at]] and not _starts_comment(text + at):
            all_bits |= text[at]
            at += 1
        self.kind, self.length, self.at = token.NAME, at - self.start, at
        if all_bits > 0x7F:
            lp_syntax.check_letters(self.source, self.start, self.word())
        if text[at] == ord("/") and text[at + 1] == ord("/"):
            self.warn(f"the // after {quoted(self.word())} starts a comment", self.line)
        self._skip_space()
        if text[self.at] == ord(":"):
            self.kind = token.LABEL
            self.at += 1
            return self._skip_space()
        touches_sign = self.previous_kind == token.SIGN and self.previous_start + 1 == self.start
        if touches_sign and (self.spells(b"inf") or self.spells(b"infinity")):
            self.kind, self.value = token.NUMBER, INFINITY
        return 0

    def _take_symbol(self) -> cython.int:
        first = self.text[self.at]
        self.length = 1
        if first == ord("+") or first == ord("-"):
            self.kind, self.value = token.SIGN, 1.0 if first == ord("+") else -1.0
        elif first == ord(";"):
            self.kind = token.SEMICOLON
        elif first == ord("<") or first == ord(">"):
            self.kind = token.AT_MOST if first == ord("<") else token.AT_LEAST
            self.length += self.text[self.at + 1] == ord("=")
        elif first == ord("="):
            second = self.text[self.at + 1]
            self.kind = token.EQUAL
            if second == ord("<") or second == ord(">"):
                self.kind, self.length = token.AT_MOST if second == ord("<") else token.AT_LEAST, 2
        elif first == ord(","):
            self.kind = token.COMMA
        elif first == ord(":"):
            self.kind = token.COLON
        elif first == ord("*"):
            self.kind = token.TIMES
        elif self.at == len(self.data):
            self.kind, self.length = token.END, 0
        else:
            hint = lp_syntax.hint_at(self.data, self.at, self.previous_start)
            cause = f"unexpected character {chr(first)!r}"
            raise error_at(self.source, self.at, cause, hint)
        return 0

    def _skip_space(self) -> cython.int:
        text = self.text
        while True:
            at = self.at
            while 0 < text[at] <= ord(" "):
                self.next_line += text[at] == ord("\n")
                at += 1
            self.at = at
            if not _starts_comment(text + at):
                return 0
            self._skip_comment()

    def _skip_comment(self) -> cython.int:
        text = self.text
        at = self.at + 2
        if text[at - 1] == ord("/"):
            while text[at] != 0 and text[at] != ord("\n"):
                at += 1
            self.at = at
            return 0
        first_line = self.next_line
        while text[at] != 0 and not (text[at] == ord("*") and text[at + 1] == ord("/")):
            self.next_line += text[at] == ord("\n")
            at += 1
        if text[at] != 0:
            self.at = at + 2
        elif self.kind == token.SEMICOLON:
            self.warn(
                "this comment is never closed, so the rest of the file is ignored", first_line
            )
            self.at = at
        else:
            raise error_at(self.source, self.at, "this comment is never closed", "end it with */")
        return 0
