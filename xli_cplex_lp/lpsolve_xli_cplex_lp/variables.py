"""Reads what CPLEX LP says about variables: their names, bounds, kinds and ordered sets."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, NAN, fabs, isfinite, isnan
from cython.cimports.libcpp.vector import vector

from lpsolve.files import numbers
from lpsolve.files.messages import quoted
from lpsolve.files.sos import SosDraft
from lpsolve_xli_cplex_lp.sections import Section

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.files.bounds import StatedBounds
    from lpsolve.files.builder import ModelAssembler
    from lpsolve_xli_cplex_lp import tokens
    from lpsolve_xli_cplex_lp.lexer import Lexer
else:
    from cython.cimports.lpsolve.files.bounds import StatedBounds
    from cython.cimports.lpsolve.files.builder import ModelAssembler
    from cython.cimports.lpsolve_xli_cplex_lp import tokens
    from cython.cimports.lpsolve_xli_cplex_lp.lexer import Lexer

INFINITE = cython.declare(cython.double, numbers.INFINITE)
SET_TYPE = r"[Ss][1-9][0-9]{0,8}"


@cython.final
@cython.cclass
class Limits:
    """The bounds that one statement gives. NaN stands for one that it leaves as it is."""

    if TYPE_CHECKING:
        lower: float
        upper: float

    def open(self, relation: cython.int, value: cython.double) -> None:
        self.lower = value if relation == tokens.AT_MOST or relation == tokens.EQUAL else NAN
        self.upper = value if relation == tokens.AT_LEAST or relation == tokens.EQUAL else NAN

    def close(self, lexer: Lexer, opening: cython.int) -> cython.int:
        relation = lexer.relation
        if opening != tokens.NO_RELATION and (relation != opening or relation == tokens.EQUAL):
            raise lexer.error("the two operators must point the same way, as in 1 <= x <= 5", "")
        lexer.advance()
        if not lexer.take_value():
            raise lexer.expected("a number", "variables belong on the left side")
        if relation != tokens.AT_MOST:
            self.lower = lexer.taken
        if relation != tokens.AT_LEAST:
            self.upper = lexer.taken
        return relation

    def check(self, lexer: Lexer) -> cython.int:
        if self.lower >= INFINITE or self.upper <= -INFINITE:
            raise lexer.error_before("no value can reach this infinite limit")
        return 0


@cython.final
@cython.cclass
class Variables:
    if TYPE_CHECKING:
        lexer: Lexer
        builder: ModelAssembler
        limits: Limits
        binaries: vector[cython.int]
        binary_lines: vector[cython.Py_ssize_t]
        stated: StatedBounds
        sets: list[SosDraft]

    def __init__(
        self, lexer: Lexer, builder: ModelAssembler, warn: Callable[[str, int], None]
    ) -> None:
        self.lexer = lexer
        self.builder = builder
        self.warn = warn
        self.limits = Limits()
        self.stated = StatedBounds(builder, warn)
        self.sets = []

    def take_column(self, is_declared: cython.bint) -> cython.int:
        lexer = self.lexer
        name = lexer.text + lexer.start
        self.builder.columns.look_ahead(lexer.text, lexer.start)
        column = self.builder.columns.find(name, lexer.length)
        if column < 0:
            column = self.builder.add_column(name, lexer.length)
            last = name[lexer.length - 1]
            if is_declared:
                self.warn(f"{quoted(lexer.word())} is in no row, nor in the objective", lexer.line)
            elif (
                last == ord(";") or last == ord(",") or lexer.is_word(b"nan") or lexer.is_infinity()
            ):
                self.warn(f"{quoted(lexer.word())} is read as the name of a variable", lexer.line)
        lexer.advance()
        return column

    def notice_dotted_name(self) -> None:
        lexer = self.lexer
        length = lexer.dotted_length()
        if length > 0 and self.builder.columns.find(lexer.text + lexer.start, length) >= 0:
            lexer.scan_name()

    def read_bound(self) -> cython.int:
        lexer, limits = self.lexer, self.limits
        line = lexer.line
        opening: cython.int = tokens.NO_RELATION
        self.notice_dotted_name()
        if lexer.kind != tokens.NAME or lexer.is_infinity():
            if not lexer.take_value() or lexer.kind != tokens.RELATION:
                raise lexer.expected("a bound, such as 1 <= x <= 5", "a bound takes no coefficient")
            opening = lexer.relation
            lexer.advance()
            self.notice_dotted_name()
        limits.open(opening, lexer.taken)
        if lexer.kind != tokens.NAME:
            raise lexer.expected("the name of a variable", "a bound takes no coefficient")
        column = self.take_column(True)
        if lexer.kind == tokens.RELATION:
            limits.close(lexer, opening)
        elif opening == tokens.NO_RELATION:
            if not lexer.is_word(b"free"):
                raise lexer.expected("<=, >=, = or 'free'", "")
            limits.lower, limits.upper = -INFINITY, INFINITY
            lexer.advance()
        limits.check(lexer)
        if not isnan(limits.lower):
            self.stated.state(column, True, limits.lower, line, "this line")
        if not isnan(limits.upper):
            self.stated.state(column, False, limits.upper, line, "this line")
        return 0

    def read_list(self, section: object) -> cython.int:
        lexer = self.lexer
        is_binary: cython.bint = section is Section.BINARIES
        is_semicontinuous: cython.bint = section is Section.SEMICONTINUOUS
        while not self._at_list_end():
            self.notice_dotted_name()
            if lexer.kind != tokens.NAME:
                raise lexer.expected("the name of a variable", "")
            line = lexer.line
            column = self.take_column(True)
            if is_semicontinuous:
                self.builder.semicontinuous[column] = True
            else:
                self.builder.integer[column] = True
            if is_binary:
                self.binaries.push_back(column)
                self.binary_lines.push_back(line)
        return 0

    def _at_list_end(self) -> cython.bint:
        """In a list of names, nothing but its place tells a heading from a variable."""
        lexer = self.lexer
        if not lexer.at_section_end():
            return False
        if self.builder.columns.find(lexer.text + lexer.start, lexer.length) < 0:
            return True
        if lexer.heading() is Section.END and lexer.is_last_word():
            return True
        if lexer.starts_line:
            cause = f"{quoted(lexer.word())} could be the variable or open a section"
            raise lexer.error(cause, "rename the variable")
        return False

    def read_set(self) -> cython.int:
        lexer = self.lexer
        name = f"SOS{len(self.sets) + 1}"
        if lexer.kind == tokens.LABEL:
            name = lexer.word()
            lexer.advance()
        if lexer.kind != tokens.SET_TYPE or not re.fullmatch(SET_TYPE, lexer.word()):
            raise lexer.expected("S1:: or S2::", "a set reads like this: name: S1:: x:1 y:2")
        order, line = int(lexer.word()[1:]), lexer.line
        lexer.advance()
        weights: dict[int, float] = {}
        has_weights: cython.bint = lexer.kind == tokens.LABEL  # lp_solve's XLI writes none
        while self._at_member():
            if has_weights != (lexer.kind == tokens.LABEL):
                raise lexer.error("either all members of a set have a weight, or none", "")
            column = self.take_column(True)
            if column in weights:
                raise lexer.error_before("this variable is in the set already")
            if has_weights and not (lexer.take_value() and isfinite(lexer.taken)):
                raise lexer.expected("a finite weight", "")
            weights[column] = lexer.taken if has_weights else len(weights) + 1.0
        if len(set(weights.values())) < len(weights):
            self.warn("members with equal weights keep the order of the file", line)
        self.sets.append(SosDraft(name, order, len(self.sets) + 1, weights))
        return 0

    def _at_member(self) -> cython.bint:
        """A label is a member's, unless it names the next set."""
        lexer = self.lexer
        if lexer.kind != tokens.LABEL:
            return lexer.kind == tokens.NAME and not self._at_list_end()
        start, line = lexer.start, lexer.line
        lexer.advance()
        names_set: cython.bint = lexer.kind == tokens.SET_TYPE
        lexer.restart(start, line)
        return not names_set

    def settle_bounds(self) -> cython.int:
        builder = self.builder
        lower, upper = builder.column_lower.data(), builder.column_upper.data()
        place: cython.size_t
        column: cython.int
        for place in range(self.binaries.size()):
            column, line = self.binaries[place], self.binary_lines[place]
            if fabs(lower[column]) >= INFINITE:
                self.stated.state(column, True, 0, line, "'Binary'")
            if fabs(upper[column]) >= INFINITE:
                self.stated.state(column, False, 1, line, "'Binary'")
            if lower[column] < 0 or upper[column] > 1:
                name = quoted(builder.columns.name(column))
                bounds = f"{lower[column]:g} and {upper[column]:g}"
                self.warn(f"the binary {name} keeps its bounds, {bounds}", line)
        for column in range(builder.columns.size):
            if upper[column] < 0 and self.stated.line_of(column, True) == 0:
                name, line = (
                    quoted(builder.columns.name(column)),
                    self.stated.line_of(column, False),
                )
                self.warn(f"{name} has a negative upper bound, and the lower bound 0", line)
        return 0
