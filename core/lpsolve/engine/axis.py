"""All rows, or all columns, of a model that is being edited.

Each has a slot, which it keeps until `compact`. Its index is its place among those that are not
deleted. So no edit moves anything, and the two numbers are equal unless a deletion is pending.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpsolve.errors import ModelError
from lpsolve.files.numbers import INFINITE, with_infinities
from lpsolve.labels import OpenNames, Places, listed, require_same_origin
from lpsolve.model import Column, Floats, default_column_name, default_row_name, find_index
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


class Axis:
    """The names, and a record for each slot. The first two fields are the bounds.

    A method that raises has changed nothing.
    """

    def __init__(self, noun: str, names: OpenNames, fields: Mapping[str, NDArray[Any]]) -> None:
        self.noun = noun
        self.records = np.zeros(len(names), [(key, array.dtype) for key, array in fields.items()])
        for field, array in fields.items():
            self.records[field] = array
        self.made_up: set[str] = set()  # names of ours, which give way to the user's
        self._ever_added = len(names)
        self.take_names(names)

    def __len__(self) -> int:
        return len(self.names) - len(self.gaps.slots)

    def find(self, key: Column) -> int:
        """The slot that a name, an index or a variable stands for."""
        if not isinstance(key, int | str):
            require_same_origin(key, self.names)
        found = find_index(self.noun, key, self.by_name, len(self))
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
        each = listed(keys)
        if any(isinstance(key, bool) for key in each):
            raise ModelError(f"a mask must be a numpy array, with a place for each {self.noun}")
        return np.array([self.find(key) for key in each], np.intp)

    def add(self, name: str, lower: object, upper: object, *facts: object) -> int:
        """Returns the slot."""
        self._require_free(name)
        label = name or self._made_up_name(self._ever_added)
        record = (*as_bounds(lower, upper, label), *facts)
        if not name:
            self.made_up.add(label)
        elif name in self.made_up:
            self._free(name, {})
        slot = self._make_room(1)
        self.records[slot] = record
        self.names.append(label)
        self.by_name[label] = slot
        return slot

    def extend(self, names: Sequence[str], lower: Floats, upper: Floats, *facts: object) -> int:
        """Add many, and return the first one's slot. With no names, they are made up."""
        first, count = len(self.names), len(lower)
        labels = names or [self._made_up_name(self._ever_added + k) for k in range(count)]
        slots = dict(zip(labels, range(first, first + count), strict=True))
        if len(slots) < count:
            twice = next(name for k, name in enumerate(labels, first) if slots[name] != k)
            raise ModelError(f"two {self.noun}s would be named {twice!r}")
        taken = sorted(slots.keys() & self.by_name.keys(), key=slots.__getitem__)
        for name in taken:
            self._require_free(name)
        values = (*as_bound_arrays(lower, upper, labels), *facts)
        for name in taken:
            self._free(name, slots)
        if not names:
            self.made_up.update(labels)
        self._make_room(count)
        for field, value in zip(self.records.dtype.names or (), values, strict=True):
            self.records[field][first : first + count] = value
        self.names += labels
        self.by_name |= slots
        return first

    def delete(self, slots: Sequence[int]) -> None:
        for slot in dict.fromkeys(slots):
            self.gaps.slots.append(slot)
            name = self.names[slot]
            if self.by_name.get(name) == slot:  # a file may use a name twice
                del self.by_name[name]
                self.made_up.discard(name)

    def survivors(self) -> Places:
        """The slot of each index."""
        return np.delete(np.arange(len(self.names)), self.gaps.slots)

    def compact(self) -> Places:
        """Close the gaps, and return the index that each slot now has, or -1."""
        kept = self.survivors()
        indices = np.full(len(self.names), -1)
        indices[kept] = np.arange(len(kept))
        if self.gaps.slots:
            self.records = self.records[kept]
            self.names[:] = [self.names[slot] for slot in kept.tolist()]
            self.take_names(self.names)
        return indices

    def take_names(self, names: OpenNames) -> None:
        self.names = names
        self.by_name = dict(zip(reversed(names), reversed(range(len(names))), strict=True))
        self.gaps = Gaps()

    def _make_room(self, count: int) -> int:
        first = len(self.names)
        if first + count > len(self.records):
            old, self.records = self.records, np.zeros(2 * first + count, self.records.dtype)
            self.records[:first] = old[:first]
        self._ever_added += count
        return first

    def _require_free(self, name: str) -> None:
        if not isinstance(name, str):
            raise ModelError(f"the name of a {self.noun} must be a string, not {name!r}")
        if name in self.by_name and name not in self.made_up:
            raise ModelError(f"there is already a {self.noun} named {name!r}")

    def _made_up_name(self, number: int) -> str:
        default = default_row_name if self.noun == "row" else default_column_name
        return self._unused_name(default(number), {})

    def _free(self, name: str, coming: Mapping[str, int]) -> None:
        other, holder = self._unused_name(name, coming), self.by_name[name]
        self.names[holder], self.by_name[other] = other, holder
        self.made_up ^= {name, other}

    def _unused_name(self, name: str, coming: Mapping[str, int]) -> str:
        while name in self.by_name or name in coming:
            name += "_"
        return name


def as_bounds(lower: object, upper: object, name: str) -> tuple[float, float]:
    low, high = _as_bound(lower), _as_bound(upper)
    if low == math.inf or high == -math.inf:
        raise ModelError(f"no number lies within the bounds of {name}, {low} and {high}")
    return low, high


def as_bound_arrays(lower: Floats, upper: Floats, names: Sequence[str]) -> tuple[Floats, Floats]:
    for place in np.flatnonzero(~((lower < INFINITE) & (upper > -INFINITE)))[:1]:
        as_bounds(lower[place].item(), upper[place].item(), names[place])  # raises
    return with_infinities(lower), with_infinities(upper)


def _as_bound(bound: object) -> float:
    value = as_number(bound, "a bound")
    return value if abs(value) < INFINITE else math.copysign(math.inf, value)
