"""The reductions that record their own undo, each beside its record.

Andersen and Andersen, "Presolving in linear programming", Math. Programming 71 (1995).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor, isfinite, rint

from lpsolve.interfaces.presolve.undo import Trail

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.interfaces.presolve.base import Relaxation
    from lpsolve.interfaces.presolve.editor import Editor, cancelling_sum
    from lpsolve.interfaces.presolve.storage import Lines
    from lpsolve.interfaces.presolve.undo import Answer, Undo, resting_status
    from lpsolve.model import Model
    from lpsolve.monitor import Monitor
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.options import Options
else:
    from cython.cimports.lpsolve.interfaces.presolve.editor import Editor, cancelling_sum
    from cython.cimports.lpsolve.interfaces.presolve.storage import Lines
    from cython.cimports.lpsolve.interfaces.presolve.undo import Answer, Undo, resting_status
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# Two bounds this close, relative to their size, differ only by rounding.
SAME_BOUND = cython.declare(cython.double, 1e-13)


@cython.final
@cython.cclass
class FixedColumn(Undo):
    column: cython.int
    line: cython.int
    status: cython.int
    value: cython.double
    cost: cython.double

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        answer.x[self.column] = self.value
        answer.reduced_costs[self.column] = self.cost - answer.dot(self.line, answer.duals.data())
        answer.column_status[self.column] = self.status


@cython.final
@cython.cclass
class FixedRow(Undo):
    row: cython.int
    status: cython.int

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        if answer.row_status[self.row] != BASIC:
            answer.row_status[self.row] = self.status


@cython.final
@cython.cclass
class RowAsBounds(Undo):
    """If the column rests on a bound that came from the row, the row takes over from it."""

    row: cython.int
    column: cython.int
    value: cython.double
    gave_lower: cython.bint
    gave_upper: cython.bint
    is_fixed: cython.bint

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        if answer.column_status[self.column] == BASIC:
            return
        at_lower = answer.column_at_lower(self.column, self.is_fixed)
        if self.gave_lower if at_lower else self.gave_upper:
            answer.duals[self.row] = answer.reduced_costs[self.column] / self.value
            answer.row_status[self.row] = AT_LOWER if at_lower == (self.value > 0.0) else AT_UPPER
            answer.reduced_costs[self.column] = 0.0
            answer.column_status[self.column] = BASIC
        else:
            answer.column_status[self.column] = AT_LOWER if at_lower else AT_UPPER


@cython.final
@cython.cclass
class Substitution(Undo):
    """The row stood in for the column, so the column inherits the row's place in the basis."""

    row: cython.int
    column: cython.int
    row_line: cython.int
    column_line: cython.int
    pivot: cython.double
    side: cython.double
    cost: cython.double
    lower: cython.double
    upper: cython.double
    integer: cython.bint

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        row, column = self.row, self.column
        answer.x[column] = 0.0
        value = (self.side - answer.dot(self.row_line, answer.x.data())) / self.pivot
        answer.x[column] = rint(value) if self.integer else value
        if not answer.has_basis:
            return
        status: cython.int = BASIC
        if answer.row_status[row] != BASIC:
            at_lower: cython.bint = (answer.row_status[row] == AT_UPPER) == (self.pivot > 0.0)
            status = AT_LOWER if at_lower else AT_UPPER
            bound = self.lower if at_lower else self.upper
            if isfinite(bound):
                answer.x[column] = bound
        answer.column_status[column] = status
        answer.reduced_costs[column] = -self.pivot * answer.duals[row]
        stand_in_dual: cython.double = answer.duals[row]
        answer.duals[row] = 0.0
        priced = self.cost - answer.dot(self.column_line, answer.duals.data())
        answer.duals[row] = stand_in_dual + priced / self.pivot
        answer.row_status[row] = AT_LOWER


@cython.final
@cython.cclass
class ReleasedBounds(Undo):
    column: cython.int
    lower: cython.double
    upper: cython.double

    @cython.ccall
    def undo(self, answer: Answer) -> cython.void:
        if answer.column_status[self.column] == AT_ZERO:
            answer.column_status[self.column] = resting_status(0.0, self.lower, self.upper)


