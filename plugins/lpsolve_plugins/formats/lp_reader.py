"""Reads the LP format in one pass.

    file        objective constraint* declaration*
    objective   [max: | min:] sum ;
    constraint  [name:] sum relation sum [relation sum] ;   or   name: relation sum ;
    sum         terms such as 3, x, 3 x and 3 * x, each after any number of signs

A constraint's terms go straight into the matrix, as the next row. If it turns out to have no name
and one term, that entry is taken back and becomes a bound.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite, isnan
from cython.cimports.libcpp.vector import vector

from lpsolve import Model, ParseError
from lpsolve.files import numbers
from lpsolve.files.messages import error_at, quoted
from lpsolve.files.sos import finished_sets
from lpsolve.interfaces.format import FormatContext, Source

if TYPE_CHECKING:
    from lpsolve.files.builder import ModelAssembler
    from lpsolve.files.scanning import decode_span
    from lpsolve_plugins.formats import lp_tokens as token
    from lpsolve_plugins.formats.lp_columns import Columns
    from lpsolve_plugins.formats.lp_lexer import Lexer
else:
    from cython.cimports.lpsolve.files.builder import ModelAssembler
    from cython.cimports.lpsolve.files.scanning import decode_span
    from cython.cimports.lpsolve_plugins.formats import lp_tokens as token
    from cython.cimports.lpsolve_plugins.formats.lp_columns import Columns
    from cython.cimports.lpsolve_plugins.formats.lp_lexer import Lexer

_INFINITE = cython.declare(cython.double, numbers.INFINITE)
_OBJECTIVE = cython.declare(cython.int, -1)  # in place of a row's number
_DIRECTIONS = ("max", "maximize", "maximise", "min", "minimize", "minimise")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_relation(kind: cython.int) -> cython.bint:
    return token.AT_MOST <= kind <= token.EQUAL


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _mirrored(relation: cython.int) -> cython.int:
    return relation if relation == token.EQUAL else token.AT_MOST + token.AT_LEAST - relation


@cython.cfunc
@cython.inline
def _difference(first: cython.double, second: cython.double) -> cython.double:
    if isnan(first - second):
        raise ParseError("infinity minus infinity has no value")
    return first - second


@cython.final
@cython.cclass
class LpReader:
    context: FormatContext
    lexer: Lexer
    model: ModelAssembler
    columns: Columns
    has_range: vector[cython.schar]  # by row
    statement_start: cython.Py_ssize_t
    label_length: cython.Py_ssize_t
    terms: cython.Py_ssize_t  # with a variable, so far in this statement
    seen_neighbours: set[tuple[str, str]]

    def __init__(self, source: Source, context: FormatContext) -> None:
        self.context = context
        self.lexer = Lexer(source, context.warn)
        self.model = ModelAssembler()
        self.columns = Columns(self.lexer, self.model)
        self.seen_neighbours = set()

    def read(self) -> Model:
        lexer = self.lexer
        lexer.advance()
        if lexer.kind == token.END:
            raise ParseError("the file is empty", hint="a model starts like max: 3 x + 2 y;")
        try:
            self.statement_start = lexer.start
            maximize = self._read_direction()
            constant = self._read_objective()
            self._read_statements()
        except ParseError as error:
            if error.line:
                raise
            raise error_at(lexer.source, self.statement_start, error.cause, error.hint) from None
        self.columns.warn_of_negative_uppers()
        sets = finished_sets(self.columns.sets)
        return self.model.build(maximize=maximize, objective_constant=constant, sos=sets)

    @cython.cfunc
    def _read_direction(self) -> cython.bint:
        """Whether to maximise."""
        lexer = self.lexer
        if lexer.kind != token.LABEL:
            if lexer.word().lower() in _DIRECTIONS:
                message = f"'{lexer.word()}' has no colon, so it is a variable of a maximised sum"
                self.context.warn(message, lexer.line)
            self.context.note("the objective has neither max: nor min:, so it is maximised")
            return True
        word = lexer.word().lower()
        if word not in _DIRECTIONS:
            cause = f"expected max: or min:, not {quoted(lexer.word() + ':')}"
            raise lexer.error(cause, "the objective comes first, and has no name; it may be empty")
        lexer.advance()
        return word.startswith("max")

    @cython.cfunc
    def _read_objective(self) -> cython.double:
        lexer = self.lexer
        constant = self._read_sum(_OBJECTIVE, 1)
        if _is_relation(lexer.kind):
            hint = "the objective comes first, and ends with ';'; it may be empty, as in max: ;"
            raise lexer.error("the objective cannot hold a relation", hint)
        if lexer.kind != token.SEMICOLON:
            raise lexer.unexpected("a term or ';'")
        if not isfinite(constant):
            raise ParseError("the objective's constant must be finite")
        return constant

    @cython.cfunc
    def _read_statements(self) -> cython.void:
        lexer = self.lexer
        declared: cython.bint = False
        lexer.advance()
        while lexer.kind != token.END:
            self.statement_start = lexer.start
            if self.columns.read_declaration():
                declared = True
            elif declared:
                hint = "constraints and bounds come before all declarations"
                raise lexer.error("expected int, bin, sec, free or sos", hint)
            else:
                self._read_constraint()
            lexer.advance()

    @cython.cfunc
    def _read_sum(self, row: cython.int, factor: cython.double) -> cython.double:
        """Enter the variables in a row, times `factor`, and return the sum of the constants."""
        lexer = self.lexer
        constant: cython.double = 0
        while True:
            value: cython.double = 1
            while lexer.kind == token.SIGN:
                value *= lexer.value
                lexer.advance()
            if lexer.kind != token.NUMBER and lexer.kind != token.NAME:
                if lexer.previous_kind == token.SIGN:
                    raise lexer.unexpected("a number or a variable")
                return constant
            if lexer.kind == lexer.previous_kind:
                self._warn_of_neighbours()
            if lexer.kind == token.NUMBER:
                value *= lexer.value
                lexer.advance()
                if lexer.kind == token.TIMES:
                    lexer.advance()
                    if lexer.kind != token.NAME:
                        raise lexer.unexpected("a variable")
            if lexer.kind == token.NAME:
                self._add_term(row, factor * value)
                lexer.advance()
            elif fabs(value) < _INFINITE or row == _OBJECTIVE:
                constant += value
            else:
                constant += value * INFINITY

    @cython.cfunc
    @cython.inline
    def _add_term(self, row: cython.int, value: cython.double) -> cython.void:
        if not isfinite(value):
            raise self.lexer.error("a coefficient must be finite")
        column = self.columns.current()
        self.terms += 1
        if row == _OBJECTIVE:
            self.model.objective[column] += value
        else:
            self.model.add_entry(row, column, value)

    @cython.cfunc
    def _warn_of_neighbours(self) -> cython.void:
        """Two names, or two numbers, with no sign between them: likely meant as one."""
        first, second = self.lexer.previous_word(), self.lexer.word()
        if (first, second) not in self.seen_neighbours:
            self.seen_neighbours.add((first, second))
            kind = "a name" if self.lexer.kind == token.NAME else "a number"
            both, total = quoted(f"{first} {second}"), quoted(f"{first} + {second}")
            message = f"{both} is read as {total}; {kind} cannot hold a blank"
            self.context.warn(message, self.lexer.line)

    @cython.cfunc
    def _read_side(self, factor: cython.double) -> cython.double:
        lexer = self.lexer
        if lexer.kind != token.NUMBER and lexer.kind != token.NAME and lexer.kind != token.SIGN:
            raise lexer.unexpected("a number or a variable")
        return self._read_sum(self.model.rows.size, factor)

    @cython.cfunc
    def _take_relation(self) -> cython.int:
        relation = self.lexer.kind
        if not _is_relation(relation):
            raise self.lexer.unexpected("a term, <=, >= or =")
        self.lexer.advance()
        return relation

    @cython.cfunc
    def _read_constraint(self) -> cython.void:
        lexer = self.lexer
        self.terms = self.label_length = 0
        if lexer.kind == token.LABEL:
            self.label_length = lexer.length
            self.model.rows.look_ahead(lexer.text, lexer.start)
            lexer.advance()
            if _is_relation(lexer.kind):
                self._read_range()
                return
        left = self._read_side(1)
        relation = self._take_relation()
        if self.terms > 0:
            right = self._read_side(-1)
            if _is_relation(lexer.kind):
                raise self._outer_variable_error()
            self._expect_end()
            self._add_relations(relation, _difference(right, left), 0, 0)
            return
        # With only constants on the left, the statement is turned round.
        middle = self._read_side(1)
        second_relation: cython.int = 0
        right = 0.0
        if _is_relation(lexer.kind):
            second_relation = self._take_relation()
            inner_terms = self.terms
            right = _difference(self._read_side(1), middle)
            if self.terms > inner_terms:
                raise self._outer_variable_error()
        self._expect_end()
        self._add_relations(_mirrored(relation), _difference(left, middle), second_relation, right)

    @cython.cfunc
    def _outer_variable_error(self) -> ParseError:
        hint = "a range is written 1 <= x + y <= 5; or is a ';' missing between two constraints?"
        return self.lexer.error("with two relations, only the middle part can hold variables", hint)

    @cython.cfunc
    @cython.inline
    def _expect_end(self) -> cython.void:
        if self.lexer.kind != token.SEMICOLON:
            raise self.lexer.unexpected("a term or ';'")

    @cython.cfunc
    def _add_relations(
        self,
        relation: cython.int,
        side: cython.double,
        second_relation: cython.int,  # 0 for none
        second_side: cython.double,
    ) -> cython.void:
        """End a statement: its terms stand in these relations to these constants."""
        model = self.model
        if self.label_length == 0 and self.terms == 1:
            column, factor = model.entry_column.back(), model.entry_value.back()
            model.drop_last_entry()
            self.columns.bound(column, factor, relation, side)
            if second_relation:
                self.columns.bound(column, factor, second_relation, second_side)
            return
        if self.label_length == 0 and self.terms == 0:
            raise ParseError("this constraint has no variable")
        lower = -INFINITY if relation == token.AT_MOST else side
        upper = INFINITY if relation == token.AT_LEAST else side
        label = self.lexer.text + self.statement_start
        row = model.add_row(label, self.label_length, relation, lower, upper)
        self.has_range.push_back(False)
        if not model.rows.holds_at(row, label, self.label_length):
            name = quoted(decode_span(label, self.label_length))
            self.context.note(f"the name {name} is taken, so row {row + 1} is called R{row + 1}")
        if second_relation:
            self._add_range(row, second_relation, second_side)

    @cython.cfunc
    def _read_range(self) -> cython.void:
        """name: relation constant;"""
        row = self._labelled_row()
        relation = self._take_relation()
        side = _difference(self._read_side(1), 0)
        if self.terms > 0:
            raise ParseError("a range is a constant, and cannot hold a variable")
        self._expect_end()
        self._add_range(row, relation, side)

    @cython.cfunc
    def _labelled_row(self) -> cython.int:
        rows, label = self.model.rows, self.lexer.text + self.statement_start
        row = rows.find(label, self.label_length)
        if row >= 0:
            return row
        name = decode_span(label, self.label_length)
        if re.fullmatch(r"R[1-9][0-9]{0,8}", name):
            row = int(name[1:]) - 1
            if row < rows.size and not rows.name(row):
                return row
        raise ParseError(f"this is a range, but no earlier constraint is named {quoted(name)}")

    @cython.cfunc
    def _add_range(self, row: cython.int, relation: cython.int, side: cython.double) -> cython.void:
        """Close the open side of an inequality."""
        model = self.model
        kind: cython.int = model.row_kinds[row]
        if self.has_range[row]:
            raise ParseError("this constraint has a range already")
        if kind == token.EQUAL or relation == token.EQUAL:
            raise ParseError("an equation cannot have a range")
        if kind == relation:
            raise ParseError("both relations limit the constraint from the same side")
        self.has_range[row] = True
        if relation == token.AT_MOST:
            model.row_upper[row] = side
        else:
            model.row_lower[row] = side
        lower, upper = model.row_lower[row], model.row_upper[row]
        if lower > upper:
            limits = f"{numbers.spell(lower)} is above its upper limit {numbers.spell(upper)}"
            raise ParseError(f"the constraint's lower limit {limits}")
        if lower == upper:
            model.row_kinds[row] = token.EQUAL
        elif not isfinite(upper if kind == token.AT_MOST else lower):
            model.row_kinds[row] = relation
