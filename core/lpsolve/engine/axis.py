"""All rows, or all columns, of a model that is being edited.

Each has a slot, which it keeps until `compact`. Its index is its place among those that are not
deleted. So no edit moves anything, and the two numbers are equal unless a deletion is pending.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpsolve.engine.name_book import NameBook
from lpsolve.errors import ModelError
from lpsolve.files.numbers import INFINITE, with_infinities
from lpsolve.labels import Places, listed, require_same_origin
from lpsolve.model import Column, Floats, find_index
from lpsolve.validation import as_number

SLOT_BITS = 32  # a model's indices have 31


class Gaps:
    """The deleted slots. A sparse Fenwick tree of them finds an index's slot in SLOT_BITS steps."""

    def __init__(self) -> None:
        self.slots: list[int] = []
        self._counts: dict[int, int] = {}
        self._filed = 0  # slots enter the tree only once an index is asked for

    def slot_of(self, index: int) -> int:
        counts = self._counts
        for gap in self.slots[self._filed :]:
            node = gap + 1
            while node < 1 << SLOT_BITS:
                counts[node] = counts.get(node, 0) + 1
                node += node & -node
        self._filed = len(self.slots)
        slot = 0
        for bit in reversed(range((index + self._filed).bit_length())):
            width = 1 << bit
            alive = width - counts.get(slot + width, 0)
            if alive <= index:
                slot, index = slot + width, index - alive
        return slot


class Axis(NameBook):
    """The names, and a record for each slot. Its first two fields are the bounds."""

    def __init__(self, noun: str, names: list[str], fields: Mapping[str, NDArray[Any]]) -> None:
        super().__init__(noun, names)
        self.gaps = Gaps()
        self.records = np.zeros(len(names), [(key, array.dtype) for key, array in fields.items()])
        for field, array in fields.items():
            self.records[field] = array

    def __len__(self) -> int:
        return len(self.names) - len(self.gaps.slots)

    def find(self, key: Column) -> int:
        """The slot that a name, an index or a variable stands for."""
        if not isinstance(key, int | str):
            require_same_origin(key, self.names)
        by_name = self.slots_for(getattr(key, "name", key))
        found = find_index(self.noun, key, by_name, len(self))
        is_shifted = self.gaps.slots and isinstance(key, int | np.integer)
        return self.gaps.slot_of(found) if is_shifted else found

    def find_all(self, keys: Any) -> Places:
        """The slots of many, which may also be given as a mask."""
        require_same_origin(keys, self.names)
        if isinstance(keys, np.ndarray) and keys.dtype == np.bool_ and keys.shape == (len(self),):
            keys = np.flatnonzero(keys)
        is_plain = isinstance(keys, np.ndarray) and keys.dtype.kind in "iu" and not self.gaps.slots
        if is_plain and ((keys >= 0) & (keys < len(self))).all():
            return np.ravel(keys).astype(np.intp)
        return np.array([self.find(key) for key in listed(keys)], np.intp)

    def add(self, name: str, lower: object, upper: object, *facts: object) -> int:
        """Returns the slot."""
        slot, label = len(self.names), self.free_name(name)
        record = (*as_bounds(lower, upper, label), *facts)
        self.enter(label, is_made_up=not name)
        self._make_room()
        self.records[slot] = record
        return slot

    def extend(self, names: Sequence[str], lower: Floats, upper: Floats, *facts: object) -> int:
        """Add many, and return the first one's slot. With no names, they are made up."""
        first, names = len(self.names), names or self.made_up_names(len(lower))
        values = (*as_bound_arrays(lower, upper, names.__getitem__), *facts)
        self.enter_all(names)
        self._make_room()
        for field, value in zip(self.records.dtype.names or (), values, strict=True):
            self.records[field][first : len(self.names)] = value
        return first

    def delete(self, slots: Sequence[int]) -> None:
        for slot in dict.fromkeys(slots):
            self.gaps.slots.append(slot)
            self.release(slot)

    def survivors(self) -> Places:
        """The slot of each index."""
        return np.delete(np.arange(len(self.names)), self.gaps.slots)

    def compact(self) -> Places:
        """Close the gaps, and return the index that each slot now has, or -1."""
        kept = self.survivors()
        indices = np.full(len(self.names), -1)
        indices[kept] = np.arange(len(kept))
        if self.gaps.slots:
            self.records, self.gaps = self.records[kept], Gaps()
            self.keep(kept.tolist())
        return indices

    def _make_room(self) -> None:
        old = self.records
        if len(self.names) > len(old):
            self.records = np.zeros(len(self.names) + len(old), old.dtype)
            self.records[: len(old)] = old


def as_bounds(lower: object, upper: object, name: str) -> tuple[float, float]:
    low, high = _as_bound(lower), _as_bound(upper)
    if low == math.inf or high == -math.inf:
        raise ModelError(f"no number lies within the bounds of {name}, {low} and {high}")
    return low, high


def as_bound_arrays(
    lower: Floats, upper: Floats, name_of: Callable[[int], str]
) -> tuple[Floats, Floats]:
    for place in np.flatnonzero(~((lower < INFINITE) & (upper > -INFINITE)))[:1]:
        as_bounds(lower[place].item(), upper[place].item(), name_of(int(place)))  # raises
    return with_infinities(lower), with_infinities(upper)


def _as_bound(bound: object) -> float:
    value = as_number(bound, "a bound")
    return value if abs(value) < INFINITE else math.copysign(math.inf, value)
