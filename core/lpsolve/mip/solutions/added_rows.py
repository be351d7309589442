"""The rows that handlers and callbacks have added, in flat arrays, to be tried all at once."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lpsolve.interfaces.constraint_handler import AddedRow
from lpsolve.model import Bools, Floats, Ints, Model, row_kinds_from_bounds
from lpsolve.model_arrays import from_triplets
from lpsolve.native.tolerances import FEASIBILITY, NEGLIGIBLE


@dataclass(frozen=True, eq=False)
class Rows:
    """Each says  terms <= upper.  A row with two bounds is kept as two."""

    lengths: Ints
    columns: Ints
    values: Floats
    upper: Floats
    units: Floats  # of the tolerance: below one for a row whose coefficients are all tiny

    @classmethod
    def of(cls, rows: Sequence[AddedRow]) -> Rows:
        sides = [
            (row.columns, sign * row.coefficients, sign * bound)
            for row in rows
            for sign, bound in ((1.0, row.upper), (-1.0, row.lower))
            if sign * bound < math.inf
        ]
        return cls(
            np.array([len(columns) for columns, _, _ in sides], np.int32),
            np.concatenate([np.empty(0, np.int32), *(columns for columns, _, _ in sides)]),
            np.concatenate([np.empty(0), *(values for _, values, _ in sides)]),
            np.array([upper for _, _, upper in sides]),
            np.array([min(np.abs(values).max(initial=0.0), 1.0) for _, values, _ in sides]),
        )

    def __len__(self) -> int:
        return len(self.upper)

    def __add__(self, other: Rows) -> Rows:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Rows(*map(np.concatenate, pairs)) if len(other) else self

    def since(self, first: int) -> Rows:
        rows, entries = slice(first, None), slice(int(self.lengths[:first].sum()), None)
        return self._part(rows, entries)

    def chosen(self, is_chosen: Bools) -> Rows:
        return self._part(is_chosen, np.repeat(is_chosen, self.lengths))

    def renumbered(self, numbers: Ints, fixed_values: Floats) -> Rows:
        """In the columns of a smaller model. One that it lacks has the number -1, and a value."""
        columns = numbers[self.columns]
        kept = (columns >= 0) & (self.values != 0)
        upper = self.upper - self._sums(np.where(kept, 0.0, self._terms(fixed_values)))
        lengths = self._sums(kept * 1.0).astype(np.int32)
        return Rows(lengths, columns[kept], self.values[kept], upper, self.units)

    def broken(self, x: Floats) -> Bools:
        """By more than a verified solution may break a row."""
        excess = self._sums(self._terms(x)) - self.upper - 2 * FEASIBILITY * self.units
        is_broken: Bools = excess > 0
        if is_broken.any():
            suspects, inexact = self.chosen(is_broken), np.where(x == np.rint(x), 0.0, x)
            rounding = NEGLIGIBLE * suspects._sums(np.abs(suspects._terms(inexact)))
            is_broken[is_broken] = excess[is_broken] > rounding
        return is_broken

    def blocking(self, ray: Floats) -> Bools:
        """Those that every path along the ray breaks in the end."""
        terms = self._terms(ray)
        return self._sums(terms) > NEGLIGIBLE * self._sums(np.abs(terms))

    def touching(self, is_marked: Bools) -> Bools:
        return self._sums(is_marked[self.columns].astype(np.float64)) > 0

    def added_to(self, model: Model) -> Model:
        matrix = model.matrix
        owners = np.repeat(np.arange(len(self)), self.lengths)
        lower = np.append(model.row_lower, np.full(len(self), -math.inf))
        upper = np.append(model.row_upper, self.upper)
        return replace(
            model,
            matrix=from_triplets(
                len(lower),
                model.num_columns,
                np.append(matrix.index, model.num_rows + owners),
                np.append(matrix.entry_columns(), self.columns),
                np.append(matrix.value, self.values),
            ),
            row_lower=lower,
            row_upper=upper,
            row_kinds=row_kinds_from_bounds(lower, upper),
            row_names=(),
        )

    def _part(self, rows: Bools | slice, entries: Bools | slice) -> Rows:
        columns, values = self.columns[entries], self.values[entries]
        return Rows(self.lengths[rows], columns, values, self.upper[rows], self.units[rows])

    def _terms(self, x: Floats) -> Floats:
        return self.values * x.take(self.columns)

    def _sums(self, terms: Floats) -> Floats:
        sums, is_filled = np.zeros(len(self)), self.lengths > 0
        starts = np.cumsum(self.lengths) - self.lengths
        sums[is_filled] = np.add.reduceat(terms, starts[is_filled])
        return sums


NO_ROWS = Rows.of([])
