"""-rbas and -wbas: MPS basis files.

A file lists how a basis differs from the one in which all rows are basic and all columns at their
lower bounds. `XL column row` and `XU column row` make the column basic in place of the row, and
`UL column` puts a column at its upper bound. As in lp_solve, XL holds the row at its right-hand
side, and XU at the far end of its range.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from lpsolve.cli.report import padded
from lpsolve.errors import FileError, ParseError
from lpsolve.files.decoding import plain_text
from lpsolve.files.messages import Messages, printable, quoted
from lpsolve.files.names import column_names, comment_text, row_names
from lpsolve.files.output import write_text
from lpsolve.files.source import load
from lpsolve.model import Bools, Bytes, Floats, Model, RowKind
from lpsolve.result import Basis, BasisStatus, Result

FIELD_WIDTH = 8
FIRST_FIELD, SECOND_FIELD = slice(4, 12), slice(14, 22)


class _CardError(Exception):
    """What is wrong with one line."""


class _Names:
    """The names of the rows, or of the columns, as basis files spell them."""

    def __init__(self, names: list[str], kind: str, fits_fields: bool = True) -> None:
        self._fits_fields = fits_fields  # only fixed fields can hold a name with a blank
        self._names = names
        self._kind = kind
        self._prefix = kind[0].upper()
        self._places: dict[str, int | None] = {}  # None for a name that is repeated
        for place, name in enumerate(names):
            self._places[name] = None if name in self._places else place

    def spell(self, place: int) -> str:
        """The name, in full; or the default name if it is repeated or would be misread."""
        name, default = self._names[place], f"{self._prefix}{place + 1}"
        is_clear = self._places[name] == place and name.isprintable()
        is_clear &= " " not in name or self._fits_fields
        return printable(name) if is_clear or default in self._places else default

    def find(self, name: str) -> int:
        place = self._places.get(name)
        if place is None and re.fullmatch(self._prefix + r"[1-9][0-9]{0,9}", name):
            place = int(name[1:]) - 1 if int(name[1:]) <= len(self._names) else None
        if place is None and name not in self._places:
            place = self._cut_places.get(name)
        if place is not None:
            return place
        if name in self._places or name in self._cut_places:
            raise _CardError(f"{quoted(name)} could be any of several {self._kind}s")
        raise _CardError(f"the model has no {self._kind} {quoted(name)}")

    @cached_property
    def _cut_places(self) -> dict[str, int | None]:
        """lp_solve cuts long names to the width of the field."""
        places: dict[str, int | None] = {}
        for place, name in enumerate(self._names):
            cut = name[:FIELD_WIDTH]
            places[cut] = None if cut in places else place
        return places


def write_basis(path: str, result: Result, start: Basis | None) -> None:
    """Write the final basis, or else the first: a script's next run counts on the file."""
    model = result.model
    basis = result.basis or start or _Reader(model).basis()
    write_text(path, basis_cards(model, basis, result.iterations))
    if result.basis is None:
        messages = Messages(path)
        messages.warn("the solve left no basis, so this is the one that it started from")
        messages.give_out()


def basis_cards(model: Model, basis: Basis, iterations: int) -> Iterator[str]:
    names = column_names(model), row_names(model)
    fits = all(len(name) <= FIELD_WIDTH and name.isascii() for each in names for name in each)
    columns, rows = _Names(names[0], "column", fits), _Names(names[1], "row", fits)
    size = f"Rows {model.num_rows} Cols {model.num_columns} Iters {iterations}"
    yield f"NAME          {comment_text(model.name)} {size}\n"
    at_upper = basis.rows == BasisStatus.AT_UPPER
    is_far = (at_upper != _has_upper_rhs(model)) & (model.row_lower < model.row_upper)
    nonbasic_rows = iter(np.flatnonzero(basis.rows != BasisStatus.BASIC).tolist())
    for column, status in enumerate(basis.columns.tolist()):
        if status == BasisStatus.BASIC:
            row = next(nonbasic_rows)
            pair = (padded(name, FIELD_WIDTH) for name in (columns.spell(column), rows.spell(row)))
            yield f" {'XU' if is_far[row] else 'XL'} {'  '.join(pair)}\n"
        elif status == BasisStatus.AT_UPPER:
            yield f" UL {padded(columns.spell(column), FIELD_WIDTH)}\n"
    yield "ENDATA\n"


