"""The names of a reduced model, looked up only if somebody asks for them."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import overload

from lpsolve.model import Ints


class KeptNames(Sequence[str]):
    """The names of the rows, or columns, that were kept. Those that a pass added get new ones."""

    def __init__(self, name_of: Callable[[int], str], count: int, kept: Ints, prefix: str) -> None:
        self._name_of = name_of
        self._count = count
        self._kept = kept
        self._prefix = prefix

    def __len__(self) -> int:
        return len(self._kept)

    @overload
    def __getitem__(self, place: int) -> str: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[str]: ...
    def __getitem__(self, place: int | slice) -> str | Sequence[str]:
        return self._names[place]

    @functools.cached_property
    def _names(self) -> tuple[str, ...]:
        names = [self._name_of(number) for number in self._kept.tolist() if number < self._count]
        taken = set(names)
        for number in range(1, len(self._kept) - len(names) + 1):
            name = f"{self._prefix}{number}"
            while name in taken:
                name += "_"
            names.append(name)
        return tuple(names)
