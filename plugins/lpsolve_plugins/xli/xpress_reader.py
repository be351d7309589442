"""Reads the LP format of Xpress. Sections come in any order, so bounds are settled at the end."""

from __future__ import annotations

import math
import re

from lpsolve.files.messages import quoted
from lpsolve.files.sos import SosDraft, finished_sets
from lpsolve.interfaces.format import FormatContext, Source
from lpsolve.model import Model, RowKind
from lpsolve_plugins.xli.algebra_reader import COMMON_TOKENS, AlgebraReader, Column, Sum, Token

SENSE = r"(?:max|min)(?:imi[sz]e|imum)?"
INFINITY = "inf(?:inity)?"
# A heading that is the start of another comes after it.
HEADINGS = {
    "constraints": r"subject[ \t]*to:?|such[ \t]*that|subject|such|s\.t\.|st\.?",
    "bounds": "bounds?",
    "integers": "integers?|ints?",
    "generals": "generals?|gens?",
    "binaries": "binary|binaries|bins?",
    "semi-integers": r"semi[- \t]+integers?|s\.i\.",
    "semi-continuous": r"semi[- \t]*continuous|semis?|s\.c\.",
    "partial integers": r"partial[- \t]+integers?|p\.i\.",
    "end": "end",
}
KEYWORD = "|".join(HEADINGS.values())
SYMBOLS = r"""!"\#$%&/,.;?@_`{}()|~'"""  # that a name may hold
_IN_NAME = rf"[\w{SYMBOLS}\u00b4\[\]]"
_NAME = rf"(?![\d.\[\]]|,\d){_IN_NAME}++"  # "1,5x" has a decimal comma, not a variable ",5x"
_TOKEN = re.compile(
    rf"""(?:\s|\\.*)*+(?:
        (?P<keyword>{KEYWORD})(?!{_IN_NAME}|[ \t]*:)
      | (?P<label>{_NAME})\s*:
      | (?P<name>{_NAME})
      | (?P<arrow>->)
      | {COMMON_TOKENS})""",
    re.VERBOSE | re.IGNORECASE,
)
_PROBLEM_NAME = re.compile(r"\s*\\[ \t]*Problem name:(.*)", re.IGNORECASE)
_SET_ORDERS = {"S1": 1, "S2": 2}
_MIRRORED = {
    RowKind.AT_MOST: RowKind.AT_LEAST,
    RowKind.AT_LEAST: RowKind.AT_MOST,
    RowKind.EQUAL: RowKind.EQUAL,
}


