"""Complemented mixed-integer rounding cuts, from rows and from short sums of rows.

A continuous column far from its bounds weakens a rounding. So from each tight row a path is
followed: the worst such column is cancelled with another tight row, and the sum is rounded again
(Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs", 2001). Half of the
paths take short rows. The others take the row that leaves the least distance in the whole sum,
which in a network closes a set of nodes.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, sqrt
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import NEAR
    from lpsolve_plugins.cuts.budget import work_budget
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.deriver import Deriver
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import NEAR
    from cython.cimports.lpsolve_plugins.cuts.budget import work_budget
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.deriver import Deriver
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

# A row takes part if the LP's optimum is at most this far from it.
LOOSEST_ROW = cython.declare(cython.double, 0.1)
LONGEST_PATH = cython.declare(cython.size_t, 6)
# A multiplier beyond this, or below its inverse, would drown one row in the other.
LARGEST_MULTIPLIER = cython.declare(cython.double, 1e6)
# In the choice of a row to add, a cut and a row that is not quite tight count this much worse.
CUT_PENALTY = cython.declare(cython.double, 4.0)
SLACK_PENALTY = cython.declare(cython.double, 16.0)
# A row that leaves no distance at all counts as leaving this share, so that chance still has a say.
LEAST_REMAINDER = cython.declare(cython.double, 0.1)
# In that share, a free column counts as this far from a bound.
FARTHEST = cython.declare(cython.double, 1e9)
# A call's work, for each entry of the problem.
WORK_PER_ENTRY = cython.declare(cython.longlong, 60)


@cython.final
@cython.cclass
class MixedIntegerRounding(Separator):
    variables: Variables
    equation: Combination
    deriver: Deriver
    loose_columns: SparseMatrix  # by tight row: its continuous columns that are off their bounds
    rows_of: SparseMatrix  # the same by column
    starts: vector[cython.int]  # the tight rows
    path: vector[cython.int]
    minds_remainder: cython.bint  # on this path

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.deriver = Deriver(view)
        self.variables, self.equation = self.deriver.variables, self.deriver.equation
        self.loose_columns = SparseMatrix()
        self.rows_of = SparseMatrix()

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        self.variables.refresh()
        self._index_tight_rows(view)
        work_limit = view.work + work_budget(view, sink, WORK_PER_ENTRY)
        count: cython.int = self.starts.size()
        first = view.random.below(max(count, 1))
        for k in range(count):
            if view.work > work_limit:
                break
            self._follow_path(self.starts[(first + k) % count], sink)

    @cython.cfunc
    def _index_tight_rows(self, view: SearchView) -> cython.void:
        variables, rows = self.variables, view.lp_rows
        self.starts.clear()
        self.loose_columns.reset(variables.num_columns)
        for row in range(rows.num_lines):
            if self._slack(row) <= LOOSEST_ROW:
                known = self.loose_columns.index.size()
                for entry in range(rows.start[row], rows.start[row + 1]):
                    column = rows.index[entry]
                    if not variables.integer[column] and variables.distance(column) > NEAR:
                        self.loose_columns.add_entry(column, rows.value[entry])
                is_loose: cython.bint = self.loose_columns.index.size() > known
                if (is_loose or not self._only_counts(row)) and variables.invites_rounding(row):
                    self.starts.push_back(row)
            self.loose_columns.end_line()
        self.loose_columns.transpose_into(self.rows_of)
        view.work += 3 * rows.index.size()

    @cython.cfunc
    def _only_counts(self, row: cython.int) -> cython.bint:
        """A row that only counts integers has nothing to round."""
        variables, rows = self.variables, self.variables.view.lp_rows
        variable = variables.num_columns + row
        has_unit_entries = variables.squared_norm[variable] == rows.start[row + 1] - rows.start[row]
        return has_unit_entries and variables.integer[variable] != 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _slack(self, row: cython.int) -> cython.double:
        variable = self.variables.num_columns + row
        return self.variables.distance(variable) / sqrt(self.variables.squared_norm[variable])

    @cython.cfunc
    def _follow_path(self, row: cython.int, sink: CutSink) -> cython.void:
        self.equation.clear()
        self.equation.add_equation(row, 1.0)
        self.path.assign(1, row)
        self.minds_remainder = self.variables.view.random.below(2) == 1
        while True:
            found = self.deriver.derive(1.0, 0.0, sink)
            found |= self.deriver.derive(-1.0, 0.0, sink)
            if found or self.path.size() == LONGEST_PATH or not self._cancel_a_column():
                return

    @cython.cfunc
    def _cancel_a_column(self) -> cython.bint:
        """Add the row that cancels the column with the largest distance from its bounds."""
        variables, equation = self.variables, self.equation
        best_column: cython.int = -1
        best_entry: cython.int = -1
        farthest = 0.0
        for column in equation.members:
            if column >= variables.num_columns or variables.integer[column]:
                continue
            distance = variables.distance(column) * fabs(equation.values[column])
            if distance > farthest:
                entry = self._best_entry(column)
                if entry >= 0:
                    best_column, best_entry, farthest = column, entry, distance
        if best_entry < 0:
            return False
        row = self.rows_of.index[best_entry]
        equation.add_equation(row, -equation.values[best_column] / self.rows_of.value[best_entry])
        equation.drop_cancelled()
        self.path.push_back(row)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _best_entry(self, column: cython.int) -> cython.int:
        """Of the column's rows off the path, a tight one that brings few loose columns."""
        view, loose = self.variables.view, self.loose_columns.start.data()
        best: cython.int = -1
        least_cost = INFINITY
        for entry in range(self.rows_of.start[column], self.rows_of.start[column + 1]):
            row = self.rows_of.index[entry]
            ratio = fabs(self.equation.values[column] / self.rows_of.value[entry])
            if self._is_on_path(row) or max(ratio, 1 / ratio) > LARGEST_MULTIPLIER:
                continue
            cost: cython.double = loose[row + 1] - loose[row]
            if self.minds_remainder:
                multiplier = -self.equation.values[column] / self.rows_of.value[entry]
                cost = LEAST_REMAINDER + self._remainder(row, multiplier)
            cost *= 1 + view.random.fraction()
            if row >= view.problem.num_rows:
                cost *= CUT_PENALTY
            if self._slack(row) > NEAR:
                cost *= SLACK_PENALTY
            if cost < least_cost:
                best, least_cost = entry, cost
        view.work += 8 * (self.rows_of.start[column + 1] - self.rows_of.start[column])
        return best

    @cython.cfunc
    @cython.exceptval(check=False)
    def _remainder(self, row: cython.int, multiplier: cython.double) -> cython.double:
        """The share of its columns' distance in the sum that is left once the row is added."""
        variables, loose = self.variables, self.loose_columns
        before, after = 0.0, fabs(multiplier) * variables.distance(variables.num_columns + row)
        for entry in range(loose.start[row], loose.start[row + 1]):
            column = loose.index[entry]
            coefficient = self.equation.values[column]
            distance = min(variables.distance(column), FARTHEST)
            before += fabs(coefficient) * distance
            after += fabs(coefficient + multiplier * loose.value[entry]) * distance
        variables.view.work += 3 * (loose.start[row + 1] - loose.start[row])
        return after / before

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_on_path(self, row: cython.int) -> cython.bint:
        for used in self.path:
            if used == row:
                return True
        return False
