"""A model that is being edited. Edits are collected, and joined to the model all at once.

Each edit is checked when it is made, so that an error points at its line, and takes amortised
constant time for each number in it. Rows and columns go by their slots; see `axis`.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lpsolve.engine.axis import Axis
from lpsolve.engine.names import OpenNames, frozen
from lpsolve.errors import ModelError
from lpsolve.labels import Entries, Places, origin_of
from lpsolve.model import Bools, Floats, Model, SosSet, renumbered, row_kinds_from_bounds
from lpsolve.model_arrays import entries_of, from_triplets
from lpsolve.validation import as_number

ROW_FIELDS = ("row_lower", "row_upper", "row_kinds")
COLUMN_FIELDS = ("column_lower", "column_upper", "objective", "integer", "semicontinuous")
NATURAL_KIND = 0  # no RowKind: `join` takes the one that suits the row's bounds


class Switches:
    """The columns that are indicators, which must stay binary while they have rows."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._column_of = {each.row: each.column for each in model.indicators}
        self._rows_of: dict[int, set[int]] = {}
        for row, column in self._column_of.items():
            self._rows_of.setdefault(column, set()).add(row)

    def __bool__(self) -> bool:
        return bool(self._column_of)

    def forget_rows(self, rows: list[int]) -> None:
        for row in rows:
            if row in self._column_of:
                self._rows_of[self._column_of.pop(row)].remove(row)

    def require_none(self, columns: Places, rule: str) -> None:
        for column in columns.tolist():
            if rows := self._rows_of.get(column):
                name, row = self._model.column_name(column), self._model.row_name(min(rows))
                raise ModelError(f"column {name} is the indicator of row {row}, and {rule}")


