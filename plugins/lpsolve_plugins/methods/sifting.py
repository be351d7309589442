"""Solves an LP that is very wide or very tall through a growing part of it.

The simplex method solves the part. Columns whose reduced costs would gain then join it, and so do
rows that its answer breaks, until there are none (Bixby and others, "Very large-scale linear
programming", 1992). Sifting the rows is sifting the columns of the dual LP, without forming that.
"""

from __future__ import annotations

import numpy as np

from lpsolve import Basis, BasisStatus, Model
from lpsolve.interfaces.method import LpMethod, MethodContext, Solution
from lpsolve.model import Bools, Floats, Ints

# A side is sifted if it is this many times as long as the other.
LOPSIDED = 4
# A round adds at most this many lines for each one of the short side, or the second figure.
ROUND_SHARE, LEAST_ROUND = 1.0, 100
# The first part has this many columns for each row.
SEEDS_PER_ROW = 3
# Smaller violations are left to the simplex method, which has the last word on the whole LP.
LEAST_VIOLATION = 1e-7
# A part with more than this share of the entries saves too little.
LARGEST_SHARE = 0.3
MOST_ROUNDS = 200
LOG_LEVEL = 5


class Sifting(LpMethod):
    def solve(self, model: Model, context: MethodContext) -> Solution:
        if context.basis is not None:
            return context.simplex(model, context.basis)
        sieve = Sieve(model, context)
        sieve.sift(MOST_ROUNDS)
        return context.simplex(model, sieve.basis)


class Sieve:
    def __init__(self, model: Model, context: MethodContext) -> None:
        self._model, self._context = model, context
        matrix, lower, upper = model.matrix, model.column_lower, model.column_upper
        self._round = max(LEAST_ROUND, int(ROUND_SHARE * min(model.num_rows, model.num_columns)))
        # Masks of the part. A column outside of it rests at zero, which must be a bound.
        can_rest = ((lower == 0) | (upper == 0)) & (lower <= upper)
        self._columns = ~(can_rest & (model.num_columns >= LOPSIDED * model.num_rows))
        is_tall = model.num_rows >= LOPSIDED * model.num_columns
        self._rows = ~((model.row_lower < model.row_upper) & is_tall)
        at_zero = np.where(lower == 0, BasisStatus.AT_LOWER, BasisStatus.AT_UPPER).astype(np.int8)
        self._statuses = Basis(at_zero, np.full(model.num_rows, BasisStatus.BASIC, np.int8))
        self._has_basis = False
        self._column_sizes = _sizes(matrix.entry_columns(), matrix.value, model.num_columns)
        self._row_sizes = _sizes(matrix.index, matrix.value, model.num_rows)
        if not self._columns.all():
            self._seed_columns()

    def sift(self, rounds: int) -> bool:
        """False if it ends only because the rounds are used up, or the part has grown large."""
        for _ in range(rounds):
            part = self._model.part(self._rows, self._columns)
            if part.num_nonzeros > LARGEST_SHARE * self._model.num_nonzeros:
                return False
            self._context.log(
                LOG_LEVEL, f"Sifting: {part.num_rows} rows, {part.num_columns} columns"
            )
            if self._enlarge(self._solve(part)) == 0:
                return True
        return False

    @property
    def basis(self) -> Basis | None:
        """For the whole LP, from the last optimum of a part."""
        return self._statuses if self._has_basis else None

    def _seed_columns(self) -> None:
        """In each row, the columns that are the cheapest for their size."""
        model, count = self._model, self._model.num_columns
        rank = np.empty(count, np.int64)
        rank[np.argsort(model.objective / self._column_sizes**2, kind="stable")] = np.arange(count)
        columns = model.matrix.entry_columns()
        for _ in range(SEEDS_PER_ROW):
            best = np.full(model.num_rows, count)
            np.minimum.at(best, model.matrix.index, np.where(self._columns, count, rank)[columns])
            self._columns |= np.isin(rank, best)

    def _solve(self, part: Model) -> Solution:
        rows, columns = self._rows, self._columns
        start = Basis(self._statuses.columns[columns], self._statuses.rows[rows])
        answer = self._context.simplex(part, start if self._has_basis else None)
        if answer.basis is not None:
            self._statuses.columns[columns] = answer.basis.columns
            self._statuses.rows[rows] = answer.basis.rows
            self._has_basis = True
        return answer

    def _enlarge(self, answer: Solution) -> int:
        """Add the lines that keep the part's answer from holding for the whole, and count them."""
        model, rows, columns = self._model, self._rows, self._columns
        if answer.farkas is not None:
            return self._add_columns(-model.matrix.transpose_times(_spread(answer.farkas, rows)))
        if answer.ray is not None:
            change = model.matrix.times(_spread(answer.ray, columns))
            blocks = np.isfinite(np.where(change > 0, model.row_upper, model.row_lower))
            return self._add(rows, np.abs(change) * blocks / self._row_sizes)
        if answer.x is None or answer.duals is None:
            return 0
        values = model.matrix.times(_spread(answer.x, columns))
        costs = model.objective - model.matrix.transpose_times(_spread(answer.duals, rows))
        excess = np.maximum(model.row_lower - values, values - model.row_upper)
        return self._add_columns(costs) + self._add(rows, excess / self._row_sizes)

    def _add_columns(self, costs: Floats) -> int:
        room = np.where(costs < 0, self._model.column_upper, self._model.column_lower)
        return self._add(self._columns, np.abs(costs) * (room != 0) / self._column_sizes)

    def _add(self, is_in: Bools, violations: Floats) -> int:
        found = np.flatnonzero((violations > LEAST_VIOLATION) & ~is_in)
        if len(found) > self._round:
            found = found[np.argpartition(-violations[found], self._round)[: self._round]]
        is_in[found] = True
        return len(found)


def _sizes(lines: Ints, values: Floats, count: int) -> Floats:
    """Each line's length, or one if it is empty."""
    squares = np.bincount(lines, values**2, count)
    return np.sqrt(np.where(squares > 0, squares, 1.0))


def _spread(values: Floats, is_in: Bools) -> Floats:
    spread = np.zeros(len(is_in))
    spread[is_in] = values
    return spread
