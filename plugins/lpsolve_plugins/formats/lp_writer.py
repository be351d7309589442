"""Writes the LP format, laid out as lp_solve 5.5.2.5 does wherever that reads back right."""

from __future__ import annotations

import bisect
import itertools
import math
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lpsolve import Model, RowKind, SosSet
from lpsolve.files.messages import quoted
from lpsolve.files.names import NameRules, comment_text
from lpsolve.files.numbers import spell, spell_all, spell_signed
from lpsolve.interfaces.format import FormatContext
from lpsolve.model import Bools, Floats, default_row_name
from lpsolve_plugins.formats import writing
from lpsolve_plugins.formats.lp_syntax import NAME_MARKS, POWERS

# Where lp_solve breaks lines: of terms, of lists of names, and the first of either.
_LINE_LENGTH = 100
_LIST_LINE_LENGTH = _FIRST_LINE_LENGTH = 101
_ROWS_PER_PIECE = 4096

_LETTER = rf"[^\W\d_{POWERS}\u00bc-\u00be\u2070-\u218f\u2460-\u2bff]"
_FOLLOWING = rf"(?:[{re.escape(NAME_MARKS.replace('/', ''))}]|[^\W{POWERS}]|/(?!/))"
_COLUMN_RULES = NameRules("the LP format", _LETTER, _FOLLOWING, "inf|infinity")
_LABEL_RULES = NameRules("the LP format", _LETTER, _FOLLOWING, "(?:max|min)(?:imi[sz]e)?")
_KEYWORD = re.compile(r"int|integer|bin|binary|sec|sin|free|sos[0-9]*", re.IGNORECASE)
_RELATIONS = {RowKind.AT_MOST: "<=", RowKind.AT_LEAST: ">=", RowKind.EQUAL: "="}
_MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}


