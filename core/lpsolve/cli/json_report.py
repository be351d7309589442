"""--json: the solution document that xli_json writes, with the true ranges added."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from lpsolve.analysis.sensitivity import Sensitivity
from lpsolve.files.json_solution import json_pieces, solution_document
from lpsolve.flags.request import Request
from lpsolve.model import Model
from lpsolve.result import Result, Status


def json_document(result: Result, ranges: Sensitivity | None, **more: Any) -> dict[str, Any]:
    document = solution_document(result) | more
    entries = {key: document.pop(key) for key in ("columns", "rows")}
    if ranges is not None:
        for kind, key, start, end in (
            ("columns", "cost_range", ranges.cost_from, ranges.cost_till),
            ("columns", "bound_range", ranges.bound_from, ranges.bound_till),
            ("rows", "rhs_range", ranges.rhs_from, ranges.rhs_till),
        ):
            pairs = np.column_stack([start, end]).tolist()
            for entry, pair in zip(entries[kind], pairs, strict=True):
                entry[key] = pair
    return document | {"gap": result.gap} | entries


def json_report(job: Request, document: dict[str, Any]) -> Iterator[str]:
    return json_line(job.files[0], document) if job.batch else json_pieces(document)


def json_line(path: str, document: dict[str, Any]) -> Iterator[str]:
    """A document of --batch. A line feed in a name is escaped, so all others are layout."""
    yield re.sub(r"\n *", "", "".join(json_pieces({"file": path} | document))) + "\n"


def document_without_model(status: Status) -> dict[str, Any]:
    """The document of a run that ended before it had read its model."""
    none = np.empty(0)
    result = Result(
        model=Model.from_arrays([]),
        status=status,
        objective=np.nan,
        x=none,
        row_values=none,
        duals=none,
        reduced_costs=none,
        basis=None,
        best_bound=np.nan,
        iterations=0,
        nodes=0,
    )
    return json_document(result, None)
