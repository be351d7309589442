"""Exact number parsing and a table of names, for compiled readers.

A decimal is m * 10^k. Where m and 10^|k| are both exact doubles, one multiplication or division
rounds correctly (Clinger, "How to read floating point numbers accurately", 1990). A longer m is
split in two doubles and the result corrected by its residual. What is left goes to Python's parser.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.cpython.unicode import PyUnicode_DecodeUTF8
from cython.cimports.libc.string import memcmp, memcpy
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:

    def fma(x: float, y: float, z: float) -> float: ...


_MAX_DIGITS = cython.declare(cython.int, 18)  # so that m is below 2^63
_MAX_EXACT_POWER = cython.declare(cython.int, 22)
_MAX_EXACT_INTEGER = cython.declare(cython.longlong, 9007199254740992)
_EXPONENT_CAP = cython.declare(cython.int, 100000)  # far beyond any double, and short of overflow
_CORRECTION_DOUBT = cython.declare(cython.double, 1e-9)  # far above the correction's own error
_POWERS_OF_TEN = cython.declare(vector[cython.double], [float(10**k) for k in range(23)])

_KEY_BYTES = cython.declare(cython.int, 8)
_FIRST_SLOT_BITS = cython.declare(cython.int, 6)
_MIXER = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)  # 2^64 over the golden ratio


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_digit(byte: cython.uchar) -> cython.bint:
    return ord("0") <= byte <= ord("9")


def scan_number(text: cython.p_const_uchar, value: cython.p_double) -> cython.Py_ssize_t:
    digits: cython.ulonglong = 0
    at: cython.Py_ssize_t = 0
    power: cython.Py_ssize_t = 0
    while _is_digit(text[at]):
        digits = digits * 10 + (text[at] - ord("0"))
        at += 1
    count: cython.Py_ssize_t = at
    if text[at] == ord("."):
        at += 1
        while _is_digit(text[at]):
            digits = digits * 10 + (text[at] - ord("0"))
            at += 1
        power = count + 1 - at
        count = at - 1
    if count == 0:
        return 0
    if text[at] == ord("e") or text[at] == ord("E"):
        at += _scan_exponent(text + at, cython.address(power))
    if count > _MAX_DIGITS:
        count -= _leading_zeros(text)
    in_reach = count <= _MAX_DIGITS and -_MAX_EXACT_POWER <= power <= _MAX_EXACT_POWER
    if not (in_reach and _scale_exactly(digits, power, value)):
        value[0] = float(decode_span(text, at))
    return at


@cython.cfunc
@cython.exceptval(check=False)
def _scan_exponent(
    text: cython.p_const_uchar, power: cython.pointer[cython.Py_ssize_t]
) -> cython.Py_ssize_t:
    """Add the exponent at `text` to `power`, and return its length."""
    at: cython.Py_ssize_t = 2 if text[1] == ord("+") or text[1] == ord("-") else 1
    if not _is_digit(text[at]):
        return 0
    exponent: cython.int = 0
    while _is_digit(text[at]):
        exponent = min(exponent * 10 + (text[at] - ord("0")), _EXPONENT_CAP)
        at += 1
    if exponent == _EXPONENT_CAP:
        power[0] = _EXPONENT_CAP
    else:
        power[0] += -exponent if text[1] == ord("-") else exponent
    return at


@cython.cfunc
@cython.exceptval(check=False)
def _leading_zeros(text: cython.p_const_uchar) -> cython.Py_ssize_t:
    at: cython.Py_ssize_t = 0
    while text[at] == ord("0"):
        at += 1
    if text[at] != ord("."):
        return at
    while text[at + 1] == ord("0"):
        at += 1
    return at


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _scale_exactly(
    digits: cython.longlong, power: cython.Py_ssize_t, value: cython.p_double
) -> cython.bint:
    """Round digits * 10^power, unless it is too close to halfway between two doubles to tell."""
    scale = _POWERS_OF_TEN[-power if power < 0 else power]
    high = cython.cast(cython.double, digits)
    rough = high / scale if power < 0 else high * scale
    if digits <= _MAX_EXACT_INTEGER:
        value[0] = rough
        return True
    low = cython.cast(cython.double, digits - cython.cast(cython.longlong, high))
    if power < 0:
        correction = (fma(-rough, scale, high) + low) / scale
    else:
        correction = fma(high, scale, -rough) + low * scale
    value[0] = rough + correction * (1 + _CORRECTION_DOUBT)
    return value[0] == rough + correction * (1 - _CORRECTION_DOUBT)


def decode_span(text: cython.p_const_uchar, length: cython.Py_ssize_t) -> str:
    return PyUnicode_DecodeUTF8(cython.cast(cython.p_const_char, text), length, b"replace")


def is_word(text: cython.p_const_uchar, length: cython.Py_ssize_t, word: bytes) -> cython.bint:
    if length != len(word):
        return False
    letters = cython.cast(cython.p_const_uchar, word)
    at: cython.Py_ssize_t
    for at in range(length):
        letter: cython.int = text[at]
        if ord("A") <= letter <= ord("Z"):
            letter += ord("a") - ord("A")
        if letter != letters[at]:
            return False
    return True


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _key_of(text: cython.p_const_uchar, length: cython.Py_ssize_t) -> cython.ulonglong:
    """A short name's own bytes, or a long name's hash.

    A hash has a zero low byte, which no short name has. So a short name is found without a look
    at the stored text, which in a large model is a cache miss.
    """
    key: cython.ulonglong = 0
    word: cython.ulonglong = 0
    at: cython.Py_ssize_t = 0
    if length <= _KEY_BYTES:
        for at in range(length):
            key = key << 8 | text[at]
        return key
    while at < length:
        memcpy(cython.address(word), text + min(at, length - _KEY_BYTES), 8)
        key = (key ^ word) * _MIXER
        key ^= key >> 32
        at += _KEY_BYTES
    return (key + length) << 8


@cython.final
@cython.cclass
class NameTable:
    """Open addressing, at most half full. A slot is two words: a key, and its number plus one."""

    if TYPE_CHECKING:
        size: int
        letters: vector[cython.uchar]
        start: vector[cython.Py_ssize_t]
        slots: vector[cython.ulonglong]
        slot_bits: int

    def __cinit__(self) -> None:
        self.start.push_back(0)
        self.slot_bits = _FIRST_SLOT_BITS
        self.slots.assign(2 << _FIRST_SLOT_BITS, 0)

    def find(self, text: cython.p_const_uchar, length: cython.Py_ssize_t) -> cython.int:
        key = _key_of(text, length)
        slots = self.slots.data()
        slot = self._first_slot(key)
        while slots[slot + 1] != 0:
            if slots[slot] == key:
                number: cython.int = slots[slot + 1] - 1
                if length <= _KEY_BYTES or self.holds_at(number, text, length):
                    return number
            slot = (slot + 2) & (self.slots.size() - 1)
        return -1

    def add(self, text: cython.p_const_uchar, length: cython.Py_ssize_t) -> cython.int:
        end = self.start[self.size]
        if length > 0:
            if cython.cast(cython.size_t, self.size) * 4 >= self.slots.size():
                self._grow()
            self.letters.resize(end + length)
            memcpy(self.letters.data() + end, text, length)
            self._place(_key_of(text, length), self.size + 1)
        self.start.push_back(end + length)
        self.size += 1
        return self.size - 1

    def holds_at(
        self, number: cython.int, text: cython.p_const_uchar, length: cython.Py_ssize_t
    ) -> cython.bint:
        first = self.start[number]
        if self.start[number + 1] - first != length:
            return False
        return length == 0 or memcmp(self.letters.data() + first, text, length) == 0

    def number_of(self, name: str) -> int:
        """`find`, for plain Python."""
        encoded: bytes = name.encode()
        return self.find(cython.cast(cython.p_const_uchar, encoded), len(encoded))

    def name(self, number: cython.int) -> str:
        if not 0 <= number < self.size:
            raise IndexError(number)
        first = self.start[number]
        return decode_span(self.letters.data() + first, self.start[number + 1] - first)

    def names(self) -> tuple[str, ...]:
        """All names in order, or none if all are empty."""
        if self.letters.empty():
            return ()
        return tuple([self.name(number) for number in range(self.size)])

    def _first_slot(self, key: cython.ulonglong) -> cython.size_t:
        mixed: cython.ulonglong = key * _MIXER
        mixed = (mixed ^ mixed >> 32) * _MIXER
        return 2 * (mixed >> (64 - self.slot_bits))

    def _place(self, key: cython.ulonglong, entry: cython.ulonglong) -> None:
        slot = self._first_slot(key)
        while self.slots[slot + 1] != 0:
            slot = (slot + 2) & (self.slots.size() - 1)
        self.slots[slot] = key
        self.slots[slot + 1] = entry

    def _grow(self) -> cython.int:
        old = cython.declare(vector[cython.ulonglong])
        old.swap(self.slots)
        self.slot_bits += 1
        self.slots.assign(2 * old.size(), 0)
        slot: cython.size_t
        for slot in range(0, old.size(), 2):
            if old[slot + 1] != 0:
                self._place(old[slot], old[slot + 1])
        return 0
