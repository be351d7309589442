"""How far a row can pass its bound, given the columns' bounds and the rows that always hold."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lpsolve.model import Bools, Floats, Ints, Model
from lpsolve.native.tolerances import NEAR

# A bound travels through this many rows at most. One that is missed costs only speed.
MOST_ROUNDS = 10
# An implied bound gives way by this share of the terms that it came from, far above their rounding.
MARGIN = 1e-9


class Sides(NamedTuple):
    """Inequalities  values @ x <= limit: each is a row times its sign, by entries."""

    rows: Ints
    signs: Floats
    limits: Floats
    owners: Ints  # by entry, the number of its side
    columns: Ints
    values: Floats

    @classmethod
    def of(cls, model: Model, chosen: Bools) -> Sides:
        """The finite sides of the chosen rows: first the upper ones, then the lower."""
        matrix = model.matrix
        limits = np.concatenate([model.row_upper, -model.row_lower])
        is_side = np.tile(chosen, 2) & np.isfinite(limits)
        places = np.concatenate([matrix.index, matrix.index + np.int64(model.num_rows)])
        values = np.concatenate([matrix.value, -matrix.value])
        kept = is_side[places] & (values != 0)
        is_lower, rows = np.divmod(np.flatnonzero(is_side), model.num_rows)
        return cls(
            rows.astype(np.int32),
            1.0 - 2.0 * is_lower,
            limits[is_side],
            (np.cumsum(is_side) - 1)[places[kept]].astype(np.int32),
            np.tile(matrix.entry_columns(), 2)[kept],
            values[kept],
        )

    def total(self, by_entry: Floats | Bools) -> Floats:
        return np.bincount(self.owners, by_entry, len(self.rows)).astype(np.float64, copy=False)

    def largest_terms(self, lower: Floats, upper: Floats) -> Floats:
        return self.values * np.where(self.values > 0, upper[self.columns], lower[self.columns])


def implied_bounds(relaxation: Model, integer: Bools) -> tuple[Floats, Floats]:
    """Column bounds that every point of an LP keeps, if it is whole in the `integer` columns."""
    sides = Sides.of(relaxation, np.ones(relaxation.num_rows, np.bool_))
    lower, upper = relaxation.column_lower.copy(), relaxation.column_upper.copy()
    owners, columns, is_rising = sides.owners, sides.columns, sides.values > 0
    for _ in range(MOST_ROUNDS):
        least = sides.largest_terms(upper, lower)
        is_open = ~np.isfinite(least)
        least[is_open] = 0.0
        margin = MARGIN * (sides.total(np.abs(least)) + np.abs(sides.limits))
        room = (sides.limits - sides.total(least) + margin)[owners] + least
        room[sides.total(is_open)[owners] > is_open] = np.inf  # another term has no limit
        reach = room / np.abs(sides.values)
        reach = np.where(integer[columns], np.floor(reach + NEAR), reach)
        before = lower.copy(), upper.copy()
        np.fmin.at(upper, columns[is_rising], reach[is_rising])
        np.fmax.at(lower, columns[~is_rising], -reach[~is_rising])
        if np.allclose(before, (lower, upper)):
            break
    return lower, upper
