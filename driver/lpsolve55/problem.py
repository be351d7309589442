"""All that one handle stands for."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

from lpsolve55.constants import NOTRUN, Infinite
from lpsolve55.lines import Column, Line, Lines, Row
from lpsolve55.settings import Settings

if TYPE_CHECKING:
    from lpsolve55.answer import Answer


class OrderedSet(NamedTuple):
    name: str
    order: int
    priority: int
    weights: dict[Column, float]


class Callback(NamedTuple):
    function: Callable[..., Any]
    user_handle: object
    mask: int = 0  # of the messages that it wants


@dataclass(eq=False)
class Draft:
    """The model, as calls have left it, and the basis that the next solve starts from."""

    name: str = ""
    maximize: bool = False
    objective: Row = field(default_factory=Row)
    rows: Lines[Row] = field(default_factory=lambda: Lines(Row))
    columns: Lines[Column] = field(default_factory=lambda: Lines(Column))
    sets: list[OrderedSet] = field(default_factory=list)
    weights: dict[Column, float] = field(default_factory=dict)  # the lightest is branched on first
    infinity: float = Infinite
    only_tightens: bool = False
    basic: list[Line] | None = None  # it may be out of date: see `basis.basic_lines`
    is_basis_given: bool = False  # by the script, since the last solve

    def row(self, number: int) -> Row:
        return self.rows.at(number) if number else self.objective

    def every_row(self) -> list[Row]:
        return [self.objective, *self.rows.all]

    def lines(self) -> list[Line]:
        return [*self.rows.all, *self.columns.all]

    def line(self, index: int) -> Line:
        """lp_solve counts the rows from 1, and then goes on with the columns."""
        rows = len(self.rows)
        return self.rows.at(index) if index <= rows else self.columns.at(index - rows)

    def index_of(self, line: Line) -> int:
        return line.number + len(self.rows) * isinstance(line, Column)

    def remove_columns(self, columns: list[Column]) -> None:
        for column in reversed(columns):
            self.columns.remove(column)
        gone = set(columns)
        by_column = [row.entries for row in self.every_row()] + [each.weights for each in self.sets]
        for values in [*by_column, self.weights]:
            for column in values.keys() & gone:
                del values[column]
        self.sets = [each for each in self.sets if each.weights]

    def inward(self, value: float) -> float:
        """A script's number, with a true infinity for its stand-in."""
        return value if abs(value) < self.infinity else math.copysign(math.inf, value)

    def outward(self, value: float) -> float:
        return max(-self.infinity, min(value, self.infinity)) + 0.0


@dataclass(eq=False)
class Problem:
    draft: Draft = field(default_factory=Draft)
    settings: Settings = field(default_factory=Settings)
    handle: int = -1
    in_row_mode: bool = False  # rows are cheap to add either way
    xli: str = ""
    output: TextIO | None = None
    callbacks: dict[str, Callback] = field(default_factory=dict)

    # Of the solve that is running, or else of the last.
    status: int = NOTRUN
    answer: Answer | None = None
    iterations: int = 0
    nodes: int = 0
    level: int = 0
    started: float = 0.0
    seconds: float = 0.0
    is_scaled: bool = False
    callback_error: Exception | None = None

    def call_back(self, name: str, *arguments: object) -> Any:
        """What a callback returns; None if there is none."""
        callback = self.callbacks.get(name)
        try:
            return callback and callback.function(self.handle, callback.user_handle, *arguments)
        except Exception as cause:
            self.callback_error = cause
            raise
