"""-presolved: bounds on the duals, and the columns and rows that they settle.

A continuous column with no upper bound cannot have a negative reduced cost, which limits the
duals of its rows. Where those limits leave another column's reduced cost only one sign, that
column is at a bound; where they keep a dual from zero, the row is at a bound.

First come the signs of the duals and the limits from singleton columns, then one round over the
longer columns. Each limit remembers the column that gave it, and lapses when that column is
examined or gone, so that no argument rests on its own conclusion. Limits are rounded
outwards, since a big M multiplies their errors.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING

# A dual or a reduced cost that is nearer to zero may be taken for a tie by the simplex method.
SURE_SIGN = cython.declare(cython.double, 1e-6)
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
                    limit = _outwards(sums.sum_of(workspace.cost[column]), value, slot % 2 == 1)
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
            least, greatest = self.second[2 * row], self.second[2 * row + 1]
            if least > greatest and least - greatest > ROUNDING * fabs(least):
                return False
        return True

    @cython.cfunc
    def limit_by(self, column: cython.int, sign: cython.double) -> cython.int:
        """Propagate  sign * (duals @ column) <= sign * cost."""
        columns = self.workspace.columns
        room = sums.sum_of(sign * self.workspace.cost[column])
        unlimited: cython.int = -1
        for entry in range(columns.start[column], columns.end[column]):
            value = sign * columns.value[entry]
            dual = self.first[2 * columns.index[entry] + (value < 0.0)]
            if isfinite(dual):
                room = sums.plus_product(room, -value, dual)
            elif unlimited >= 0:
                return 0
            else:
                unlimited = entry
        for entry in range(columns.start[column], columns.end[column]):
            row, value = columns.index[entry], sign * columns.value[entry]
            if (unlimited >= 0 and entry != unlimited) or fabs(value) < SMALLEST_PIVOT:
                continue
            own = 0.0 if unlimited >= 0 else self.first[2 * row + (value < 0.0)]
            limit = _outwards(sums.plus_product(room, value, own), value, value > 0.0)
            slot: cython.int = 2 * row + (value > 0.0)
            if limit < self.second[slot] if value > 0.0 else limit > self.second[slot]:
                self.second[slot], self.second_source[slot] = limit, column
        return 0

    @cython.cfunc
    def has_sign(self, column: cython.int, sign: cython.double) -> cython.bint:
        """Whether `sign` times the reduced cost is positive, or at least zero if ties may go."""
        workspace, columns = self.workspace, self.workspace.columns
        total = sums.sum_of(sign * workspace.cost[column])
        size = fabs(total.high)
        for entry in range(columns.start[column], columns.end[column]):
            value = sign * columns.value[entry]
            slot: cython.int = 2 * columns.index[entry] + (value > 0.0)
            source: cython.int = self.second_source[slot]
            lapsed: cython.bint = source == column or (
                source >= 0 and _is_settled(workspace, source)
            )
            dual = self.first[slot] if lapsed else self.second[slot]
            if isinf(dual):
                return False
            total = sums.plus_product(total, -value, dual)
            size += fabs(value * dual)
        least = sums.at_least(total)
        if workspace.keep_ties:
            return least > SURE_SIGN + ROUNDING * size
        # The column's range multiplies this, so it covers no more than a tie between decimals.
        return least >= -min(ROUNDING * size, NEGLIGIBLE)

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
                workspace.pin_column(column, workspace.lower[column])
            elif isfinite(workspace.upper[column]) and self.has_sign(column, -1.0):
                workspace.pin_column(column, workspace.upper[column])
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


@cython.cfunc
@cython.exceptval(check=False)
def _outwards(total: sums.Sum, divisor: cython.double, upwards: cython.bint) -> cython.double:
    dividend = sums.at_most(total) if upwards == (divisor > 0.0) else sums.at_least(total)
    return sums.divide_up(dividend, divisor) if upwards else sums.divide_down(dividend, divisor)


@cython.cfunc
@cython.exceptval(check=False)
def _is_settled(workspace: Workspace, column: cython.int) -> cython.bint:
    return not workspace.column_alive[column] or workspace.lower[column] == workspace.upper[column]
