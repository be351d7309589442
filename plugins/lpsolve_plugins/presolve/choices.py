"""Tightens bounds and coefficients by the rows that choose one of several binary columns.

Of the terms of one choice, a row can have only one at a time, so its activity has a far narrower
range than the bounds alone suggest. With a column for each starting time of a job, that carries
time windows along the precedences. See Achterberg, Bixby, Gu, Rothberg and Weninger, "Presolve
reductions in mixed integer programming", INFORMS J. Computing 32 (2020), section 5.4.

Only rows of whole numbers on bounded integer columns take part, so every sum is exact.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Snapshot, Stage, Workspace
from lpsolve.model import Bools, Floats, Ints, Model
from lpsolve_plugins.presolve.row_arrays import count_by_row, rows_where_all

# A bound moves along a chain of rows by one row in each round.
MOST_ROUNDS = 60
# With terms and limits below this, a million of them still sum exactly.
LARGEST_TERM = 1e9
# A round's cost for each entry, in the units of `work`.
WORK_PER_ENTRY = 40


class Choices(PresolvePass):
    stage = Stage.COSTLY

    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        snapshot = workspace.snapshot()
        model = snapshot.model
        is_whole, is_unit = _whole_rows(model, snapshot.protected)
        choice_of = _assign_choices(model, is_unit)
        if (choice_of < 0).all():
            return Outcome.FOUND_NOTHING
        terms = Terms(model, is_whole & ~is_unit, choice_of)
        if not terms.has_choices:
            return Outcome.FOUND_NOTHING
        for _ in range(MOST_ROUNDS):
            if workspace.spend(WORK_PER_ENTRY * len(terms.values)) or not terms.tighten_bounds():
                break
            if (terms.lower > terms.upper).any():
                return Outcome.INFEASIBLE
        changed = (terms.lower > model.column_lower) | (terms.upper < model.column_upper)
        for column in np.flatnonzero(changed).tolist():
            bounds = terms.lower[column], terms.upper[column]
            workspace.set_column_bounds(snapshot.columns[column], *bounds)
        _shrink_coefficients(workspace, snapshot, terms)
        return workspace.outcome()


def _whole_rows(model: Model, protected: Bools) -> tuple[Bools, Bools]:
    """The rows that take part, and those of them that only count binary columns."""
    values, columns = model.matrix.value, model.matrix.entry_columns()
    reach = np.maximum(np.maximum(-model.column_lower, model.column_upper), 1.0)
    is_usable = (model.integer & ~protected)[columns] & (values == np.rint(values))
    is_whole = rows_where_all(model, is_usable & (np.abs(values) * reach[columns] < LARGEST_TERM))
    for limits in (model.row_lower, model.row_upper):
        is_whole &= np.isinf(limits) | ((limits == np.rint(limits)) & (abs(limits) < LARGEST_TERM))
    is_binary = (model.column_lower == 0) & (model.column_upper == 1)
    return is_whole, is_whole & rows_where_all(model, is_binary[columns] & (np.abs(values) == 1))


def _assign_choices(model: Model, is_unit: Bools) -> Ints:
    """By column: the row of its choice, or -1. Equations go first, and then long rows."""
    matrix = model.matrix
    lengths, positives = (
        count_by_row(model, matrix.value != 0),
        count_by_row(model, matrix.value > 0),
    )
    allows_one = (positives == lengths) & (model.row_upper == 1)
    allows_one |= (positives == 0) & (model.row_lower == -1)
    rows = np.flatnonzero(is_unit & allows_one & (lengths > 1))
    rows = rows[np.lexsort((lengths[rows], (model.row_lower == model.row_upper)[rows]))]
    rank, best = np.full(model.num_rows, -1), np.full(model.num_columns, -1)
    rank[rows] = np.arange(len(rows))
    np.maximum.at(best, matrix.entry_columns(), rank[matrix.index])
    choice_of: Ints = np.append(rows, -1).astype(np.int32)[best]
    return choice_of


class Terms:
    """The entries of some rows, in cells: those of one row and one choice, or else a single one."""

    def __init__(self, model: Model, rows: Bools, choice_of: Ints) -> None:
        self.model, self.choice_of = model, choice_of
        self.lower, self.upper = model.column_lower.copy(), model.column_upper.copy()
        entries = np.flatnonzero(rows[model.matrix.index])
        owners, columns = model.matrix.index[entries], model.matrix.entry_columns()[entries]
        groups = np.where(choice_of[columns] >= 0, choice_of[columns], model.num_rows + columns)
        keys = owners.astype(np.int64) * (model.num_rows + model.num_columns) + groups
        order = np.argsort(keys, kind="stable")
        self.rows, self.columns = owners[order], columns[order]
        self.values = model.matrix.value[entries[order]]
        is_first = np.diff(keys[order], prepend=-1) > 0
        self.firsts, self.cells = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        self.is_shared = np.bincount(self.cells)[self.cells] > 1  # by entry
        self.has_choices = bool(self.is_shared.any())

    def least(self, sign: float) -> tuple[Floats, Floats]:
        """With this sign: the least value of each entry's cell, and that of each row."""
        values, lower, upper = (
            sign * self.values,
            self.lower[self.columns],
            self.upper[self.columns],
        )
        alone = np.minimum(values * lower, values * upper)
        chosen = np.where(upper > 0, values, np.inf)
        by_cell = np.minimum.reduceat(np.where(self.is_shared, chosen, alone), self.firsts)
        may_be_none = self.is_shared[self.firsts] & ~self._must_choose()
        by_cell[may_be_none] = np.minimum(by_cell[may_be_none], 0.0)
        by_row = np.bincount(self.rows[self.firsts], by_cell, self.model.num_rows)
        return by_cell[self.cells], by_row.astype(np.float64)

    def _must_choose(self) -> Bools:
        """By cell: whether it holds all that is left of an equation's columns."""
        model, is_open = self.model, self.upper > 0
        left = count_by_row(model, is_open[model.matrix.entry_columns()])
        left[(model.row_lower < model.row_upper) | (left == 0)] = -1
        held = np.add.reduceat(is_open[self.columns].astype(np.int32), self.firsts)
        must: Bools = held == left[self.choice_of[self.columns[self.firsts]]]
        return must

    def tighten_bounds(self) -> bool:
        """One round, which tells whether any bound has moved."""
        lower, upper = self.lower.copy(), self.upper.copy()
        for sign, limits in ((1.0, self.model.row_upper), (-1.0, -self.model.row_lower)):
            own, activities = self.least(sign)
            values, room = sign * self.values, (limits - activities)[self.rows]
            upper[self.columns[self.is_shared & (values - own > room)]] = 0.0
            steps = np.floor(room / np.abs(values))
            rises, falls = ~self.is_shared & (values > 0), ~self.is_shared & (values < 0)
            np.minimum.at(upper, self.columns[rises], (self.lower[self.columns] + steps)[rises])
            np.maximum.at(lower, self.columns[falls], (self.upper[self.columns] - steps)[falls])
        has_moved = bool((lower > self.lower).any() or (upper < self.upper).any())
        self.lower, self.upper = lower, upper
        return has_moved


