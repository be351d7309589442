"""The BOUNDS section of an MPS file, and the bounds of the columns that it leaves out."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY

from lpsolve.files import numbers
from lpsolve.files.messages import quoted
from lpsolve.interfaces.format import FormatContext

if TYPE_CHECKING:
    from lpsolve.files.bounds import StatedBounds
    from lpsolve.files.builder import ModelAssembler
    from lpsolve_plugins.formats.mps_cards import Cards
    from lpsolve_plugins.formats.mps_fields import CODE, FIRST_NAME, FIRST_VALUE, OWNER, SECOND_NAME
else:
    from cython.cimports.lpsolve.files.bounds import StatedBounds
    from cython.cimports.lpsolve.files.builder import ModelAssembler
    from cython.cimports.lpsolve_plugins.formats.mps_cards import Cards
    from cython.cimports.lpsolve_plugins.formats.mps_fields import (
        CODE,
        FIRST_NAME,
        FIRST_VALUE,
        OWNER,
        SECOND_NAME,
    )


@cython.final
@cython.cclass
class Bounds:
    if TYPE_CHECKING:
        context: FormatContext
        cards: Cards
        model: ModelAssembler
        stated: StatedBounds

    def __init__(self, context: FormatContext, cards: Cards, model: ModelAssembler) -> None:
        self.context = context
        self.cards = cards
        self.model = model
        self.stated = StatedBounds(model, context.warn)

    def read_card(self) -> None:
        cards, model = self.cards, self.model
        sets_lower = cards.code_is(b"lo") or cards.code_is(b"li") or cards.code_is(b"fx")
        sets_upper = cards.code_is(b"up") or cards.code_is(b"ui") or cards.code_is(b"fx")
        if cards.by_words and self._lacks_set_name(sets_lower or sets_upper):
            cards.shift(OWNER, 1)
        column = self._bounded_column()
        if sets_lower or sets_upper:
            value = cards.number(FIRST_VALUE)
            if sets_lower and sets_upper and self._is_binary(column) and value in (0, 1):
                # BV and then FX is the way to fix a binary, so nothing is lost.
                model.column_lower[column] = model.column_upper[column] = value
            if sets_lower:
                self._set(column, True, value)
            if sets_upper:
                self._set(column, False, value)
            model.integer[column] |= cards.code_is(b"li") or cards.code_is(b"ui")
        else:
            self._read_other_bound(column)
        cards.ignore_from(SECOND_NAME)

    def finish(self) -> tuple[str, ...]:
        """Apply the rules that depend on which bounds were given."""
        model = self.model
        is_ibm: cython.bint = "-mps_ibm" in self.context.options
        open_integers = []
        for column in range(model.columns.size):
            has_lower: cython.bint = self.stated.line_of(column, True) > 0
            upper_line = self.stated.line_of(column, False)
            has_bound: cython.bint = (
                has_lower or upper_line > 0 or model.semicontinuous[column] != 0
            )
            if model.integer[column] and not has_bound:
                if is_ibm:
                    model.column_upper[column] = 1
                else:
                    open_integers.append(model.columns.name(column))
            upper = model.column_upper[column]
            if upper < 0 and not has_lower and not model.semicontinuous[column]:
                model.column_lower[column] = -INFINITY
                self.context.warn(
                    f"{quoted(model.columns.name(column))} has the upper bound "
                    f"{numbers.spell(upper)} and no lower bound, "
                    "so its lower bound became minus infinity",
                    upper_line,
                )
        if open_integers:
            self.context.note(
                f"integer columns with no bounds ({len(open_integers)}) range from 0 to infinity; "
                "solvers differ here, and -mps_ibm makes them binary"
            )
        return tuple(open_integers)

    def _read_other_bound(self, column: cython.int) -> None:
        """The types of bound that need no value."""
        cards, model = self.cards, self.model
        if cards.code_is(b"fr") or cards.code_is(b"mi"):
            self._set(column, True, -INFINITY)
            if cards.code_is(b"fr"):
                self._set(column, False, INFINITY)
        elif cards.code_is(b"pl"):
            self._set(column, False, INFINITY)
        elif cards.code_is(b"bv"):
            self._set(column, True, 0)
            self._set(column, False, 1)
            model.integer[column] = True
        elif cards.code_is(b"sc") or cards.code_is(b"si"):
            value = cards.number(FIRST_VALUE) if cards.length[FIRST_VALUE] > 0 else 0.0
            if value != 0 or self.stated.line_of(column, False) > 0:
                self._set(column, False, value if value != 0 else INFINITY)
            model.semicontinuous[column] = True
            model.integer[column] |= cards.code_is(b"si")
        else:
            hint = "the types are UP, LO, FX, FR, MI, PL, BV, LI, UI, SC and SI"
            raise cards.error(CODE, f"{quoted(cards.word(CODE))} is not a type of bound", hint)

    def _is_binary(self, column: cython.int) -> cython.bint:
        lower, upper = self.model.column_lower[column], self.model.column_upper[column]
        return self.model.integer[column] != 0 and lower == 0 and upper == 1

    def _set(self, column: cython.int, is_lower: cython.bint, value: cython.double) -> None:
        self.stated.state(column, is_lower, value, self.cards.line, "this line")

    def _lacks_set_name(self, needs_value: cython.bint) -> cython.bint:
        """Three words are type, column and value, or else type, set and column."""
        cards, columns = self.cards, self.model.columns
        value: cython.double = 0
        if cards.count != 3 or not cards.parse_number(2, cython.address(value)):
            return cards.count < 3
        return needs_value or columns.find(cards.text + cards.start[2], cards.length[2]) < 0

    def _bounded_column(self) -> cython.int:
        cards = self.cards
        name, length = cards.text + cards.start[FIRST_NAME], cards.length[FIRST_NAME]
        column = self.model.columns.find(name, length)
        if column >= 0:
            return column
        if length == 0:
            raise cards.error(FIRST_NAME, "a column's name is missing")
        cause = f"the column {quoted(cards.word(FIRST_NAME))} is not in the COLUMNS section"
        if " " in cards.word(FIRST_NAME):
            raise cards.error(FIRST_NAME, cause, "in fixed MPS, blanks are part of a name")
        self.context.warn(f"{cause}; it is added, with no entries", cards.line)
        return self.model.add_column(name, length)
