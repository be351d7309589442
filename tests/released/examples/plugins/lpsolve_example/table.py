"""A format: the model as a table of comma-separated cells.

          ,wheat,barley
    max   ,  143,    60
    land  ,    1,     1,<=,75

-rxlidata names a file with lines of `column,lower,upper`. `-rxliopt -integer` makes every
variable whole.
"""

import csv
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lpsolve import Model, OptionError, ParseError
from lpsolve.interfaces.format import Format, FormatContext, Source

OPERATORS = ("<=", ">=", "=")


@dataclass
class Line:
    file: str
    number: int
    cells: list[str]

    def error(self, cause: str) -> ParseError:
        return ParseError(cause, self.file, self.number)

    def numbers(self, start: int, end: int) -> list[float]:
        """An empty cell is zero."""
        try:
            values = [float(cell or 0) for cell in self.cells[start:end]]
        except ValueError as error:
            raise self.error(str(error)) from None
        if len(values) != end - start or not all(map(math.isfinite, values)):
            raise self.error(f"expected finite numbers in cells {start + 1} to {end}")
        return values


def lines_of(source: Source) -> Iterator[Line]:
    reader = csv.reader(source.text.splitlines())
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield Line(source.name, reader.line_num, [cell.strip() for cell in cells])
    except csv.Error as error:
        raise ParseError(str(error), source.name, reader.line_num) from None


class TableFormat(Format):
    def read(self, source: Source, context: FormatContext) -> Model:
        if set(context.options) - {"-integer"}:
            raise OptionError("the table format's only option is -integer")
        lines = list(lines_of(source))
        if len(lines) < 2 or lines[1].cells[0] not in ("min", "max"):
            raise ParseError("expected names, then a line that starts min or max", source.name, 1)
        heading, goal, *rows = lines
        names = [name for name in heading.cells[1:] if name]
        end = 1 + len(names)
        for row in rows:
            if len(row.cells) != end + 2 or row.cells[end] not in OPERATORS:
                raise row.error(f"expected a name, {len(names)} numbers, an operator and a limit")
        operators = np.array([row.cells[end] for row in rows], str)
        limits = [row.numbers(end + 1, end + 2)[0] for row in rows]
        lower, upper = read_bounds(context, names)
        return Model.from_arrays(
            maximize=goal.cells[0] == "max",
            objective=goal.numbers(1, end),
            matrix=[row.numbers(1, end) for row in rows],
            row_lower=np.where(operators == "<=", -np.inf, limits),
            row_upper=np.where(operators == ">=", np.inf, limits),
            column_lower=lower,
            column_upper=upper,
            integer="-integer" in context.options,
            row_names=[row.cells[0] for row in rows],
            column_names=names,
        )


def read_bounds(context: FormatContext, names: list[str]) -> tuple[list[float], list[float]]:
    lower, upper = dict.fromkeys(names, 0.0), dict.fromkeys(names, math.inf)
    for line in lines_of(context.data) if context.data else ():
        name = line.cells[0]
        if name not in lower:
            raise line.error(f"the table has no column {name!r}")
        lower[name], upper[name] = line.numbers(1, 3)
    return [lower[name] for name in names], [upper[name] for name in names]
