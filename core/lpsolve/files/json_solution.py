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
_ENTRIES_AT_ONCE = 10_000


def solution_document(result: Result) -> dict[str, Any]:
    """A result as plain data. An entry has a key only where the result has that array."""
    model, basis = result.model, result.basis
    column_arrays = {"value": result.x, "reduced_cost": result.reduced_costs, "ray": result.ray}
    row_arrays = {"value": result.row_values, "dual": result.duals, "farkas": result.farkas}
    pool = [{"objective": each.objective, "x": each.x.tolist()} for each in result.pool]
    return {
        "format": "lpsolve-solution",
        "version": VERSION,
        "model": model.name,
        "status": result.status.name.lower(),
        "exit_code": int(result.status),
        "message": result.message,
        "limit": result.limit,
        "objective": result.objective,
        "best_bound": result.best_bound,
        "residuals": dataclasses.asdict(result.residuals),
        "iterations": result.iterations,
        "nodes": result.nodes,
        "seconds": result.seconds,
        **({"solutions": pool} if pool else {}),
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
            for start in range(0, len(value), _ENTRIES_AT_ONCE):
                lines = _spell_entries(value[start : start + _ENTRIES_AT_ONCE])
                yield (",\n    " if start else "[\n    ") + ",\n    ".join(lines)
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


def _spell_entries(entries: list[dict[str, Any]]) -> Iterator[str]:
    """Where entries are flat and alike, spelling a key's values together is much faster."""
    keys = entries[0].keys()
    is_flat = not any(isinstance(value, dict) for value in entries[0].values())
    if not (is_flat and all(entry.keys() == keys for entry in entries)):
        return map(_spell, entries)
    template = "{" + ", ".join(f"{json.dumps(key)}: %s" for key in keys) + "}"
    columns = [_spell_alike([entry[key] for entry in entries]) for key in keys]
    return (template % texts for texts in zip(*columns, strict=True))


def _spell_alike(values: list[Any]) -> list[str]:
    """Values that are all text, all numbers, or all lists of numbers."""
    text = json.dumps(values, separators=("\n", ":"))[1:-1]  # a line feed in a name is escaped
    if not isinstance(values[0], str):
        text = text.replace("-Infinity", '"-inf"').replace("Infinity", '"inf"')
        text = text.replace("NaN", "null")
    if isinstance(values[0], list):
        text = text.replace("\n", ", ").replace("], [", "]\n[")
    return text.split("\n")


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
