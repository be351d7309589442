"""The model: a mixed integer linear program as plain, immutable data.

optimise    objective @ x + objective_constant
subject to  row_lower <= matrix @ x <= row_upper
            column_lower <= x <= column_upper

A missing bound is an infinity, never a large number.
"""

from __future__ import annotations

import enum
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
Bytes: TypeAlias = NDArray[np.int8]
Bools: TypeAlias = NDArray[np.bool_]


class RowKind(enum.IntEnum):
    """The operator that a row was stated with. Files and reports show it; the bounds decide."""

    AT_MOST = 1
    AT_LEAST = 2
    EQUAL = 3


@dataclass(frozen=True, eq=False)
class Matrix:
    """A sparse matrix by columns: column j holds entries start[j] to start[j + 1]."""

    num_rows: int
    start: Ints
    index: Ints
    value: Floats

    @property
    def num_columns(self) -> int:
        return len(self.start) - 1

    def entry_columns(self) -> Ints:
        """The column of each entry."""
        return np.repeat(np.arange(self.num_columns, dtype=np.int32), np.diff(self.start))

    def times(self, x: Floats) -> Floats:
        """The product matrix @ x."""
        terms = self.value * np.repeat(x, np.diff(self.start))
        return np.bincount(self.index, terms, self.num_rows).astype(np.float64, copy=False)

    def transpose_times(self, y: Floats) -> Floats:
        """The product y @ matrix."""
        sums = np.bincount(self.entry_columns(), self.value * y[self.index], self.num_columns)
        return sums.astype(np.float64, copy=False)


@dataclass(frozen=True)
class SosSet:
    """A special ordered set: at most `order` members are nonzero, and those are adjacent.

    Members stand in order of increasing weight. Sets of lower priority are branched on first.
    """

    name: str
    order: int
    columns: tuple[int, ...]
    weights: tuple[float, ...]
    priority: int = 0


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """A mixed integer linear program. Derive a changed one with `dataclasses.replace`.

    A semi-continuous column is either zero or between its bounds. The name sequences are
    empty, or hold one name for each row or column; `row_name` and `column_name` fill the gaps.
    """

    objective: Floats
    matrix: Matrix
    row_lower: Floats
    row_upper: Floats
    row_kinds: Bytes
    column_lower: Floats
    column_upper: Floats
    integer: Bools
    semicontinuous: Bools
    sos: tuple[SosSet, ...] = ()
    maximize: bool = False
    objective_constant: float = 0.0
    name: str = ""
    objective_name: str = ""
    row_names: Sequence[str] = ()
    column_names: Sequence[str] = ()

    @property
    def num_rows(self) -> int:
        return self.matrix.num_rows

    @property
    def num_columns(self) -> int:
        return self.matrix.num_columns

    @property
    def num_nonzeros(self) -> int:
        return len(self.matrix.value)

    @property
    def is_lp(self) -> bool:
        """Whether the model has no integer, semi-continuous or SOS restriction."""
        return not (self.sos or self.integer.any() or self.semicontinuous.any())

    def row_name(self, row: int) -> str:
        return (self.row_names[row] if self.row_names else "") or f"R{row + 1}"

    def column_name(self, column: int) -> str:
        return (self.column_names[column] if self.column_names else "") or f"C{column + 1}"


def row_kinds_from_bounds(lower: Floats, upper: Floats) -> Bytes:
    """The natural operator for each row of a model that was not stated with operators."""
    inequality = np.where(np.isfinite(upper), RowKind.AT_MOST, RowKind.AT_LEAST)
    return np.where(lower == upper, RowKind.EQUAL, inequality).astype(np.int8)