def _shrink_coefficients(workspace: Workspace, snapshot: Snapshot, terms: Terms) -> None:
    """In a one-sided row, a column of its own cell need weigh no more than the row's excess."""
    model = terms.model
    for sign, limits, others in (
        (1.0, model.row_upper, model.row_lower),
        (-1.0, -model.row_lower, model.row_upper),
    ):
        values, excess = sign * terms.values, (-terms.least(-sign)[1] - limits)[terms.rows]
        shrinks = ~terms.is_shared & np.isinf(others)[terms.rows] & (excess > 0)
        shrinks &= np.abs(values) > excess
        rows, columns, values = terms.rows[shrinks], terms.columns[shrinks], values[shrinks]
        tight = np.copysign(excess[shrinks], values)
        pivots = np.where(values > 0, terms.upper[columns], terms.lower[columns])
        new_limits = limits - np.bincount(rows, (values - tight) * pivots, model.num_rows)
        for row, column, value in zip(rows.tolist(), columns.tolist(), tight.tolist(), strict=True):
            workspace.set_coefficient(snapshot.rows[row], snapshot.columns[column], sign * value)
        for row in np.unique(rows).tolist():
            workspace.set_row_bounds(
                snapshot.rows[row], *sorted((-sign * np.inf, sign * new_limits[row]))
            )
