"""The statements of the LP format that are about variables: bounds, declarations and sets."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, isfinite

from lpsolve import ParseError
from lpsolve.files.messages import quoted
from lpsolve.files.sos import MAX_COUNT, SosDraft

if TYPE_CHECKING:
    from lpsolve.files.bounds import StatedBounds
    from lpsolve.files.builder import ModelAssembler
    from lpsolve.files.scanning import is_word
    from lpsolve_plugins.formats import lp_tokens as token
    from lpsolve_plugins.formats.lp_lexer import Lexer
else:
    from cython.cimports.lpsolve.files.bounds import StatedBounds
    from cython.cimports.lpsolve.files.builder import ModelAssembler
    from cython.cimports.lpsolve.files.scanning import is_word
    from cython.cimports.lpsolve_plugins.formats import lp_tokens as token
    from cython.cimports.lpsolve_plugins.formats.lp_lexer import Lexer

_NO_KEYWORD = cython.declare(cython.int, 0)
_INT = cython.declare(cython.int, 1)
_BIN = cython.declare(cython.int, 2)
_SEC = cython.declare(cython.int, 3)
_SIN = cython.declare(cython.int, 4)
_FREE = cython.declare(cython.int, 5)
_SOS = cython.declare(cython.int, 6)


@cython.final
@cython.cclass
class Columns:
    if TYPE_CHECKING:
        lexer: Lexer
        model: ModelAssembler
        stated: StatedBounds
        sets: list[SosDraft]
        in_sos: bool
        sos_order: int

    def __init__(self, lexer: Lexer, model: ModelAssembler) -> None:
        self.lexer = lexer
        self.model = model
        self.stated = StatedBounds(model, lexer.warn)
        self.sets = []

    def current(self) -> cython.int:
        name, length = self.lexer.text + self.lexer.start, self.lexer.length
        self.model.columns.look_ahead(self.lexer.text, self.lexer.start)
        column = self.model.columns.find(name, length)
        if column >= 0:
            return column
        if self.lexer.spells(b"inf") or self.lexer.spells(b"infinity"):
            word = self.lexer.word()
            self.lexer.warn(f"'{word}' is read as a variable; infinity is +{word}", self.lexer.line)
        return self.model.add_column(name, length)

    def bound(
        self, column: cython.int, factor: cython.double, relation: cython.int, side: cython.double
    ) -> cython.int:
        """Take `factor * column relation side` as a bound."""
        if factor == 0:
            name = quoted(self.model.columns.name(column))
            if (relation != token.AT_MOST and side > 0) or (
                relation != token.AT_LEAST and side < 0
            ):
                raise ParseError(f"{name} has the coefficient 0, so this bound cannot be met")
            self.lexer.warn(f"{name} has the coefficient 0; the bound is ignored", self.lexer.line)
            return 0
        value = side / factor + 0.0  # zero stays without a sign
        is_lower = (relation == token.AT_LEAST) == (factor > 0)
        if relation == token.EQUAL or is_lower:
            self._tighten(column, True, value)
        if relation == token.EQUAL or not is_lower:
            self._tighten(column, False, value)
        is_crossed = self.model.column_lower[column] > self.model.column_upper[column]
        if is_crossed and self.stated.line_of(column, True) > 0:
            lower, upper = self.stated.text(column, True), self.stated.text(column, False)
            raise ParseError(f"the bounds {lower} and {upper} contradict each other")
        return 0

    def read_declaration(self) -> cython.bint:
        keyword = self._keyword()
        if keyword == _NO_KEYWORD:
            if self.in_sos:
                self._read_set()
            return self.in_sos
        self.in_sos = keyword == _SOS
        if self.in_sos:
            self.sos_order = int(self.lexer.word()[3:] or 0)
        self.lexer.advance()
        if self.in_sos:
            self._read_set()
        else:
            self._read_list(keyword)
        return True

    def warn_of_negative_uppers(self) -> cython.int:
        model = self.model
        for column in range(model.columns.size):
            is_crossed = model.column_upper[column] < model.column_lower[column]
            if is_crossed and not model.semicontinuous[column]:
                name = model.columns.name(column)
                self.lexer.warn(
                    f"{quoted(name)} has a negative upper bound, but its lower bound is still 0; "
                    "to lift that, add the bound >= -1e30",
                    self.stated.line_of(column, False),
                )
        return 0

    def _tighten(
        self, column: cython.int, is_lower: cython.bint, value: cython.double
    ) -> cython.int:
        """Set a bound, unless an earlier statement set a tighter one."""
        bounds = self.model.column_lower.data() if is_lower else self.model.column_upper.data()
        is_looser: cython.bint = value < bounds[column] if is_lower else value > bounds[column]
        if is_looser and self.stated.line_of(column, is_lower) > 0:
            message = f"this bound has no effect beside {self.stated.text(column, is_lower)}"
            self.lexer.warn(message, self.lexer.line)
        else:
            self.stated.state(column, is_lower, value, self.lexer.line, "this line")
        return 0

    def _keyword(self) -> cython.int:
        """The keyword that starts the statement. Before a sign or a relation, it is a variable."""
        lexer = self.lexer
        if lexer.kind != token.NAME or not lexer.name_or_end_follows():
            return _NO_KEYWORD
        if lexer.spells(b"int") or lexer.spells(b"integer"):
            return _INT
        if lexer.spells(b"bin") or lexer.spells(b"binary"):
            return _BIN
        if lexer.spells(b"sec"):
            return _SEC
        if lexer.spells(b"sin"):
            return _SIN
        if lexer.spells(b"free"):
            return _FREE
        is_sos = lexer.length >= 3 and is_word(lexer.text + lexer.start, 3, b"sos")
        if is_sos and re.fullmatch(r"(?:[1-9][0-9]{0,8})?", lexer.word()[3:]):
            return _SOS
        return _NO_KEYWORD

    def _read_list(self, keyword: cython.int) -> cython.int:
        lexer, model = self.lexer, self.model
        while lexer.kind != token.SEMICOLON or lexer.previous_kind == token.COMMA:
            if lexer.kind != token.NAME:
                is_after_comma = lexer.previous_kind == token.COMMA
                raise lexer.unexpected("a variable" if is_after_comma else "a variable or ';'")
            column = self._known_column()
            if column >= 0:
                model.integer[column] |= keyword in (_INT, _BIN, _SIN)
                model.semicontinuous[column] |= keyword in (_SEC, _SIN)
                if keyword == _BIN:
                    self._replace_bounds(column, 0, 1, "'bin'")
                elif keyword == _FREE:
                    self._replace_bounds(column, -INFINITY, INFINITY, "'free'")
            lexer.advance()
            if lexer.kind == token.COMMA:
                lexer.advance()
        return 0

    def _known_column(self) -> cython.int:
        lexer = self.lexer
        self.model.columns.look_ahead(lexer.text, lexer.start)
        column = self.model.columns.find(lexer.text + lexer.start, lexer.length)
        if column < 0 and self._keyword() != _NO_KEYWORD:
            hint = f"is a ';' missing before {quoted(lexer.word())}?"
            raise lexer.error("a declaration starts inside another", hint)
        if column < 0:
            message = f"{quoted(lexer.word())} is declared, but the model has no such variable"
            lexer.warn(f"{message}; ignored", lexer.line)
        return column

    def _replace_bounds(
        self, column: cython.int, lower: cython.double, upper: cython.double, keyword: str
    ) -> cython.int:
        self.stated.state(column, True, lower, self.lexer.line, keyword)
        return self.stated.state(column, False, upper, self.lexer.line, keyword)

    def _read_set(self) -> cython.int:
        """[name:] variable[:weight], ... [<= order[:priority]];"""
        lexer = self.lexer
        place = len(self.sets) + 1
        draft = SosDraft(f"SOS{place}", self.sos_order or 1, place)
        if lexer.kind == token.LABEL and lexer.name_or_end_follows():
            draft.name = lexer.word()
            lexer.advance()
        members: cython.int = 0
        while lexer.kind in (token.NAME, token.LABEL) or lexer.previous_kind == token.COMMA:
            members += 1
            self._read_member(draft, members)
            if lexer.kind == token.COMMA:
                lexer.advance()
        if lexer.kind == token.AT_MOST and members > 0:
            lexer.advance()
            draft.order = self._whole_number("the type of a set", 1)
            if self.sos_order and self.sos_order != draft.order:
                raise ParseError(f"a set of type {draft.order} stands under sos{self.sos_order}")
            if lexer.kind == token.COLON:
                lexer.advance()
                draft.priority = self._whole_number("a priority", -MAX_COUNT)
        if lexer.kind != token.SEMICOLON:
            raise lexer.unexpected("a member of the set or ';'")
        self.sets.append(draft)
        return 0

    def _read_member(self, draft: SosDraft, place: cython.double) -> cython.int:
        lexer = self.lexer
        if lexer.kind not in (token.NAME, token.LABEL):
            raise lexer.unexpected("a variable")
        column = self._known_column()
        if column in draft.weights:
            lexer.warn(f"{quoted(lexer.word())} is in the set already; ignored", lexer.line)
        lexer.advance()
        weight = self._signed_number("a weight") if lexer.previous_kind == token.LABEL else place
        if column >= 0:
            draft.weights.setdefault(column, weight)
        return 0

    def _signed_number(self, what: str) -> cython.double:
        lexer = self.lexer
        sign: cython.double = 1
        if lexer.kind == token.SIGN:
            sign = lexer.value
            lexer.advance()
        if lexer.kind != token.NUMBER or not isfinite(lexer.value):
            raise lexer.unexpected(what)
        value = sign * lexer.value
        lexer.advance()
        return value

    def _whole_number(self, what: str, least: cython.double) -> int:
        value = self._signed_number(what)
        if not (least <= value <= MAX_COUNT and value == int(value)):
            raise ParseError(f"{what} must be a whole number from {int(least)} to {MAX_COUNT}")
        return int(value)
