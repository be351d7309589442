"""What the readers of LINDO and Xpress files share: tokens, linear sums, and the growing model."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lpsolve.errors import ParseError
from lpsolve.files.limits import MAX_NAME_BYTES
from lpsolve.files.messages import error_at, printable, quoted
from lpsolve.files.numbers import INFINITE, as_lower_bounds, as_upper_bounds, spell
from lpsolve.interfaces.format import FormatContext, Source
from lpsolve.model import Matrix, Model, RowKind

# The tokens that both formats have. Each puts its `keyword`, `label` and `name` before them.
COMMON_TOKENS = r"""
    (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
  | (?P<sign>[-+])
  | (?P<operator>[<>]=?|=[<>]?)
  | (?P<other>\S)
  | (?P<nothing>\Z)
"""


class Token(NamedTuple):
    kind: str  # the name of the group that matched
    text: str
    offset: int
    line: int
    starts_line: bool


class Row(NamedTuple):
    name: str
    terms: dict[int, float]
    kind: RowKind
    side: float


@dataclass
class Column:
    """A bound is None until the file states it."""

    index: int
    name: str
    lower: float | None = None
    upper: float | None = None
    integer: bool = False
    semicontinuous: bool = False
    lines: dict[str, int] = field(default_factory=dict)  # on which each bound was stated


@dataclass
class Sum:
    terms: dict[int, float] = field(default_factory=dict)
    constant: float = 0.0
    first_constant: Token | None = None
    first_repeat: Token | None = None


class AlgebraReader:
    """`token` is the next one to be taken. A match of `pattern` is one token and the gap before."""

    def __init__(self, source: Source, context: FormatContext, pattern: re.Pattern[str]) -> None:
        self.source = source
        self.text = source.text
        self.warn = context.warn
        self.columns: dict[str, Column] = {}
        self.objective = Sum()
        self.objective_name = ""
        self._tokens = _tokens(self.text, pattern)
        self.token = next(self._tokens)
        self.rows: list[Row] = []
        self._row_names: set[str] = set()

    def take(self) -> Token:
        taken = self.token
        self.token = next(self._tokens, taken)
        return taken

    def take_label(self) -> str:
        return self._take_name() if self.token.kind == "label" else ""

    def error(self, cause: str, token: Token | None = None, hint: str = "") -> ParseError:
        before = self.text[: (token or self.token).offset]
        return error_at(self.source, len(before.encode()), cause, hint)

    def expected(self, what: str, hint: str = "") -> ParseError:
        kind, found = self.token.kind, quoted(self.token.text)
        if kind == "nothing":
            found = "the end of the file"
        elif kind == "keyword":
            found = f"the keyword {found}"
        elif kind == "label":
            found = f"the constraint name {found}"
        elif self.token.text == "*":
            hint = "write a coefficient before its variable, with no *"
        elif self.token.text == ",":
            hint = "write a number with a decimal point and no commas"
        return self.error(f"expected {what}, not {found}", hint=hint)

    def read_sign(self) -> float:
        sign = 1.0
        while self.token.kind == "sign":
            sign *= -1 if self.take().text == "-" else 1
        return sign

    def read_number(self, what: str) -> float:
        sign = self.read_sign()
        if self.token.kind != "number":
            raise self.expected(what)
        return sign * float(self.take().text)

    def read_operator(self, what: str = "<=, >= or =") -> RowKind:
        if self.token.kind != "operator":
            raise self.expected(what)
        text = self.take().text
        return (
            RowKind.AT_MOST if "<" in text else RowKind.AT_LEAST if ">" in text else RowKind.EQUAL
        )

    def read_objective(self) -> None:
        self.objective_name = self.take_label()
        self.objective = self._read_sum()
        constant = self.objective.first_constant
        if constant and re.search(r"[eE]\d", constant.text):
            doubt = "is taken as a constant; put a space between a coefficient and its variable"
            self.warn(f"{quoted(constant.text)} {doubt}", constant.line)

    def read_left_side(self, is_named: bool) -> tuple[Sum, RowKind]:
        left = self._read_sum()
        if not (left.terms or left.first_constant or is_named):  # Xpress writes "empty: <= 9"
            raise self.expected("a constraint")
        kind = self.read_operator("+, -, <=, >= or =")
        if left.first_constant and (left.constant or left.terms):  # a lone 0 is an empty row
            cause = "a constraint has only variables on its left, and only a number on its right"
            raise self.error(cause, left.first_constant)
        return left, kind

    def add_row(self, name: str, left: Sum, kind: RowKind, line: int) -> None:
        """Read the right side, which ends the row."""
        side = self.read_number("a number on the right of the constraint")
        if name in self._row_names:
            self.warn(f"an earlier constraint is named {quoted(name)}, so this has no name", line)
            name = ""
        elif name:
            self._row_names.add(name)
        self.rows.append(Row(name, left.terms, kind, side))

    def state(
        self, column: Column, side: Literal["lower", "upper"], value: float, line: int
    ) -> None:
        """Set a bound, with a warning if that discards one of an earlier statement."""
        old = getattr(column, side)
        stays_infinite = old and min(abs(old), abs(value)) >= INFINITE and old * value > 0
        if side in column.lines and old != value and not stays_infinite:
            number = f"{old:+}" if math.isinf(old) else spell(old)
            bound = f"{printable(column.name)} {'>=' if side == 'lower' else '<='} {number}"
            self.warn(f"this line discards the bound {bound} of line {column.lines[side]}", line)
        setattr(column, side, value)
        column.lines[side] = line

    def build(self, **fields: Any) -> Model:
        columns = self.columns.values()
        lower = as_lower_bounds(np.array([column.lower or 0.0 for column in columns]))
        upper = as_upper_bounds(
            np.array([math.inf if column.upper is None else column.upper for column in columns])
        )
        semicontinuous = np.array([column.semicontinuous for column in columns], bool)
        names = tuple(self.columns)
        for column in np.flatnonzero((lower > upper) & ~semicontinuous).tolist():
            bounds = f"{lower[column]:g} and {upper[column]:g}"
            self.warn(f"the bounds of {quoted(names[column])} cross: they are {bounds}", 0)
        costs = np.zeros(len(columns))
        costs[list(self.objective.terms)] = list(self.objective.terms.values())
        kinds = np.array([row.kind for row in self.rows], np.int8)
        sides = np.array([row.side for row in self.rows])
        return Model(
            objective=costs,
            objective_constant=self.objective.constant,
            objective_name=self.objective_name,
            matrix=self._matrix(),
            row_lower=as_lower_bounds(np.where(kinds == RowKind.AT_MOST, -np.inf, sides)),
            row_upper=as_upper_bounds(np.where(kinds == RowKind.AT_LEAST, np.inf, sides)),
            row_kinds=kinds,
            row_names=tuple(row.name for row in self.rows),
            column_lower=lower,
            column_upper=upper,
            integer=np.array([column.integer for column in columns], bool),
            semicontinuous=semicontinuous,
            column_names=names,
            **fields,
        )

    def _matrix(self) -> Matrix:
        return matrix_of(
            (len(self.rows), len(self.columns)),
            [index for index, row in enumerate(self.rows) for _ in row.terms],
            [column for row in self.rows for column in row.terms],
            [value for row in self.rows for value in row.terms.values()],
        )

    def _read_sum(self) -> Sum:
        total = Sum()
        goes_on = self.token.kind in ("sign", "number", "name")
        while goes_on:
            self._read_term(total)
            goes_on = self.token.kind == "sign"
        return total

    def _read_term(self, total: Sum) -> None:
        value, first = self.read_sign(), self.token
        if first.kind == "number":
            value *= float(self.take().text)
        if self.token.kind == "name":
            name = self._take_name()
            if name not in self.columns:
                self.columns[name] = Column(len(self.columns), name)
            index = self.columns[name].index
            if index in total.terms:
                total.first_repeat = total.first_repeat or first
            total.terms[index] = value = total.terms.get(index, 0.0) + value
        elif first.kind == "number":
            total.first_constant = total.first_constant or first
            total.constant = value = total.constant + value
        else:
            raise self.expected("a number or a variable after the sign")
        if not math.isfinite(value):
            raise self.error("this number is too large", first)

    def _take_name(self) -> str:
        if len(self.token.text.encode()) > MAX_NAME_BYTES:
            raise self.error(f"a name is longer than the limit of {MAX_NAME_BYTES} bytes")
        return self.take().text


def _tokens(text: str, pattern: re.Pattern[str]) -> Iterator[Token]:
    line, last_start = 1, 0
    for match in pattern.finditer(text):
        kind = match.lastgroup or ""
        start = match.start(kind)
        breaks = text.count("\n", last_start, start)
        line += breaks
        yield Token(kind, match[kind], start, line, breaks > 0)
        last_start = start


def matrix_of(
    shape: tuple[int, int], rows: ArrayLike, columns: ArrayLike, values: ArrayLike
) -> Matrix:
    """From entries in any order, with no repeats. Zeros are dropped."""
    row, column = np.asarray(rows, np.int32), np.asarray(columns, np.int32)
    value = np.asarray(values, np.float64)
    order = np.lexsort((row, column))
    order = order[value[order] != 0]
    start = np.searchsorted(column[order], np.arange(shape[1] + 1)).astype(np.int32)
    return Matrix(shape[0], start, row[order], value[order])
