"""xli_json: models and solutions as JSON. docs/xli.md describes both."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from lpsolve.files.json_solution import json_pieces, solution_document
from lpsolve.files.names import NameRules, column_names, row_names, writable_names
from lpsolve.files.switches import switches
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve.model import Model
from lpsolve.result import Result
from lpsolve_plugins.xli.json_reader import FORMAT, OPERATORS, VERSION, read_model

# Rows refer to columns by name, so those must be distinct.
COLUMN_NAMES = NameRules("JSON", first=".", rest=".")


class JsonFormat(Format):
    holds_indicators = holds_row_marks = True

    def read(self, source: Source, context: FormatContext) -> Model:
        switches(context, "xli_json")
        return read_model(source)

    def write(self, model: Model, context: FormatContext) -> Iterable[str]:
        switches(context, "xli_json")
        names = writable_names(column_names(model), COLUMN_NAMES, "column", context.warn)
        return json_pieces(
            {
                "format": FORMAT,
                "version": VERSION,
                "name": model.name,
                "sense": "maximize" if model.maximize else "minimize",
                "objective_name": model.objective_name,
                "objective_constant": float(model.objective_constant),
                "columns": _columns(model, names),
                "rows": _rows(model, names),
                "sos": _sets(model, names),
            }
        )

    def write_solution(self, result: Result, context: FormatContext) -> Iterable[str]:
        switches(context, "xli_json")
        return json_pieces(solution_document(result))


def _columns(model: Model, names: list[str]) -> list[dict[str, Any]]:
    arrays = (model.objective, model.column_lower, model.column_upper)
    columns = [
        {"name": name, "cost": cost, "lower": lower, "upper": upper}
        for name, cost, lower, upper in zip(names, *(a.tolist() for a in arrays), strict=True)
    ]
    for key, marks in (("integer", model.integer), ("semicontinuous", model.semicontinuous)):
        for column in marks.nonzero()[0]:
            columns[column][key] = True
    return columns


def _rows(model: Model, names: list[str]) -> list[dict[str, Any]]:
    operators = {kind.value: operator for operator, kind in OPERATORS.items()}
    arrays = (model.row_kinds.tolist(), model.row_lower.tolist(), model.row_upper.tolist())
    rows: list[dict[str, Any]] = [
        {"name": name, "operator": operators[kind], "lower": lower, "upper": upper, "terms": {}}
        for name, kind, lower, upper in zip(row_names(model), *arrays, strict=True)
    ]
    matrix = model.matrix
    entries = (matrix.index.tolist(), matrix.entry_columns().tolist(), matrix.value.tolist())
    for row, column, value in zip(*entries, strict=True):
        rows[row]["terms"][names[column]] = value
    for each in model.indicators:
        rows[each.row]["indicator"] = {"column": names[each.column], "when": int(each.when)}
    for key, marked in (("lazy", model.lazy_rows), ("user_cut", model.user_cuts)):
        for row in marked:
            rows[row][key] = True
    return rows


def _sets(model: Model, names: list[str]) -> list[dict[str, Any]]:
    return [
        {
            "name": sos.name,
            "order": int(sos.order),
            "priority": int(sos.priority),
            "weights": {names[j]: float(w) for j, w in zip(sos.columns, sos.weights, strict=True)},
        }
        for sos in model.sos
    ]