class LpWriter:
    def __init__(self, model: Model, context: FormatContext) -> None:
        self._model = model
        self._warn = context.warn
        self._columns = writing.texts(writing.writable_columns(model, _COLUMN_RULES, context.warn))

    def pieces(self) -> Iterator[str]:
        model = self._model
        kinds = writing.stated_kinds(model).tolist()
        if model.name:
            yield f"/* {comment_text(model.name)} */\n\n"
        yield self._objective()
        if model.num_rows:
            yield "\n/* Constraints */\n"
            rows = self._constraints(kinds)
            while piece := "".join(itertools.islice(rows, _ROWS_PER_PIECE)):
                yield piece
        if bounds := "".join(self._bounds()):
            yield f"\n/* Variable bounds */\n{bounds}"
        if model.integer.any():
            yield f"\n/* Integer definitions */\nint {','.join(self._columns[model.integer])};\n"
        if model.semicontinuous.any():
            names = _listed("sec ", self._columns[model.semicontinuous].tolist())
            yield f"\n/* Semi-continuous variables */\n{names};\n"
        if model.sos:
            yield "\n/* SOS definitions */\nSOS\n"
            yield from self._sets()

    def _terms(self, values: Floats, columns: NDArray[np.integer]) -> list[str]:
        """Terms such as " +3 x", each with the blank that sets it off."""
        terms: list[str] = (
            writing.texts(spell_all(values, _factor)) + self._columns[columns]
        ).tolist()
        return terms

    def _objective(self) -> str:
        model = self._model
        # A column that no statement would name stays in the model through a cost of zero.
        is_named = (np.diff(model.matrix.start) > 0) | _has_bounds(model)
        columns = np.flatnonzero((model.objective != 0) | ~is_named)
        terms = self._terms(model.objective[columns], columns)
        expression = _wrapped(terms) if terms else " "
        if model.objective_constant != 0:
            expression += f" {spell_signed(model.objective_constant)}"
        return (
            f"/* Objective function */\n{'max' if model.maximize else 'min'}: {expression[1:]};\n"
        )

    def _constraints(self, kinds: list[RowKind]) -> Iterator[str]:
        model, matrix = self._model, self._model.matrix
        order = np.argsort(matrix.index, kind="stable")
        terms = self._terms(matrix.value[order], matrix.entry_columns()[order])
        counts = np.bincount(matrix.index, minlength=model.num_rows).tolist()
        labels = self._labels(counts)
        lowers, uppers = spell_all(model.row_lower, _side), spell_all(model.row_upper, _side)
        is_range = (np.isfinite(model.row_lower) & np.isfinite(model.row_upper)).tolist()
        nothing = f"0 {self._columns[0]}" if model.num_columns else ""
        first = 0
        for row, (label, kind, count) in enumerate(zip(labels, kinds, counts, strict=True)):
            expression = _wrapped(terms[first : first + count])[1:] if count else nothing
            first += count
            relation = _RELATIONS[kind]
            side, far = (uppers, lowers) if relation == "<=" else (lowers, uppers)
            if is_range[row] and relation != "=":
                start = f"{_far_side(far[row], relation)} {relation}"
                yield f"{label}{start} {expression or 0} {relation} {side[row]};\n"
            elif expression:
                yield f"{label}{expression} {relation} {side[row]};\n"
            else:  # with no variable, a reader takes the left side for the constant
                yield f"{label}{side[row]} {_MIRRORED[relation]} 0;\n"

    def _labels(self, counts: list[int]) -> list[str]:
        """A row needs no label unless it has a name, or would pass for a bound without one."""
        names = self._model.row_names or [""] * len(counts)
        rows = [row for row, name in enumerate(names) if name or counts[row] < 2]
        written = writing.names_with_defaults(
            [names[row] for row in rows],
            lambda place: default_row_name(rows[place]),
            _LABEL_RULES,
            "row",
            self._warn,
        )
        labels = [""] * len(counts)
        for row, name in zip(rows, written, strict=True):
            labels[row] = f"{name}: "
        return labels

    def _bounds(self) -> Iterator[str]:
        model = self._model
        columns = np.flatnonzero(_has_bounds(model))
        lowers = spell_all(model.column_lower[columns], _side)
        uppers = spell_all(model.column_upper[columns], _side)
        is_crossed = (model.column_lower > model.column_upper).tolist()
        for column, lower, upper in zip(columns.tolist(), lowers, uppers, strict=True):
            name = self._columns[column]
            start = f"+{name}" if _KEYWORD.fullmatch(name) else name  # or it starts a declaration
            if lower == upper:
                yield f"{start} = {lower};\n"
            elif lower == "0":
                yield f"{start} <= {upper};\n"
            elif upper == "+Inf":
                yield f"{start} >= {lower};\n"
            elif not is_crossed[column]:
                yield f"{lower} <= {name} <= {upper};\n"
            else:
                yield self._crossed_bounds(column, lower, upper)

    def _crossed_bounds(self, column: int, lower: str, upper: str) -> str:
        """Readers refuse bounds that contradict each other, so say the same in another way."""
        name = self._columns[column]
        is_zero = self._model.semicontinuous[column]
        remedy = "it is fixed at 0" if is_zero else "the upper one is written as a constraint"
        self._warn(f"the LP format cannot hold the crossed bounds of {quoted(name)}; {remedy}", 0)
        return (
            f"+{name} = 0;\n"
            if is_zero
            else f"+{name} >= {lower};\n+{name} +0 {name} <= {upper};\n"
        )

    def _sets(self) -> Iterator[str]:
        names = writing.writable_sets(self._model, _LABEL_RULES, self._warn)
        priorities = _after_colons([sos.priority for sos in self._model.sos])
        for sos, name, priority in zip(self._model.sos, names, priorities, strict=True):
            if sos.columns:
                yield f"{_listed(f'{name}: ', self._members(sos))} <= {sos.order}{priority};\n"

    def _members(self, sos: SosSet) -> list[str]:
        weights = _after_colons(list(sos.weights))
        return [self._columns[j] + weight for j, weight in zip(sos.columns, weights, strict=True)]


def _has_bounds(model: Model) -> Bools:
    has_bounds: Bools = (model.column_lower != 0) | np.isfinite(model.column_upper)
    return has_bounds


def _factor(value: float) -> str:
    return " +" if value == 1 else " -" if value == -1 else f" {spell_signed(value)} "


def _side(value: float) -> str:
    return spell(value) if math.isfinite(value) else "+Inf" if value > 0 else "-Inf"


def _far_side(number: str, relation: str) -> str:
    """The number that opens a range. It always has a sign, and a lower limit of 0 a minus."""
    if number.startswith("-"):
        return number
    return "-0" if (number, relation) == ("0", "<=") else f"+{number}"


def _after_colons(values: list[float]) -> list[str]:
    """Weights or priorities. Those that count up by one and equal their places go unsaid."""
    return [
        "" if value == place == previous + 1 else f":{spell(value)}"
        for place, (previous, value) in enumerate(itertools.pairwise([0, *values]), 1)
    ]


def _listed(start: str, items: list[str]) -> str:
    return _wrapped([start + items[0], *(f",{item}" for item in items[1:])], _LIST_LINE_LENGTH)


def _wrapped(items: list[str], width: int = _LINE_LENGTH) -> str:
    """Join the items into lines. Each line ends with the item that fills its width."""
    text = "".join(items)
    if len(text) <= _FIRST_LINE_LENGTH:
        return text
    ends = list(itertools.accumulate(map(len, items)))
    lines, start, limit = [], 0, _FIRST_LINE_LENGTH
    while start < len(text):
        end = ends[min(bisect.bisect_left(ends, limit), len(ends) - 1)]
        lines.append(text[start:end])
        start, limit = end, end + width
    return "\n".join(lines)
