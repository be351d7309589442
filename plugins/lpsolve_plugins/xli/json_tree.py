"""A parsed JSON file whose values can be checked, with errors that point at the right line."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from lpsolve.errors import ParseError
from lpsolve.files.limits import MAX_NAME_BYTES
from lpsolve.files.messages import error_at, quoted
from lpsolve.interfaces.format import Source

_BETWEEN_VALUES = re.compile(r"[\s,:]*")
_LARGEST_WHOLE = 2**31 - 1


@dataclass(frozen=True)
class _RepeatedKey:
    """Stands for an object with a repeated key, of which `json` would silently keep the last."""

    key: str


def _make_object(pairs: list[tuple[str, object]]) -> object:
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members:
            return _RepeatedKey(key)
        members[key] = value
    return members


_DECODER = json.JSONDecoder(object_pairs_hook=_make_object, parse_int=float)


@dataclass(slots=True)
class Node:
    """A value, and the keys and indices that lead to it."""

    source: Source
    path: tuple[str | int, ...]
    value: Any

    @classmethod
    def parse(cls, source: Source) -> Node:
        text = source.text
        try:
            return cls(source, (), _DECODER.decode(text))
        except json.JSONDecodeError as error:
            offset = len(text[: error.pos].encode())
            raise error_at(source, offset, f"not valid JSON: {error.msg}") from None
        except RecursionError:
            raise error_at(source, 0, "the brackets are nested too deeply") from None

    def error(self, cause: str, hint: str = "") -> ParseError:
        text = self.source.text
        return error_at(self.source, len(text[: _position(text, self.path)].encode()), cause, hint)

    def expected(self, what: str) -> ParseError:
        label = next((step for step in reversed(self.path) if isinstance(step, str)), None)
        return self.error(f"expected {what}" + (f" for {quoted(label)}" if label else ""))

    def as_object(self, keys: Collection[str] | None = None) -> dict[str, Any]:
        """The members. Where `keys` are given no others may occur, as a typo would go unseen."""
        if isinstance(self.value, _RepeatedKey):
            raise self.error(f"this object has the key {quoted(self.value.key)} twice")
        if not isinstance(self.value, dict):
            raise self.expected("an object")
        if keys is None:
            return self.value
        for key in self.value:
            if key not in keys:
                raise self.get(key).error(f"unknown key {quoted(key)}", f"use {', '.join(keys)}")
        return self.value

    def get(self, key: str, default: object = None) -> Node:
        """A member. One that is null counts as missing."""
        value = self.value.get(key)
        return Node(self.source, (*self.path, key), default if value is None else value)

    def items(self) -> Iterator[Node]:
        if not isinstance(self.value, list):
            raise self.expected("a list")
        for index, item in enumerate(self.value):
            yield Node(self.source, (*self.path, index), item)

    def as_name(self) -> str:
        if not isinstance(self.value, str) or re.search("[\ud800-\udfff]", self.value):
            raise self.expected("text")
        if len(self.value.encode()) > MAX_NAME_BYTES:
            raise self.error(f"this name is longer than the limit of {MAX_NAME_BYTES} bytes")
        return self.value

    def as_choice(self, choices: Collection[str]) -> str:
        if not isinstance(self.value, str) or self.value.lower() not in choices:
            raise self.expected(" or ".join(f'"{choice}"' for choice in choices))
        return self.value.lower()

    def as_flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self.expected("true or false")
        return self.value

    def as_number(self) -> float:
        if not isinstance(self.value, float) or not math.isfinite(self.value):
            raise self.expected("a finite number")
        return self.value

    def as_whole(self, least: int = -_LARGEST_WHOLE) -> int:
        if not self.as_number().is_integer() or not least <= self.value <= _LARGEST_WHOLE:
            raise self.expected(f"a whole number from {least} to {_LARGEST_WHOLE}")
        return int(self.value)


def _position(text: str, path: tuple[str | int, ...]) -> int:
    """Where the value at `path` starts, or its parent if it is missing. Only errors need this."""

    def skip(position: int) -> int:
        gap = _BETWEEN_VALUES.match(text, position)
        return gap.end() if gap else position

    parent = skip(0)
    for step in path:
        position, index = skip(parent + 1), 0
        while True:
            if text[position] in "]}":
                return parent
            label: object = index
            if isinstance(step, str):
                label, position = _DECODER.raw_decode(text, position)
                position = skip(position)
            if label == step:
                break
            position, index = skip(_DECODER.raw_decode(text, position)[1]), index + 1
        parent = position
    return parent