class Draft:
    """A method that raises has changed nothing."""

    def __init__(self, model: Model) -> None:
        self._model = model
        row_names = OpenNames(map(model.row_name, range(model.num_rows)))
        self.rows = Axis("row", row_names, {key: getattr(model, key) for key in ROW_FIELDS})
        self.columns = Axis(
            "column", column_names_of(model), {key: getattr(model, key) for key in COLUMN_FIELDS}
        )
        self.switches = Switches(model)
        self._clear()

    @property
    def maximize(self) -> bool:
        return self._model.maximize

    @property
    def is_reshaped(self) -> bool:
        """Whether the matrix differs from that of the last `join`."""
        sizes = len(self.rows.names), len(self.columns.names)
        has_grown = sizes != (self._model.num_rows, self._model.num_columns)
        return bool(has_grown or self._replaced or self.rows.gaps.slots or self.columns.gaps.slots)

    def add_row(self, entries: Mapping[int, float], lower: float, upper: float, name: str) -> int:
        """Returns the index, as do the other methods that add."""
        _require_finite(entries, self.columns)
        row = self.rows.add(name, lower, upper, NATURAL_KIND)
        self.add_entries([row] * len(entries), entries.keys(), entries.values())
        return len(self.rows) - 1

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
        column = self.columns.add(name, *bounds, as_cost(cost), bool(integer), bool(semicontinuous))
        self.add_entries(entries.keys(), [column] * len(entries), entries.values())
        return len(self.columns) - 1

    def add_rows(
        self, entries: Entries, lower: Floats, upper: Floats, names: Sequence[str]
    ) -> Places:
        """`entries` counts the new rows from zero. Repeated ones are summed."""
        rows, columns, values = entries
        _require_all_finite(columns, values, self.columns)
        first = self.rows.extend(names, lower, upper, NATURAL_KIND)
        self._blocks.append((rows + first, columns, values))
        return np.arange(len(self.rows) - len(lower), len(self.rows))

    def add_columns(
        self,
        costs: Floats,
        entries: Entries | None,
        bounds: tuple[Floats, Floats],
        names: Sequence[str],
        integer: Bools,
        semicontinuous: Bools | bool = False,
    ) -> Places:
        """`entries` counts the new columns from zero."""
        if entries is not None:
            _require_all_finite(entries[0], entries[2], self.rows)
        first = self.columns.extend(names, *bounds, as_costs(costs), integer, semicontinuous)
        if entries is not None:
            self._blocks.append((entries[0], entries[1] + first, entries[2]))
        return np.arange(len(self.columns) - len(costs), len(self.columns))

    def add_entries(
        self, rows: Iterable[int], columns: Iterable[int], values: Iterable[float]
    ) -> None:
        """Only for rows or columns that have just been added."""
        self._entry_rows += rows
        self._entry_columns += columns
        self._entry_values += values

    def assign(self, axis: Axis, field: str, slots: int | Places | slice, values: Any) -> None:
        """Change one of the model's arrays. The caller has checked the values."""
        axis.records[field][slots] = values
        self._changed_arrays.add(field)

    def set_facts(self, **facts: Any) -> None:
        """Change fields of the model that say nothing of single rows or columns."""
        self._model = replace(self._model, **facts)

    def set_coefficients(self, rows: list[int], columns: list[int], values: list[float]) -> None:
        for column, value in zip(columns, values, strict=True):
            _require_finite({column: value}, self.columns)
        self._replaced.update(zip(zip(rows, columns, strict=True), values, strict=True))

    def join(self) -> Model:
        """The model with all edits. It shares nothing that later ones change."""
        is_reshaped = self.is_reshaped
        fields = self._reshape() if is_reshaped else {}
        for axis, keys in ((self.rows, ROW_FIELDS), (self.columns, COLUMN_FIELDS)):
            for key in self._changed_arrays.intersection(keys):
                fields[key] = axis.records[key][: len(axis)].copy()
        if "row_kinds" in fields:
            kinds, rows = fields["row_kinds"], self.rows.records[: len(self.rows)]
            natural = row_kinds_from_bounds(rows["row_lower"], rows["row_upper"])
            np.copyto(kinds, natural, where=kinds == NATURAL_KIND)
        if fields:
            self._model = replace(self._model, **fields)
        if is_reshaped:
            self.switches = Switches(self._model)
        self._clear()
        return self._model

    def _reshape(self) -> dict[str, Any]:
        rows, columns, values = self._entries()
        has_gaps = self.rows.gaps.slots or self.columns.gaps.slots
        fields: dict[str, Any] = {}
        if has_gaps:
            new_row, new_column = self.rows.compact(), self.columns.compact()
            rows, columns = new_row[rows], new_column[columns]
            kept = (rows >= 0) & (columns >= 0)
            rows, columns, values = rows[kept], columns[kept], values[kept]
            fields = renumbered(self._model, new_row >= 0, new_column >= 0)
            fields["sos"] = _renumbered_sets(self._model.sos, new_column.tolist())
        self._changed_arrays.update(ROW_FIELDS, COLUMN_FIELDS)
        return fields | {
            "matrix": from_triplets(len(self.rows), len(self.columns), rows, columns, values),
            "row_names": frozen(self.rows.names),
            "column_names": frozen(self.columns.names),
        }

    def _entries(self) -> Entries:
        """An entry is added only with its row or column, so any replacement came later."""
        singles = (
            np.array(self._entry_rows, np.intp),
            np.array(self._entry_columns, np.intp),
            np.array(self._entry_values, np.float64),
        )
        parts = zip(entries_of(self._model.matrix), singles, *self._blocks, strict=True)
        rows, columns, values = map(np.concatenate, parts)
        if not self._replaced:
            return rows, columns, values
        new_rows, new_columns = np.array(list(self._replaced), np.intp).T
        height = len(self.rows.names)
        kept = ~np.isin(columns * height + rows, new_columns * height + new_rows)
        return (
            np.append(rows[kept], new_rows),
            np.append(columns[kept], new_columns),
            np.append(values[kept], list(self._replaced.values())),
        )

    def _clear(self) -> None:
        self._changed_arrays: set[str] = set()
        self._entry_rows: list[int] = []
        self._entry_columns: list[int] = []
        self._entry_values: list[float] = []
        self._blocks: list[Entries] = []
        self._replaced: dict[tuple[int, int], float] = {}


def column_names_of(model: Model) -> OpenNames:
    names = OpenNames(map(model.column_name, range(model.num_columns)))
    names.origin = origin_of(model.column_names)
    return names


def as_cost(cost: object) -> float:
    value = as_number(cost, "a cost")
    if math.isinf(value):
        raise ModelError(f"a cost must be finite, not {value}")
    return value


def as_costs(costs: Floats) -> Floats:
    for cost in costs[~np.isfinite(costs)][:1].tolist():
        as_cost(cost)  # raises
    return costs


def _require_finite(entries: Mapping[int, float], axis: Axis) -> None:
    for slot, value in entries.items():
        if not math.isfinite(value):
            raise ModelError(f"the coefficient for {axis.noun} {axis.names[slot]} is {value}")


def _require_all_finite(slots: Places, values: Floats, axis: Axis) -> None:
    faulty = np.flatnonzero(~np.isfinite(values))[:1]
    _require_finite(dict(zip(slots[faulty], values[faulty], strict=True)), axis)


def _renumbered_sets(sets: Sequence[SosSet], new_column: list[int]) -> tuple[SosSet, ...]:
    """A deleted column leaves its sets, and a set goes with its last member."""
    renumbered = []
    for sos in sets:
        members = zip(sos.columns, sos.weights, strict=True)
        if kept := [(new_column[j], weight) for j, weight in members if new_column[j] >= 0]:
            columns, weights = zip(*kept, strict=True)
            renumbered.append(replace(sos, columns=columns, weights=weights))
    return tuple(renumbered)
