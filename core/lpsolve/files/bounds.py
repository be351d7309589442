"""The bounds that a file states, with their lines, so that none is overwritten in silence."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.files import numbers
from lpsolve.files.messages import printable

if TYPE_CHECKING:
    from lpsolve.files.builder import ModelAssembler
else:
    from cython.cimports.lpsolve.files.builder import ModelAssembler

_INFINITE = cython.declare(cython.double, numbers.INFINITE)


@cython.final
@cython.cclass
class StatedBounds:
    if TYPE_CHECKING:
        model: ModelAssembler
        warn: Callable[[str, int], None]
        lines: vector[cython.Py_ssize_t]

    def __init__(self, model: ModelAssembler, warn: Callable[[str, int], None]) -> None:
        self.model = model
        self.warn = warn

    def line_of(self, column: cython.int, is_lower: cython.bint) -> cython.Py_ssize_t:
        place: cython.size_t = 2 * cython.cast(cython.size_t, column) + is_lower
        return self.lines[place] if place < self.lines.size() else 0

    def state(
        self,
        column: cython.int,
        is_lower: cython.bint,
        value: cython.double,
        line: cython.Py_ssize_t,
        cause: str,
    ) -> cython.int:
        bounds = self.model.column_lower.data() if is_lower else self.model.column_upper.data()
        old = bounds[column]
        stays_infinite: cython.bint = min(fabs(old), fabs(value)) >= _INFINITE and old * value > 0
        if self.line_of(column, is_lower) > 0 and old != value and not stays_infinite:
            self.warn(f"{cause} discards the bound {self.text(column, is_lower)}", line)
        place: cython.size_t = 2 * cython.cast(cython.size_t, column) + is_lower
        while self.lines.size() <= place:
            self.lines.push_back(0)
        bounds[column], self.lines[place] = value, line
        return 0

    def text(self, column: cython.int, is_lower: cython.bint) -> str:
        value = self.model.column_lower[column] if is_lower else self.model.column_upper[column]
        number = f"{value:+}" if isinf(value) else numbers.spell(value)
        relation = f"{'>=' if is_lower else '<='} {number}"
        name = printable(self.model.columns.name(column))
        return f"{name} {relation} of line {self.line_of(column, is_lower)}"
