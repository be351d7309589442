"""Plain edits of the problem under presolve, and the queues of what they touched.

These edits record nothing. A pass that uses them either needs no undo, or pushes its own.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor, isfinite, isinf

from lpsolve.interfaces.presolve.base import Outcome
from lpsolve.model import SosSet

if TYPE_CHECKING:
    from collections.abc import Iterable

    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.problem import WorkingModel
    from lpsolve.interfaces.presolve.storage import Journal
    from lpsolve.model import Model
    from lpsolve.monitor import Monitor
    from lpsolve.native import sums
    from lpsolve.native.decimals import decimal_near
    from lpsolve.native.tolerances import CANCELLED, NEGLIGIBLE, ROUNDING
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.problem import WorkingModel
    from cython.cimports.lpsolve.interfaces.presolve.storage import Journal
    from cython.cimports.lpsolve.monitor import Monitor
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.decimals import decimal_near
    from cython.cimports.lpsolve.native.tolerances import CANCELLED, NEGLIGIBLE, ROUNDING

OPERATIONS_BETWEEN_POLLS = cython.declare(cython.int, 100_000)


def cancelling_sum(first: cython.double, second: cython.double) -> cython.double:
    """The sum, or zero if it is only rounding error. A small number beside a big M is meant."""
    total = first + second
    return 0.0 if fabs(total) <= min(CANCELLED * fabs(second), NEGLIGIBLE) else total


@cython.cclass
class Editor(WorkingModel):
    if TYPE_CHECKING:
        changes: int
        work: int
        changed_rows: Journal
        changed_columns: Journal
        monitor: Monitor
        verdict: Outcome | None
        halted: bool
        changes_before_pass: int
        next_poll: int
        constant_rest: float

    def __init__(self, model: Model, tolerance: cython.double, monitor: Monitor) -> None:
        WorkingModel.__init__(self, model, tolerance)
        self.monitor = monitor
        self.changed_rows, self.changed_columns = Journal(), Journal()
        for row in range(self.num_rows):
            self.changed_rows.add_line()
            if _is_empty(self.row_lower[row], self.row_upper[row]):
                self.declare_infeasible()
        for column in range(self.num_columns):
            self.changed_columns.add_line()
            if _is_empty(self.lower[column], self.upper[column]):
                self.declare_infeasible()
            elif self.integer[column] and not self.guarded[column]:
                self.set_column_bounds(column, self.lower[column], self.upper[column])

    def _begin_pass(self, row_cursor: cython.uint, column_cursor: cython.uint) -> None:
        self.changed_rows.cursor = min(row_cursor, self.changed_rows.log.size())
        self.changed_columns.cursor = min(column_cursor, self.changed_columns.log.size())
        self.changes_before_pass = self.changes

    def _cursors(self) -> tuple[int, int]:
        return self.changed_rows.cursor, self.changed_columns.cursor

    def outcome(self) -> Outcome:
        """What the present run of a pass has come to."""
        if self.verdict is not None:
            return self.verdict
        return Outcome.CHANGED if self.changes > self.changes_before_pass else Outcome.FOUND_NOTHING

    def next_row(self) -> cython.int:
        """A row that this pass has not seen since the row last changed, or -1.

        A change of the bounds of one of its columns counts.
        """
        return -1 if self.spend(1) else self.changed_rows.next()

    def next_column(self) -> cython.int:
        """As `next_row`. It counts as a change when one of the column's rows loses a bound."""
        return -1 if self.spend(1) else self.changed_columns.next()

    def spend(self, operations: cython.longlong) -> cython.bint:
        """Count work. True if the pass should return: the model is decided, or time is up."""
        self.work += operations
        if self.work >= self.next_poll:
            self.next_poll = self.work + OPERATIONS_BETWEEN_POLLS
            if self.monitor.should_stop():
                self.halted = True
        return self.halted

    def declare_infeasible(self) -> None:
        self.verdict = Outcome.INFEASIBLE
        self.halted = True

    def declare_unbounded(self) -> None:
        """Say that the model is unbounded, unless it is infeasible."""
        if self.verdict is None:
            self.verdict = Outcome.UNBOUNDED
        self.halted = True

    def set_column_bounds(
        self, column: cython.int, lower: cython.double, upper: cython.double
    ) -> None:
        """An integer column's bounds are rounded. Bounds that cross make the model infeasible."""
        self.check_unprotected(column)
        _check_bounds(lower, upper)
        if self.integer[column]:
            # Adding zero turns -0.0, which files would show, into 0.0.
            lower, upper = ceil(lower - self.tolerance) + 0.0, floor(upper + self.tolerance)
        if lower > upper:
            self.declare_infeasible()
            return
        if lower == self.lower[column] and upper == self.upper[column]:
            return
        columns = self.columns
        for entry in range(columns.start[column], columns.end[column]):
            self.count_term(columns.index[entry], column, columns.value[entry], -1)
        self.lower[column], self.upper[column] = lower, upper
        for entry in range(columns.start[column], columns.end[column]):
            self.count_term(columns.index[entry], column, columns.value[entry], 1)
            self.changed_rows.touch(columns.index[entry])
        self.changed_columns.touch(column)
        self.work += columns.size(column)
        self.changes += 1

    def set_row_bounds(self, row: cython.int, lower: cython.double, upper: cython.double) -> None:
        """Bounds that cross make the model infeasible."""
        self.check_row(row)
        _check_bounds(lower, upper)
        if lower > upper:
            self.declare_infeasible()
            return
        if lower == self.row_lower[row] and upper == self.row_upper[row]:
            return
        loses_lower: cython.bint = isinf(lower) and lower != self.row_lower[row]
        if loses_lower or (isinf(upper) and upper != self.row_upper[row]):
            for entry in range(self.rows.start[row], self.rows.end[row]):
                self.changed_columns.touch(self.rows.index[entry])
        if lower != self.row_lower[row]:
            self.sides[2 * row] = doubts.stated(lower)
        if upper != self.row_upper[row]:
            self.sides[2 * row + 1] = doubts.stated(upper)
        self.row_lower[row], self.row_upper[row] = lower, upper
        self.changed_rows.touch(row)
        self.changes += 1

    def set_sides(self, row: cython.int, lower: sums.Sum, upper: sums.Sum) -> cython.int:
        """As `set_row_bounds`, for bounds that were derived, and so carry an error."""
        self.set_row_bounds(row, lower.high, upper.high)
        if lower.high <= upper.high:
            self.sides[2 * row], self.sides[2 * row + 1] = lower, upper
        return 0

    def set_cost(self, column: cython.int, cost: cython.double) -> None:
        self.check_column(column)
        _check_finite(cost)
        self.cost[column] = cost
        self.changed_columns.touch(column)
        self.changes += 1

    def add_to_objective(self, constant: cython.double) -> None:
        _check_finite(constant)
        self.add_to_constant(sums.sum_of(constant))
        self.changes += 1

    def add_to_constant(self, amount: sums.Sum) -> None:
        total = sums.plus(sums.plus(amount, self.constant), self.constant_rest)
        total = doubts.normalised(total)
        self.constant, self.constant_rest = total.high, total.low

    def set_coefficient(self, row: cython.int, column: cython.int, value: cython.double) -> None:
        """Zero removes the entry."""
        self.check_row(row)
        self.check_column(column)
        _check_finite(value)
        self.write_entry(row, column, self.find(row, column), value)
        self.changes += 1

    def make_integer(self, column: cython.int) -> None:
        self.check_unprotected(column)
        self._refuse_for_lp()
        self.integer[column] = True
        self.changes += 1
        self.changed_columns.touch(column)
        for entry in range(self.columns.start[column], self.columns.end[column]):
            self.changed_rows.touch(self.columns.index[entry])
        self.set_column_bounds(column, self.lower[column], self.upper[column])

    def add_sos1(self, columns: Iterable[int]) -> None:
        """Allow only one of these columns to be nonzero. They become protected."""
        self._refuse_for_lp()
        members = tuple([int(column) for column in columns])
        for member in members:
            self.check_column(member)
        if len(set(members)) != len(members):
            raise ValueError("a column is listed twice")
        for member in members:
            self.guarded[member] = True
        number = len(self.sets) + 1
        weights = tuple(map(float, range(1, len(members) + 1)))
        self.sets.append(SosSet(f"presolve_sos{number}", 1, members, weights, number))
        self.changes += 1

    def _refuse_for_lp(self) -> None:
        if self.is_lp:
            raise ValueError("an LP must stay an LP, or it would have no duals to restore")

    def remove_row(self, row: cython.int) -> None:
        """Drop a row that the rest implies. It comes back basic, with a dual of zero."""
        self.check_row(row)
        rows = self.rows
        for entry in range(rows.start[row], rows.end[row]):
            self.columns.remove(rows.index[entry], rows.twin[entry], rows)
            self.changed_columns.touch(rows.index[entry])
        self.nonzeros -= rows.size(row)
        rows.end[row] = rows.start[row]
        self.row_alive[row] = False
        self.changed_rows.retire(row)
        self.rows_left -= 1
        self.changes += 1

    def delete_column(self, column: cython.int) -> None:
        """Drop a column as if it were zero. The pass's own undo record must restore it."""
        self.check_unprotected(column)
        columns = self.columns
        for entry in range(columns.start[column], columns.end[column]):
            row: cython.int = columns.index[entry]
            self.count_term(row, column, columns.value[entry], -1)
            self.rows.remove(row, columns.twin[entry], columns)
            self.changed_rows.touch(row)
        self.nonzeros -= columns.size(column)
        columns.end[column] = columns.start[column]
        self.column_alive[column] = False
        self.changed_columns.retire(column)
        self.columns_left -= 1
        self.changes += 1

    def add_row(self, lower: cython.double, upper: cython.double) -> cython.int:
        """Add an empty row, and return its number."""
        _check_bounds(lower, upper)
        self.rows.add_line()
        self.changed_rows.add_line()
        self.row_alive.push_back(True)
        self.row_lower.push_back(-INFINITY)
        self.row_upper.push_back(INFINITY)
        self.num_rows += 1
        self.rows_left += 1
        self._size_rows()
        self.changes += 1
        self.set_row_bounds(self.num_rows - 1, lower, upper)
        return self.num_rows - 1

    def add_column(self, lower: cython.double, upper: cython.double) -> int:
        """Add an empty continuous column that costs nothing, and return its number."""
        _check_bounds(lower, upper)
        self.columns.add_line()
        self.changed_columns.add_line()
        self.column_alive.push_back(True)
        self.cost.push_back(0.0)
        self.lower.push_back(-INFINITY)
        self.upper.push_back(INFINITY)
        self.integer.push_back(False)
        self.guarded.push_back(False)
        self.num_columns += 1
        self.columns_left += 1
        self.changes += 1
        self.set_column_bounds(self.num_columns - 1, lower, upper)
        return self.num_columns - 1

    def check_unprotected(self, column: cython.int) -> cython.int:
        self.check_column(column)
        if self.guarded[column]:
            raise ValueError(f"column {column} is semi-continuous or in a special ordered set")
        return 0

    def write_entry(
        self, row: cython.int, column: cython.int, entry: cython.int, value: cython.double
    ) -> cython.int:
        """Set a coefficient whose place in `rows` is `entry`, or -1 if it is new."""
        rows, columns = self.rows, self.columns
        if entry >= 0:
            self.count_term(row, column, rows.value[entry], -1)
            if value == 0.0:
                columns.remove(column, rows.twin[entry], rows)
                rows.remove(row, entry, columns)
                self.nonzeros -= 1
            else:
                rows.value[entry] = value
                columns.value[rows.twin[entry]] = value
        elif value != 0.0:
            entry = rows.append(row, column, value, columns)
            twin = columns.append(column, row, value, rows)
            rows.twin[entry], columns.twin[twin] = twin, entry
            self.nonzeros += 1
        if value != 0.0:
            self.count_term(row, column, value, 1)
        self.changed_rows.touch(row)
        self.changed_columns.touch(column)
        return 0

    def shift_row(self, row: cython.int, amount: cython.double) -> cython.int:
        """Take a constant term out of a row."""
        return self.shift_sides(row, doubts.stated(amount))

    def shift_sides(self, row: cython.int, amount: sums.Sum) -> cython.int:
        for slot in range(2 * row, 2 * row + 2):
            side = doubts.difference(self.sides[slot], amount)
            if fabs(side.high) <= min(side.doubt + ROUNDING * fabs(amount.high), NEGLIGIBLE):
                side.doubt += fabs(side.high)
                side.high = side.low = 0.0
            elif not self.is_lp and side.doubt <= NEGLIGIBLE:
                # Decimals add up to a decimal. A big M elsewhere would magnify any miss of it.
                decimal = decimal_near(side.high, doubts.error_in(side))
                side.low += side.high - decimal if isfinite(decimal) else 0.0
                side.high = decimal
            self.sides[slot] = side
        if self.is_equation(row):
            self.sides[2 * row + 1] = self.sides[2 * row]
        self.row_lower[row] = self.sides[2 * row].high
        self.row_upper[row] = max(self.sides[2 * row + 1].high, self.row_lower[row])
        self.shifted[row] = max(self.shifted[row], fabs(amount.high))
        return 0

    def can_shift(self, row: cython.int, amount: sums.Sum) -> cython.bint:
        """Whether the row's bounds would still be known well enough to stand for the original."""
        if amount.high == 0.0 and doubts.error_in(amount) == 0.0:
            return True
        for slot in range(2 * row, 2 * row + 2):
            if not self.is_harmless(doubts.error_in(doubts.difference(self.sides[slot], amount))):
                return False
        return True


@cython.cfunc
@cython.exceptval(check=False)
def _is_empty(lower: cython.double, upper: cython.double) -> cython.bint:
    return lower > upper or lower == INFINITY or upper == -INFINITY


@cython.cfunc
def _check_bounds(lower: cython.double, upper: cython.double) -> cython.int:
    if not (lower < INFINITY and upper > -INFINITY):
        raise ValueError(f"{lower} and {upper} are not a lower and an upper bound")
    return 0


@cython.cfunc
def _check_finite(value: cython.double) -> cython.int:
    if not isfinite(value):
        raise ValueError(f"{value} is not a finite number")
    return 0
