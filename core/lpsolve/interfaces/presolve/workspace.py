"""The reductions that record their own undo, each beside its record.

Andersen and Andersen, "Presolving in linear programming", Math. Programming 71 (1995).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, NAN, fabs, floor, fma, isfinite, isinf, isnan, rint

from lpsolve.interfaces.presolve.undo import Trail

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.base import Relaxation
    from lpsolve.interfaces.presolve.editor import Editor, cancelling_sum
    from lpsolve.interfaces.presolve.storage import Lines
    from lpsolve.interfaces.presolve.undo import Answer, Undo, resting_status
    from lpsolve.model import Ints, Model
    from lpsolve.monitor import Monitor
    from lpsolve.native import sums
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import NEGLIGIBLE, NOISE, ROUNDING, ROUNDOFF, SUM_ERROR
    from lpsolve.options import Options
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.editor import Editor, cancelling_sum
    from cython.cimports.lpsolve.interfaces.presolve.storage import Lines
    from cython.cimports.lpsolve.interfaces.presolve.undo import Answer, Undo, resting_status
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import (
        NEGLIGIBLE,
        NOISE,
        ROUNDING,
        ROUNDOFF,
        SUM_ERROR,
    )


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
        value = answer.shortfall(self.row_line, self.side) / self.pivot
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

    def _protect(self, columns: Ints) -> None:
        """For columns with restrictions that presolve knows nothing of. Call it before any pass."""
        self.is_lp = False
        for column in columns.tolist():
            self.check_column(column)
            self.guarded[column] = True

    def fix_column(self, column: cython.int, value: cython.double) -> None:
        """Remove a column at a value. In an LP that is a bound, or zero for a free column."""
        self._check_value(column, value)
        record: FixedColumn = FixedColumn.__new__(FixedColumn)
        record.column, record.value, record.cost = column, value, self.cost[column]
        record.status = resting_status(value, self.lower[column], self.upper[column])
        record.line = self.save_column(column)
        self.records.append(record)
        if value != 0.0:
            self.add_to_constant(doubts.product(self.cost[column], doubts.stated(value)))
            for entry in range(self.columns.start[column], self.columns.end[column]):
                term = doubts.product(self.columns.value[entry], doubts.stated(value))
                self.shift_sides(self.columns.index[entry], term)
        self.delete_column(column)

    def pin_column(self, column: cython.int, value: cython.double) -> None:
        """As `fix_column`, unless a row's bounds would lose digits that matter.

        Then the column stays, with both its bounds at the value. In an LP it always goes.
        """
        self._check_value(column, value)
        if value != 0.0 and not self.is_lp:
            for entry in range(self.columns.start[column], self.columns.end[column]):
                term = doubts.product(self.columns.value[entry], doubts.stated(value))
                if not self.can_shift(self.columns.index[entry], term):
                    self.set_column_bounds(column, value, value)
                    return
        self.fix_column(column, value)

    def _check_value(self, column: cython.int, value: cython.double) -> cython.int:
        self.check_unprotected(column)
        if not (isfinite(value) and self.lower[column] <= value <= self.upper[column]):
            raise ValueError(f"{value} is not within the bounds of column {column}")
        if self.integer[column] and value != rint(value):
            raise ValueError(f"{value} is not whole, as column {column} must be")
        return 0

    def fix_row(self, row: cython.int, at_lower: cython.bint) -> None:
        """Make a row an equation at one of its bounds, where some optimum is known to have it."""
        self.check_row(row)
        side = self.sides[2 * row + (not at_lower)]
        self.set_sides(row, side, side)
        record: FixedRow = FixedRow.__new__(FixedRow)
        record.row, record.status = row, AT_LOWER if at_lower else AT_UPPER
        self.records.append(record)

    def row_to_bounds(self, row: cython.int) -> cython.bint:
        """Replace a row of one entry by bounds on its column.

        False if the row stays: its column is protected, or the bounds would cross or be in doubt.
        """
        self.check_row(row)
        if self.rows.size(row) != 1:
            raise ValueError(f"row {row} does not have exactly one entry")
        column: cython.int = self.rows.index[self.rows.start[row]]
        value: cython.double = self.rows.value[self.rows.start[row]]
        if self.guarded[column]:
            return False
        lower = self._bound_from(row, column, value, False)
        upper = self._bound_from(row, column, value, True)
        if isnan(lower) or isnan(upper) or lower == INFINITY or upper == -INFINITY:
            return False
        gave_lower: cython.bint = lower > self.lower[column]
        gave_upper: cython.bint = upper < self.upper[column]
        lower, upper = max(lower, self.lower[column]), min(upper, self.upper[column])
        size = min(fabs(lower), fabs(upper))
        apart = fabs(upper - lower)
        error = doubts.error_in(self.sides[2 * row + (gave_lower != (value > 0.0))])
        if lower > upper:
            error += doubts.slip(size * value)
        is_one_value: cython.bint = (
            isfinite(apart)
            and not self.integer[column]
            and apart <= error / fabs(value) + ROUNDING * size
            and self.is_harmless(apart * self.leverage(column))
        )
        if is_one_value:
            lower = upper = upper if gave_lower else lower
        elif lower > upper:
            if self.is_clear_violation(row, apart * fabs(value), size * value):
                self.declare_infeasible()
            return False
        record: RowAsBounds = RowAsBounds.__new__(RowAsBounds)
        record.row, record.column, record.value = row, column, value
        record.gave_lower, record.gave_upper = gave_lower, gave_upper
        record.is_fixed = lower == upper
        if gave_lower or gave_upper:
            self.records.append(record)
        self.remove_row(row)
        self.set_column_bounds(column, lower, upper)
        return True

    def _bound_from(
        self, row: cython.int, column: cython.int, value: cython.double, upper: cython.bint
    ) -> cython.double:
        """The bound that can stand for a side of a singleton row, or NaN if none can."""
        side = self.sides[2 * row + ((value > 0.0) == upper)]
        bound = doubts.quotient(side, value)
        if isinf(bound.high):
            return bound.high
        if not self.integer[column]:
            error = doubts.error_in(bound)
            if error <= doubts.blur(bound.high):  # as good as a bound that the user states
                return bound.high
            return bound.high if self.is_harmless(error * self.leverage(column)) else NAN
        # The last whole value that the tolerance allows must also hold without it. So dividing by
        # a big M hides no demand, and a close call stays with the solver.
        sign = 1.0 if upper else -1.0
        outermost = sums.at_most(bound) if upper else -sums.at_least(bound)
        whole = sign * floor(outermost + min(self.tolerance / fabs(value), 0.5)) + 0.0
        if whole > self.upper[column] if upper else whole < self.lower[column]:
            return whole
        excess = fma(whole, value, -side.high) * (sign if value > 0.0 else -sign)
        return whole if excess <= doubts.slip(fabs(side.high) + self.shifted[row]) else NAN

    def can_substitute(
        self, column: cython.int, row: cython.int, side: cython.double
    ) -> cython.bint:
        """Whether `substitute`, with the row held at its bound `side`, would lose nothing.

        It would if an integer column came out fractional, or rounding changed what a row allows
        or what a point costs.
        """
        pivot = self.coefficient(row, column)
        if not (isfinite(side) and side in (self.row_lower[row], self.row_upper[row])):
            raise ValueError(f"{side} is not a bound of row {row}")
        if pivot == 0.0 or self.guarded[column]:
            return False
        if self.integer[column] and not self.keeps_whole(row, column, side):
            return False
        if self.is_lp:
            return True
        held = self.sides[2 * row + (side != self.row_lower[row])]
        for upper in range(2):
            bound = doubts.stated(self.upper[column] if upper else self.lower[column])
            left = doubts.difference(held, doubts.product(pivot, bound))
            if not self.is_harmless(doubts.error_in(left)):
                return False
        offset = doubts.quotient(held, pivot)
        for entry in range(self.columns.start[column], self.columns.end[column]):
            target, value = self.columns.index[entry], self.columns.value[entry]
            if target != row and not (
                self.can_shift(target, doubts.product(value, offset))
                and self._can_eliminate(target, row, column, _ratio(value, pivot))
            ):
                return False
        return self._can_pass_cost(row, column, _ratio(self.cost[column], pivot))

    def _can_eliminate(
        self, target: cython.int, row: cython.int, column: cython.int, factor: sums.Sum
    ) -> cython.bint:
        for entry in range(self.rows.start[row], self.rows.end[row]):
            other: cython.int = self.rows.index[entry]
            if other == column:
                continue
            # Divided by a big M, the term would be lost in the target's tolerance.
            if fabs(factor.high * self.rows.value[entry]) < NEGLIGIBLE:
                return False
            place = self.find(target, other)
            old = self.rows.value[place] if place >= 0 else 0.0
            new = _less_multiple(old, factor, self.rows.value[entry])
            error = doubts.error_in(new)
            # On a wide column, a coefficient must be about as precise as the data are.
            is_precise: cython.bint = error <= min(SUM_ERROR * fabs(new.high or old), NEGLIGIBLE)
            if not (is_precise or self.is_harmless(error * self.reach(other))):
                return False
        return True

    def _can_pass_cost(self, row: cython.int, column: cython.int, price: sums.Sum) -> cython.bint:
        """False if a large penalty would swamp the digits of a cost that it is added to."""
        for entry in range(self.rows.start[row], self.rows.end[row]):
            other: cython.int = self.rows.index[entry]
            cost = _less_multiple(self.cost[other], price, self.rows.value[entry])
            # Even an exact cost is rounded once it is summed with the constant that cancels it.
            error = max(doubts.error_in(cost), ROUNDOFF * fabs(cost.high))
            is_precise: cython.bint = error <= NOISE * max(fabs(self.cost[other]), 1.0)
            if other != column and not (is_precise or self.is_harmless(error * self.reach(other))):
                return False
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
        held = self.sides[2 * row]
        offset = doubts.quotient(held, pivot)
        for entry in range(saved.start[record.column_line], saved.start[record.column_line + 1]):
            target, value = saved.index[entry], saved.value[entry]
            if target != row:
                self._eliminate(target, record.row_line, column, _ratio(value, pivot))
                self.shift_sides(target, doubts.product(value, offset))
                carried = fabs(value / pivot) * self.shifted[row]
                self.shifted[target] = max(self.shifted[target], carried)
        if record.cost != 0.0:
            price = _ratio(record.cost, pivot)
            self.add_to_constant(doubts.product(record.cost, offset))
            for entry in range(self.rows.start[row], self.rows.end[row]):
                other: cython.int = self.rows.index[entry]
                cost = _less_multiple(self.cost[other], price, self.rows.value[entry])
                self.set_cost(other, cost.high)
        least = doubts.stated(record.upper if pivot > 0.0 else record.lower)
        most = doubts.stated(record.lower if pivot > 0.0 else record.upper)
        self.set_sides(row, doubts.product(-pivot, least), doubts.product(-pivot, most))
        self.shift_sides(row, doubts.product(-1.0, held))

    def _eliminate(
        self, row: cython.int, line: cython.int, column: cython.int, factor: sums.Sum
    ) -> cython.int:
        """Subtract a multiple of a saved line, all but its entry in `column`, from a row."""
        saved = self.saved
        for entry in range(saved.start[line], saved.start[line + 1]):
            other: cython.int = saved.index[entry]
            if other != column:
                place = self.find(row, other)
                old = self.rows.value[place] if place >= 0 else 0.0
                new = _less_multiple(old, factor, saved.value[entry])
                self.write_entry(row, other, place, new.high)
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
@cython.exceptval(check=False)
def _ratio(value: cython.double, pivot: cython.double) -> sums.Sum:
    return doubts.quotient(doubts.stated(value), pivot)


@cython.cfunc
@cython.exceptval(check=False)
def _less_multiple(old: cython.double, factor: sums.Sum, value: cython.double) -> sums.Sum:
    """old - factor * value. What is dropped as a cancellation counts as error."""
    term = doubts.product(value, factor)
    new = doubts.difference(doubts.stated(old), term)
    if cancelling_sum(old, -sums.nearest(term)) == 0.0 and fabs(new.high) <= NEGLIGIBLE:
        new.doubt += fabs(new.high) + fabs(new.low)
        new.high = new.low = 0.0
    return new


@cython.cfunc
def _save(lines: Lines, line: cython.int, saved: SparseMatrix) -> cython.int:
    for entry in range(lines.start[line], lines.end[line]):
        saved.index.push_back(lines.index[entry])
        saved.value.push_back(lines.value[entry])
    saved.end_line()
    return saved.num_lines - 1
