"""Lists of names. Those of a block are spelled only once somebody reads one.

Spelling and hashing half a million names takes several times as long as building their model.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.labels import is_index, origin_of


class LateNames(Sequence[str]):
    """Stands for the tuple of the names that `spell` gives, and pickles as that."""

    origin = ""
    stem = ""  # if set, the names differ from each other, and all have this stem; see `name_book`

    def __init__(self, count: int, spell: Callable[[], list[str]]) -> None:
        self._count, self._spell = count, spell

    @functools.cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(self._spell())

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, place: Any) -> Any:
        return self._names[place]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __eq__(self, other: object) -> bool:
        return self._names == other

    def __hash__(self) -> int:
        return hash(self._names)

    def __repr__(self) -> str:
        return repr(self._names)

    def __reduce__(self) -> tuple[Any, ...]:
        return BuiltNames, (self._names,), {"origin": self.origin}


class BuiltNames(tuple[str, ...]):
    """The column names of a model, with the `origin` of the builder that made it."""

    origin = ""


class OpenNames(list[str]):
    """The names in a draft. A builder's expressions all share those of its columns.

    An empty string holds the place of a late name. Indexing and iteration spell it first.
    """

    origin = ""  # tells builders apart, also after a trip to another process
    _late: list[tuple[int, LateNames]] | None = None  # each with its first place

    def reserve(self, names: LateNames) -> None:
        self._late = self._late or []
        self._late.append((len(self), names))
        self.extend([""] * len(names))

    def __getitem__(self, place: Any) -> Any:
        if self._late and not (isinstance(place, int) and super().__getitem__(place)):
            self._spell()
        return super().__getitem__(place)

    def __iter__(self) -> Iterator[str]:
        self._spell()
        return super().__iter__()

    def __getstate__(self) -> dict[str, str]:
        return {"origin": self.origin}

    def unfinished_copy(self) -> OpenNames | None:
        """A copy that has yet to spell what we have yet to. None if there is nothing."""
        if not self._late:
            return None
        twin = OpenNames(super().__iter__())
        twin._late = self._late.copy()
        return twin

    def _spell(self) -> None:
        for first, names in self._late or ():
            self[first : first + len(names)] = names
        self._late = None


def frozen(names: list[str]) -> Sequence[str]:
    """The present names, for a model."""
    twin = names.unfinished_copy() if isinstance(names, OpenNames) else None
    if twin is None and not origin_of(names):
        return tuple(names)
    held = BuiltNames(names) if twin is None else LateNames(len(twin), lambda: list(twin))
    held.origin = origin_of(names)
    return held


def block_names(name: str, shape: tuple[int, ...], index: Any) -> Sequence[str]:
    """Like `ship[a][3]`, for each place of a block. None at all if `name` is empty."""
    if not isinstance(name, str):
        raise ModelError(f"a name must be a string, not {name!r}")
    if not name:
        return ()
    names = LateNames(math.prod(shape), functools.partial(_spelled, name, shape, index))
    if index is None or _spells_apart(index):
        names.stem = name.partition("[")[0]
    return names


def subscript(key: object) -> str:
    return "".join(f"[{part}]" for part in key) if isinstance(key, tuple) else f"[{key}]"


def _spelled(name: str, shape: tuple[int, ...], index: Any) -> list[str]:
    """Each distinct part is spelled only once."""
    levels: Any
    codes: Any
    if index is None:
        levels, codes = map(range, shape), np.indices(shape).reshape(len(shape), math.prod(shape))
    elif index.nlevels > 1:
        levels, codes = index.levels, index.codes
    else:
        levels, codes = [index], [slice(len(index))]
    names = np.array(name, object)
    for level, places in zip(levels, codes, strict=True):
        is_time = is_index(level) and level.dtype.kind == "M"  # a day is then spelled without 00:00
        labels = [*(level.astype(str) if is_time else level), math.nan]  # NaN has the code -1
        names = names + np.array(list(map(subscript, labels)), object)[places]
    return list(names.tolist())


def _spells_apart(index: Any) -> bool:
    """Whether no two labels can be spelled alike, as 1 and "1" are."""
    is_nested = index.nlevels > 1
    for level in index.levels if is_nested else [index]:
        labels = getattr(level, "categories", level)
        is_text = labels.inferred_type == "string" and not level.hasnans
        if not (is_text or labels.dtype.kind in "biuM"):
            return False
        if is_text and is_nested and any("]" in label or label == "nan" for label in labels):
            return False
    return bool(index.is_unique)
