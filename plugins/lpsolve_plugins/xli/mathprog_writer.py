"""Writes a model in GNU MathProg, one statement for each variable and each constraint."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np

from lpsolve.files.messages import quoted
from lpsolve.files.names import NameRules, comment_text
from lpsolve.files.numbers import spell, spell_signed
from lpsolve.interfaces.format import FormatContext
from lpsolve.model import Model
from lpsolve_plugins.xli.algebra_writer import AlgebraWriter, wrapped

_OPERATORS = (
    "and by cross diff div else if in Infinity inter less mod not or symdiff then union within"
)
_STATEMENTS = (
    "check data display end for maximize minimize param printf set solve subj subject table var"
)
NAMES = NameRules(
    "MathProg",
    first="[A-Za-z_]",
    rest="[A-Za-z0-9_]",
    reserved=f"(?-i:{'|'.join(f'{_OPERATORS} {_STATEMENTS}'.split())})",
    max_bytes=100,
)
# GLPK takes quadratic time over a flat sum, and a frame of its stack for each term.
TERMS_IN_PARENTHESES = 100


class MathProgWriter(AlgebraWriter):
    def __init__(self, model: Model, context: FormatContext) -> None:
        super().__init__(model, context, NAMES, times="*")

    def _not_for_rows(self) -> Iterable[str]:
        return self.columns

    def pieces(self) -> Iterator[str]:
        model = self.model
        self.refuse_sets()
        self.refuse_semicontinuous()
        self._warn_of_unused_columns()
        if model.name:
            yield f"/* {comment_text(model.name)} */\n\n"
        yield "/* Variable definitions */\n"
        for name, lower, upper, is_integer in self.column_states():
            yield f"var {name}{','.join(_attributes(lower, upper, is_integer))};\n"
        yield "\n/* Objective function */\n"
        costly = np.flatnonzero(model.objective).tolist()
        terms = self.terms(costly, model.objective[costly].tolist())
        if model.objective_constant or not terms:
            terms.append(spell_signed(model.objective_constant))
        sense = "maximize" if model.maximize else "minimize"
        yield _statement(f"{sense} {self.objective_name()}:", terms)
        yield "\n/* Constraints */\n"
        yield from self._constraints()
        yield "\nend;\n"

    def _constraints(self) -> Iterator[str]:
        rows = zip(self.rows, self.row_terms(), self.sides(), strict=True)
        for row, (name, terms, sides) in enumerate(rows):
            lower, upper = self.model.row_lower[row], self.model.row_upper[row]
            if (lower, upper) == (-math.inf, math.inf):
                yield "/* A free row: only the first objective counts. */\n"
                yield _statement(f"minimize {name}:", terms)
            else:
                start = f"{name}:" + f" {spell(lower)} <=" * (len(sides) > 1)
                yield _statement(start, terms, sides[-1])

    def _warn_of_unused_columns(self) -> None:
        is_used = self.model.objective != 0
        is_used[self.model.matrix.entry_columns()[self.model.matrix.value != 0]] = True
        if not is_used.all():
            first = quoted(self.columns[int(is_used.argmin())])
            self.warn(f"GLPK leaves out a variable with no nonzero coefficient, such as {first}", 0)


def _attributes(lower: float, upper: float, is_integer: bool) -> list[str]:
    attributes = [" integer"] * is_integer
    if lower > -math.inf:
        attributes.append(f" >= {spell(lower)}")
    if upper < math.inf:
        attributes.append(f" <= {spell(upper)}")
    return attributes


def _statement(start: str, terms: list[str], *side: str) -> str:
    return wrapped([start, *_nested(terms), *side]).strip() + ";\n"


def _nested(terms: list[str]) -> list[str]:
    """The same sum, in parentheses that each hold few terms or few further parentheses."""
    words, span = list(terms), TERMS_IN_PARENTHESES
    while span < len(words):
        for first in range(0, len(words), span):
            words[first] = f"+({words[first]}"
            words[min(first + span, len(words)) - 1] += ")"
        span *= TERMS_IN_PARENTHESES
    return words
