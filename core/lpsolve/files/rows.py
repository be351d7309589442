"""Indicators, lazy rows and user cuts, for the formats that have them."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from lpsolve.errors import ParseError
from lpsolve.files.messages import error_at, printable, quoted
from lpsolve.interfaces.format import Source
from lpsolve.model import Bools, Indicator, Model
from lpsolve.validation import indicator_fault


@dataclass
class RowRoles:
    """What a reader learns of its rows. Each indicator comes with its offset in the file."""

    source: Source
    indicators: dict[int, tuple[Indicator, int]] = field(default_factory=dict)
    lazy_rows: list[int] = field(default_factory=list)
    user_cuts: list[int] = field(default_factory=list)

    def add_indicator(self, row: int, column: int, when: float, offset: int) -> None:
        if when not in (0, 1):
            raise error_at(self.source, offset, f"an indicator asks for 0 or 1, not {when:g}")
        if row in self.indicators:
            raise error_at(self.source, offset, "this row has an indicator already")
        self.indicators[row] = Indicator(row, column, int(when)), offset

    def given_to(self, model: Model) -> Model:
        """Only the whole file tells which columns are binary."""
        for row in (*self.lazy_rows, *self.user_cuts):
            if row in self.indicators:
                name = quoted(model.row_name(row))
                raise self._error(row, f"{name} is a lazy row or a user cut, and has an indicator")
        for row, (indicator, _) in self.indicators.items():
            if fault := indicator_fault(model, indicator):
                raise self._error(row, printable(fault))
        return replace(
            model,
            indicators=tuple(self.indicators[row][0] for row in sorted(self.indicators)),
            lazy_rows=tuple(self.lazy_rows),
            user_cuts=tuple(self.user_cuts),
        )

    def _error(self, row: int, cause: str) -> ParseError:
        return error_at(self.source, self.indicators[row][1], cause)


def row_sections(model: Model) -> tuple[Bools, Bools, Bools]:
    """Which rows are ordinary, which are user cuts, and which are lazy: the order of a file."""
    rows = np.arange(model.num_rows)
    is_cut, is_lazy = np.isin(rows, model.user_cuts), np.isin(rows, model.lazy_rows)
    return ~(is_cut | is_lazy), is_cut, is_lazy
