"""Measures how far a point, and its duals, are from an optimum of a minimisation.

This shares no code with the solver, and works on the model as it was given. Each error is a
backward error (Oettli and Prager, 1964): a residual over the size of the terms that were summed
to get it. It says by what fraction the data would have to change to make the answer exact, and
so does not depend on the units of a row or a column.

    primal      how far matrix @ x lies outside a row's bounds, once x is moved into its own
    dual        reduced costs, objective - duals @ matrix, that the column's place does not allow
    objective   the gap between objective @ x and the lower bound that the duals prove
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Floats, Model
    from lpsolve.native import sums
    from lpsolve.native.arrays import doubles_array, load_doubles, load_ints
    from lpsolve.native.tolerances import SUM_ERROR
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles, load_ints
    from cython.cimports.lpsolve.native.tolerances import SUM_ERROR

# Where all terms should be zero they are rounding noise, and so is their size. So each size
# gains this share of the largest coefficient, taken as at most one: a big-M must excuse nothing.
SIZE_FLOOR = cython.declare(cython.double, 1e-2)
# An empty row has no terms to round. This size lets its bounds miss zero only by the 1e-14 that
# the arithmetic of whoever wrote the model may have left.
EMPTY_ROW_SIZE = cython.declare(cython.double, 1e-4)
# A fixed column's term is exact, and no more than a shift of the row's bounds. Beyond one, only
# this share of it counts, for its rounding: else a big-M that is switched on would excuse anything.
# Whole numbers have no rounding at all.
FIXED_TERM_SHARE = cython.declare(cython.double, 1e-5)
# The duals magnify the rounding in the rows; this share of that effect excuses a gap.
ROW_SHARE_OF_GAP = cython.declare(cython.double, 1e-3)


@cython.final
@cython.cclass
class Audit:
    """Call `measure_point`, then `measure_duals` if there are any.

    Both raise ValueError for values that are not finite, or not of the right number.
    """

    primal_error = cython.declare(cython.double, visibility="readonly")
    dual_error = cython.declare(cython.double, visibility="readonly")
    objective_error = cython.declare(cython.double, visibility="readonly")
    objective = cython.declare(cython.double, visibility="readonly")
    objective_size = cython.declare(cython.double, visibility="readonly")
    # Where each error is worst: a column, or the number of columns plus a row.
    primal_place = cython.declare(cython.int, visibility="readonly")
    dual_place = cython.declare(cython.int, visibility="readonly")
    objective_place = cython.declare(cython.int, visibility="readonly")

    num_rows: cython.int
    num_columns: cython.int
    start: vector[cython.int]
    index: vector[cython.int]
    value: vector[cython.double]
    cost: vector[cython.double]
    column_lower: vector[cython.double]
    column_upper: vector[cython.double]
    row_lower: vector[cython.double]
    row_upper: vector[cython.double]
    x: vector[cython.double]
    activity: vector[cython.double]
    # Its two parts. The fixed one is taken from the bounds first, so that a big-M cancels exactly.
    fixed_part: vector[sums.Sum]
    free_part: vector[cython.double]
    row_size: vector[cython.double]
    dual: vector[cython.double]
    reduced_cost: vector[cython.double]
    cost_unit: cython.double
    largest_gap_term: cython.double

    def __init__(self, model: Model) -> None:
        """`model` must have passed validation."""
        matrix = model.matrix
        load_ints(self.start, matrix.start)
        load_ints(self.index, matrix.index)
        load_doubles(self.value, matrix.value)
        load_doubles(self.cost, model.objective)
        load_doubles(self.column_lower, model.column_lower)
        load_doubles(self.column_upper, model.column_upper)
        load_doubles(self.row_lower, model.row_lower)
        load_doubles(self.row_upper, model.row_upper)
        self.num_rows = self.row_lower.size()
        self.num_columns = self.cost.size()

    def measure_point(self, x: Floats) -> tuple[Floats, Floats]:
        """Return x, moved into its bounds, and the rows' values there."""
        _load_finite(cython.address(self.x), x, self.num_columns)
        self.primal_error = 0.0
        self._move_into_bounds()
        self._sum_objective()
        self._sum_rows()
        self._measure_rows()
        return (
            doubles_array(self.x.data(), self.num_columns),
            doubles_array(self.activity.data(), self.num_rows),
        )

    def measure_duals(self, duals: Floats) -> tuple[Floats, Floats]:
        """Return the duals, less those of an impossible sign, and the reduced costs."""
        if self.x.size() != self.cost.size() or self.activity.size() != self.row_lower.size():
            raise RuntimeError("measure_point must come first")
        _load_finite(cython.address(self.dual), duals, self.num_rows)
        self.dual_error = self.largest_gap_term = 0.0
        gap = self._row_gaps()
        gap_size = self._gap_size()
        gap += self._column_gaps(gap_size)
        self.objective_error = _ratio(gap, gap_size)
        return (
            doubles_array(self.dual.data(), self.num_rows),
            doubles_array(self.reduced_cost.data(), self.num_columns),
        )

    @cython.cfunc
    def _move_into_bounds(self) -> cython.void:
        """The rows then show whether the move mattered, however large the coefficients."""
        for j in range(self.num_columns):
            x: cython.double = max(min(self.x[j], self.column_upper[j]), self.column_lower[j])
            self.x[j] = x + 0.0
            if x > self.column_upper[j]:
                self._note_primal((x - self.column_upper[j]) / (fabs(x) + SIZE_FLOOR), j)

    @cython.cfunc
    def _sum_objective(self) -> cython.void:
        self.objective = self.objective_size = self.cost_unit = 0.0
        for j in range(self.num_columns):
            self.objective += self.cost[j] * self.x[j]
            self.objective_size += fabs(self.cost[j] * self.x[j])
            self.cost_unit = max(self.cost_unit, min(fabs(self.cost[j]), 1.0))
        self.objective_size += SIZE_FLOOR * self.cost_unit

    @cython.cfunc
    def _sum_rows(self) -> cython.void:
        largest = cython.declare(vector[cython.double])
        largest.assign(self.num_rows, 0.0)
        self.activity.resize(self.num_rows)
        self.fixed_part.assign(self.num_rows, sums.sum_of(0.0))
        self.free_part.assign(self.num_rows, 0.0)
        self.row_size.assign(self.num_rows, 0.0)
        for j in range(self.num_columns):
            fixed: cython.bint = self.column_lower[j] == self.column_upper[j]
            for entry in range(self.start[j], self.start[j + 1]):
                i: cython.int = self.index[entry]
                value, x = self.value[entry], self.x[j]
                size: cython.double = fabs(value * x)
                if fixed and size != 0:
                    self.fixed_part[i] = sums.plus_product(self.fixed_part[i], value, x)
                    is_exact: cython.bint = sums.is_exact(value) and sums.is_exact(x)
                    size = min(size, 1.0 if is_exact else 1 + FIXED_TERM_SHARE * size)
                else:
                    self.free_part[i] += value * x
                self.row_size[i] += size
                largest[i] = max(largest[i], fabs(value))
        for i in range(self.num_rows):
            fixed_size = fabs(sums.nearest(self.fixed_part[i]))
            self.activity[i] = self._above(i, 0.0)
            if fabs(self.activity[i]) < SUM_ERROR * self.row_size[i]:
                self.fixed_part[i] = sums.sum_of(0.0)
                self.activity[i] = self.free_part[i] = 0.0
            floor = SIZE_FLOOR * min(largest[i], 1.0) if largest[i] > 0 else EMPTY_ROW_SIZE
            rounded = max(_rounded_size(self.row_lower[i]), _rounded_size(self.row_upper[i]))
            self.row_size[i] += floor + FIXED_TERM_SHARE * min(rounded, fixed_size)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _above(self, i: cython.int, bound: cython.double) -> cython.double:
        """How far the row's value lies above the bound."""
        if fabs(bound) == INFINITY:
            return -bound
        return self.free_part[i] + sums.nearest(sums.plus(self.fixed_part[i], -bound))

    @cython.cfunc
    def _measure_rows(self) -> cython.void:
        for i in range(self.num_rows):
            excess = max(-self._above(i, self.row_lower[i]), self._above(i, self.row_upper[i]))
            if not self.row_size[i] + fabs(self.activity[i]) < INFINITY:
                self._note_primal(INFINITY, self.num_columns + i)
            elif excess > 0:
                self._note_primal(excess / self.row_size[i], self.num_columns + i)

    @cython.cfunc
    def _row_gaps(self) -> cython.double:
        """A positive dual belongs to the lower bound; the gap is what the row's slack is worth."""
        gap: cython.double = 0.0
        for i in range(self.num_rows):
            bound: cython.double = self.row_lower[i] if self.dual[i] > 0 else self.row_upper[i]
            if self.dual[i] == 0 or fabs(bound) == INFINITY:
                self.dual[i] = 0.0
            else:
                term: cython.double = fabs(self.dual[i] * self._above(i, bound))
                gap += self._note_gap(term, self.num_columns + i)
        return gap

    @cython.cfunc
    def _gap_size(self) -> cython.double:
        size: cython.double = self.objective_size
        for i in range(self.num_rows):
            size += ROW_SHARE_OF_GAP * fabs(self.dual[i]) * self.row_size[i]
        return size

    @cython.cfunc
    def _column_gaps(self, gap_size: cython.double) -> cython.double:
        """A reduced cost off its bound is an error in the cost or a gap, whichever is less."""
        gap: cython.double = 0.0
        self.reduced_cost.assign(self.num_columns, 0.0)
        for j in range(self.num_columns):
            reduced: cython.double = self.cost[j]
            size: cython.double = fabs(reduced)
            largest: cython.double = 0.0
            for entry in range(self.start[j], self.start[j + 1]):
                term: cython.double = self.value[entry] * self.dual[self.index[entry]]
                reduced -= term
                size += fabs(term)
                largest = max(largest, fabs(self.value[entry]))
            if size < INFINITY and fabs(reduced) <= SUM_ERROR * size:
                continue
            size += SIZE_FLOOR * self.cost_unit * min(largest, 1.0)
            cost_error: cython.double = _ratio(fabs(reduced), size)
            bound: cython.double = self.column_lower[j] if reduced > 0 else self.column_upper[j]
            gap_term: cython.double = fabs(reduced * (self.x[j] - bound))
            if gap_term <= cost_error * gap_size:
                self.reduced_cost[j] = reduced
                gap += self._note_gap(gap_term, j)
            elif cost_error > self.dual_error:
                self.dual_error, self.dual_place = cost_error, j
        return gap

    @cython.cfunc
    @cython.exceptval(check=False)
    def _note_primal(self, error: cython.double, place: cython.int) -> cython.void:
        if error > self.primal_error:
            self.primal_error, self.primal_place = error, place

    @cython.cfunc
    @cython.exceptval(check=False)
    def _note_gap(self, term: cython.double, place: cython.int) -> cython.double:
        if term > self.largest_gap_term:
            self.largest_gap_term, self.objective_place = term, place
        return term


@cython.cfunc
@cython.exceptval(check=False)
def _rounded_size(bound: cython.double) -> cython.double:
    return 0.0 if sums.is_exact(bound) or fabs(bound) == INFINITY else fabs(bound)


@cython.cfunc
@cython.exceptval(check=False)
def _ratio(residual: cython.double, size: cython.double) -> cython.double:
    """Overflow must not pass for a small error."""
    if residual == 0:
        return 0.0
    return residual / size if residual < INFINITY and size < INFINITY else INFINITY


@cython.cfunc
def _load_finite(
    target: cython.pointer[vector[cython.double]], source: Floats, length: cython.int
) -> cython.void:
    load_doubles(target[0], source)
    if cython.cast(cython.int, target[0].size()) != length:
        raise ValueError(f"{target[0].size()} values came where {length} were due")
    for k in range(length):
        if not fabs(target[0][k]) < INFINITY:
            raise ValueError("a value is not finite")
