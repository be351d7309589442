"""What the writers of MathProg, LINDO and Xpress files share: names, terms and rows as text."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.files.messages import quoted
from lpsolve.files.names import NameRules, column_names, row_names, writable_names
from lpsolve.files.numbers import spell, spell_all, spell_signed
from lpsolve.interfaces.format import FormatContext
from lpsolve.model import Model, RowKind

LINE_WIDTH = 70  # classic LINDO, the strictest of the readers, takes little more


class AlgebraWriter:
    """`times` stands between a coefficient and its variable."""

    def __init__(
        self, model: Model, context: FormatContext, rules: NameRules, times: str = " "
    ) -> None:
        self.model = model
        self.warn = context.warn
        self.rules = rules
        self._times = times
        self.columns = writable_names(column_names(model), rules, "column", self.warn)
        self.rows = writable_names(row_names(model), rules, "row", self.warn, self._not_for_rows())
        self._taken = {*self.columns, *self.rows}

    def _not_for_rows(self) -> Iterable[str]:
        return ()

    def new_names(self, wanted: Sequence[str], kind: str, quietly: bool = True) -> list[str]:
        """Names that nothing else has. One of our own making may be changed without a warning."""
        warn = (lambda message, line: None) if quietly else self.warn
        names = writable_names(wanted, self.rules, kind, warn, self._taken)
        self._taken.update(names)
        return names

    def objective_name(self) -> str:
        given = self.model.objective_name
        return self.new_names([given or "obj"], "objective", quietly=not given)[0]

    def refuse_sets(self, above_order: int = 0) -> None:
        for sos in self.model.sos:
            if sos.order > above_order:
                what = f"the special ordered set {quoted(sos.name)} of order {sos.order}"
                raise ModelError(f"{self.rules.format} cannot hold {what}")

    def refuse_semicontinuous(self) -> None:
        if self.model.semicontinuous.any():
            name = quoted(self.model.column_name(int(self.model.semicontinuous.argmax())))
            raise ModelError(f"{self.rules.format} cannot hold the semi-continuous column {name}")

    def column_states(self) -> Iterator[tuple[str, float, float, bool]]:
        """Each column's name, its bounds, and whether it is an integer."""
        model = self.model
        bounds = model.column_lower.tolist(), model.column_upper.tolist()
        return zip(self.columns, *bounds, model.integer.tolist(), strict=True)

    def terms(self, columns: Iterable[int], values: Sequence[float]) -> list[str]:
        coefficients = spell_all(np.array(values, float), self._coefficient)
        return [text + self.columns[j] for text, j in zip(coefficients, columns, strict=True)]

    def objective_terms(self) -> list[str]:
        """With the zero costs too, if a reader would else miss a column or meet one too early."""
        model = self.model
        listed = np.flatnonzero(model.objective).tolist()
        by_row = model.matrix.entry_columns()[np.argsort(model.matrix.index, kind="stable")]
        everything = list(range(model.num_columns))
        if not listed or list(dict.fromkeys(listed + by_row.tolist())) != everything:
            listed = everything
        return self.terms(listed, model.objective[listed].tolist())

    def row_terms(self) -> Iterator[list[str]]:
        """Each row's terms. An empty row gets a zero."""
        matrix = self.model.matrix
        order = np.argsort(matrix.index, kind="stable")
        terms = iter(
            self.terms(matrix.entry_columns()[order].tolist(), matrix.value[order].tolist())
        )
        zero = self.terms([0], [0]) if self.columns else ["0"]
        for count in np.bincount(matrix.index, minlength=matrix.num_rows).tolist():
            yield list(itertools.islice(terms, count)) or zero

    def sides(self) -> Iterator[list[str]]:
        """For each row an operator and a number, as in "<= 4". A ranged row has two of them."""
        model = self.model
        rows = zip(model.row_lower.tolist(), model.row_upper.tolist(), model.row_kinds, strict=True)
        for lower, upper, kind in rows:
            at_least, at_most = f">= {spell(lower)}", f"<= {spell(upper)}"
            if lower == upper:
                yield [f"= {spell(lower)}"]
            else:
                stated = [at_least] * (lower > -np.inf) + [at_most] * (upper < np.inf)
                yield stated or [at_least if kind == RowKind.AT_LEAST else at_most]

    def one_sided_rows(self, label_end: str) -> Iterator[str]:
        """The constraints, for a format with no ranges. The upper side of a range is a new row."""
        sides = list(self.sides())
        ranged = [name for name, both in zip(self.rows, sides, strict=True) if len(both) > 1]
        if ranged:
            how = f"each of {len(ranged)}, from {quoted(ranged[0])} on, is written as two rows"
            self.warn(f"{self.rules.format} has no ranged rows; {how}", 0)
        second_names = iter(self.new_names([f"{name}_hi" for name in ranged], "row"))
        for name, terms, (side, *second) in zip(self.rows, self.row_terms(), sides, strict=True):
            yield wrapped([name + label_end, *terms, side])
            if second:
                yield wrapped([next(second_names) + label_end, *terms, *second])

    def _coefficient(self, value: float) -> str:
        text = spell_signed(value)
        return text[0] if abs(value) == 1 else text + self._times


def wrapped(words: Iterable[str]) -> str:
    """Indented lines, broken only between words."""
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(word) >= LINE_WIDTH:
            lines.append("  ")
        lines[-1] += " " + word
    return "\n".join(lines) + "\n"
