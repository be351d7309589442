"""-gbas and --start: files that give values to columns, and the basis that a point suggests."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

import numpy as np

from lpsolve.cli.basis_file import on_finite_bounds
from lpsolve.cli.solution_files import JSON_START, Entry, csv_entries, csv_separator, json_entries
from lpsolve.errors import FileError, ParseError
from lpsolve.files.decoding import plain_text
from lpsolve.files.messages import Messages, printable, quoted
from lpsolve.files.names import column_names
from lpsolve.files.source import load
from lpsolve.flags.values import is_number
from lpsolve.model import Floats, Model
from lpsolve.places import row_sizes
from lpsolve.result import Basis, BasisStatus

REPORT_TITLE = "Actual values of the variables:"
# A guess is often copied from a report, which has six digits.
ON_BOUND = 1e-5


def read_point(path: str, model: Model) -> Floats:
    """A value for each column; NaN where the file gives none."""
    names = column_names(model)
    places = {name: place for place, name in enumerate(names)}
    point = np.full(model.num_columns, math.nan)
    messages = Messages(path)
    for name, text, number, line in _entries(path, names):
        if name not in places and line.startswith(("#", "//")):
            continue
        if not (name and is_number(text) and math.isfinite(float(text))):
            if not line:  # JSON or CSV
                raise FileError(f"{path}: the value of {quoted(name)} is not a finite number")
            hint = "write a decimal point" if re.search(r"\d,\d", text) else ""
            cause = "expected a name, a colon and a finite number"
            raise ParseError(cause, path, number, 0, printable(line[:100]), hint)
        if name not in places:
            messages.warn(f"the model has no column {quoted(name)}", number)
            continue
        if not math.isnan(point[places[name]]):
            messages.warn(f"{quoted(name)} is given again; the last value counts", number)
        point[places[name]] = float(text)
    messages.give_out()
    if np.isnan(point).all():
        raise FileError(f"{path}: it gives a value to none of the model's columns")
    return point


def _entries(path: str, names: list[str]) -> Iterable[Entry]:
    text = load(path).text
    if JSON_START.match(text):
        return json_entries(path, text)
    if separator := csv_separator(text):
        return csv_entries(path, text, separator, names)
    return (Entry(*_split(line), number, line) for number, line in _value_lines(text))


def _value_lines(text: str) -> list[tuple[int, str]]:
    """The numbered lines that are not blank. Of a report, those of its last list of variables."""
    lines = [plain_text(line).strip() for line in text.split("\n")]
    start, end = 0, len(lines)
    if REPORT_TITLE in lines:
        start = len(lines) - lines[::-1].index(REPORT_TITLE)
        end = [*lines, ""].index("", start)
    return [(place + 1, lines[place]) for place in range(start, end) if lines[place]]


def _split(line: str) -> tuple[str, str]:
    """The name and the value. A colon, an equals sign or a blank stands between them."""
    line = line.rstrip("; \t")
    cut = max(line.rfind(separator) for separator in ":= \t")
    name = line[: cut + 1].rstrip()
    return (name[:-1].rstrip() if name.endswith((":", "=")) else name), line[cut + 1 :]


def guess_basis(model: Model, point: Floats) -> Basis:
    """Make basic the variables that are furthest from their bounds, and rows where that ties.

    At a vertex that is not degenerate this is its basis. The solver repairs a singular choice.
    """
    resting = np.minimum(np.maximum(0.0, model.column_lower), model.column_upper)
    x = np.where(np.isnan(point), resting, point)
    sizes = np.concatenate([row_sizes(model, x), np.abs(x)])
    values = np.concatenate([model.matrix.times(x), x])
    lower = np.concatenate([model.row_lower, model.column_lower])
    upper = np.concatenate([model.row_upper, model.column_upper])
    below, above = np.abs(values - lower), np.abs(upper - values)
    distance = np.minimum(below, above) / np.maximum(sizes, 1.0)
    distance[distance < ON_BOUND] = 0.0
    statuses = np.where(above < below, BasisStatus.AT_UPPER, BasisStatus.AT_LOWER).astype(np.int8)
    # An equation's own variable has no room to move, so it is the last choice.
    order = np.lexsort((lower == upper, -distance))
    statuses[order[: model.num_rows]] = BasisStatus.BASIC
    statuses = on_finite_bounds(statuses, lower, upper)
    return Basis(columns=statuses[model.num_rows :], rows=statuses[: model.num_rows])
