"""Rows and columns that can be added, changed and deleted one at a time.

A row keeps its coefficients by column object, so a deletion renumbers no entry. A missing bound
is an infinity, whatever number stands for it in the calls.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import ClassVar, Generic, TypeVar

from lpsolve55.constants import BRANCH_DEFAULT, EQ, FR, GE
from lpsolve55.errors import RefusedError


@dataclass(eq=False, slots=True)
class Line:
    noun: ClassVar[str]

    lower: float = 0.0
    upper: float = math.inf
    number: int = 0  # from 1; the objective has 0
    name: str = ""
    # Where it rests when it is not basic: a column at its upper bound, or a row at the far end
    # of its range.
    is_far: bool = False

    def default_name(self) -> str:
        return f"{self.noun[0].upper()}{self.number}"


@dataclass(eq=False, slots=True)
class Column(Line):
    noun = "column"

    is_integer: bool = False
    is_semicontinuous: bool = False
    branch: int = BRANCH_DEFAULT


@dataclass(eq=False, slots=True)
class Row(Line):
    """The right-hand side of the objective is its constant."""

    noun = "row"

    lower: float = -math.inf
    upper: float = 0.0
    kind: int = FR  # as lp_solve calls the rows of `make_lp`, though they act as LE
    entries: dict[Column, float] = field(default_factory=dict)

    @property
    def rhs(self) -> float:
        return self.lower if self.kind == GE else self.upper

    @property
    def range(self) -> float:
        if self.kind == EQ:
            return 0.0
        return math.inf if math.isinf(self.rhs) else self.upper - self.lower

    def restate(self, kind: int, rhs: float, width: float = math.inf) -> None:
        self.kind = kind
        if kind == EQ:
            self.lower = self.upper = rhs
        elif kind == GE:
            self.lower, self.upper = rhs, math.inf if math.isinf(width) else rhs + width
        else:
            self.lower, self.upper = -math.inf if math.isinf(width) else rhs - width, rhs

    def set_entry(self, column: Column, value: float) -> None:
        if value:
            self.entries[column] = value
        else:
            self.entries.pop(column, None)


L = TypeVar("L", Row, Column)


class Lines(Generic[L]):
    """The rows or the columns, by number and by name."""

    def __init__(self, kind: type[L]) -> None:
        self.all: list[L] = []
        self.uses_names = True
        self._noun = kind.noun
        self._by_name: dict[str, list[L]] = {}

    def __len__(self) -> int:
        return len(self.all)

    def __contains__(self, line: object) -> bool:
        return isinstance(line, Line) and self.all[line.number - 1 : line.number] == [line]

    def at(self, number: int) -> L:
        if not 1 <= number <= len(self.all):
            raise RefusedError(f"there is no {self._noun} {number}")
        return self.all[number - 1]

    def add(self, line: L, name: str = "") -> L:
        self.all.append(line)
        line.number = len(self.all)
        self.rename(line, name)
        return line

    def remove(self, line: L) -> None:
        self.rename(line, "")
        del self.all[line.number - 1]
        for later in self.all[line.number - 1 :]:
            later.number -= 1

    def rename(self, line: L, name: str) -> None:
        if line.name:
            self._by_name[line.name].remove(line)
        line.name = name
        if name:
            self._by_name.setdefault(name, []).append(line)

    def name_of(self, line: L) -> str:
        return (line.name if self.uses_names else "") or line.default_name()

    def number_of(self, name: str) -> int:
        """-1 unless a line was given this name."""
        named = self._by_name.get(name)
        return named[0].number if named else -1
