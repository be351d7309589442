"""From a draft to a `Model`, and back."""

from __future__ import annotations

from itertools import chain

import numpy as np
from numpy.typing import NDArray

from lpsolve import Matrix, Model, RowKind, SosSet
from lpsolve55.constants import EQ, GE, LE, Infinite
from lpsolve55.errors import error
from lpsolve55.lines import Column, L, Lines, Row
from lpsolve55.problem import Draft, OrderedSet

ROW_KINDS = {LE: RowKind.AT_MOST, GE: RowKind.AT_LEAST, EQ: RowKind.EQUAL}


def model_of(draft: Draft) -> Model:
    rows, columns = draft.rows.all, draft.columns.all
    row_lower, row_upper = _bounds(draft.rows, draft.infinity)
    column_lower, column_upper = _bounds(draft.columns, draft.infinity)
    return Model(
        objective=np.array([draft.objective.entries.get(each, 0.0) for each in columns], float),
        objective_constant=draft.objective.rhs,
        matrix=_matrix(rows, len(columns)),
        row_lower=row_lower,
        row_upper=row_upper,
        row_kinds=np.array([ROW_KINDS[row.kind or LE] for row in rows], np.int8),
        column_lower=column_lower,
        column_upper=column_upper,
        integer=np.array([column.is_integer for column in columns], bool),
        semicontinuous=np.array([column.is_semicontinuous for column in columns], bool),
        sos=tuple(map(_sos, draft.sets)),
        maximize=draft.maximize,
        name=draft.name,
        objective_name=draft.objective.name if draft.rows.uses_names else "",
        row_names=_names(draft.rows),
        column_names=_names(draft.columns),
    )


def draft_of(model: Model) -> Draft:
    if model.indicators:
        raise error("the driver cannot hold indicator constraints: use lpsolve.read and solve")
    draft = Draft(name=model.name, maximize=model.maximize)
    draft.objective.upper = model.objective_constant
    draft.rows.rename(draft.objective, model.objective_name)
    for j in range(model.num_columns):
        column = Column(float(model.column_lower[j]), float(model.column_upper[j]))
        column.is_integer = bool(model.integer[j])
        column.is_semicontinuous = bool(model.semicontinuous[j])
        draft.columns.add(column, model.column_names[j] if model.column_names else "")
        draft.objective.set_entry(column, float(model.objective[j]))
    for i in range(model.num_rows):
        row = Row(float(model.row_lower[i]), float(model.row_upper[i]))
        inequality = GE if model.row_kinds[i] == RowKind.AT_LEAST else LE
        row.kind = EQ if row.lower == row.upper else inequality
        draft.rows.add(row, model.row_names[i] if model.row_names else "")
    rows, columns, matrix = draft.rows.all, draft.columns.all, model.matrix
    triplets = matrix.index.tolist(), matrix.entry_columns().tolist(), matrix.value.tolist()
    for i, j, value in zip(*triplets, strict=True):
        rows[i].set_entry(columns[j], value)
    for sos in model.sos:
        weights = {columns[j]: weight for j, weight in zip(sos.columns, sos.weights, strict=True)}
        draft.sets.append(OrderedSet(sos.name, sos.order, sos.priority, weights))
    return draft


def _matrix(rows: list[Row], num_columns: int) -> Matrix:
    index = np.repeat(np.arange(len(rows), dtype=np.int32), [len(row.entries) for row in rows])
    numbers = np.array([column.number for row in rows for column in row.entries], np.int32)
    values = np.fromiter(chain.from_iterable(row.entries.values() for row in rows), np.float64)
    order = np.argsort(numbers, kind="stable")
    start = np.cumsum(np.bincount(numbers, minlength=num_columns + 1), dtype=np.int32)
    return Matrix(len(rows), start, index[order], values[order])


def _bounds(lines: Lines[L], infinity: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """A bound that asks for an infinite value becomes a huge one, as it does in a file."""
    lower = np.array([line.lower for line in lines.all], np.float64)
    upper = np.array([line.upper for line in lines.all], np.float64)
    return (
        np.where(lower <= -infinity, -np.inf, np.minimum(lower, Infinite)),
        np.where(upper >= infinity, np.inf, np.maximum(upper, -Infinite)),
    )


def _names(lines: Lines[L]) -> tuple[str, ...]:
    names = tuple(line.name for line in lines.all)
    return names if lines.uses_names and any(names) else ()


def _sos(ordered_set: OrderedSet) -> SosSet:
    name, order, priority, weights = ordered_set
    members = sorted(weights, key=weights.__getitem__)
    columns = tuple(column.number - 1 for column in members)
    return SosSet(name, order, columns, tuple(weights[column] for column in members), priority)
