"""Reads fixed and free MPS in one pass over the cards.

Each section has a method that reads one card. Row bounds are worked out at the end, since RHS
and RANGES may come in either order.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, NAN, fabs, isfinite, isnan
from cython.cimports.libcpp.vector import vector

from lpsolve import Model, ParseError, RowKind
from lpsolve.files import numbers
from lpsolve.files.messages import error_at, quoted
from lpsolve.files.rows import RowRoles
from lpsolve.files.sos import finished_sets
from lpsolve.interfaces.format import FormatContext, Source
from lpsolve_plugins.formats import mps_comments
from lpsolve_plugins.formats.mps_headers import SENSES, Section, SosSection, section_named

if TYPE_CHECKING:
    from lpsolve.files.builder import ModelAssembler
    from lpsolve.files.scanning import NameTable, decode_span, is_word
    from lpsolve_plugins.formats.mps_bounds import Bounds
    from lpsolve_plugins.formats.mps_cards import Cards
    from lpsolve_plugins.formats.mps_fields import (
        CODE,
        FIELDS,
        FIRST_NAME,
        FIRST_VALUE,
        OWNER,
        SECOND_NAME,
        SECOND_VALUE,
    )
else:
    from cython.cimports.lpsolve.files.builder import ModelAssembler
    from cython.cimports.lpsolve.files.scanning import NameTable, decode_span, is_word
    from cython.cimports.lpsolve_plugins.formats.mps_bounds import Bounds
    from cython.cimports.lpsolve_plugins.formats.mps_cards import Cards
    from cython.cimports.lpsolve_plugins.formats.mps_fields import (
        CODE,
        FIELDS,
        FIRST_NAME,
        FIRST_VALUE,
        OWNER,
        SECOND_NAME,
        SECOND_VALUE,
    )

_INFINITE = cython.declare(cython.double, numbers.INFINITE)
_AT_MOST = cython.declare(cython.int, RowKind.AT_MOST)
_AT_LEAST = cython.declare(cython.int, RowKind.AT_LEAST)
_EQUAL = cython.declare(cython.int, RowKind.EQUAL)
_ROWS = cython.declare(cython.int, Section.ROWS)
_COLUMNS = cython.declare(cython.int, Section.COLUMNS)
_RHS = cython.declare(cython.int, Section.RHS)
_RANGES = cython.declare(cython.int, Section.RANGES)
_BOUNDS = cython.declare(cython.int, Section.BOUNDS)
_SOS = cython.declare(cython.int, Section.SOS)

# What a row's name can stand for, beside a constraint's number.
_OBJECTIVE = cython.declare(cython.int, -1)
_IGNORED = cython.declare(cython.int, -2)


@cython.final
@cython.cclass
class MpsReader:
    context: FormatContext
    cards: Cards
    model: ModelAssembler
    bounds: Bounds
    section: cython.int
    sos: SosSection
    roles: RowRoles
    has_comments: cython.bint
    title: str
    sense: str  # MAX or MIN; empty until given
    objective_name: str
    objective_row: cython.int  # its number among the free rows
    constant: cython.double  # NaN until given
    free_rows: NameTable  # of type N
    has_indented_row: cython.bint
    set_names: NameTable  # the names of this section's right-hand sides, ranges or bounds
    in_marker: cython.bint
    right_side: vector[cython.double]  # by row; NaN until given, like the ranges
    ranges: vector[cython.double]
    last_column: vector[cython.int]  # that had an entry in each row
    highest_row: cython.int  # of the current column

    def __init__(self, source: Source, context: FormatContext, free: bool) -> None:
        self.context = context
        self.cards = Cards(source, context.warn, free)
        self.model = ModelAssembler()
        self.bounds = Bounds(context, self.cards, self.model)
        self.sos = SosSection(self.model.columns.number_of, context.warn)
        self.roles = RowRoles(source)
        self.has_comments = mps_comments.may_have_comments(source.data)
        self.title = self.sense = self.objective_name = ""
        self.objective_row, self.constant = -1, NAN
        self.free_rows = NameTable()
        self.set_names = NameTable()

    def read(self) -> Model:
        cards = self.cards
        try:
            while cards.advance():
                if not cards.is_header:
                    self._read_card()
                elif self._read_header():
                    break
            else:
                if not self.section:
                    raise ParseError("the file is empty")
                raise ParseError("the file ends without ENDATA", hint="it may have been cut short")
        except ParseError as error:
            if error.line:
                raise
            raise error_at(cards.source, cards.line_start, error.cause, error.hint) from None
        return self._finish()

    @cython.cfunc
    def _read_header(self) -> cython.bint:
        """Start a section. Returns whether it is the last."""
        first, *others = self._card_text().split()
        if self.section == Section.OBJSENSE and first.upper() in SENSES:
            self._read_setting(first)
            return False
        section = section_named(first)
        if section == Section.OBJNAME and self.objective_row >= 0:
            raise ParseError("OBJNAME must come before ROWS")
        self.section = section
        self.set_names = NameTable()
        if section == Section.NAME:
            self.title = self._restated("title", self.title, others[0] if others else "")
        elif others and section in (Section.OBJSENSE, Section.OBJNAME):
            self._read_setting(" ".join(others))
        elif len(mps_comments.without_comment(" ".join(others)).split()) > 1:
            hint = "a data line starts with a blank"
            raise ParseError(f"unexpected text after the section name {first}", hint=hint)
        return section == Section.ENDATA

    @cython.cfunc
    def _card_text(self) -> str:
        cards = self.cards
        text = decode_span(cards.text + cards.line_start, cards.line_end - cards.line_start)
        return text.strip() or "?"

    @cython.cfunc
    def _read_setting(self, text: str) -> cython.void:
        text = mps_comments.without_comment(text, self.section == Section.OBJNAME)
        if not text:
            return
        if self.section == Section.OBJNAME:
            self.objective_name = self._restated("objective", self.objective_name, text)
        elif self.section == Section.OBJSENSE:
            if text.upper() not in SENSES:
                raise ParseError(f"OBJSENSE must be MAX or MIN, not {quoted(text)}")
            self.sense = self._restated("direction", self.sense, text.upper()[:3])
        else:
            hint = "a section's name, such as ROWS, starts in column 1"
            raise ParseError("this line stands before the ROWS section", hint=hint)

    @cython.cfunc
    def _restated(self, what: str, old: str, new: str) -> str:
        if old and old != new:
            message = f"this line discards the earlier {what}, {quoted(old)}"
            self.context.warn(message, self.cards.line)
        return new

    def _is_known(self, name: str) -> bool:
        """Whether a card of this section could refer to something by this name."""
        is_row = self.model.rows.number_of(name) >= 0 or self.free_rows.number_of(name) >= 0
        if self.section < _BOUNDS:
            return self.section >= _COLUMNS and is_row
        column = name.rpartition(":")[0] if self.section == _SOS else name  # of column:weight
        is_column = max(map(self.model.columns.number_of, (name, column))) >= 0
        return is_column or (is_row and self.section > _SOS)

    @cython.cfunc
    def _cut_comment(self) -> cython.void:
        cards = self.cards
        card = cards.data[cards.line_start : cards.line_end]
        if b"$" in card or b"*" in card:
            length = mps_comments.comment_start(card, self.section, cards.free, self._is_known)
            cards.line_end = cards.line_start + length

    @cython.cfunc
    def _read_card(self) -> cython.void:
        cards = self.cards
        if self.section < _ROWS:
            self._read_setting(self._card_text())
            return
        names = self.model.rows if self.section < _BOUNDS else self.model.columns
        names.look_ahead(cards.text, cards.line_start)
        if self.has_comments:
            self._cut_comment()
        cards.split()
        if self.section == _COLUMNS:
            self._read_entries()
        elif self.section < _COLUMNS:
            self._read_row()
        elif self.section == _RHS or self.section == _RANGES:
            self._read_row_values()
        elif self.section == _BOUNDS:
            self.bounds.read_card()
            self._check_set_name()
        elif self.section == _SOS:
            words = [cards.word(field) for field in range(FIELDS) if cards.length[field]]
            self.sos.read_card(words or ["?"], cards.line)
        else:
            self._read_indicator()

    @cython.cfunc
    def _read_indicator(self) -> cython.void:
        cards = self.cards
        if not cards.code_is(b"if"):
            raise cards.error(CODE, "an indicator reads like this: IF row column 1")
        row = self.model.rows.number_of(cards.word(OWNER))
        column = self.model.columns.number_of(cards.word(FIRST_NAME))
        if row < 0:
            raise cards.error(OWNER, f"{quoted(cards.word(OWNER))} is no row of type L, G or E")
        if column < 0:
            cause = f"the column {quoted(cards.word(FIRST_NAME))} is not in the COLUMNS section"
            raise cards.error(FIRST_NAME, cause)
        self.roles.add_indicator(row, column, cards.number(FIRST_VALUE), cards.start[OWNER])
        cards.ignore_from(SECOND_NAME)

    @cython.cfunc
    def _read_row(self) -> cython.void:
        cards = self.cards
        name, length = cards.text + cards.start[OWNER], cards.length[OWNER]
        if length == 0:
            raise cards.error(OWNER, "a row needs a type and a name")
        if cards.by_words and cards.count > 2:
            raise cards.error(FIRST_NAME, "a name in free MPS cannot hold a blank")
        cards.ignore_from(FIRST_NAME)
        if self.model.rows.find(name, length) >= 0 or self.free_rows.find(name, length) >= 0:
            raise cards.error(OWNER, f"there is already a row named {quoted(cards.word(OWNER))}")
        self.has_indented_row |= name[0] == ord(" ")
        if cards.code_is(b"l") or cards.code_is(b" l"):
            self.model.add_row(name, length, _AT_MOST, 0, 0)
        elif cards.code_is(b"g") or cards.code_is(b" g"):
            self.model.add_row(name, length, _AT_LEAST, 0, 0)
        elif cards.code_is(b"e") or cards.code_is(b" e"):
            self.model.add_row(name, length, _EQUAL, 0, 0)
        elif cards.code_is(b"n") or cards.code_is(b" n"):
            self._add_free_row(self.free_rows.add(name, length))
            return
        else:
            raise cards.error(CODE, f"a row's type is N, L, G or E, not {quoted(cards.word(CODE))}")
        if self.section != _ROWS:
            is_lazy = self.section == Section.LAZYCONS
            marked = self.roles.lazy_rows if is_lazy else self.roles.user_cuts
            marked.append(self.model.rows.size - 1)
        self.right_side.push_back(NAN)
        self.ranges.push_back(NAN)
        self.last_column.push_back(-1)

    @cython.cfunc
    def _add_free_row(self, number: cython.int) -> cython.void:
        name = self.free_rows.name(number)
        if self.objective_row < 0 and self.objective_name in ("", name.strip()):
            self.objective_row, self.objective_name = number, name
        elif number == (0 if self.objective_row < 0 else 1):  # some models have hundreds
            cause = f"{quoted(name)} is of type N but not the objective"
            self.context.warn(f"{cause}; all such rows are dropped", self.cards.line)

    @cython.cfunc
    def _place_pairs(self) -> cython.int:
        """Put a card's owner and its pairs of row and value in place, and count the pairs."""
        cards = self.cards
        if cards.by_words:
            cards.shift(CODE, 1 if cards.count % 2 or cards.count > 5 else 2)
        elif cards.length[CODE] > 0:
            raise cards.error(CODE, "fixed MPS needs a blank in this column")
        if cards.length[FIELDS] > 0:
            cards.ignore_from(FIELDS)
        return 2 if cards.length[SECOND_NAME] > 0 or cards.length[SECOND_VALUE] > 0 else 1

    @cython.cfunc
    @cython.exceptval(-3)
    def _find_row(self, field: cython.int) -> cython.int:
        cards = self.cards
        name, length = cards.text + cards.start[field], cards.length[field]
        row = self.model.rows.find(name, length)
        if row >= 0:
            return row
        row = self.free_rows.find(name, length)
        if row >= 0:
            return _OBJECTIVE if row == self.objective_row else _IGNORED
        if length == 0:
            raise cards.error(field, "a row's name is missing")
        cause = f"the row {quoted(cards.word(field))} is not in the ROWS section"
        if self.has_indented_row or " " in cards.word(field):
            raise cards.error(field, cause, "in fixed MPS, blanks before a name are part of it")
        self.context.warn(f"{cause}; its value is ignored", cards.line)
        return _IGNORED

    @cython.cfunc
    def _read_entries(self) -> cython.void:
        cards = self.cards
        marker: cython.int = 1 if cards.by_words else FIRST_NAME
        if cards.text[cards.start[marker]] == ord("'") and self._read_marker(marker):
            return
        pairs = self._place_pairs()
        column = self._current_column()
        for pair in range(pairs):
            field: cython.int = FIRST_NAME + 2 * pair
            value = cards.number(field + 1)
            row = self._find_row(field)
            if not isfinite(value):
                raise cards.error(field + 1, "a coefficient must be finite")
            if row >= 0:
                # Rows that come in order need no look at the marks, which may miss the cache.
                is_repeat = row <= self.highest_row and self.last_column[row] == column
                self.highest_row = max(self.highest_row, row)
                self.last_column[row] = column
                self.model.add_entry(row, column, value)
            elif row == _OBJECTIVE:
                is_repeat = self.model.objective[column] != 0
                self.model.objective[column] += value
            else:
                continue
            if is_repeat:
                names = f"{quoted(self.model.columns.name(column))} in {quoted(cards.word(field))}"
                self.context.warn(f"a second coefficient of {names} is added on", cards.line)

    @cython.cfunc
    def _read_marker(self, field: cython.int) -> cython.bint:
        cards = self.cards
        if not is_word(cards.text + cards.start[field], cards.length[field], b"'marker'"):
            return False
        field += 1
        while field < FIELDS and cards.length[field] == 0:
            field += 1
        kind, length = cards.text + cards.start[field], cards.length[field]
        if is_word(kind, length, b"'intorg'") or is_word(kind, length, b"'intend'"):
            self.in_marker = is_word(kind, length, b"'intorg'")
            return True
        cause = f"a marker is 'INTORG' or 'INTEND', not {quoted(cards.word(field).strip(chr(39)))}"
        raise cards.error(field, cause)

    @cython.cfunc
    @cython.exceptval(-1)
    def _current_column(self) -> cython.int:
        """The column that a card is about. One with no name goes on with the last."""
        cards, columns = self.cards, self.model.columns
        name, length = cards.text + cards.start[OWNER], cards.length[OWNER]
        last = columns.size - 1
        if last >= 0 and (length == 0 or columns.holds_at(last, name, length)):
            return last
        if length == 0:
            raise cards.error(OWNER, "expected a column, a row and a value")
        if columns.find(name, length) >= 0:
            cause = f"there is already a column named {quoted(cards.word(OWNER))}"
            raise cards.error(OWNER, cause, "a column's entries must stand together")
        column = self.model.add_column(name, length)
        self.model.integer[column] = self.in_marker
        self.highest_row = -1
        return column

    @cython.cfunc
    def _check_set_name(self) -> cython.void:
        cards = self.cards
        name, length = cards.text + cards.start[OWNER], cards.length[OWNER]
        if length == 0 or self.set_names.size > 1 or self.set_names.find(name, length) >= 0:
            return
        if self.set_names.add(name, length) > 0:
            section = Section(self.section).name
            message = f"{section} has a second set, {quoted(cards.word(OWNER))}; all are merged"
            self.context.warn(message, cards.line)

    @cython.cfunc
    def _read_row_values(self) -> cython.void:
        """A card of the RHS or the RANGES section."""
        cards = self.cards
        pairs = self._place_pairs()
        self._check_set_name()
        for pair in range(pairs):
            field: cython.int = FIRST_NAME + 2 * pair
            value = cards.number(field + 1)
            row = self._find_row(field)
            if row == _OBJECTIVE and self.section == _RHS:
                if not isfinite(value):
                    raise cards.error(field + 1, "the objective's constant must be finite")
                self._warn_of_second_side(field, self.constant, value)
                self.constant = value
            elif row >= 0 and self.section == _RHS:
                self._warn_of_second_side(field, self.right_side[row], value)
                self.right_side[row] = value
            elif row >= 0 and isnan(self.ranges[row]):
                self.ranges[row] = value
            elif row >= 0:
                message = f"{quoted(cards.word(field))} has a second range; ignored"
                self.context.warn(message, cards.line)

    @cython.cfunc
    def _warn_of_second_side(
        self, field: cython.int, first: cython.double, second: cython.double
    ) -> cython.void:
        if not isnan(first) and first != second:
            cause = f"{quoted(self.cards.word(field))} has a second right-hand side"
            self.context.warn(f"{cause}, which wins over {numbers.spell(first)}", self.cards.line)

    @cython.cfunc
    def _finish(self) -> Model:
        if self.objective_name and self.objective_row < 0:
            raise ParseError(f"OBJNAME names {quoted(self.objective_name)}, but no N row does")
        for row in range(self.model.rows.size):
            self._bound_row(row)
        open_integers = self.bounds.finish()
        if not self.sense:
            mps_comments.warn_of_sense(self.cards.data, self.context.warn)
        if isnan(self.constant):
            self.constant = 0
        elif "-mps_negobjconst" in self.context.options:
            self.constant = 0 - self.constant
        elif self.constant != 0:
            self.context.note(
                f"the objective's right-hand side, {numbers.spell(self.constant)}, is added to it; "
                "solvers differ here, and -mps_negobjconst subtracts it"
            )
        model = self.model.build(
            sos=finished_sets(self.sos.drafts),
            maximize=self.sense == "MAX",
            objective_constant=self.constant,
            name=self.title,
            objective_name=self.objective_name,
            open_integers=open_integers,
        )
        return self.roles.given_to(model)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _bound_row(self, row: cython.int) -> cython.void:
        side = 0.0 if isnan(self.right_side[row]) else self.right_side[row]
        span = self.ranges[row]
        kind: cython.int = self.model.row_kinds[row]
        if span == 0:
            kind = _EQUAL
        elif kind == _EQUAL and not isnan(span):
            kind = _AT_LEAST if span > 0 else _AT_MOST
        is_open = not fabs(span) < _INFINITE
        lower, upper = side, side
        if kind == _AT_MOST:
            lower = -INFINITY if is_open else side - fabs(span)
        elif kind == _AT_LEAST:
            upper = INFINITY if is_open else side + fabs(span)
        self.model.row_kinds[row] = kind
        self.model.row_lower[row], self.model.row_upper[row] = lower, upper
