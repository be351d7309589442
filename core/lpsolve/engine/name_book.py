"""Keeps the names of all rows, or of all columns, apart, and finds each one's slot.

`ship[a][3]` has the stem `ship`, and all names like `R7` share a stem too. Names with different
stems differ. So a block with a new stem needs no checks, and is not even spelled until another
name with its stem turns up.
"""

from __future__ import annotations

from collections.abc import Sequence

from lpsolve.engine.names import LateNames, OpenNames
from lpsolve.errors import ModelError
from lpsolve.model import default_column_name, default_row_name

NUMBERED = "["  # the stem of the default names, which no name with a subscript can have


class NameBook:
    """A method that raises has changed nothing."""

    def __init__(self, noun: str, names: list[str]) -> None:
        self.noun = noun
        self.made_up: set[str] = set()  # names of ours, which give way to the user's
        self._default = default_row_name if noun == "row" else default_column_name
        self._ever_added = len(names)
        self.take_names(names)

    def take_names(self, names: list[str]) -> None:
        self.names = names
        self._slots = dict(zip(reversed(names), reversed(range(len(names))), strict=True))
        self._stems = set(map(_stem, names))
        self._unfiled: dict[str, list[range]] = {}  # the slots that `_slots` lacks, by stem

    def slots_for(self, name: object) -> dict[str, int]:
        """Slots by name: at least all those with the stem of `name`."""
        if self._unfiled and isinstance(name, str):
            self._file(_stem(name))
        return self._slots

    def free_name(self, name: str) -> str:
        """The name that the next one would get: `name`, or if that is empty one of ours."""
        if not isinstance(name, str):
            raise ModelError(f"the name of a {self.noun} must be a string, not {name!r}")
        if not name:
            return self._unused(self._default(self._ever_added))
        if name in self.slots_for(name) and name not in self.made_up:
            raise ModelError(f"there is already a {self.noun} named {name!r}")
        return name

    def enter(self, name: str, is_made_up: bool) -> None:
        """`name` comes from `free_name`."""
        if is_made_up:
            self.made_up.add(name)
        else:
            self._stems.add(_stem(name))
            if name in self.made_up:
                self._give_way(name)
        self._slots[name] = len(self.names)
        self.names.append(name)
        self._ever_added += 1

    def made_up_names(self, count: int) -> LateNames:
        numbers, default = range(self._ever_added, self._ever_added + count), self._default
        names = LateNames(count, lambda: list(map(default, numbers)))
        names.stem = NUMBERED
        return names

    def enter_all(self, names: Sequence[str]) -> None:
        first, stem = len(self.names), names.stem if isinstance(names, LateNames) else ""
        is_new = stem and stem not in self._stems
        if is_new and isinstance(names, LateNames) and isinstance(self.names, OpenNames):
            self.names.reserve(names)
            self._unfiled.setdefault(stem, []).append(range(first, first + len(names)))
            self._ever_added += len(names)
            if stem != NUMBERED:  # ours never meet each other
                self._stems.add(stem)
        elif stem == NUMBERED:
            for _ in range(len(names)):
                self.enter(self.free_name(""), is_made_up=True)
        else:
            self._require_all_free(names)
            for name in names:
                self.enter(name, is_made_up=False)

    def release(self, slot: int) -> None:
        name = self.names[slot]
        if self.slots_for(name).get(name) == slot:  # a file may use a name twice
            del self._slots[name]
            self.made_up.discard(name)

    def keep(self, slots: list[int]) -> None:
        """Drop all other slots, and renumber these."""
        self._file(NUMBERED)
        names = list(self.names)
        self.names[:] = [names[slot] for slot in slots]
        self.take_names(self.names)

    def _require_all_free(self, names: Sequence[str]) -> None:
        seen: set[str] = set()
        for name in names:
            if self.free_name(name) in seen:
                raise ModelError(f"two {self.noun}s would be named {name!r}")
            seen.add(name)

    def _file(self, stem: str) -> None:
        for slots in self._unfiled.pop(stem, ()):
            names = self.names[slots.start : slots.stop]
            self._slots.update(zip(names, slots, strict=True))
            if stem == NUMBERED:
                self.made_up.update(names)

    def _give_way(self, name: str) -> None:
        other, holder = self._unused(name), self._slots[name]
        self.names[holder], self._slots[other] = other, holder
        self.made_up ^= {name, other}

    def _unused(self, name: str) -> str:
        while name in self._slots:
            name += "_"
        return name


def _stem(name: str) -> str:
    """Empty for a name that no block can have."""
    stem, bracket, _ = name.partition("[")
    if bracket:
        return stem
    return NUMBERED if name[1:].isdigit() else ""
