"""Exact number parsing and a table of names, for compiled readers.

A decimal is m * 10^k. Where m and 10^|k| are both exact doubles, one multiplication or division
rounds correctly (Clinger, "How to read floating point numbers accurately", 1990). A longer m is
split in two doubles and the result corrected by its residual. What is left goes to Python's parser.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.cpython.buffer import PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cython.cimports.cpython.unicode import PyUnicode_DecodeUTF8
from cython.cimports.libc.string import memcmp, memcpy
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.files.intrinsics import fma, prefetch
else:
    from cython.cimports.lpsolve.files.intrinsics import fma, prefetch

_MAX_DIGITS = cython.declare(cython.int, 18)  # so that m is below 2^63
_MAX_EXACT_POWER = cython.declare(cython.int, 22)
_MAX_EXACT_INTEGER = cython.declare(cython.longlong, 9007199254740992)
_EXPONENT_CAP = cython.declare(cython.int, 100000)  # far beyond any double, and short of overflow
_CORRECTION_DOUBT = cython.declare(cython.double, 1e-9)  # far above the correction's own error
_POWERS_OF_TEN = cython.declare(vector[cython.double], [float(10**k) for k in range(23)])

_WORD_BYTES = cython.declare(cython.int, 8)
_KEY_BYTES = cython.declare(cython.int, 16)
_SLOT_WORDS = cython.declare(cython.int, 3)
_CACHED_NAMES = cython.declare(cython.int, 4096)  # a table this small stays in the cache
_LOOK_AHEAD_BYTES = cython.declare(cython.int, 256)  # reading these takes as long as a cache miss
_IN_WORD = cython.declare(
    vector[cython.uchar], bytes([byte > 32 and byte not in b"+-*<>=:;," for byte in range(256)])
)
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
def _make_key(
    text: cython.p_const_uchar, length: cython.Py_ssize_t, key: cython.p_ulonglong
) -> cython.void:
    """Two words that hold a short name itself, or else 0 and a long name's hash.

    So a short name is found without a look at the stored text, which would miss the cache.
    No name holds a zero byte, so the keys of different short names differ.
    """
    word: cython.ulonglong = 0
    at: cython.Py_ssize_t = 0
    if length <= _WORD_BYTES:
        for at in range(length):
            word = word << 8 | text[at]
        key[0], key[1] = word, 0
    elif length <= _KEY_BYTES:
        memcpy(key, text, 8)
        for at in range(_WORD_BYTES, length):
            word = word << 8 | text[at]
        key[1] = word
    else:
        key[0], key[1] = 0, length
        while at < length:
            memcpy(cython.address(word), text + min(at, length - _WORD_BYTES), 8)
            key[1] = (key[1] ^ word) * _MIXER
            key[1] ^= key[1] >> 32
            at += _WORD_BYTES


@cython.final
@cython.cclass
class NameTable:
    """Open addressing, at most half full. A slot is a key, and then the name's number plus one."""

    if TYPE_CHECKING:
        size: int
        letters: vector[cython.uchar]
        start: vector[cython.Py_ssize_t]
        slot_array: object
        slots: cython.p_ulonglong
        slot_bits: int
        scouted: int

    def __cinit__(self) -> None:
        self.start.push_back(0)
        self._allocate(_FIRST_SLOT_BITS)

    def find(self, text: cython.p_const_uchar, length: cython.Py_ssize_t) -> cython.int:
        if length == 0:
            return -1
        key = cython.declare(cython.ulonglong[2])  # type: ignore[misc, valid-type]
        _make_key(text, length, key)
        slots = self.slots
        slot = self._first_slot(key)
        while slots[slot + 2] != 0:
            if slots[slot] == key[0] and slots[slot + 1] == key[1]:
                number: cython.int = slots[slot + 2] - 1
                if length <= _KEY_BYTES or self.holds_at(number, text, length):
                    return number
            slot = self._next_slot(slot)
        return -1

    def add(self, text: cython.p_const_uchar, length: cython.Py_ssize_t) -> cython.int:
        end = self.start[self.size]
        if length > 0:
            while self.size >> (self.slot_bits - 1) > 0:
                self._grow()
            self.letters.resize(end + length)
            memcpy(self.letters.data() + end, text, length)
            key = cython.declare(cython.ulonglong[2])  # type: ignore[misc, valid-type]
            _make_key(text, length, key)
            self._place(key, self.size + 1)
        self.start.push_back(end + length)
        self.size += 1
        return self.size - 1

    def look_ahead(self, text: cython.p_const_uchar, at: cython.Py_ssize_t) -> None:
        """In a large model, waiting for slots is most of the reading time. This only guesses."""
        if self.size < _CACHED_NAMES:
            return
        key = cython.declare(cython.ulonglong[2])  # type: ignore[misc, valid-type]
        in_word = _IN_WORD.data()
        end = max(at, self.scouted)
        while end < at + _LOOK_AHEAD_BYTES and text[end] != 0:
            first = end
            while in_word[text[end]]:
                end += 1
            if end == first:
                end += 1
            elif text[first] > ord("9"):
                _make_key(text + first, end - first, key)
                slot = self.slots + self._first_slot(key)
                prefetch(slot)
                prefetch(slot + 2 * _SLOT_WORDS)  # a search may well run into the next cache line
        self.scouted = end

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

    def _first_slot(self, key: cython.p_ulonglong) -> cython.size_t:
        mixed: cython.ulonglong = key[0] * _MIXER
        mixed = (mixed ^ mixed >> 32 ^ key[1]) * _MIXER
        mixed = (mixed ^ mixed >> 32) * _MIXER
        return _SLOT_WORDS * (mixed >> (64 - self.slot_bits))

    def _next_slot(self, slot: cython.size_t) -> cython.size_t:
        slot += _SLOT_WORDS
        return slot if slot < cython.cast(cython.size_t, _SLOT_WORDS) << self.slot_bits else 0

    def _place(self, key: cython.p_ulonglong, entry: cython.ulonglong) -> None:
        slot = self._first_slot(key)
        while self.slots[slot + 2] != 0:
            slot = self._next_slot(slot)
        self.slots[slot], self.slots[slot + 1], self.slots[slot + 2] = key[0], key[1], entry

    def _allocate(self, slot_bits: cython.int) -> cython.int:
        # numpy asks the system for huge pages, which make scattered reads much cheaper.
        array = np.empty(cython.cast(cython.size_t, _SLOT_WORDS) << slot_bits, np.uint64)
        array.fill(0)
        view = cython.declare(cython.Py_buffer)
        PyObject_GetBuffer(array, cython.address(view), PyBUF_SIMPLE)
        self.slots = cython.cast(cython.p_ulonglong, view.buf)
        PyBuffer_Release(cython.address(view))
        self.slot_array, self.slot_bits = array, slot_bits
        return 0

    def _grow(self) -> cython.int:
        old_array, old = self.slot_array, self.slots
        words = cython.cast(cython.size_t, _SLOT_WORDS) << self.slot_bits
        self._allocate(self.slot_bits + 1)
        slot: cython.size_t = 0
        while slot < words:
            if old[slot + 2] != 0:
                self._place(old + slot, old[slot + 2])
            slot += _SLOT_WORDS
        del old_array  # it had to outlive the loop
        return 0