@cython.final
@cython.cclass
class Workspace(Editor):
    """A minimisation that passes reduce. A call with bad arguments raises, and changes nothing."""

    if TYPE_CHECKING:
        options: Options
        keep_ties: bool
        relax: Callable[[Model], Relaxation]
        records: list[Undo]
        saved: SparseMatrix

    def __init__(
        self,
        model: Model,
        options: Options,
        monitor: Monitor,
        relax: Callable[[Model], Relaxation],
    ) -> None:
        if self.records is not None:
            raise ValueError("a workspace is loaded only once")
        self.records = []
        self.saved = SparseMatrix()
        self.options = options
        self.keep_ties = options.solution_number > 1
        self.relax = relax
        Editor.__init__(self, model, options.primal_tolerance, monitor)

    def fix_column(self, column: cython.int, value: cython.double) -> None:
        """Remove a column at a value. In an LP that is a bound, or zero for a free column."""
        self.check_unprotected(column)
        if not (isfinite(value) and self.lower[column] <= value <= self.upper[column]):
            raise ValueError(f"{value} is not within the bounds of column {column}")
        if self.integer[column] and value != rint(value):
            raise ValueError(f"{value} is not whole, as column {column} must be")
        record: FixedColumn = FixedColumn.__new__(FixedColumn)
        record.column, record.value, record.cost = column, value, self.cost[column]
        record.status = resting_status(value, self.lower[column], self.upper[column])
        record.line = self.save_column(column)
        self.records.append(record)
        if value != 0.0:
            self.constant += self.cost[column] * value
            for entry in range(self.columns.start[column], self.columns.end[column]):
                self.shift_row(self.columns.index[entry], self.columns.value[entry] * value)
        self.delete_column(column)

    def fix_row(self, row: cython.int, at_lower: cython.bint) -> None:
        """Make a row an equation at one of its bounds, where some optimum is known to have it."""
        self.check_row(row)
        side = self.row_lower[row] if at_lower else self.row_upper[row]
        self.set_row_bounds(row, side, side)
        record: FixedRow = FixedRow.__new__(FixedRow)
        record.row, record.status = row, AT_LOWER if at_lower else AT_UPPER
        self.records.append(record)

    def row_to_bounds(self, row: cython.int) -> cython.bint:
        """Replace a row of one entry by bounds on its column.

        False if the row stays: its column is protected, or the bounds would cross.
        """
        self.check_row(row)
        if self.rows.size(row) != 1:
            raise ValueError(f"row {row} does not have exactly one entry")
        column: cython.int = self.rows.index[self.rows.start[row]]
        value: cython.double = self.rows.value[self.rows.start[row]]
        if self.guarded[column]:
            return False
        lower = (self.row_lower[row] if value > 0.0 else self.row_upper[row]) / value
        upper = (self.row_upper[row] if value > 0.0 else self.row_lower[row]) / value
        if lower == INFINITY or upper == -INFINITY:
            return False
        error = SAME_BOUND * self.shifted[row] / fabs(value)
        allowance = self.tolerance / max(1.0, fabs(value)) + error
        if self.integer[column]:
            # Dividing by a big M must not make a real demand look like a rounding error.
            lower = ceil(lower - min(allowance + SAME_BOUND * fabs(lower), 0.5))
            upper = floor(upper + min(allowance + SAME_BOUND * fabs(upper), 0.5))
        gave_lower: cython.bint = lower > self.lower[column]
        gave_upper: cython.bint = upper < self.upper[column]
        lower, upper = max(lower, self.lower[column]), min(upper, self.upper[column])
        size = min(fabs(lower), fabs(upper))
        if lower - upper > allowance + SAME_BOUND * size:
            if self.is_clear_violation(row, (lower - upper) * fabs(value), size * value):
                self.declare_infeasible()
            return False
        if lower > upper or (isfinite(size) and upper - lower <= SAME_BOUND * size):
            if self.integer[column] and lower != upper:
                return False
            lower = upper = upper if gave_lower else lower
        record: RowAsBounds = RowAsBounds.__new__(RowAsBounds)
        record.row, record.column, record.value = row, column, value
        record.gave_lower, record.gave_upper = gave_lower, gave_upper
        record.is_fixed = lower == upper
        if gave_lower or gave_upper:
            self.records.append(record)
        self.remove_row(row)
        self.set_column_bounds(column, lower, upper)
        return True

    def substitute(self, column: cython.int, row: cython.int) -> None:
        """Solve an equation for a column, and put the result in the column's place everywhere.

        The row stays, without the column, as an inequality that enforces the column's bounds.
        """
        self.check_unprotected(column)
        pivot = self.coefficient(row, column)
        side: cython.double = self.row_lower[row]
        if pivot == 0.0 or not self.is_equation(row):
            raise ValueError(f"row {row} is not an equation that holds column {column}")
        if self.integer[column] and not self.keeps_whole(row, column, side):
            raise ValueError(f"row {row} would not keep the integer column {column} whole")
        record: Substitution = Substitution.__new__(Substitution)
        record.row, record.column, record.pivot, record.side = row, column, pivot, side
        record.cost, record.integer = self.cost[column], self.integer[column] != 0
        record.lower, record.upper = self.lower[column], self.upper[column]
        record.row_line, record.column_line = self.save_row(row), self.save_column(column)
        self.records.append(record)
        self.delete_column(column)

        saved = self.saved
        for entry in range(saved.start[record.column_line], saved.start[record.column_line + 1]):
            if saved.index[entry] != row:
                factor = saved.value[entry] / pivot
                self._eliminate(saved.index[entry], record.row_line, column, factor)
                self.shift_row(saved.index[entry], factor * side)
                carried = fabs(factor) * self.shifted[row]
                self.shifted[saved.index[entry]] = max(self.shifted[saved.index[entry]], carried)
        if record.cost != 0.0:
            factor = record.cost / pivot
            self.constant += factor * side
            for entry in range(self.rows.start[row], self.rows.end[row]):
                other: cython.int = self.rows.index[entry]
                change = -factor * self.rows.value[entry]
                self.set_cost(other, cancelling_sum(self.cost[other], change))
        at_lower, at_upper = -pivot * record.lower, -pivot * record.upper
        self.set_row_bounds(row, min(at_lower, at_upper), max(at_lower, at_upper))
        self.shift_row(row, -side)

    def _eliminate(
        self, row: cython.int, line: cython.int, column: cython.int, factor: cython.double
    ) -> cython.int:
        """Subtract a multiple of a saved line, all but its entry in `column`, from a row."""
        saved = self.saved
        for entry in range(saved.start[line], saved.start[line + 1]):
            other: cython.int = saved.index[entry]
            if other != column:
                place = self.find(row, other)
                old = self.rows.value[place] if place >= 0 else 0.0
                new = cancelling_sum(old, -factor * saved.value[entry])
                self.write_entry(row, other, place, new)
        self.work += saved.start[line + 1] - saved.start[line]
        return 0

    def release_bounds(self, column: cython.int) -> None:
        """Make a column free whose bounds the rows imply.

        In an LP zero must not lie strictly between them: a free column may rest there.
        """
        self.check_unprotected(column)
        record: ReleasedBounds = ReleasedBounds.__new__(ReleasedBounds)
        record.column, record.lower, record.upper = column, self.lower[column], self.upper[column]
        self.records.append(record)
        self.set_column_bounds(column, -INFINITY, INFINITY)

    def push(self, record: Undo) -> None:
        """Add a pass's own undo record."""
        if record is None:
            raise TypeError("None is not an undo record")
        self.records.append(record)

    def save_row(self, row: cython.int) -> cython.int:
        return _save(self.rows, row, self.saved)

    def save_column(self, column: cython.int) -> cython.int:
        return _save(self.columns, column, self.saved)

    def _trail(self) -> Trail:
        return Trail(list(self.records), self.saved, self.num_rows, self.num_columns)


@cython.cfunc
def _save(lines: Lines, line: cython.int, saved: SparseMatrix) -> cython.int:
    for entry in range(lines.start[line], lines.end[line]):
        saved.index.push_back(lines.index[entry])
        saved.value.push_back(lines.value[entry])
    saved.end_line()
    return saved.num_lines - 1
