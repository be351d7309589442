"""Brings the rows of constraint handlers into a stage's LP, once its solution breaks them."""

from __future__ import annotations

import math

import numpy as np

from lpsolve.interfaces.constraint_handler import AddedRow
from lpsolve.interfaces.domain.holes import switches
from lpsolve.interfaces.separator import CutSink
from lpsolve.mip.job import SearchJob
from lpsolve.mip.lp.state import SearchState
from lpsolve.mip.solutions.enforcer import Enforcer, is_broken
from lpsolve.native.products import dot


class LazyRows:
    """The job's steps must be reductions, which only leave out columns that are fixed."""

    def __init__(self, enforcer: Enforcer, job: SearchJob, state: SearchState) -> None:
        self.enforcer, self.state = enforcer, state
        count = state.problem.num_columns
        self.fixed_values = job.restore(np.zeros(count))
        # For each column of the first model, its number here; -1 if it is fixed.
        self.numbers = np.full(len(self.fixed_values), -1, np.int32)
        self.numbers[job.reduce(np.arange(float(len(self.numbers)))).astype(int)] = range(count)
        self.rows: list[AddedRow] = []
        self.added_at: dict[int, int] = {}  # by row: the node at which it last entered the LP

    def add_broken(self) -> bool:
        """Whether the LP has changed. A row enters once a node, however the LP then treats it."""
        state = self.state
        self.rows += map(self._reduced, self.enforcer.rows[len(self.rows) :])
        x, sink = state.get_values(), CutSink(state.problem.num_columns)
        broken = [
            number
            for number, row in enumerate(self.rows)
            if self.added_at.get(number) != state.nodes and is_broken(row, x)
        ]
        for number in broken:
            row, self.added_at[number] = self.rows[number], state.nodes
            if row.upper < math.inf:
                sink.add(row.columns, row.coefficients, row.upper)
            if row.lower > -math.inf:
                sink.add(row.columns, -row.coefficients, -row.lower)
        if broken:
            state.add_rows_of(sink)
        return bool(broken)

    def open_column(self) -> int | None:
        """See `Host.column_to_split`."""
        model, (lower, upper) = self.state.problem.model, self.state.get_local_bounds()
        watched = self.numbers[self.enforcer.numbers[self.enforcer.protected]]
        watched = watched[watched >= 0]
        watched = watched[lower[watched] < upper[watched]]
        integers = watched[model.integer[watched]]
        if len(integers):
            return int(integers[0])
        return None if switches(model)[watched].any() else -1

    def _reduced(self, row: AddedRow) -> AddedRow:
        numbers, fixed = self.numbers[row.columns], self.fixed_values[row.columns]
        lower, upper = (dot(-row.coefficients, fixed, side) for side in (row.lower, row.upper))
        kept = (numbers >= 0) & (row.coefficients != 0)
        return AddedRow(numbers[kept], row.coefficients[kept], lower, upper)
