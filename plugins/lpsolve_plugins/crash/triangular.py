"""Crash bases that are triangular by construction.

Rows are taken in turn, equations first and short ones first. A row leaves the basis for one of its
open columns, which moves just far enough to put the row on a bound. All the row's other columns
are then closed, so no later move disturbs it. Thus the basis is triangular, and the values that
each choice is judged by are exactly those of the final basic solution.

See Maros and Mitra, "Strategies for creating advanced bases for large-scale linear programming
problems" (1998).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.crash import Crash
from lpsolve.model import Bools, Model
from lpsolve.options import Options
from lpsolve.parameters import Parameter
from lpsolve.result import Basis

if TYPE_CHECKING:
    from lpsolve.native.arrays import bytes_array, load_bytes, load_doubles, load_ints
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.arrays import (
        bytes_array,
        load_bytes,
        load_doubles,
        load_ints,
    )
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# A pivot is at least this share of the largest in its column, once rows have largest entry one.
# Errors multiply along a triangle, so this is stricter than a factorization's threshold.
PIVOT_SHARE = cython.declare(cython.double, 0.5)
# A column is judged for at most this many rows, which keeps the cost linear in the nonzeros.
CHANCES = 4
KEEPS_HELP = "Where the basis of all rows is dual feasible, take only columns without cost"


class MostFeasible(Crash):
    """Each move lowers the sum of infeasibilities as far as it can."""

    parameters = (Parameter("most_feasible.keeps_dual_feasibility", bool, False, KEEPS_HELP),)

    def basis(self, model: Model, options: Options) -> Basis:
        may_enter = _may_enter(model, MostFeasible.parameters[0].value(options))
        return _Builder(model, options, may_enter, count_degenerate=False).build()


class LeastDegenerate(Crash):
    """Each move takes as many basic variables off their bounds as it can."""

    parameters = (Parameter("least_degenerate.keeps_dual_feasibility", bool, False, KEEPS_HELP),)

    def basis(self, model: Model, options: Options) -> Basis:
        may_enter = _may_enter(model, LeastDegenerate.parameters[0].value(options))
        return _Builder(model, options, may_enter, count_degenerate=True).build()


def _may_enter(model: Model, keeps_dual_feasibility: bool) -> Bools:
    cost, lower, upper = model.objective, model.column_lower, model.column_upper
    may_enter = lower < upper
    is_dual_feasible = not (((cost > 0) & np.isinf(lower)) | ((cost < 0) & np.isinf(upper))).any()
    if keeps_dual_feasibility and is_dual_feasible:
        # The dual simplex method needs no phase 1 here. Columns without cost keep it so.
        may_enter &= cost == 0
    return may_enter


@cython.final
@cython.cclass
class _Builder:
    """Variables are the columns, followed by the activities of the rows."""

    count_degenerate: cython.bint
    tolerance: cython.double
    columns: SparseMatrix
    rows: SparseMatrix
    row_order: vector[cython.int]
    cost: vector[cython.double]
    chances: vector[cython.schar]  # by column; zero once it is closed
    lower: vector[cython.double]
    upper: vector[cython.double]
    value: vector[cython.double]
    weight: vector[cython.double]  # makes the infeasibilities of all variables comparable
    status: vector[cython.schar]

    def __init__(
        self, model: Model, options: Options, may_enter: Bools, count_degenerate: bool
    ) -> None:
        self.count_degenerate = count_degenerate
        self.tolerance = options.primal_tolerance
        self.columns, self.rows = SparseMatrix(model.matrix), SparseMatrix()
        self.columns.transpose_into(self.rows)
        lower, upper = model.column_lower, model.column_upper
        status = np.where(np.abs(upper) < np.abs(lower), AT_UPPER, AT_LOWER)
        x = np.where(status == AT_UPPER, upper, lower)
        is_free = np.isinf(x)
        status[is_free], x[is_free] = AT_ZERO, 0.0
        load_bytes(self.status, np.concatenate([status, np.full(model.num_rows, BASIC)]))
        load_doubles(self.value, np.concatenate([x, model.matrix.times(x)]))
        load_doubles(self.lower, np.concatenate([lower, model.row_lower]))
        load_doubles(self.upper, np.concatenate([upper, model.row_upper]))
        load_doubles(self.cost, model.objective)
        load_bytes(self.chances, np.where(may_enter, CHANCES, 0))
        lengths = np.bincount(model.matrix.index, minlength=model.num_rows)
        load_ints(self.row_order, np.lexsort((lengths, model.row_lower != model.row_upper)))
        self.find_weights()

    @cython.cfunc
    def find_weights(self) -> cython.void:
        self.weight.assign(self.columns.num_lines, 1.0)
        for row in range(self.rows.num_lines):
            largest = 0.0
            for entry in range(self.rows.start[row], self.rows.start[row + 1]):
                largest = max(largest, fabs(self.rows.value[entry]))
            self.weight.push_back(1.0 / largest if largest > 0.0 else 1.0)

    def build(self) -> Basis:
        for row in self.row_order:
            self.try_to_replace(row)
        num_columns = self.columns.num_lines
        status = bytes_array(self.status.data(), self.status.size())
        return Basis(status[:num_columns], status[num_columns:])

    @cython.cfunc
    @cython.exceptval(check=False)
    def try_to_replace(self, row: cython.int) -> cython.void:
        variable = self.columns.num_lines + row
        below: cython.double = self.lower[variable] - self.value[variable]
        above: cython.double = self.upper[variable] - self.value[variable]
        to_upper: cython.bint = fabs(above) < fabs(below)
        shift = above if to_upper else below
        if fabs(shift) == INFINITY:
            return
        # An equation's own variable is useless in a basis, so a move that does no harm will do.
        is_equation: cython.bint = self.lower[variable] == self.upper[variable]
        best_change = 0.0 if is_equation else -self.tolerance
        best_cost: cython.double = INFINITY
        best_entry: cython.int = -1
        for entry in range(self.rows.start[row], self.rows.start[row + 1]):
            column: cython.int = self.rows.index[entry]
            if self.chances[column] == 0:
                continue
            self.chances[column] -= 1
            if not self.is_stable(column, self.rows.value[entry] * self.weight[variable]):
                continue
            step: cython.double = shift / self.rows.value[entry]
            change = self.change_of_penalty(column, step, variable)
            cost: cython.double = self.cost[column] / fabs(self.rows.value[entry])
            if self.lower[column] == -INFINITY and self.upper[column] == INFINITY:
                cost = -INFINITY  # a free column belongs in the basis in any case
            if change < best_change or (change == best_change and cost < best_cost):
                best_change, best_cost, best_entry = change, cost, entry
        if best_entry >= 0:
            self.enter(self.rows.index[best_entry], shift / self.rows.value[best_entry])
            self.status[variable] = AT_UPPER if to_upper else AT_LOWER
            for entry in range(self.rows.start[row], self.rows.start[row + 1]):
                self.chances[self.rows.index[entry]] = 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_stable(self, column: cython.int, pivot: cython.double) -> cython.bint:
        row_weight = self.weight.data() + self.columns.num_lines
        for entry in range(self.columns.start[column], self.columns.start[column + 1]):
            size = fabs(self.columns.value[entry]) * row_weight[self.columns.index[entry]]
            if fabs(pivot) < PIVOT_SHARE * size:
                return False
        return pivot != 0.0

    @cython.cfunc
    @cython.exceptval(check=False)
    def change_of_penalty(
        self, column: cython.int, step: cython.double, leaving: cython.int
    ) -> cython.double:
        """What a move does to the sum of the basic variables' penalties."""
        change = self.penalty(column, step) - self.penalty(leaving, 0.0)
        for entry in range(self.columns.start[column], self.columns.start[column + 1]):
            variable: cython.int = self.columns.num_lines + self.columns.index[entry]
            if variable != leaving:
                shift: cython.double = step * self.columns.value[entry]
                change += self.penalty(variable, shift) - self.penalty(variable, 0.0)
        return change

    @cython.cfunc
    @cython.exceptval(check=False)
    def penalty(self, variable: cython.int, shift: cython.double) -> cython.double:
        value: cython.double = self.value[variable] + shift
        below: cython.double = self.lower[variable] - value
        above: cython.double = value - self.upper[variable]
        if self.count_degenerate:
            # An equation's variable that is off its bound has yet to reach it.
            is_fixed: cython.bint = self.lower[variable] == self.upper[variable]
            return 1.0 if is_fixed or min(fabs(below), fabs(above)) <= self.tolerance else 0.0
        return max(below, above, 0.0) * self.weight[variable]

    @cython.cfunc
    @cython.exceptval(check=False)
    def enter(self, column: cython.int, step: cython.double) -> cython.void:
        self.status[column] = BASIC
        self.value[column] += step
        activity = self.value.data() + self.columns.num_lines
        for entry in range(self.columns.start[column], self.columns.start[column + 1]):
            activity[self.columns.index[entry]] += step * self.columns.value[entry]