def read_basis(path: str, model: Model) -> Basis:
    reader = _Reader(model)
    has_begun = False
    for number, line in enumerate(load(path).text.split("\n"), 1):
        line = plain_text(line).rstrip()
        keyword = line.split()[0].upper() if line else "*"
        if keyword == "ENDATA":
            return reader.basis()
        try:
            if keyword == "NAME" and not has_begun:
                has_begun = True
            elif not keyword.startswith("*"):
                reader.read_card(line)
        except _CardError as error:
            raise ParseError(str(error), path, number, 0, printable(line[:100])) from None
    raise FileError(f"{path}: the basis ends without ENDATA, so it may be cut short")


class _Reader:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._column_names = _Names(column_names(model), "column")
        self._row_names = _Names(row_names(model), "row")
        self._has_upper_rhs = _has_upper_rhs(model)
        self._columns = np.full(model.num_columns, BasisStatus.AT_LOWER, np.int8)
        self._rows = np.full(model.num_rows, BasisStatus.BASIC, np.int8)

    def read_card(self, line: str) -> None:
        code, *names = line.split()
        code = code.upper()
        if code not in ("XL", "XU", "LL", "UL"):
            raise _CardError(f"expected XL, XU, LL, UL or ENDATA, not {quoted(code)}")
        wanted = 2 if code[0] == "X" else 1
        if len(names) > wanted and line[12:14].strip() == line[3:4].strip() == "":
            # Names with blanks in them, or a value in a later field.
            names = [field for field in (line[FIRST_FIELD], line[SECOND_FIELD]) if field.strip()]
        if len(names) < wanted:
            raise _CardError(f"{code} needs a column{' and a row' * (wanted == 2)}")
        column = self._column_names.find(names[0].strip())
        if self._columns[column] == BasisStatus.BASIC:
            raise _CardError(f"the column {quoted(names[0].strip())} is already basic")
        if wanted == 1:
            self._columns[column] = BasisStatus.AT_UPPER if code == "UL" else BasisStatus.AT_LOWER
            return
        row = self._row_names.find(names[1].strip())
        if self._rows[row] != BasisStatus.BASIC:
            raise _CardError(f"the row {quoted(names[1].strip())} has already left the basis")
        at_upper = (code == "XL") == self._has_upper_rhs[row]
        self._columns[column] = BasisStatus.BASIC
        self._rows[row] = BasisStatus.AT_UPPER if at_upper else BasisStatus.AT_LOWER

    def basis(self) -> Basis:
        model = self._model
        return Basis(
            on_finite_bounds(self._columns, model.column_lower, model.column_upper),
            on_finite_bounds(self._rows, model.row_lower, model.row_upper),
        )


def on_finite_bounds(statuses: Bytes, lower: Floats, upper: Floats) -> Bytes:
    """Move each nonbasic variable whose bound is infinite to its other bound, or to zero."""
    has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
    at_upper = has_upper & ((statuses == BasisStatus.AT_UPPER) | ~has_lower)
    return np.select(
        [statuses == BasisStatus.BASIC, at_upper, has_lower],
        [BasisStatus.BASIC, BasisStatus.AT_UPPER, BasisStatus.AT_LOWER],
        BasisStatus.AT_ZERO,
    ).astype(np.int8)


def _has_upper_rhs(model: Model) -> Bools:
    has_upper_rhs: Bools = model.row_kinds != RowKind.AT_LEAST
    return has_upper_rhs
