"""--json: the solution document that xli_json writes, with the true ranges added."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lpsolve.analysis.sensitivity import sensitivity_within_limit
from lpsolve.cli import console
from lpsolve.files.json_solution import json_pieces, solution_document
from lpsolve.model import Matrix, Model
from lpsolve.options import Options
from lpsolve.result import Result, Status


def json_report(result: Result, options: Options, **more: Any) -> Iterator[str]:
    document = solution_document(result) | more
    entries = {key: document.pop(key) for key in ("columns", "rows")}
    if result.has_solution and result.basis is not None:
        ranges = sensitivity_within_limit(result, options)
        if ranges is None:
            console.logger.warning("warning: the ranges were not finished, and are left out")
        else:
            for kind, key, start, end in (
                ("columns", "cost_range", ranges.cost_from, ranges.cost_till),
                ("columns", "bound_range", ranges.bound_from, ranges.bound_till),
                ("rows", "rhs_range", ranges.rhs_from, ranges.rhs_till),
            ):
                pairs = np.column_stack([start, end]).tolist()
                for entry, pair in zip(entries[kind], pairs, strict=True):
                    entry[key] = pair
    return json_pieces(document | {"gap": result.gap} | entries)


def json_without_model(status: Status) -> Iterator[str]:
    """The document of a run that ended before it had read its model."""
    none, no_flags = np.empty(0), np.empty(0, np.bool_)
    model = Model(
        objective=none,
        matrix=Matrix(0, np.zeros(1, np.int32), np.empty(0, np.int32), none),
        row_lower=none,
        row_upper=none,
        row_kinds=np.empty(0, np.int8),
        column_lower=none,
        column_upper=none,
        integer=no_flags,
        semicontinuous=no_flags,
    )
    result = Result(
        model=model,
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
    return json_report(result, Options())
