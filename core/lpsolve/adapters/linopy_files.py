"""linopy's `solution_fn`, `basis_fn` and `warmstart_fn`. Each is a solution in our JSON format."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from lpsolve.adapters.array_solving import WarmStart
from lpsolve.errors import FileError
from lpsolve.files.json_solution import json_pieces, solution_document
from lpsolve.files.output import write_text
from lpsolve.files.source import load
from lpsolve.model import Bytes, Model
from lpsolve.result import Basis, BasisStatus, Result


def write_answer(path: Path, result: Result) -> None:
    write_text(path, json_pieces(solution_document(result)))


def read_start(path: Path, model: Model) -> WarmStart:
    text = load(path).text
    try:
        document = json.loads(text)
        columns, rows = document["columns"], document["rows"]
        values = np.array([column.get("value", math.nan) for column in columns], np.float64)
        has_basis = all("basis" in entry for entry in columns + rows)
        basis = Basis(_statuses(columns), _statuses(rows)) if has_basis else None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise FileError(f"{path} is no basis_fn or solution_fn that lpsolve wrote") from None
    if (len(rows), len(columns)) != (model.num_rows, model.num_columns):
        raise FileError(f"{path} is for a model of {len(rows)} rows and {len(columns)} columns")
    return WarmStart(basis, None if np.isnan(values).all() else values)


def _statuses(entries: list[dict[str, Any]]) -> Bytes:
    return np.array([BasisStatus[entry["basis"].upper()] for entry in entries], np.int8)
