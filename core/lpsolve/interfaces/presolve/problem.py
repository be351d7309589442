"""The problem under presolve, and what can be read from it.

The least and the greatest activity of each row are kept up to date term by term, so that asking
for them takes constant time. The sums are compensated, so a big M may come and go without taking
the digits of the small terms with it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, fabs, fma, isinf, rint
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve.base import Snapshot
from lpsolve.model import Matrix, Model, row_kinds_from_bounds

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.storage import Lines
    from lpsolve.model import Floats, Ints, SosSet
    from lpsolve.native import sums
    from lpsolve.native.arrays import (
        bytes_array,
        doubles_array,
        ints_array,
        load_bytes,
        load_doubles,
    )
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import EXACT_WHOLE, NEGLIGIBLE, ROUNDING
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.storage import Lines
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import (
        bytes_array,
        doubles_array,
        ints_array,
        load_bytes,
        load_doubles,
    )
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import EXACT_WHOLE, NEGLIGIBLE, ROUNDING

# A sum is computed afresh once its terms have shrunk by this factor, to reset its `peak`.
STALE_FACTOR = cython.declare(cython.double, 1e3)
# A row's own tolerance, divided by a smaller coefficient, would say too little of the column.
SMALLEST_IMPLYING = cython.declare(cython.double, 1e-4)
# Infeasibility is declared only at this many tolerances. Closer calls are left to the solver.
CLEAR_TOLERANCES = cython.declare(cython.double, 10.0)


@cython.cclass
class WorkingModel:
    if TYPE_CHECKING:
        num_rows: int
        num_columns: int
        rows_left: int
        columns_left: int
        nonzeros: int
        is_lp: bool
        tolerance: float
        rows: Lines
        columns: Lines
        row_alive: vector[cython.schar]
        column_alive: vector[cython.schar]
        row_lower: vector[cython.double]
        row_upper: vector[cython.double]
        cost: vector[cython.double]
        lower: vector[cython.double]
        upper: vector[cython.double]
        integer: vector[cython.schar]
        guarded: vector[cython.schar]
        constant: float
        sets: list[SosSet]
        original: Model
        finite_sum: vector[cython.double]
        infinite_terms: vector[cython.int]
        magnitude: vector[cython.double]
        peak: vector[cython.double]
        shifted: vector[cython.double]
        activities: vector[sums.Sum]
        inexact: vector[cython.double]
        sides: vector[sums.Sum]

    def __init__(self, model: Model, tolerance: cython.double) -> None:
        self.original = model
        self.tolerance = tolerance
        self.is_lp = model.is_lp
        self.constant = model.objective_constant
        self.sets = list(model.sos)
        self.num_rows = self.rows_left = model.num_rows
        self.num_columns = self.columns_left = model.num_columns
        self.rows, self.columns = Lines(), Lines()
        self.columns.load(SparseMatrix(model.matrix), self.rows)
        self.row_alive.assign(self.num_rows, True)
        self.column_alive.assign(self.num_columns, True)
        load_doubles(self.row_lower, model.row_lower)
        load_doubles(self.row_upper, model.row_upper)
        load_doubles(self.cost, model.objective)
        load_doubles(self.lower, model.column_lower)
        load_doubles(self.upper, model.column_upper)
        load_bytes(self.integer, model.integer)
        load_bytes(self.guarded, model.semicontinuous)
        for column in range(self.num_columns):
            if self.guarded[column]:
                self.lower[column] = min(self.lower[column], 0.0)
                self.upper[column] = max(self.upper[column], 0.0)
        for sos in self.sets:
            for member in sos.columns:
                self.guarded[member] = True
        self._size_rows()
        for row in range(self.num_rows):
            self.recount(row)
            self.nonzeros += self.rows.size(row)

    def _size_rows(self) -> cython.int:
        self.finite_sum.resize(2 * self.num_rows)
        self.infinite_terms.resize(2 * self.num_rows)
        self.magnitude.resize(2 * self.num_rows)
        self.peak.resize(2 * self.num_rows)
        self.activities.resize(2 * self.num_rows)
        self.inexact.resize(2 * self.num_rows)
        for row in range(self.shifted.size(), self.row_lower.size()):
            self.sides.push_back(doubts.stated(self.row_lower[row]))
            self.sides.push_back(doubts.stated(self.row_upper[row]))
        self.shifted.resize(self.num_rows)
        return 0

    def row(self, row: cython.int) -> tuple[Ints, Floats]:
        """The columns and the coefficients of a row."""
        self.check_row(row)
        return _entries(self.rows, row)

    def column(self, column: cython.int) -> tuple[Ints, Floats]:
        """The rows and the coefficients of a column."""
        self.check_column(column)
        return _entries(self.columns, column)

    def row_bounds(self, row: cython.int) -> tuple[float, float]:
        self.check_row(row)
        return self.row_lower[row], self.row_upper[row]

    def column_bounds(self, column: cython.int) -> tuple[float, float]:
        self.check_column(column)
        return self.lower[column], self.upper[column]

    def column_cost(self, column: cython.int) -> float:
        self.check_column(column)
        return self.cost[column]

    def is_integer(self, column: cython.int) -> bool:
        self.check_column(column)
        return self.integer[column] != 0

    def is_protected(self, column: cython.int) -> bool:
        """Whether the column is semi-continuous, in a set, or watched by a constraint handler."""
        self.check_column(column)
        return self.guarded[column] != 0

    def coefficient(self, row: cython.int, column: cython.int) -> cython.double:
        self.check_row(row)
        self.check_column(column)
        entry = self.find(row, column)
        return self.rows.value[entry] if entry >= 0 else 0.0

    def min_activity(self, row: cython.int) -> cython.double:
        """The least value that the bounds of its columns allow a row."""
        self.check_row(row)
        return sums.nearest(self._rest(row, False, 0.0, 0.0))

    def max_activity(self, row: cython.int) -> cython.double:
        self.check_row(row)
        return sums.nearest(self._rest(row, True, 0.0, 0.0))

    def is_lower_implied(self, column: cython.int) -> cython.bint:
        """Whether the lower bound is missing, or follows from one row and the other bounds."""
        self.check_column(column)
        return self._is_implied(column, False)

    def is_upper_implied(self, column: cython.int) -> cython.bint:
        self.check_column(column)
        return self._is_implied(column, True)

    def _is_implied(self, column: cython.int, upper: cython.bint) -> cython.bint:
        if isinf(self.upper[column] if upper else self.lower[column]):
            return True
        for entry in range(self.columns.start[column], self.columns.end[column]):
            row, value = self.columns.index[entry], self.columns.value[entry]
            if self.implies(row, column, value, (value > 0.0) == upper, upper):
                return True
        return False

    def implies(
        self,
        row: cython.int,
        column: cython.int,
        value: cython.double,
        at_upper: cython.bint,
        upper: cython.bint,
    ) -> cython.bint:
        bound = self.upper[column] if upper else self.lower[column]
        if fabs(value) < SMALLEST_IMPLYING or isinf(bound):
            return isinf(bound)
        limit = self.solved_for(row, column, value, (value > 0.0) != upper, at_upper)
        miss = (limit.high - bound) + limit.low
        return self.can_ignore_move(column, miss if upper else -miss)

    def implied_lower(
        self, row: cython.int, column: cython.int, value: cython.double
    ) -> cython.double:
        return sums.at_least(self.solved_for(row, column, value, value > 0.0, value < 0.0))

    def implied_upper(
        self, row: cython.int, column: cython.int, value: cython.double
    ) -> cython.double:
        return sums.at_most(self.solved_for(row, column, value, value < 0.0, value > 0.0))

    def solved_for(
        self,
        row: cython.int,
        column: cython.int,
        value: cython.double,
        greatest: cython.bint,
        at_upper: cython.bint,
    ) -> sums.Sum:
        side = self.sides[2 * row + at_upper]
        if not isinf(side.high):
            side = doubts.difference(side, self._without(row, column, value, greatest))
        return doubts.quotient(side, value)

    def gap(self, row: cython.int, greatest: cython.bint, at_upper: cython.bint) -> sums.Sum:
        side = self.sides[2 * row + at_upper]
        if isinf(side.high):
            return sums.sum_of(-side.high)
        return doubts.difference(self._rest(row, greatest, 0.0, 0.0), side)

    def min_rest(self, row: cython.int, column: cython.int, value: cython.double) -> cython.double:
        return sums.at_least(self._without(row, column, value, False))

    def max_rest(self, row: cython.int, column: cython.int, value: cython.double) -> cython.double:
        return sums.at_most(self._without(row, column, value, True))

    def _without(
        self, row: cython.int, column: cython.int, value: cython.double, greatest: cython.bint
    ) -> sums.Sum:
        bound = self.upper[column] if (value > 0.0) == greatest else self.lower[column]
        return self._rest(row, greatest, value, bound)

    def _rest(
        self, row: cython.int, greatest: cython.bint, value: cython.double, bound: cython.double
    ) -> sums.Sum:
        """An activity without its term  value * bound."""
        slot: cython.int = 2 * row + greatest
        term = value * bound
        own_infinite: cython.int = isinf(term) != 0
        if self.infinite_terms[slot] > own_infinite:
            return sums.sum_of(INFINITY if greatest else -INFINITY)
        if self.peak[slot] > STALE_FACTOR * (self.magnitude[slot] + 1.0):
            self.recount(row)
        total = self.activities[slot]
        if term != 0.0 and not own_infinite:
            total = sums.plus_product(total, -value, bound)
        total.doubt += ROUNDING * fabs(self.inexact[slot])
        return total

    def rounding_error(self, row: cython.int, greatest: cython.bint) -> cython.double:
        slot: cython.int = 2 * row + greatest
        side = max(doubts.error_in(self.sides[2 * row]), doubts.error_in(self.sides[2 * row + 1]))
        return sums.error_of(self.activities[slot]) + ROUNDING * fabs(self.inexact[slot]) + side

    def reach(self, column: cython.int) -> cython.double:
        return max(fabs(self.lower[column]), fabs(self.upper[column]))

    def leverage(self, column: cython.int) -> cython.double:
        return max(1.0, self.columns.largest(column))

    def is_harmless(self, error: cython.double) -> cython.bint:
        return self.is_lp or error <= NEGLIGIBLE

    def can_ignore_move(self, column: cython.int, distance: cython.double) -> cython.bint:
        if not 0.0 < distance <= NEGLIGIBLE:
            return distance <= 0.0
        if self.integer[column]:
            return True
        return self.is_harmless(distance * max(self.leverage(column), fabs(self.cost[column])))

    def is_clear_violation(
        self, row: cython.int, violation: cython.double, size: cython.double
    ) -> cython.bint:
        """`size` is the magnitude of the numbers from which the violation was computed.

        The share of it that is excused is far above any rounding error.
        """
        doubt = NEGLIGIBLE * (fabs(size) + self.shifted[row])
        return violation > CLEAR_TOLERANCES * self.tolerance + doubt

    def is_equation(self, row: cython.int) -> cython.bint:
        return self.row_lower[row] == self.row_upper[row]

    def is_binary(self, column: cython.int) -> cython.bint:
        if not self.integer[column] or self.guarded[column]:
            return False
        return self.lower[column] == 0.0 and self.upper[column] == 1.0

    def locks(self, row: cython.int, value: cython.double, upwards: cython.bint) -> cython.bint:
        if (value > 0.0) == upwards:
            return self.row_upper[row] < INFINITY
        return self.row_lower[row] > -INFINITY

    def keeps_whole(self, row: cython.int, column: cython.int, side: cython.double) -> cython.bint:
        pivot = self.rows.value[self.find(row, column)]
        if not _divides(pivot, side, doubts.slip(max(fabs(side), fabs(pivot)))):
            return False
        for entry in range(self.rows.start[row], self.rows.end[row]):
            # A column's range multiplies what its coefficient misses, so only rounding may.
            value = self.rows.value[entry]
            allowance = min(ROUNDING * fabs(value), NEGLIGIBLE)
            if not (self.integer[self.rows.index[entry]] and _divides(pivot, value, allowance)):
                return False
        return True

    def find(self, row: cython.int, column: cython.int) -> cython.int:
        if self.rows.size(row) <= self.columns.size(column):
            return self.rows.find(row, column)
        entry = self.columns.find(column, row)
        return self.columns.twin[entry] if entry >= 0 else -1

    def check_row(self, row: cython.int) -> cython.int:
        if not (0 <= row < self.num_rows and self.row_alive[row]):
            raise IndexError(f"row {row} does not exist, or was removed")
        return 0

    def check_column(self, column: cython.int) -> cython.int:
        if not (0 <= column < self.num_columns and self.column_alive[column]):
            raise IndexError(f"column {column} does not exist, or was removed")
        return 0

    def count_term(
        self, row: cython.int, column: cython.int, value: cython.double, sign: cython.int
    ) -> None:
        """Add a term to the row's activities, or with `sign` -1 take it out."""
        for greatest in range(2):
            slot: cython.int = 2 * row + greatest
            bound = self.upper[column] if (value > 0.0) == greatest else self.lower[column]
            size = fabs(value * bound)
            if isinf(size):
                self.infinite_terms[slot] += sign
            elif size != 0.0:
                total = self.activities[slot]
                is_whole: cython.bint = doubts.is_exact(value) and doubts.is_exact(bound)
                if is_whole and size <= EXACT_WHOLE:
                    total = sums.plus(total, sign * value * bound)
                else:
                    total = sums.plus_product(total, sign * value, bound)
                self.activities[slot], self.finite_sum[slot] = total, sums.nearest(total)
                self.magnitude[slot] += sign * size
                self.peak[slot] = max(self.peak[slot], self.magnitude[slot])
                if not is_whole:
                    self.inexact[slot] += sign * size

    def recount(self, row: cython.int) -> None:
        for slot in range(2 * row, 2 * row + 2):
            self.finite_sum[slot] = self.magnitude[slot] = self.peak[slot] = 0.0
            self.activities[slot], self.inexact[slot] = sums.sum_of(0.0), 0.0
            self.infinite_terms[slot] = 0
        for entry in range(self.rows.start[row], self.rows.end[row]):
            WorkingModel.count_term(self, row, self.rows.index[entry], self.rows.value[entry], 1)

    def snapshot(self) -> Snapshot:
        """A copy of the rows and columns that are left."""
        kept_rows = cython.declare(vector[cython.int])
        kept_columns = cython.declare(vector[cython.int])
        for row in range(self.num_rows):
            if self.row_alive[row]:
                kept_rows.push_back(row)
        for column in range(self.num_columns):
            if self.column_alive[column]:
                kept_columns.push_back(column)
        rows = ints_array(kept_rows.data(), kept_rows.size())
        columns = ints_array(kept_columns.data(), kept_columns.size())
        row_lower, row_upper = _take(self.row_lower, kept_rows), _take(self.row_upper, kept_rows)
        lower, upper = _take(self.lower, kept_columns), _take(self.upper, kept_columns)
        semicontinuous = np.zeros(len(columns), np.bool_)
        if self.original.semicontinuous.any():
            stated = np.flatnonzero(self.original.semicontinuous)
            places = np.searchsorted(columns, stated)
            semicontinuous[places] = True
            lower[places] = self.original.column_lower[stated]
            upper[places] = self.original.column_upper[stated]
        model = Model(
            objective=_take(self.cost, kept_columns),
            objective_constant=self.constant,
            matrix=self._matrix(kept_rows, kept_columns),
            row_lower=row_lower,
            row_upper=row_upper,
            row_kinds=row_kinds_from_bounds(row_lower, row_upper),
            column_lower=lower,
            column_upper=upper,
            integer=bytes_array(self.integer.data(), self.num_columns).take(columns) != 0,
            semicontinuous=semicontinuous,
            sos=tuple([_renumbered(sos, columns) for sos in self.sets]),
        )
        protected = bytes_array(self.guarded.data(), self.num_columns).take(columns) != 0
        return Snapshot(model, rows, columns, protected)

    def _matrix(self, rows: vector[cython.int], columns: vector[cython.int]) -> Matrix:
        # Filling it row by row leaves each column sorted.
        matrix: SparseMatrix = SparseMatrix()
        cursor = cython.declare(vector[cython.int])
        cursor.resize(self.num_columns)
        matrix.width, matrix.num_lines = rows.size(), columns.size()
        for column in columns:
            cursor[column] = matrix.start.back()
            matrix.start.push_back(cursor[column] + self.columns.size(column))
        matrix.index.resize(self.nonzeros)
        matrix.value.resize(self.nonzeros)
        for place in range(matrix.width):
            for entry in range(self.rows.start[rows[place]], self.rows.end[rows[place]]):
                column = self.rows.index[entry]
                matrix.index[cursor[column]] = place
                matrix.value[cursor[column]] = self.rows.value[entry]
                cursor[column] += 1
        return matrix.to_matrix()


@cython.cfunc
@cython.exceptval(check=False)
def _divides(pivot: cython.double, value: cython.double, allowance: cython.double) -> cython.bint:
    return fabs(fma(rint(value / pivot), pivot, -value)) <= allowance


@cython.cfunc
def _entries(lines: Lines, line: cython.int) -> tuple[Ints, Floats]:
    start, size = lines.start[line], lines.size(line)
    indices = ints_array(lines.index.data() + start, size)
    return indices, doubles_array(lines.value.data() + start, size)


@cython.cfunc
def _take(values: vector[cython.double], places: vector[cython.int]) -> Floats:
    # `values` is a copy, and the places ascend, so it can be packed in place.
    for place in range(places.size()):
        values[place] = values[places[place]]
    return doubles_array(values.data(), places.size())


def _renumbered(sos: SosSet, kept_columns: Ints) -> SosSet:
    members = np.array(sos.columns, np.int32)
    return replace(sos, columns=tuple(np.searchsorted(kept_columns, members).tolist()))