class XpressReader(AlgebraReader):
    def __init__(self, source: Source, context: FormatContext) -> None:
        super().__init__(source, context, _TOKEN)
        self._sets: list[SosDraft] = []
        self._negative_uppers: list[tuple[Token, Column]] = []
        self._listed: list[tuple[str, Token, Column]] = []  # with the section that lists it
        self._thresholds: dict[int, float] = {}

    def read(self, allows_constant: bool) -> Model:
        if not re.fullmatch(SENSE, self.token.text, re.IGNORECASE):
            raise self.expected("Maximize or Minimize")
        maximize = self.take().text.lower().startswith("max")
        self.read_objective()
        if self.objective.first_constant and not allows_constant:
            cause = "-noobjconst allows no constant in the objective"
            raise self.error(cause, self.objective.first_constant)
        if self._is_in_section():
            raise self.expected("+, - or Subject To")
        self._read_sections()
        self._settle_bounds()
        named = _PROBLEM_NAME.match(self.text)
        name = named[1].strip() if named else ""
        return self.build(name=name, maximize=maximize, sos=finished_sets(self._sets))

    def _is_in_section(self) -> bool:
        return self.token.kind not in ("keyword", "nothing")

    def _read_sections(self) -> None:
        is_first = True
        while self.token.kind != "nothing":
            heading = self.take()
            section = next(
                section
                for section, pattern in HEADINGS.items()
                if re.fullmatch(pattern, heading.text, re.IGNORECASE)
            )
            is_followed = not self.token.starts_line and self.token.kind != "nothing"
            ends_a_term = is_first and not heading.starts_line  # as in "max x + 2 gen"
            if (is_followed and (section == "end" or self.token.kind == "operator")) or (
                ends_a_term and section not in ("constraints", "end")
            ):
                cause = f"{quoted(heading.text)} is a keyword, and cannot be a variable"
                raise self.error(
                    cause, heading, "End stands on a line of its own" * (section == "end")
                )
            if section == "end":
                return
            if section == "partial integers":
                raise self.error("partial integer variables are not supported", heading)
            if section == "constraints" and not is_first:
                raise self.error("the constraints must come straight after the objective", heading)
            self._read_section(section)
            is_first = False
        self.warn("End is missing, so the file may be cut short", 0)

    def _read_section(self, section: str) -> None:
        while self._is_in_section():
            if section == "constraints":
                self._read_constraint()
            elif section == "bounds":
                self._read_bound()
            else:
                self._read_listed(section)

    def _end_line(self, what: str) -> None:
        if self.token.kind == "arrow":
            raise self.error("indicator constraints are not supported in this format")
        if self._is_in_section() and not self.token.starts_line:
            raise self.expected(f"a new line after the {what}")

    def _read_constraint(self) -> None:
        line, name = self.token.line, self.take_label()
        left, kind = self.read_left_side(bool(name))
        if kind == RowKind.EQUAL and self.token.text in _SET_ORDERS:
            self._add_set(name, _SET_ORDERS[self.take().text], left, line)
        else:
            self.add_row(name, left, kind, line)
        self._end_line("constraint")

    def _add_set(self, name: str, order: int, members: Sum, line: int) -> None:
        if members.first_repeat:
            raise self.error("this variable is in the set already", members.first_repeat)
        if order > 1 and len(set(members.terms.values())) < len(members.terms):
            self.warn("members of this set have the same weight; they keep the file's order", line)
        number = len(self._sets) + 1
        self._sets.append(SosDraft(name or f"SOS{number}", order, number, members.terms))

    def _read_bound(self) -> None:
        """One of "1 <= x", "x <= 2", "1 <= x <= 2" and "x free", with any operators."""
        stated = []  # as if the variable stood on the left
        if self.token.kind != "name" or self._is_at_infinity():
            value = self._read_limit()
            stated.append((_MIRRORED[self.read_operator()], value))
        token, column = self.token, self._read_column()
        if not stated and self.token.text.lower() == "free":
            self.take()
            stated = [(RowKind.AT_LEAST, -math.inf), (RowKind.AT_MOST, math.inf)]
        elif not stated or self.token.kind == "operator":
            stated.append((self.read_operator("<=, >=, = or free"), self._read_limit()))
        if len(stated) > 1 and {kind for kind, _ in stated} != {RowKind.AT_MOST, RowKind.AT_LEAST}:
            raise self.error("a double bound needs <= twice, or >= twice", token)
        for kind, value in stated:
            if kind != RowKind.AT_MOST:
                self.state(column, "lower", value, token.line)
            if kind != RowKind.AT_LEAST:
                self.state(column, "upper", value, token.line)
        if column.upper is not None and column.upper < 0:
            self._negative_uppers.append((token, column))
        self._end_line("bound")

    def _is_at_infinity(self) -> bool:
        return re.fullmatch(INFINITY, self.token.text, re.IGNORECASE) is not None

    def _read_limit(self) -> float:
        sign = self.read_sign()
        if self._is_at_infinity():
            self.take()
            return sign * math.inf
        return sign * self.read_number("a number or an infinity")

    def _read_column(self) -> Column:
        """Only the objective and the constraints make columns. Any other name gets a dummy."""
        if self.token.kind != "name":
            raise self.expected("a variable")
        token = self.take()
        if token.text not in self.columns:
            cause = "is not in the objective or in any constraint, and is ignored"
            self.warn(f"{quoted(token.text)} {cause}", token.line)
        return self.columns.get(token.text) or Column(-1, token.text)

    def _read_listed(self, section: str) -> None:
        token, column = self.token, self._read_column()
        self._listed.append((section, token, column))
        column.integer |= section != "semi-continuous"
        if section.startswith("semi"):
            column.semicontinuous = True
            if self.token.kind == "operator":
                if ">" not in self.token.text:
                    raise self.expected(">= before a threshold")
                self.take()
                self._state_threshold(column, self.read_number("a threshold"), token.line)

    def _state_threshold(self, column: Column, value: float, line: int) -> None:
        old = self._thresholds.get(column.index, value)
        if old != value and column.index >= 0:
            self.warn(f"this line discards the threshold {old:g} of {quoted(column.name)}", line)
        self._thresholds[column.index] = value

    def _settle_bounds(self) -> None:
        for token, column in self._negative_uppers:
            if column.lower is None and column.index >= 0 and (column.upper or 0) < 0:
                cause = f"{quoted(token.text)} has a negative upper bound, so it needs a lower one"
                raise self.error(cause, token, f"for none, write -inf <= {token.text}")
        for section, token, column in self._listed:
            if section in ("integers", "binaries") and column.upper is None:
                column.upper = 1
            if section == "binaries":
                lower, upper = column.lower or 0, column.upper or 0
                if lower < 0 or upper > 1:
                    self.warn(f"the binary {quoted(token.text)} is kept within 0 and 1", token.line)
                column.lower, column.upper = max(lower, 0), min(upper, 1)
        for column in self.columns.values():
            if (threshold := self._thresholds.get(column.index)) is not None:
                lower = column.lower or 0
                column.semicontinuous = lower <= 0  # a positive lower bound cuts off the zero
                column.lower = max(lower, threshold, 0)
