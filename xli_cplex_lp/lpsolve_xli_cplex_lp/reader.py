"""Reads the CPLEX LP format in one pass, with no Python object for a term.

    file        sense [label] sum  section...  "end"
    constraint  [label] [name "=" (0 | 1) "->"] [value relation] sum relation value
    bound       [value relation] name [relation value]  |  name "free"
    set         [label] ("S1::" | "S2::") ((label value)... | name...)
    sum         ([sign...] [number] [name])...     with a sign before each term but the first
    value       [sign...] (number | "inf" | "infinity")

A section word counts as one only where a statement may start, so most can also be variables.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, isfinite, isnan

from lpsolve.errors import ParseError
from lpsolve.files.messages import quoted
from lpsolve.files.rows import RowRoles
from lpsolve.files.sos import finished_sets
from lpsolve_xli_cplex_lp.sections import ROW_SECTIONS, SENSES, Section, model_name

if TYPE_CHECKING:
    from lpsolve.files.builder import ModelAssembler
    from lpsolve.files.scanning import is_word
    from lpsolve.interfaces.format import FormatContext, Source
    from lpsolve.model import Model
    from lpsolve_xli_cplex_lp import tokens
    from lpsolve_xli_cplex_lp.lexer import Lexer
    from lpsolve_xli_cplex_lp.variables import Limits, Variables
else:
    from cython.cimports.lpsolve.files.builder import ModelAssembler
    from cython.cimports.lpsolve.files.scanning import is_word
    from cython.cimports.lpsolve_xli_cplex_lp import tokens
    from cython.cimports.lpsolve_xli_cplex_lp.lexer import Lexer
    from cython.cimports.lpsolve_xli_cplex_lp.variables import Limits, Variables

OBJECTIVE = cython.declare(cython.int, -1)  # in place of a row's number
MISSING_SIGN = "put + or - between terms; a name cannot hold a space"
RANGE_FORM = "write the number on the right, or a whole range: 2 <= x + y <= 5"


@cython.final
@cython.cclass
class Reader:
    lexer: Lexer
    builder: ModelAssembler
    variables: Variables
    limits: Limits
    roles: RowRoles
    context: FormatContext
    allows_constant: cython.bint

    def __init__(self, source: Source, context: FormatContext, allows_constant: bool) -> None:
        self.lexer = Lexer(source)
        self.builder = ModelAssembler()
        self.variables = Variables(self.lexer, self.builder, context.warn)
        self.limits = Limits()
        self.roles = RowRoles(source)
        self.context = context
        self.allows_constant = allows_constant

    def read(self) -> Model:
        try:
            return self._read()
        except ParseError as error:
            if error.file:
                raise
            raise self.lexer.error(error.cause, error.hint) from None  # the builder knows no place

    @cython.cfunc
    def _read(self) -> Model:
        lexer = self.lexer
        if lexer.heading() is Section.END and lexer.is_last_word():
            return self.builder.build(name=model_name(lexer.source.data))  # as GLPK writes it
        if lexer.heading() not in SENSES:
            raise lexer.expected("'Minimize' or 'Maximize' to start the model", "")
        maximize = lexer.take_heading() is Section.MAXIMIZE
        objective_name = ""
        if lexer.kind == tokens.NUMBER:
            lexer.reread_as_label()
        if lexer.kind == tokens.LABEL:
            objective_name = lexer.word()
            lexer.advance()
        constant = 0.0 if lexer.at_section_end() else self._read_sum(OBJECTIVE)
        if not lexer.at_section_end():
            raise lexer.expected("+, - or 'Subject To'", MISSING_SIGN)
        self._read_sections()
        self.variables.settle_bounds()
        model = self.builder.build(
            name=model_name(lexer.source.data),
            maximize=maximize,
            objective_name=objective_name,
            objective_constant=constant,
            sos=finished_sets(self.variables.sets),
        )
        return self.roles.given_to(model)

    @cython.cfunc
    def _read_sections(self) -> cython.int:
        lexer = self.lexer
        while lexer.kind != tokens.END_OF_FILE:
            section = lexer.heading()
            if section is Section.END:
                if not lexer.is_last_word():
                    self.context.warn("the text after 'End' is ignored", lexer.line)
                return 0
            lexer.take_heading()
            if section in ROW_SECTIONS:
                self._read_constraints(section)
            elif section is Section.BOUNDS:
                while not lexer.at_section_end():
                    self.variables.read_bound()
            elif section is Section.SOS:
                while not lexer.at_section_end():
                    self.variables.read_set()
            else:
                self.variables.read_list(section)
        self.context.warn("there is no 'End' line, so the file may be cut short", 0)
        return 0

    @cython.cfunc
    def _read_sum(self, row: cython.int) -> cython.double:
        """Enter the terms in a row, and return the sum of the constants."""
        lexer = self.lexer
        constant: cython.double = 0
        while True:
            coefficient = lexer.take_signs()
            self.variables.notice_dotted_name()
            has_number: cython.bint = lexer.kind == tokens.NUMBER
            if has_number:
                coefficient *= lexer.value
                lexer.advance()
                if lexer.dotted_length() > 0 and not lexer.starts_line:
                    lexer.scan_name()  # no number follows another
            elif lexer.kind != tokens.NAME:
                raise lexer.expected("a number or a variable", "")
            if lexer.kind == tokens.NAME and not (lexer.starts_line and lexer.at_section_end()):
                column = self.variables.take_column(False)
                if row == OBJECTIVE:
                    self.builder.objective[column] += coefficient
                else:
                    self.builder.add_entry(row, column, coefficient)
            else:
                constant += coefficient
                self._check_constant(row, has_number, constant)
            if lexer.kind != tokens.SIGN:
                return constant

    @cython.cfunc
    def _check_constant(
        self, row: cython.int, has_number: cython.bint, total: cython.double
    ) -> cython.int:
        if not has_number:
            raise self.lexer.expected("a number or a variable", "")
        if not isfinite(total):
            raise self.lexer.error_before("the constants add up to too much")
        if row == OBJECTIVE and total != 0 and not self.allows_constant:
            raise self.lexer.error_before("the objective has a constant, which -noobjconst forbids")
        return 0

    @cython.cfunc
    def _read_constraints(self, section: object) -> cython.int:
        first = self.builder.rows.size
        while not self.lexer.at_section_end():
            self._read_constraint()
        if section is not Section.CONSTRAINTS:
            marked = self.roles.lazy_rows if section is Section.LAZY else self.roles.user_cuts
            marked.extend(range(first, self.builder.rows.size))
        return 0

    @cython.cfunc
    def _read_constraint(self) -> cython.int:
        lexer = self.lexer
        row = self._start_row()
        start, entries = lexer.start, self.builder.entry_row.size()
        self._read_relation(row)
        if lexer.kind == tokens.ARROW:
            self._take_condition(row, self.builder.entry_row.size() - entries, start)
            self._read_relation(row)
        ends_here: cython.bint = lexer.starts_line or lexer.kind == tokens.LABEL
        if lexer.kind == tokens.ARROW or not (ends_here or lexer.at_section_end()):
            hint = "the right side is one number, and the next constraint starts on a new line"
            raise lexer.expected("the end of the constraint", hint)
        return 0

    @cython.cfunc
    def _take_condition(
        self, row: cython.int, terms: cython.size_t, start: cython.Py_ssize_t
    ) -> cython.int:
        """At the arrow, what was read as the row turns out to be its indicator."""
        builder = self.builder
        if terms != 1 or builder.entry_value.back() != 1 or builder.row_kinds[row] != tokens.EQUAL:
            hint = "an indicator constraint reads like this: name: b = 1 -> x + y <= 4"
            raise self.lexer.error("only a binary and its value can stand before '->'", hint)
        self.roles.add_indicator(row, builder.entry_column.back(), builder.row_upper[row], start)
        builder.drop_last_entry()
        return self.lexer.advance()

    @cython.cfunc
    def _read_relation(self, row: cython.int) -> cython.int:
        lexer, builder, limits = self.lexer, self.builder, self.limits
        opening = self._read_range_opening()
        constant = 0.0 if lexer.kind == tokens.RELATION else self._read_sum(row)
        if lexer.kind != tokens.RELATION:
            raise lexer.expected("+, -, <=, >= or =", RANGE_FORM if opening else MISSING_SIGN)
        builder.row_kinds[row] = limits.close(lexer, opening)
        limits.lower -= constant
        limits.upper -= constant
        limits.check(lexer)
        builder.row_lower[row] = -INFINITY if isnan(limits.lower) else limits.lower
        builder.row_upper[row] = INFINITY if isnan(limits.upper) else limits.upper
        return 0

    @cython.cfunc
    def _start_row(self) -> cython.int:
        lexer = self.lexer
        if lexer.kind == tokens.NUMBER:
            lexer.reread_as_label()
        name = lexer.text + lexer.start
        length: cython.Py_ssize_t = lexer.length if lexer.kind == tokens.LABEL else 0
        row = self.builder.add_row(name, length, tokens.EQUAL, 0, 0)
        if length > 0:
            if not self.builder.rows.holds_at(row, name, length):
                message = f"the name {quoted(lexer.word())} is taken, so this row is R{row + 1}"
                self.context.warn(message, lexer.line)
            elif is_word(name, length, b"bounds"):
                message = f"with its colon, {quoted(lexer.word())} names a row and opens no section"
                self.context.warn(message, lexer.line)
            lexer.advance()
        return row

    @cython.cfunc
    def _read_range_opening(self) -> cython.int:
        """Take the "2 <=" of "2 <= x + y <= 5" and return its relation, or take nothing."""
        lexer = self.lexer
        start, line = lexer.start, lexer.line
        if lexer.take_value() and lexer.kind == tokens.RELATION:
            relation = lexer.relation
            self.limits.open(relation, lexer.taken)
            lexer.advance()
            sum_start, sum_line = lexer.start, lexer.line
            # "0 >= -2" on a line of its own is a whole constraint, with no variable.
            if not (lexer.take_value() and lexer.starts_line):
                lexer.restart(sum_start, sum_line)
                return relation
        if lexer.start != start:
            lexer.restart(start, line)
        self.limits.open(tokens.NO_RELATION, 0)
        return tokens.NO_RELATION
