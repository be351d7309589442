"""xli_LINDO: an objective, SUBJECT TO, constraints, END, and then statements about variables."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator

from lpsolve.files.messages import quoted
from lpsolve.files.names import NameRules, comment_text
from lpsolve.files.numbers import spell
from lpsolve.files.switches import switches
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve.model import Model
from lpsolve_plugins.xli.algebra_reader import COMMON_TOKENS, AlgebraReader, Column
from lpsolve_plugins.xli.algebra_writer import AlgebraWriter, wrapped

_IN_NAME = r"[^\s!)+\-=<>]"
_SENSE = r"(?:max|min)(?:imi[sz]e)?"
_KEYWORD = r"subject\s+to|such\s+that|s\.t\.|st|end"
_TOKEN = re.compile(
    rf"""(?:\s|!.*)*+(?:
        (?P<label>[^\W_]{_IN_NAME}*+)\s*\)
      | (?P<keyword>{_KEYWORD})(?!{_IN_NAME})
      | (?P<name>[^\W\d_]{_IN_NAME}*)
      | {COMMON_TOKENS})""",
    re.VERBOSE | re.IGNORECASE,
)
_STATEMENTS = ("FREE", "GIN", "INT", "SLB", "SUB", "TITLE")
_SYNONYMS = {"INTE": "INT", "INTEGER": "INT"}  # as LINDO itself lists a model
MAX_TITLE = 74
NAMES = NameRules(
    "the LINDO format",
    first="[A-Za-z]",
    rest=r"(?![ !)+\-=<>])[ -~]",
    reserved=rf"{_SENSE}|{_KEYWORD}|subject|such|{'|'.join(_STATEMENTS)}",
    max_bytes=8,
)


class LindoFormat(Format):
    def read(self, source: Source, context: FormatContext) -> Model:
        switches(context, "xli_LINDO")
        return _Reader(source, context, _TOKEN).read()

    def write(self, model: Model, context: FormatContext) -> Iterator[str]:
        switches(context, "xli_LINDO")
        return _Writer(model, context, NAMES).pieces()


class _Reader(AlgebraReader):
    title = ""

    def read(self) -> Model:
        if self.token.text.upper() == "TITLE":
            self._read_title()
        if not re.fullmatch(_SENSE, self.token.text, re.IGNORECASE):
            raise self.expected("MAX or MIN")
        maximize = self.take().text.upper().startswith("MAX")
        self.read_objective()
        if not self._is_at_end():
            if self.token.kind != "keyword":
                raise self.expected("+, - or SUBJECT TO")
            self.take()
        while not self._is_at_end():
            self._read_constraint()
        if self.take().kind == "nothing":
            self.warn("END is missing, so the file may be cut short", 0)
        while self.token.kind != "nothing":
            self._read_statement()
        if long := next((name for name in self.columns if len(name) > NAMES.max_bytes), None):
            self.warn(f"LINDO itself takes no name as long as {quoted(long)}", 0)
        _warn_of_letter_case(self.columns, self.warn)
        return self.build(name=self.title, maximize=maximize)

    def _is_at_end(self) -> bool:
        kind = self.token.kind
        return kind == "nothing" or (kind == "keyword" and self.token.text.upper() == "END")

    def _read_constraint(self) -> None:
        line, name = self.token.line, self.take_label()
        self.add_row(name, *self.read_left_side(bool(name)), line)
        # The next constraint may follow on the same line, but "X > 2Y" is not two of them.
        if self.token.kind == "name" and not self.text[self.token.offset - 1].isspace():
            raise self.error("only a number may stand on the right of a constraint")

    def _read_title(self) -> None:
        keyword = self.take()
        rest = self.text[keyword.offset + len(keyword.text) : self.text.find("\n", keyword.offset)]
        self.title = rest.partition("!")[0].strip()
        while self.token.line == keyword.line and self.token.kind != "nothing":
            self.take()

    def _read_statement(self) -> None:
        word = self.token.text.upper()
        word = _SYNONYMS.get(word, word)
        if word not in _STATEMENTS:
            raise self.expected(f"one of {', '.join(_STATEMENTS)} after END")
        if word == "TITLE":
            self._read_title()
            return
        line = self.take().line
        for column in self._read_columns(may_be_counted=word in ("GIN", "INT")):
            if word == "FREE":
                self.state(column, "lower", -math.inf, line)
                self.state(column, "upper", math.inf, line)
                del column.lines["upper"]  # FREE and then SUB is how to state only an upper bound
            elif word == "SLB":
                self.state(column, "lower", self.read_number("the lower bound"), line)
            elif word == "SUB":
                self.state(column, "upper", self.read_number("the upper bound"), line)
            else:
                column.integer = True
                if word == "INT":
                    self.state(column, "lower", 0, line)
                    self.state(column, "upper", 1, line)

    def _read_columns(self, may_be_counted: bool) -> list[Column]:
        """A variable, or as in "GIN 3" the first so many."""
        token = self.token
        if may_be_counted and token.kind == "number":
            count = float(self.take().text)
            if not count.is_integer() or count > len(self.columns):
                raise self.error(f"expected a count of up to {len(self.columns)} variables", token)
            return list(self.columns.values())[: int(count)]
        if token.kind != "name":
            raise self.expected("a variable")
        if token.text not in self.columns:
            raise self.error(f"{quoted(token.text)} is not in the objective or in any constraint")
        return [self.columns[self.take().text]]


class _Writer(AlgebraWriter):
    def pieces(self) -> Iterator[str]:
        model = self.model
        self.refuse_sets()
        self.refuse_semicontinuous()
        _warn_of_letter_case(self.columns, self.warn)
        terms, last_statements = self.objective_terms(), []
        if constant := model.objective_constant:
            (name,) = self.new_names(["OBJCONST"], "column")
            self.warn(f"{NAMES.format} has no objective constant; it is the fixed column {name}", 0)
            terms.append(f"+{name}")
            last_statements = _statements(name, constant, constant, False)
        if title := comment_text(model.name).replace("!", ".").strip():
            if len(title) > MAX_TITLE:
                self.warn(f"the name is cut to the {MAX_TITLE} characters of a LINDO title", 0)
            yield f"TITLE {title[:MAX_TITLE]}\n"
        yield "MAXIMIZE\n" if model.maximize else "MINIMIZE\n"
        yield wrapped(terms)
        yield "SUBJECT TO\n"
        yield from self.one_sided_rows(")")
        yield "END\n"
        for column in self.column_states():
            yield from _statements(*column)
        yield from last_statements


def _statements(name: str, lower: float, upper: float, is_integer: bool) -> list[str]:
    if is_integer and (lower, upper) == (0, 1):
        return [f"INT {name}\n"]
    statements = [f"GIN {name}\n"] * is_integer
    if lower:
        statements.append(
            f"FREE {name}\n" if lower == -math.inf else f"SLB {name} {spell(lower)}\n"
        )
    if upper < math.inf:
        statements.append(f"SUB {name} {spell(upper)}\n")
    return statements


def _warn_of_letter_case(names: Iterable[str], warn: Callable[[str, int], None]) -> None:
    first_spellings: dict[str, str] = {}
    for name in names:
        if (first := first_spellings.setdefault(name.upper(), name)) != name:
            pair = f"{quoted(first)} and {quoted(name)}"
            warn(f"{pair} are two variables here, but one to a reader that ignores letter case", 0)
