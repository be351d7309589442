"""The model: a mixed integer linear program as plain, immutable data.

optimise    objective @ x + objective_constant
subject to  row_lower <= matrix @ x <= row_upper
            column_lower <= x <= column_upper

A missing bound is an infinity, never a large number. A row with an `Indicator` holds only while
that is switched on.
"""

from __future__ import annotations

import enum
import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lpsolve.errors import ModelError
from lpsolve.labels import require_same_origin

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
Bytes: TypeAlias = NDArray[np.int8]
Bools: TypeAlias = NDArray[np.bool_]


class Named(Protocol):
    """A variable of a `ModelBuilder`, which stands for the column of its name."""

    @property
    def name(self) -> str: ...


# A row or a column, by name or by index.
Row: TypeAlias = str | int
Column: TypeAlias = str | int | Named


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
        return np.arange(self.num_columns, dtype=np.int32).repeat(self.start[1:] - self.start[:-1])

    def times(self, x: Floats) -> Floats:
        """The product matrix @ x."""
        terms = self.value * np.repeat(x, np.diff(self.start))
        return np.bincount(self.index, terms, self.num_rows).astype(np.float64, copy=False)

    def transpose_times(self, y: Floats) -> Floats:
        """The product y @ matrix."""
        sums = np.bincount(self.entry_columns(), self.value * y[self.index], self.num_columns)
        return sums.astype(np.float64, copy=False)

    def part(self, rows: Bools, columns: Bools) -> Matrix:
        """The nonzeros in the rows and columns that two masks choose."""
        if rows.all() and columns.all() and self.value.all():
            return self
        stays = rows[self.index] & np.repeat(columns, np.diff(self.start)) & (self.value != 0)
        start = np.append(0, np.cumsum(stays))[self.start[np.append(columns, True)]]
        new_row = np.cumsum(rows, dtype=np.int32) - 1
        return Matrix(
            int(rows.sum()), start.astype(np.int32), new_row[self.index[stays]], self.value[stays]
        )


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


