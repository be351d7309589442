"""-presolved: bounds on the duals, and the columns and rows that they settle.

A continuous column with no upper bound cannot have a negative reduced cost, which limits the
duals of its rows. Where those limits leave another column's reduced cost only one sign, that
column is at a bound; where they keep a dual from zero, the row is at a bound.

First come the signs of the duals and the limits from singleton columns, then one round over the
longer columns. Each limit remembers the column that gave it, and lapses when that column is
examined or gone, so that no argument rests on its own conclusion.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace

# A dual or a reduced cost must pass zero by this much to have a sure sign.
SURE_SIGN = cython.declare(cython.double, 1e-6)
# Of the size of a reduced cost's terms, this much may be rounding error.
ROUNDING = cython.declare(cython.double, 1e-14)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-5)


class Duals(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        limits: DualLimits = DualLimits(workspace)
        if limits.from_singletons() and limits.from_longer_columns():
            limits.fix_columns()
            limits.fix_rows()
        return workspace.outcome()


@cython.final
@cython.cclass
class DualLimits:
    """At 2 * row: the least dual. At 2 * row + 1: the greatest."""

    workspace: Workspace
    first: vector[cython.double]
    second: vector[cython.double]
    first_source: vector[cython.int]
    second_source: vector[cython.int]

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        for row in range(workspace.num_rows):
            self.first.push_back(0.0 if isinf(workspace.row_upper[row]) else -INFINITY)
            self.first.push_back(0.0 if isinf(workspace.row_lower[row]) else INFINITY)
        self.first_source.assign(self.first.size(), -1)
        self.second_source.assign(self.first.size(), -1)

    @cython.cfunc
    def is_source(self, column: cython.int, sign: cython.double) -> cython.bint:
        """Whether `sign` times the column's reduced cost cannot be negative."""
        workspace = self.workspace
        if workspace.integer[column] or workspace.guarded[column]:
            return False
        return isinf(workspace.upper[column] if sign > 0.0 else workspace.lower[column])

    @cython.cfunc
    def from_singletons(self) -> cython.bint:
        """False if the limits contradict each other. The solver will then find out why."""
        workspace, columns = self.workspace, self.workspace.columns
        for column in range(workspace.num_columns):
            for sign in range(-1, 2 if columns.size(column) == 1 else -1, 2):
                entry: cython.int = columns.start[column]
                row, value = columns.index[entry], columns.value[entry]
                if self.is_source(column, sign) and fabs(value) >= SMALLEST_PIVOT:
                    slot: cython.int = 2 * row + (sign * value > 0.0)
                    limit = workspace.cost[column] / value
                    if limit < self.first[slot] if slot % 2 else limit > self.first[slot]:
                        self.first[slot], self.first_source[slot] = limit, column
        self.second = self.first
        return self.is_consistent()

    @cython.cfunc
    def from_longer_columns(self) -> cython.bint:
        for column in range(self.workspace.num_columns):
            if self.workspace.columns.size(column) > 1:
                for sign in range(-1, 2, 2):
                    if self.is_source(column, sign):
                        self.limit_by(column, sign)
        return self.is_consistent()

    @cython.cfunc
    def is_consistent(self) -> cython.bint:
        for row in range(self.workspace.num_rows):
            if self.second[2 * row] > self.second[2 * row + 1] + SURE_SIGN:
                return False
        return True

    @cython.cfunc
    def limit_by(self, column: cython.int, sign: cython.double) -> cython.int:
        """Propagate  sign * (duals @ column) <= sign * cost."""
        columns = self.workspace.columns
        room = sign * self.workspace.cost[column]
        size = fabs(room)
        unlimited: cython.int = -1
        for entry in range(columns.start[column], columns.end[column]):
            value = sign * columns.value[entry]
            term = value * self.first[2 * columns.index[entry] + (value < 0.0)]
            if isfinite(term):
                room -= term
                size += fabs(term)
            elif unlimited >= 0:
                return 0
            else:
                unlimited = entry
        for entry in range(columns.start[column], columns.end[column]):
            row, value = columns.index[entry], sign * columns.value[entry]
            if (unlimited >= 0 and entry != unlimited) or fabs(value) < SMALLEST_PIVOT:
                continue
            if ROUNDING * size > SURE_SIGN * fabs(value):
                continue
            limit = room / value + (0.0 if unlimited >= 0 else self.first[2 * row + (value < 0.0)])
            slot: cython.int = 2 * row + (value > 0.0)
            if limit < self.second[slot] if value > 0.0 else limit > self.second[slot]:
                self.second[slot], self.second_source[slot] = limit, column
        return 0

    @cython.cfunc
    def has_sign(self, column: cython.int, sign: cython.double) -> cython.bint:
        """Whether `sign` times the reduced cost is positive, or at least zero if ties may go."""
        workspace, columns = self.workspace, self.workspace.columns
        least = sign * workspace.cost[column]
        size = fabs(least)
        for entry in range(columns.start[column], columns.end[column]):
            value = sign * columns.value[entry]
            slot: cython.int = 2 * columns.index[entry] + (value > 0.0)
            source: cython.int = self.second_source[slot]
            lapsed: cython.bint = source == column or (
                source >= 0 and not workspace.column_alive[source]
            )
            term = value * (self.first[slot] if lapsed else self.second[slot])
            if isinf(term):
                return False
            least -= term
            size += fabs(term)
        if workspace.keep_ties or ROUNDING * size > workspace.tolerance:
            return least > SURE_SIGN + ROUNDING * size
        return least >= -ROUNDING * size

    @cython.cfunc
    def fix_columns(self) -> cython.int:
        workspace, columns = self.workspace, self.workspace.columns
        for column in range(workspace.num_columns):
            if columns.size(column) == 0 or workspace.guarded[column]:
                continue
            slot: cython.int = 2 * columns.index[columns.start[column]]
            if self.first_source[slot] == column or self.first_source[slot + 1] == column:
                continue
            if isfinite(workspace.lower[column]) and self.has_sign(column, 1.0):
                workspace.fix_column(column, workspace.lower[column])
            elif isfinite(workspace.upper[column]) and self.has_sign(column, -1.0):
                workspace.fix_column(column, workspace.upper[column])
        return 0

    @cython.cfunc
    def fix_rows(self) -> cython.int:
        # An equation's dual has no sign, so only limits that rest on no other sign may be used.
        workspace = self.workspace
        for row in range(workspace.num_rows):
            if workspace.row_alive[row] and not workspace.is_equation(row):
                if self.first[2 * row] > SURE_SIGN and isfinite(workspace.row_lower[row]):
                    workspace.fix_row(row, True)
                elif self.first[2 * row + 1] < -SURE_SIGN and isfinite(workspace.row_upper[row]):
                    workspace.fix_row(row, False)
        return 0
