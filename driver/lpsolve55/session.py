"""What the driver keeps between calls, as lp_solve's does: the handles, and one switch."""

from __future__ import annotations

import itertools

from lpsolve55.errors import error
from lpsolve55.problem import Problem
from lpsolve55.values import as_whole


class Session:
    def __init__(self) -> None:
        self.problems: dict[int, Problem] = {}
        self.spells_constants = False
        self._first_free = 0  # no lower handle is

    def open(self, lp: Problem) -> int:
        """Give out the lowest free handle."""
        free = (each for each in itertools.count(self._first_free) if each not in self.problems)
        lp.handle = self._first_free = next(free)
        self.problems[lp.handle] = lp
        return lp.handle

    def close(self, lp: Problem) -> None:
        del self.problems[lp.handle]
        self._first_free = min(self._first_free, lp.handle)

    def handle_of(self, name: str) -> int:
        named = (handle for handle, lp in self.problems.items() if lp.draft.name == name)
        return min(named, default=-1) if name else -1

    def find(self, key: object) -> Problem:
        """By handle or by name."""
        handle = self.handle_of(key) if isinstance(key, str) else as_whole(key)
        if handle not in self.problems:
            raise error(f"no model has the handle or the name {key!r}")
        return self.problems[handle]


SESSION = Session()
