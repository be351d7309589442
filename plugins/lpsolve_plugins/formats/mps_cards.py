"""Cuts an MPS file into cards (its lines), and a card into its fields.

    field       code   owner   first name   first value   second name   second value
    columns     2-3    5-12    15-22        25-36         40-47         50-61

In the free layout the fields are words, and the reader moves them to these places.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.string import memchr

from lpsolve.errors import ParseError
from lpsolve.files.messages import error_at, quoted
from lpsolve.interfaces.format import Source

if TYPE_CHECKING:
    from lpsolve.files.scanning import decode_span, is_word, scan_number
    from lpsolve_plugins.formats.mps_fields import (
        CODE,
        FIELDS,
        FIRST_NAME,
        FIRST_VALUE,
        OWNER,
        SECOND_NAME,
        SECOND_VALUE,
    )
else:
    from cython.cimports.lpsolve.files.scanning import decode_span, is_word, scan_number
    from cython.cimports.lpsolve_plugins.formats.mps_fields import (
        CODE,
        FIELDS,
        FIRST_NAME,
        FIRST_VALUE,
        OWNER,
        SECOND_NAME,
        SECOND_VALUE,
    )

_LINES_PER_SIGNAL_CHECK = cython.declare(cython.int, 4096)
_SEQUENCE_COLUMN = cython.declare(cython.int, 72)  # punched cards were numbered from here on
_UNUSUAL_NUMBER = r"(?ia)[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[de][+-]?\d+)?|inf(?:inity)?)"


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _find(
    text: cython.p_const_uchar, byte: cython.int, length: cython.Py_ssize_t
) -> cython.p_const_uchar:
    return cython.cast(cython.p_const_uchar, memchr(text, byte, length))


@cython.final
@cython.cclass
class Cards:
    if TYPE_CHECKING:
        source: Source
        warn: Callable[[str, int], None]
        data: bytes
        text: cython.p_const_uchar
        free: bool
        is_plain: bool
        line: int
        line_start: int
        line_end: int
        next_start: int
        is_header: bool
        by_words: bool
        by_characters: bool
        count: int
        start: list[int]
        length: list[int]

    def __init__(self, source: Source, warn: Callable[[str, int], None], free: bool) -> None:
        self.source = source
        self.warn = warn
        self.data = source.data if source.data.endswith(b"\n") else source.data + b"\n"
        self.text = cython.cast(cython.p_const_uchar, self.data)
        self.free = free
        self.is_plain = free or (self.data.isascii() and self.data.find(b"\t") < 0)

    def advance(self) -> cython.bint:
        size: cython.Py_ssize_t = len(self.data)
        while self.next_start < size:
            self.line_start = self.next_start
            card = self.text + self.line_start
            self.line_end = _find(card, ord("\n"), size - self.line_start) - self.text
            self.next_start = self.line_end + 1
            self.line += 1
            if self.line % _LINES_PER_SIGNAL_CHECK == 0:
                PyErr_CheckSignals()
            is_blank = self._skip_blanks(self.line_start, self.line_end) == self.line_end
            if not is_blank and card[0] != ord("*") and card[0] != ord("$"):
                self.is_header = card[0] > ord(" ")
                return True
        return False

    def split(self) -> cython.int:
        self.by_words = self.free or (not self.is_plain and self._line_has_tab())
        if self.by_words:
            self.split_words()
            return 0
        # Editors line up accented names by characters, and programs by bytes.
        self.by_characters = not self.is_plain
        stray = self._split_columns()
        if stray >= 0 and self.by_characters:
            self.by_characters = False
            stray = self._split_columns()
        if stray >= 0:
            raise error_at(self.source, stray, "fixed MPS needs a blank in this column")
        return 0

    def split_words(self) -> None:
        text = self.text
        at = self.line_start
        self.count = 0
        field: cython.int
        for field in range(FIELDS + 1):
            at = self._skip_blanks(at, self.line_end)
            self.start[field] = at
            while text[at] > ord(" "):
                at += 1
            self.length[field] = at - self.start[field]
            self.count += self.length[field] > 0

    def shift(self, field: cython.int, places: cython.int) -> None:
        target: cython.int
        for target in range(FIELDS, field + places - 1, -1):
            self.start[target] = self.start[target - places]
            self.length[target] = self.length[target - places]
        for target in range(field, field + places):
            self.start[target] = self.start[field + places]
            self.length[target] = 0

    def code_is(self, code: bytes) -> cython.bint:
        return is_word(self.text + self.start[CODE], self.length[CODE], code)

    def ignore_from(self, field: cython.int) -> cython.int:
        """Warn of text in or after a field that has no meaning."""
        while field < FIELDS and self.length[field] == 0:
            field += 1
        if self.length[field] > 0:
            rest = decode_span(self.text + self.start[field], self.line_end - self.start[field])
            self.warn(f"ignored {quoted(rest.strip())} at the end of the line", self.line)
        return 0

    def parse_number(self, field: cython.int, value: cython.p_double) -> cython.bint:
        digits = self.text + self.start[field]
        length = self.length[field]
        if length == 0:
            return False
        is_negative = digits[0] == ord("-")
        signs: cython.int = is_negative or digits[0] == ord("+")
        if length == signs or scan_number(digits + signs, value) != length - signs:
            return self._parse_unusual_number(field, value)
        if is_negative:
            value[0] = 0 - value[0]  # zero stays without a sign
        return True

    def number(self, field: cython.int) -> cython.double:
        value: cython.double = 0
        if self.parse_number(field, cython.address(value)):
            return value
        word = self.word(field)
        if not word:
            raise self.error(field, "a number is missing")
        hint = ""
        if re.fullmatch(r"[+-]?\d+,\d+(?:[eE][+-]?\d+)?", word):
            hint = f"write {word.replace(',', '.')}: the decimal mark is a point"
        raise self.error(field, f"{quoted(word)} is not a number", hint)

    def word(self, field: cython.int) -> str:
        return decode_span(self.text + self.start[field], self.length[field])

    def error(self, field: cython.int, cause: str, hint: str = "") -> ParseError:
        return error_at(self.source, self.start[field], cause, hint)

    def _line_has_tab(self) -> cython.bint:
        end = self.line_end
        while self.text[end - 1] <= ord(" "):
            end -= 1
        tab = _find(self.text + self.line_start, ord("\t"), end - self.line_start)
        return tab is not cython.NULL

    def _split_columns(self) -> cython.Py_ssize_t:
        """Returns -1, or the offset of a character that stands between two fields."""
        at = self._take_name(CODE, self.line_start, 2, 3)
        at = self._take_name(OWNER, at, 5, 12)
        at = self._take_name(FIRST_NAME, at, 15, 22)
        at = self._take_value(FIRST_VALUE, at, 25, 36)
        at = self._take_name(SECOND_NAME, at, 40, 47)
        at = self._take_value(SECOND_VALUE, at, 50, 61)
        if at < 0:
            return ~at
        at = self._skip_blanks(at, self.line_end)
        self.start[FIELDS] = at
        self.length[FIELDS] = self.line_end - at if at < self._offset(_SEQUENCE_COLUMN) else 0
        return -1

    def _offset(self, column: cython.int) -> cython.Py_ssize_t:
        """Where a column of the card is, or else its end."""
        if not self.by_characters:
            return min(self.line_start + column - 1, self.line_end)
        at = self.line_start
        while column > 1 and at < self.line_end:
            at += 1
            column -= self.text[at] & 0xC0 != 0x80  # the later bytes of a character are 10xxxxxx
        return at

    def _take_name(
        self, field: cython.int, at: cython.Py_ssize_t, first: cython.int, last: cython.int
    ) -> cython.Py_ssize_t:
        """Take the field that follows the blanks from `at`, and return where it ends.

        A stray character's offset is returned complemented, and passed on by later calls.
        """
        if at < 0:
            return at
        start, end = self._offset(first), self._offset(last + 1)
        if at > start:  # a long number ran into this field
            if self._skip_blanks(at, self.line_end) < self.line_end:
                return ~start
            start = end = self.line_end
        at = self._skip_blanks(at, start)
        if at < start:
            return ~at
        at = end
        while at > start and self.text[at - 1] <= ord(" "):
            at -= 1
        self.start[field] = start
        self.length[field] = at - start
        return end

    def _take_value(
        self, field: cython.int, at: cython.Py_ssize_t, first: cython.int, last: cython.int
    ) -> cython.Py_ssize_t:
        """As `_take_name`, but leading blanks do not count, and a number may run on."""
        at = self._take_name(field, at, first, last)
        if at < 0 or self.length[field] == 0:
            return at
        end = self.start[field] + self.length[field]
        while self.text[end] > ord(" "):
            end += 1
        self.start[field] = self._skip_blanks(self.start[field], end)
        self.length[field] = end - self.start[field]
        return max(at, end)

    def _skip_blanks(self, at: cython.Py_ssize_t, end: cython.Py_ssize_t) -> cython.Py_ssize_t:
        while at < end and self.text[at] <= ord(" "):
            at += 1
        return at

    def _parse_unusual_number(self, field: cython.int, value: cython.p_double) -> cython.bint:
        """Infinity, Fortran's D exponent, and the blanks that fixed MPS allows in a number."""
        word = self.word(field)
        packed = word.replace(" ", "")
        if not re.fullmatch(_UNUSUAL_NUMBER, packed):
            return False
        if re.search(r"[\d.] +[\d.]", word):
            self.warn(f"read {quoted(word)} as the one number {packed}", self.line)
        value[0] = float(packed.lower().replace("d", "e"))
        return True
