"""Rows and columns that are collected one at a time, and then joined to a model all at once."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.files.numbers import INFINITE
from lpsolve.model import (
    Column,
    Model,
    Row,
    default_column_name,
    default_row_name,
    find_index,
    row_kinds_from_bounds,
)
from lpsolve.model_arrays import from_triplets
from lpsolve.validation import as_number


class Axis:
    """The names of all rows, or of all columns, and the bounds of those that are new."""

    def __init__(self, noun: str, names: list[str]) -> None:
        self.noun = noun
        self.names = names
        self.by_name = {name: index for index, name in reversed(list(enumerate(names)))}
        self.made_up: set[str] = set()  # names of ours, which give way to the user's
        self.new_lower: list[float] = []
        self.new_upper: list[float] = []

    def find(self, key: Row | Column) -> int:
        return find_index(self.noun, key, self.by_name, len(self.names))

    def add(self, name: str, lower: float, upper: float) -> int:
        """Nothing changes if this raises."""
        index = len(self.names)
        if not isinstance(name, str):
            raise ModelError(f"the name of a {self.noun} must be a string, not {name!r}")
        if name in self.by_name and name not in self.made_up:
            raise ModelError(f"there is already a {self.noun} named {name!r}")
        is_named = bool(name)
        default = default_row_name if self.noun == "row" else default_column_name
        name = name or self._unused_name(default(index))
        lower, upper = as_bounds(lower, upper, name)
        if not is_named:
            self.made_up.add(name)
        elif name in self.made_up:
            self._free(name)
        self.names.append(name)
        self.by_name[name] = index
        self.new_lower.append(lower)
        self.new_upper.append(upper)
        return index

    def _free(self, name: str) -> None:
        other, holder = self._unused_name(name), self.by_name[name]
        self.names[holder], self.by_name[other] = other, holder
        self.made_up ^= {name, other}

    def _unused_name(self, name: str) -> str:
        while name in self.by_name:
            name += "_"
        return name


class Draft:
    """Additions to a model. Each is checked when it is made, so that errors point at their line."""

    def __init__(self, model: Model) -> None:
        self.rows = Axis("row", [model.row_name(row) for row in range(model.num_rows)])
        self.columns = Axis("column", [model.column_name(j) for j in range(model.num_columns)])
        self._clear()

    @property
    def is_empty(self) -> bool:
        return not (self.rows.new_lower or self.columns.new_lower)

    def add_row(self, entries: Mapping[int, float], lower: float, upper: float, name: str) -> int:
        _require_finite(entries, self.columns)
        row = self.rows.add(name, lower, upper)
        self._entry_rows += [row] * len(entries)
        self._entry_columns += entries.keys()
        self._entry_values += entries.values()
        return row

    def add_column(
        self,
        cost: float,
        entries: Mapping[int, float],
        bounds: tuple[float, float],
        name: str,
        integer: bool = False,
        semicontinuous: bool = False,
    ) -> int:
        _require_finite(entries, self.rows)
        facts = (as_cost(cost), bool(integer), bool(semicontinuous))
        column = self.columns.add(name, *bounds)
        self._column_facts.append(facts)
        self._entry_rows += entries.keys()
        self._entry_columns += [column] * len(entries)
        self._entry_values += entries.values()
        return column

    def join(self, model: Model) -> Model:
        """`model` with the additions, which leave the draft."""
        rows, columns, old = self.rows, self.columns, model.matrix
        costs, integer, semicontinuous = np.array(self._column_facts, np.float64).reshape(-1, 3).T
        kinds = row_kinds_from_bounds(np.array(rows.new_lower), np.array(rows.new_upper))
        joined = replace(
            model,
            objective=np.append(model.objective, costs),
            matrix=from_triplets(
                len(rows.names),
                len(columns.names),
                np.append(old.index, np.array(self._entry_rows, np.int32)),
                np.append(old.entry_columns(), np.array(self._entry_columns, np.int32)),
                np.append(old.value, self._entry_values),
            ),
            row_lower=np.append(model.row_lower, rows.new_lower),
            row_upper=np.append(model.row_upper, rows.new_upper),
            row_kinds=np.append(model.row_kinds, kinds),
            column_lower=np.append(model.column_lower, columns.new_lower),
            column_upper=np.append(model.column_upper, columns.new_upper),
            integer=np.append(model.integer, integer != 0),
            semicontinuous=np.append(model.semicontinuous, semicontinuous != 0),
            row_names=tuple(rows.names),
            column_names=tuple(columns.names),
        )
        self._clear()
        return joined

    def _clear(self) -> None:
        for axis in (self.rows, self.columns):
            axis.new_lower, axis.new_upper = [], []
        self._column_facts: list[tuple[float, bool, bool]] = []
        self._entry_rows: list[int] = []
        self._entry_columns: list[int] = []
        self._entry_values: list[float] = []


def as_bounds(lower: object, upper: object, name: str) -> tuple[float, float]:
    low, high = _as_bound(lower), _as_bound(upper)
    if low == math.inf or high == -math.inf:
        raise ModelError(f"no number lies within the bounds of {name}, {low} and {high}")
    return low, high


def as_cost(cost: object) -> float:
    value = as_number(cost, "a cost")
    if math.isinf(value):
        raise ModelError(f"a cost must be finite, not {value}")
    return value


def _as_bound(bound: object) -> float:
    value = as_number(bound, "a bound")
    return value if abs(value) < INFINITE else math.copysign(math.inf, value)


def _require_finite(entries: Mapping[int, float], axis: Axis) -> None:
    for index, value in entries.items():
        if not math.isfinite(value):
            raise ModelError(f"the coefficient for {axis.noun} {axis.names[index]} is {value}")
