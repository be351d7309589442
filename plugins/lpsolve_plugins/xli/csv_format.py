"""xli_csv: a solution as one table."""

from __future__ import annotations

import math
from collections.abc import Iterator

from lpsolve.files.names import column_names, row_names
from lpsolve.files.spreadsheet import csv_line
from lpsolve.files.switches import switches
from lpsolve.interfaces.format import Format, FormatContext
from lpsolve.model import DEFAULT_OBJECTIVE_NAME
from lpsolve.result import Result


class CsvFormat(Format):
    def write_solution(self, result: Result, context: FormatContext) -> Iterator[str]:
        skip_zeros = bool(switches(context, "xli_csv", "-nz"))
        model = result.model
        yield csv_line(("kind", "name", "value", "dual"))
        yield csv_line(("status", result.status.name.lower(), int(result.status), ""))
        if not result.has_solution:
            return
        yield csv_line(
            ("objective", model.objective_name or DEFAULT_OBJECTIVE_NAME, result.objective, "")
        )
        for kind, names, values, duals in (
            ("variable", column_names(model), result.x, result.reduced_costs),
            ("constraint", row_names(model), result.row_values, result.duals),
        ):
            known_duals = duals.tolist() or [math.nan] * len(names)
            for name, value, dual in zip(names, values.tolist(), known_duals, strict=True):
                if value or not skip_zeros:
                    yield csv_line((kind, name, value, dual))
