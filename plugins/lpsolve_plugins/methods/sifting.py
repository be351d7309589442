"""Solves an LP that is very wide or very tall through a growing part of it.

The simplex method solves the part. Columns whose reduced costs would gain then join it, and so do
rows that its answer breaks, until there are none (Bixby and others, "Very large-scale linear
programming", 1992). Sifting the rows is sifting the columns of the dual LP, without forming that.
"""

from __future__ import annotations

import os
from dataclasses import replace

import numpy as np

from lpsolve import Basis, BasisStatus, Model, Status
from lpsolve.interfaces.method import LpMethod, MethodContext, Solution
from lpsolve.model import Bools, Floats
from lpsolve_plugins.methods.parts import part_of

# A side is sifted if it is this many times as long as the other.
LOPSIDED = float(os.environ.get("LOP", 4))
# A round adds at most this many lines for each one of the short side, and may add the second figure.
ROUND_SHARE, LEAST_ROUND = float(os.environ.get("RS", 1.0)), 100
# Smaller violations are left to the simplex method, which has the last word on the whole LP.
NEGLIGIBLE = 1e-7
MOST_ROUNDS = 200
LOG_LEVEL = 5


class Sifting(LpMethod):
    def solve(self, model: Model, context: MethodContext) -> Solution:
        if context.basis is not None:
            return context.simplex(model, context.basis)
        sieve = Sieve(model, context)
        while sieve.advance():
            pass
        return sieve.finish()


class Sieve:
    def __init__(self, model: Model, context: MethodContext) -> None:
        self._model, self._context = model, context
        lower, upper = model.column_lower, model.column_upper
        self._round = max(LEAST_ROUND, int(ROUND_SHARE * min(model.num_rows, model.num_columns)))
        self._rounds_left = MOST_ROUNDS
        # A column outside the part rests at zero, so that must be one of its bounds.
        can_rest = ((lower == 0) | (upper == 0)) & (lower <= upper)
        self._columns = ~(can_rest & (model.num_columns >= LOPSIDED * model.num_rows))
        is_tall = model.num_rows >= LOPSIDED * model.num_columns
        self._rows = ~((model.row_lower < model.row_upper) & is_tall)
        at_zero = np.where(lower == 0, BasisStatus.AT_LOWER, BasisStatus.AT_UPPER)
        self._statuses = Basis(at_zero.astype(np.int8), np.zeros(model.num_rows, np.int8))
        self._has_basis = False
        self._column_sizes = 1e-300 + np.sqrt(np.bincount(model.matrix.entry_columns(), model.matrix.value**2, model.num_columns))
        self._row_sizes = 1e-300 + np.sqrt(np.bincount(model.matrix.index, model.matrix.value**2, model.num_rows))
        self._seed_columns()

    def _seed_columns(self) -> None:
        """The columns that are the cheapest for their size, in each row."""
        if self._columns.all():
            return
        model = self._model
        columns = model.matrix.entry_columns()
        rank = np.empty(model.num_columns, np.int64)
        rank[np.argsort(model.objective / self._column_sizes**2, kind="stable")] = np.arange(len(rank))
        for _ in range(3):
            best = np.full(model.num_rows, len(rank))
            np.minimum.at(best, model.matrix.index, np.where(self._columns, len(rank), rank)[columns])
            self._columns |= np.isin(rank, best)

    def advance(self) -> bool:
        """Solve the part, and enlarge it. False once nothing more is to be gained from that."""
        model, rows, columns = self._model, self._rows, self._columns
        start = Basis(self._statuses.columns[columns], self._statuses.rows[rows])
        answer = self._context.simplex(part_of(model, rows, columns), start if self._has_basis else None)
        self._context.log(LOG_LEVEL, f"Sifting: {rows.sum()} rows, {columns.sum()} columns {answer.status.name}")
        if answer.basis is not None:
            self._statuses.columns[columns] = answer.basis.columns
            self._statuses.rows[rows] = answer.basis.rows
            self._has_basis = True
        added = 0
        if answer.farkas is not None:
            added = self._add_columns(-model.matrix.transpose_times(_spread(answer.farkas, rows)))
        elif answer.ray is not None:
            change = model.matrix.times(_spread(answer.ray, columns))
            blocks = np.isfinite(np.where(change > 0, model.row_upper, model.row_lower))
            added = self._add(rows, np.abs(change) * blocks / self._row_sizes)
        elif answer.x is not None and answer.duals is not None:
            values = model.matrix.times(_spread(answer.x, columns))
            costs = model.objective - model.matrix.transpose_times(_spread(answer.duals, rows))
            excess = np.maximum(model.row_lower - values, values - model.row_upper)
            added = self._add_columns(costs) + self._add(rows, excess / self._row_sizes)
        self._rounds_left -= 1
        return added > 0 and self._rounds_left > 0

    def finish(self) -> Solution:
        return self._context.simplex(self._model, self._statuses if self._has_basis else None)

    def _add_columns(self, costs: Floats) -> int:
        room = np.where(costs < 0, self._model.column_upper, self._model.column_lower)
        return self._add(self._columns, np.abs(costs) * (room != 0) / self._column_sizes)

    def _add(self, is_in: Bools, violations: Floats) -> int:
        found = np.flatnonzero((violations > NEGLIGIBLE) & ~is_in)
        if len(found) > self._round:
            found = found[np.argpartition(-violations[found], self._round)[: self._round]]
        is_in[found] = True
        return len(found)


def _spread(values: Floats, is_in: Bools) -> Floats:
    spread = np.zeros(len(is_in))
    spread[is_in] = values
    return spread
