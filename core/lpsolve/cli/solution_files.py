"""The values in a solution that --json, --save or -wxlisol wrote, as JSON or as CSV."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lpsolve.errors import FileError, ParseError
from lpsolve.files.spreadsheet import csv_line

JSON_START = re.compile(r'\s*\{\s*"')
CSV_HEADINGS = ("kind", "name", "value")
# A spreadsheet saves the file again with the separator of its locale.
SEPARATORS = ",;\t"


class Entry(NamedTuple):
    name: str
    value: str  # not yet known to be a number
    line_number: int = 0  # 0 if it is not known
    line: str = ""  # of a file that people write


def json_entries(path: str, text: str) -> Iterator[Entry]:
    try:
        document = json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        raise ParseError(f"malformed JSON: {error.msg}", path, error.lineno, error.colno) from None
    except RecursionError:
        raise FileError(f"{path}: its JSON is nested too deeply") from None
    columns = document.get("columns")
    if document.get("format") != "lpsolve-solution" or not isinstance(columns, list):
        raise FileError(f"{path}: this JSON is not a solution, as --save and --json write them")
    for place, column in enumerate(columns, 1):
        if not (isinstance(column, dict) and isinstance(column.get("name"), str)):
            raise FileError(f"{path}: column {place} has no name")
        if "value" in column:
            yield Entry(column["name"], json.dumps(column["value"]))


def csv_separator(text: str) -> str | None:
    """None unless the first line has the headings of a solution in CSV."""
    return next((mark for mark in SEPARATORS if {*CSV_HEADINGS} <= {*_headings(text, mark)}), None)


def _headings(text: str, separator: str) -> list[str]:
    return [cell.strip(' "\r').lower() for cell in text.partition("\n")[0].split(separator)]


def csv_entries(path: str, text: str, separator: str, names: Sequence[str]) -> Iterator[Entry]:
    """`names` are the model's. The writer changes those that a spreadsheet would run."""
    places = [_headings(text, separator).index(heading) for heading in CSV_HEADINGS]
    records = csv.reader(io.StringIO(text), delimiter=separator)
    try:
        cells = csv.reader(csv_line([name]) for name in names)
        name_of_cell = {cell: name for (cell,), name in zip(cells, names, strict=True)}
        for record in records:
            kind, cell, value = (record[place] if place < len(record) else "" for place in places)
            if kind.strip() == "variable":
                yield Entry(name_of_cell.get(cell, cell.strip()), value.strip(), records.line_num)
    except csv.Error as error:
        raise ParseError(f"malformed CSV: {error}", path, records.line_num) from None