@dataclass(frozen=True)
class Indicator:
    """The bounds of `row` hold only where the binary `column` has the value `when`, 0 or 1."""

    row: int
    column: int
    when: int = 1


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Model:
    """A mixed integer linear program. Derive a changed one with `dataclasses.replace`.

    A semi-continuous column is either zero or between its bounds. The name sequences are
    empty, or hold one name for each row or column; `row_name` and `column_name` fill the gaps.

    `lazy_rows` and `user_cuts` list rows that a file has marked so. They are solved as any other
    row, and keep their marks in the formats that have them. `open_integers` names the integer
    columns to which a file gave no bounds, and which other solvers would take to be binary.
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
    indicators: tuple[Indicator, ...] = ()
    lazy_rows: tuple[int, ...] = ()
    user_cuts: tuple[int, ...] = ()
    open_integers: Sequence[str] = ()

    @classmethod
    def from_arrays(
        cls,
        objective: ArrayLike,
        matrix: object = None,
        row_lower: ArrayLike = -math.inf,
        row_upper: ArrayLike = math.inf,
        *,
        column_lower: ArrayLike = 0.0,
        column_upper: ArrayLike = math.inf,
        integer: ArrayLike = False,
        semicontinuous: ArrayLike = False,
        sos: Sequence[SosSet] = (),
        maximize: bool = False,
        objective_constant: float = 0.0,
        name: str = "",
        row_names: Sequence[str] = (),
        column_names: Sequence[str] = (),
        indicators: Sequence[Indicator] = (),
    ) -> Model:
        """A model from copies of these. A single value stands for every row or column.

        `matrix` is a nested list, a numpy array, a scipy.sparse array or matrix, or a `Matrix`.
        A bound of 1e30 or more is infinite, as it is in files.
        """
        from lpsolve.model_arrays import as_bound_vector, as_matrix, as_vector, validated

        costs = as_vector("objective", objective)
        entries = as_matrix("matrix", matrix, len(costs))
        lower = as_bound_vector("row_lower", row_lower, entries.num_rows)
        upper = as_bound_vector("row_upper", row_upper, entries.num_rows)
        model = cls(
            objective=costs,
            matrix=entries,
            row_lower=lower,
            row_upper=upper,
            row_kinds=row_kinds_from_bounds(lower, upper),
            column_lower=as_bound_vector("column_lower", column_lower, len(costs)),
            column_upper=as_bound_vector("column_upper", column_upper, len(costs)),
            integer=as_vector("integer", integer, len(costs)) != 0,
            semicontinuous=as_vector("semicontinuous", semicontinuous, len(costs)) != 0,
            sos=tuple(sos),
            maximize=bool(maximize),
            objective_constant=objective_constant,
            name=name,
            row_names=tuple(map(str, row_names)),
            column_names=tuple(map(str, column_names)),
            indicators=tuple(indicators),
        )
        return validated(model)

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
        """Whether the model has no integer, semi-continuous, SOS or indicator restriction."""
        return not (self.sos or self.indicators or self.integer.any() or self.semicontinuous.any())

    def row_name(self, row: int) -> str:
        return (self.row_names[row] if self.row_names else "") or default_row_name(row)

    def column_name(self, column: int) -> str:
        name = self.column_names[column] if self.column_names else ""
        return name or default_column_name(column)

    def row_index(self, row: Row) -> int:
        return find_index("row", row, self._rows_by_name, self.num_rows)

    def column_index(self, column: Column) -> int:
        require_same_origin(column, self.column_names)
        return find_index("column", column, self._columns_by_name, self.num_columns)

    def part(self, rows: Bools, columns: Bools) -> Model:
        """The rows and columns that two masks choose, with no names. Other columns count as zero.

        The members of sets, and the indicators of the chosen rows, must be among the columns.
        """
        if not all(columns[list(sos.columns)].all() for sos in self.sos):
            raise ModelError("a part of a model must keep the members of its sets")
        new_column = np.cumsum(columns) - 1
        has_roles = self.indicators or self.lazy_rows or self.user_cuts
        return Model(
            objective=self.objective[columns],
            objective_constant=self.objective_constant,
            maximize=self.maximize,
            matrix=self.matrix.part(rows, columns),
            row_lower=self.row_lower[rows],
            row_upper=self.row_upper[rows],
            row_kinds=self.row_kinds[rows],
            column_lower=self.column_lower[columns],
            column_upper=self.column_upper[columns],
            integer=self.integer[columns],
            semicontinuous=self.semicontinuous[columns],
            sos=tuple(
                replace(sos, columns=tuple(new_column[list(sos.columns)].tolist()))
                for sos in self.sos
            ),
            **(renumbered(self, rows, columns) if has_roles else {}),
        )

    @functools.cached_property
    def _rows_by_name(self) -> dict[str, int]:
        return {self.row_name(row): row for row in reversed(range(self.num_rows))}

    @functools.cached_property
    def _columns_by_name(self) -> dict[str, int]:
        return {self.column_name(column): column for column in reversed(range(self.num_columns))}

    def __repr__(self) -> str:
        from lpsolve.display import model_summary

        return f"<{model_summary(self)}>"

    def _repr_html_(self) -> str:
        from lpsolve.display import model_html

        return model_html(self)


def default_row_name(row: int) -> str:
    """R1, R2... for the rows 0, 1... The objective counts as the row before the first."""
    return f"R{row + 1}"


def default_column_name(column: int) -> str:
    """C1, C2... for the columns 0, 1..."""
    return f"C{column + 1}"


DEFAULT_OBJECTIVE_NAME = default_row_name(-1)


def find_index(noun: str, key: Column, by_name: Mapping[str, int], count: int) -> int:
    """The index that a name, an index or a variable stands for."""
    if isinstance(key, int | np.integer) and 0 <= key < count:
        return int(key)
    # A variable goes by its name: its index would fit a model that it is no part of.
    name = getattr(key, "name", key) if noun == "column" else key
    if not isinstance(name, str):
        raise ModelError(f"{key!r} is not the name or index of one of the {count} {noun}s")
    if name not in by_name:
        raise ModelError(f"no {noun} is named {name!r}")
    return by_name[name]


def indicator_arrays(model: Model) -> tuple[Ints, Ints, Ints]:
    """The row, the column and the `when` of each indicator."""
    triples = [(each.row, each.column, each.when) for each in model.indicators]
    rows, columns, whens = np.array(triples, np.int32).reshape(-1, 3).T
    return rows, columns, whens


def renumbered(model: Model, rows: Bools, columns: Bools) -> dict[str, Any]:
    """The indicators and the marks of rows, as fields of a model with only these rows and columns.

    A row that stays must keep its indicator's column.
    """
    new_row, new_column = (np.cumsum(rows) - 1).tolist(), (np.cumsum(columns) - 1).tolist()
    indicators = [each for each in model.indicators if rows[each.row]]
    for each in indicators:
        if not columns[each.column]:
            column, row = model.column_name(each.column), model.row_name(each.row)
            raise ModelError(f"column {column} is the indicator of row {row}, which must go first")
    return {
        "indicators": tuple(
            Indicator(new_row[each.row], new_column[each.column], each.when) for each in indicators
        ),
        "lazy_rows": tuple(new_row[row] for row in model.lazy_rows if rows[row]),
        "user_cuts": tuple(new_row[row] for row in model.user_cuts if rows[row]),
    }


def row_kinds_from_bounds(lower: Floats, upper: Floats) -> Bytes:
    """The natural operator for each row of a model that was not stated with operators."""
    inequality = np.where(np.isfinite(upper), RowKind.AT_MOST, RowKind.AT_LEAST)
    return np.where(lower == upper, RowKind.EQUAL, inequality).astype(np.int8)
