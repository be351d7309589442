"""The JSON form of a result, which xli_json and --json share. docs/xli.md describes it."""

from __future__ import annotations

import dataclasses
import json
import math
from collections.abc import Iterator, Mapping
from typing import Any

from lpsolve.files.names import column_names, row_names
from lpsolve.model import Bytes, Floats
from lpsolve.result import BasisStatus, Result

# Keys may be added within a version. One that is removed or changes its meaning needs a new one.
VERSION = 1


def solution_document(result: Result) -> dict[str, Any]:
    """A result as plain data. An entry has a key only where the result has that array."""
    model, basis = result.model, result.basis
    column_arrays = {"value": result.x, "reduced_cost": result.reduced_costs, "ray": result.ray}
    row_arrays = {"value": result.row_values, "dual": result.duals, "farkas": result.farkas}
    return {
        "format": "lpsolve-solution",
        "version": VERSION,
        "model": model.name,
        "status": result.status.name.lower(),
        "exit_code": int(result.status),
        "message": result.message,
        "objective": result.objective,
        "best_bound": result.best_bound,
        "residuals": dataclasses.asdict(result.residuals),
        "iterations": result.iterations,
        "nodes": result.nodes,
        "seconds": result.seconds,
        "columns": _entries(column_names(model), column_arrays, basis.columns if basis else None),
        "rows": _entries(row_names(model), row_arrays, basis.rows if basis else None),
    }


def json_pieces(document: Mapping[str, Any]) -> Iterator[str]:
    """Strict JSON, with a line for each key and for each item of a list.

    JSON has no such numbers, so NaN becomes null, and the infinities "inf" and "-inf".
    """
    separator = "{\n"
    for key, value in document.items():
        yield f"{separator}  {json.dumps(key)}: "
        separator = ",\n"
        if isinstance(value, list) and value:
            for place, item in enumerate(value):
                yield (",\n    " if place else "[\n    ") + _spell(item)
            yield "\n  ]"
        else:
            yield _spell(value)
    yield "\n}\n"


def _entries(
    names: list[str], arrays: Mapping[str, Floats | None], statuses: Bytes | None
) -> list[dict[str, Any]]:
    fields: dict[str, list[Any]] = {"name": names}
    for key, array in arrays.items():
        if array is not None and len(array):
            fields[key] = (array + 0.0).tolist()
    if statuses is not None:
        words = {status.value: status.name.lower() for status in BasisStatus}
        fields["basis"] = [words[status] for status in statuses.tolist()]
    return [dict(zip(fields, values, strict=True)) for values in zip(*fields.values(), strict=True)]


def _spell(value: object) -> str:
    return json.dumps(_with_finite_numbers(value), allow_nan=False)


def _with_finite_numbers(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else "inf" if value > 0 else "-inf"
    if isinstance(value, dict):
        return {key: _with_finite_numbers(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_with_finite_numbers(item) for item in value]
    return value
