"""Writes fixed and free MPS, laid out as lp_solve 5.5.2.5 does wherever that reads back right.

The two differ little: the free format has OBJSENSE, and lets a long name or number push the later
fields to the right.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lpsolve import Model, ModelError, RowKind
from lpsolve.files.numbers import spell_all
from lpsolve.files.rows import row_sections
from lpsolve.interfaces.format import FormatContext
from lpsolve.model import Floats, indicator_arrays
from lpsolve_plugins.formats import mps_numbers, writing
from lpsolve_plugins.formats.mps_names import names_for, padded

_ENTRIES_PER_PIECE = 2**16
_MAX_FIXED_ORDER = 9  # of a special ordered set: its field is S and one digit
_ROW_HEADINGS = ("", "USERCUTS\n", "LAZYCONS\n")
_ROW_TYPES = {RowKind.AT_MOST: "L", RowKind.AT_LEAST: "G", RowKind.EQUAL: "E"}


class MpsWriter:
    def __init__(self, model: Model, context: FormatContext, free: bool) -> None:
        self._model = model
        self._context = context
        self._free = free
        self._names = names_for(model, free, context.warn)
        self._rows = writing.texts(padded(self._names.rows))
        self._columns = padded(self._names.columns)
        self._sign = -1.0 if model.maximize and not free else 1.0
        self._has_rounded = False

    def pieces(self) -> Iterator[str]:
        kinds, sides, ranges = self._row_values()
        yield self._heading()
        yield from self._row_lists(kinds)
        yield "COLUMNS\n"
        yield from self._entries()
        yield "RHS\n"
        constant = self._sign * self._model.objective_constant
        if "-mps_negobjconst" in self._context.options:
            constant = -constant
        yield from self._row_section("RHS     ", np.concatenate([[constant], sides]))
        if ranges.any():
            yield "RANGES\n"
            yield from self._row_section("RGS     ", np.concatenate([[0], ranges]))
        if bounds := "".join(self._bounds()):
            yield "BOUNDS\n" + bounds
        if self._model.sos:
            yield "SOS\n" + "".join(self._sets())
        if self._model.indicators:
            yield "INDICATORS\n" + "".join(self._indicators())
        yield "ENDATA\n"
        self._warn_of_losses()

    def _spell(self, value: float) -> str:
        if self._free:
            return mps_numbers.exactly(value)
        text = mps_numbers.in_field(value)
        # What sums such as 0.1 + 0.2 leave in the last place is not worth a warning.
        if math.isfinite(value) and not math.isclose(float(text), value, rel_tol=1e-15):
            self._has_rounded = True
        return text

    def _spell_coefficient(self, value: float) -> str:
        return mps_numbers.as_coefficient(value, self._spell(value))

    def _warn_of_losses(self) -> None:
        if self._sign < 0:
            loss = "fixed MPS always minimises, so the objective is negated; -wfmps keeps a maximum"
            self._context.warn(loss, 0)
        if self._has_rounded:
            loss = "fixed MPS holds numbers of 12 characters, so some are rounded; -wfmps is exact"
            self._context.warn(loss, 0)

    def _heading(self) -> str:
        model = self._model
        semicontinuous = int(model.semicontinuous.sum())
        facts = [
            "creator='lp_solve v5.5'",
            f"rows={model.num_rows}",
            f"columns={model.num_columns}",
            f"equalities={int((model.row_lower == model.row_upper).sum())}",
            f"SOS={len(model.sos)}" if model.sos else "",
            f"integers={int(model.integer.sum())}",
            f"scvars={semicontinuous}" if semicontinuous else "",
            f"origsense='{'MAX' if model.maximize else 'MIN'}'",
        ]
        comments = "".join(f"*<meta {fact}>\n" for fact in facts if fact)
        sense = "OBJSENSE\n MAX\n" if model.maximize and self._free else ""
        return f"{comments}*\nNAME          {padded([self._names.title])[0]}\n{sense}"

    def _row_values(self) -> tuple[list[RowKind], Floats, Floats]:
        """Each row's type, right-hand side and range (0 for none)."""
        lower, upper = self._model.row_lower, self._model.row_upper
        kinds = writing.stated_kinds(self._model)
        ranges = np.zeros(len(kinds))
        for row in np.flatnonzero(np.isfinite(lower) & np.isfinite(upper) & (lower < upper)):
            low, high, kind = float(lower[row]), float(upper[row]), RowKind(kinds[row])
            kinds[row], ranges[row] = (
                _exact_range(low, high, kind) if self._free else (kind, high - low)
            )
        return kinds.tolist(), np.where(kinds == RowKind.AT_MOST, upper, lower), ranges

    def _row_lists(self, kinds: list[RowKind]) -> Iterator[str]:
        types, names = writing.texts([_ROW_TYPES[kind] for kind in kinds]), self._rows[1:]
        yield f"ROWS\n N  {self._rows[0]}\n"
        for heading, is_in in zip(_ROW_HEADINGS, row_sections(self._model), strict=True):
            if is_in.any():
                yield heading + "".join(map(" {}  {}\n".format, types[is_in], names[is_in]))

    def _indicators(self) -> Iterator[str]:
        for each in self._model.indicators:
            row, column = self._rows[each.row + 1], self._columns[each.column]
            yield f" IF {row}  {column}  {int(each.when)}\n"

    def _entries(self) -> Iterator[str]:
        model, matrix = self._model, self._model.matrix
        counts = np.diff(matrix.start)
        has_cost = (model.objective != 0) | (counts == 0)  # an empty column must still be listed
        places = matrix.start[:-1][has_cost]
        rows = np.insert(matrix.index + 1, places, 0)
        values = np.insert(matrix.value, places, self._sign * model.objective[has_cost])
        spelled = spell_all(values, self._spell_coefficient)
        changes = np.flatnonzero(np.diff(model.integer, prepend=False, append=False)).tolist()
        markers = writing.texts([""] * (model.num_columns + 1))
        for number, column in enumerate(changes):
            kind = "INTEND" if number % 2 else "INTORG"
            label = number if self._free else number % 10**4  # a fifth digit would not fit
            markers[column] = f"    MARK{label:04d}  'MARKER'                 '{kind}'\n"
        yield from self._pairs(self._columns, counts + has_cost, rows, spelled, markers[:-1])
        yield markers[-1]

    def _row_section(self, name: str, values: Floats) -> Iterator[str]:
        rows = np.flatnonzero(values)
        if len(rows):
            counts, spelled = np.array([len(rows)]), spell_all(values[rows], self._spell)
            yield from self._pairs([name], counts, rows, spelled, writing.texts([""]))

    def _pairs(
        self,
        owners: list[str],
        counts: NDArray[np.integer],
        rows: NDArray[np.integer],
        values: list[str],
        preambles: writing.Texts,
    ) -> Iterator[str]:
        """Each owner's preamble, and then its pairs of row and value, two to a line."""
        ends = np.cumsum(counts)
        owner = np.repeat(np.arange(len(owners)), counts)
        is_second = (np.arange(len(rows)) - (ends - counts)[owner]) % 2 == 1
        starts = writing.texts([f"    {name}  " for name in owners])
        cells = np.empty((len(rows), 4), dtype=object)
        cells[:, 0] = starts[owner]
        cells[is_second, 0] = "   "
        cells[ends - counts, 0] = preambles + starts
        cells[:, 1] = (self._rows + "  ")[rows]
        cells[:, 2] = writing.texts(values)
        cells[:, 3] = ""
        cells[is_second, 3] = cells[ends - 1, 3] = "\n"
        for first in range(0, len(rows), _ENTRIES_PER_PIECE):
            yield "".join(cells[first : first + _ENTRIES_PER_PIECE].ravel().tolist())

    def _bounds(self) -> Iterator[str]:
        model = self._model
        fields = (model.column_lower, model.column_upper, model.integer, model.semicontinuous)
        is_switch = np.isin(np.arange(model.num_columns), indicator_arrays(model)[1])
        columns = zip(*(field.tolist() for field in (*fields, is_switch)), strict=True)
        cards_for = functools.cache(self._bound_cards)
        for name, column in zip(self._columns, columns, strict=True):
            for code, value in cards_for(*column):
                yield f" {code} BND       {name}{value}\n"

    def _bound_cards(
        self, lower: float, upper: float, integer: bool, semicontinuous: bool, is_switch: bool
    ) -> list[tuple[str, str]]:
        """The type of each card that a column needs, and what follows its name."""
        low, high = f"  {self._spell(lower)}", f"  {self._spell(upper)}"
        if not semicontinuous:
            if is_switch and lower == upper and lower in (0, 1):  # SCIP wants it declared binary
                return [("BV", ""), ("FX", low)]
            if lower == upper != 0:
                return [("FX", low)]
            if integer and (lower, upper) == (0, 1):
                return [("BV", "")]
            if (lower, upper) == (-math.inf, math.inf):
                return [("FR", "")]
        cards = []
        if lower == -math.inf:
            cards.append(("MI", ""))
        elif lower != 0 or integer or upper < 0:  # solvers differ on the default for the last two
            cards.append(("LO", low))
        if semicontinuous:
            value = " " * len(high) if upper in (0, math.inf) else high
            cards.append(("SI" if integer else "SC", value))
        if upper == 0 or (upper < math.inf and not semicontinuous):  # SC 0 means no limit
            cards.append(("UP", high))
        return cards

    def _sets(self) -> Iterator[str]:
        """lp_solve starts a member's card with a word that makes SCIP skip the member.

        That word is left out of a file which lp_solve could not read anyway.
        """
        model = self._model
        is_foreign = model.indicators or model.lazy_rows or model.user_cuts
        member = "    {}            {}\n" if is_foreign else "    SOS       {}  {}\n"
        for sos, name in zip(model.sos, padded(self._names.sets), strict=True):
            if sos.order > _MAX_FIXED_ORDER and not self._free:
                raise ModelError(f"fixed MPS cannot hold a set of type {sos.order}; use -wfmps")
            yield f" S{sos.order} SOS       {name}  {self._spell(float(sos.priority))}\n"
            for column, weight in zip(sos.columns, sos.weights, strict=True):
                yield member.format(self._columns[column], self._spell(float(weight)))


def _exact_range(lower: float, upper: float, kind: RowKind) -> tuple[RowKind, float]:
    """A type and a range from which a reader's one addition gives back the far bound.

    A few pairs of doubles have none; their far bound comes back one unit in the last place off.
    """
    span = upper - lower
    spans = (
        float(mps_numbers.in_field(span)),
        span,
        math.nextafter(span, 0),
        math.nextafter(span, math.inf),
    )
    nearer_zero = RowKind.AT_LEAST if abs(lower) < abs(upper) else RowKind.AT_MOST
    for each in (kind, nearer_zero):
        for trial in spans:
            if upper - trial == lower if each == RowKind.AT_MOST else lower + trial == upper:
                return each, trial
    return nearer_zero, span
