"""-Db and -Da: the data of a run, an item on each line, so that `diff` compares two runs."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lpsolve.files.messages import printable
from lpsolve.files.names import column_names, row_names
from lpsolve.files.output import write_text
from lpsolve.model import Model
from lpsolve.options import Options
from lpsolve.result import BasisStatus, Result


def write_dump(path: str, model: Model, options: Options, result: Result | None = None) -> None:
    write_text(path, (printable(line) + "\n" for line in _lines(model, options, result)))


def _lines(model: Model, options: Options, result: Result | None) -> Iterator[str]:
    rows, columns = row_names(model), column_names(model)
    yield "[options]"
    for field, value in vars(options).items():
        yield f"{field} {value}"
    yield "[model]"
    for field in ("name", "maximize", "objective_constant", "num_rows", "num_columns"):
        yield f"{field} {getattr(model, field)}"
    yield from _table("rows", rows, lower=model.row_lower, upper=model.row_upper)
    yield from _table(
        "columns",
        columns,
        cost=model.objective,
        lower=model.column_lower,
        upper=model.column_upper,
        integer=model.integer,
        semicontinuous=model.semicontinuous,
    )
    places = zip(model.matrix.index.tolist(), model.matrix.entry_columns().tolist(), strict=True)
    entries = [f"{rows[row]} {columns[column]}" for row, column in places]
    yield from _table("entries", entries, value=model.matrix.value)
    yield "[sets]"
    yield from map(str, (*model.sos, *model.indicators))
    if result is not None:
        yield from _result_lines(result, rows, columns)


def _result_lines(result: Result, rows: list[str], columns: list[str]) -> Iterator[str]:
    yield "[result]"
    yield f"status {result.status.name}"
    for field in ("objective", "best_bound", "iterations", "nodes", "factorizations", "residuals"):
        yield f"{field} {getattr(result, field)}"
    yield from _table("row results", rows, value=result.row_values, dual=result.duals)
    yield from _table("column results", columns, value=result.x, dual=result.reduced_costs)
    if result.basis is not None:
        words = np.array([status.name for status in BasisStatus])
        statuses = np.concatenate([result.basis.rows, result.basis.columns])
        yield from _table("basis", rows + columns, status=words[statuses])


def _table(title: str, names: list[str], **arrays: np.typing.NDArray[np.generic]) -> Iterator[str]:
    filled = {heading: array.tolist() for heading, array in arrays.items() if len(array)}
    yield f"[{title}] {' '.join(filled)}"
    if filled:
        for items in zip(names, *filled.values(), strict=True):
            yield " ".join(map(str, items))
