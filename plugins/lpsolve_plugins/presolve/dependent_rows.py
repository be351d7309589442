"""-presolvel: removes equations that are combinations of other equations.

An equation that has a column to itself is independent, so those are peeled off first. The rest
are eliminated one by one, short ones first, against the pivot rows found so far. One that
vanishes is redundant if its right-hand side vanishes too, and a contradiction if that does not.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite
from cython.cimports.libcpp.algorithm import pop_heap, push_heap, sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage
from lpsolve.parameters import Parameter

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import CANCELLED, NEGLIGIBLE
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import CANCELLED, NEGLIGIBLE

# With less than this share of its numbers left, a row is too nearly dependent to be a pivot row.
DOUBTFUL = cython.declare(cython.double, 1e-7)
PIVOT_SHARE = cython.declare(cython.double, 0.1)
# Fill can make the elimination cubic. The simplex method copes with the rows that are left.
WORK_PER_NONZERO = Parameter(
    "dependent_rows.work_per_nonzero",
    int,
    200,
    "The operations that the elimination may take for each nonzero of the model",
    least=0,
    most=2**31 - 1,
)


class DependentRows(PresolvePass):
    stage = Stage.FINAL
    parameters = (WORK_PER_NONZERO,)

    def run(self, workspace: Workspace) -> Outcome:
        effort: cython.longlong = WORK_PER_NONZERO.value(workspace.options)
        budget: cython.longlong = workspace.work + effort * workspace.nonzeros
        elimination: Elimination = Elimination(workspace)
        elimination.peel()
        order = cython.declare(vector[pair[cython.int, cython.int]])
        for row in range(workspace.num_rows):
            if elimination.is_open[row]:
                order.push_back(pair[cython.int, cython.int](workspace.rows.size(row), row))
        sort(order.begin(), order.end())
        for place in range(order.size()):
            if workspace.spend(1) or workspace.work > budget:
                break
            elimination.eliminate(order[place].second)
        return workspace.outcome()


@cython.final
@cython.cclass
class Elimination:
    workspace: Workspace
    is_open: vector[cython.schar]  # by row: an equation that may be dependent
    open_count: vector[cython.int]  # by column: its open rows

    # The pivot rows, divided by their pivots, which they do not list.
    pivot_rows: SparseMatrix
    pivot_columns: vector[cython.int]
    pivot_sides: vector[cython.double]
    pivot_side_sizes: vector[cython.double]
    pivot_term_sizes: vector[cython.double]
    pivot_of: vector[cython.int]  # by column, or -1

    # The row at hand.
    dense: vector[cython.double]
    entered: vector[cython.double]  # by column: the largest term that went into it
    listed: vector[cython.int]
    waiting: vector[cython.int]  # a heap of the negated pivots that it must still meet
    side: cython.double
    side_size: cython.double
    term_size: cython.double  # how large the terms that cancelled can be, within the bounds

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.pivot_rows = SparseMatrix()
        self.open_count.resize(workspace.num_columns)
        self.pivot_of.assign(workspace.num_columns, -1)
        self.dense.resize(workspace.num_columns)
        self.entered.resize(workspace.num_columns)
        rows = workspace.rows
        for row in range(workspace.num_rows):
            is_open: cython.bint = rows.size(row) > 0 and workspace.is_equation(row)
            self.is_open.push_back(is_open)
            for entry in range(rows.start[row], rows.end[row]):
                self.open_count[rows.index[entry]] += self.is_open[row]

    @cython.cfunc
    def peel(self) -> cython.int:
        rows, columns = self.workspace.rows, self.workspace.columns
        lonely = cython.declare(vector[cython.int])
        for column in range(self.workspace.num_columns):
            if self.open_count[column] == 1:
                lonely.push_back(column)
        while not lonely.empty():
            column = lonely.back()
            lonely.pop_back()
            for place in range(columns.start[column], columns.end[column]):
                row: cython.int = columns.index[place]
                if self.is_open[row]:
                    self.is_open[row] = False
                    for entry in range(rows.start[row], rows.end[row]):
                        self.open_count[rows.index[entry]] -= 1
                        if self.open_count[rows.index[entry]] == 1:
                            lonely.push_back(rows.index[entry])
        return 0

    @cython.cfunc
    @cython.inline
    def add(self, column: cython.int, term: cython.double) -> cython.int:
        if self.entered[column] == 0.0 and term != 0.0:
            self.listed.push_back(column)
            if self.pivot_of[column] >= 0:
                self.waiting.push_back(-self.pivot_of[column])
                push_heap(self.waiting.begin(), self.waiting.end())
        self.entered[column] = max(self.entered[column], fabs(term))
        self.dense[column] += term
        return 0

    @cython.cfunc
    def eliminate(self, row: cython.int) -> cython.int:
        workspace, rows = self.workspace, self.workspace.rows
        for entry in range(rows.start[row], rows.end[row]):
            self.add(rows.index[entry], rows.value[entry])
            self.open_count[rows.index[entry]] -= 1
        self.side = workspace.row_lower[row]
        self.side_size = fabs(self.side) + workspace.shifted[row]
        self.term_size = 0.0
        while not self.waiting.empty():
            pop_heap(self.waiting.begin(), self.waiting.end())
            pivot: cython.int = -self.waiting.back()
            self.waiting.pop_back()
            self.subtract(pivot)
        largest = largest_entered = 0.0
        for column in self.listed:
            if self.vanishes(column):
                self.dense[column] = 0.0
            largest = max(largest, fabs(self.dense[column]))
            largest_entered = max(largest_entered, self.entered[column])
        if largest > DOUBTFUL * largest_entered:
            self.keep_as_pivot_row(largest)
        elif largest == 0.0:
            miss = fabs(self.side)
            if miss <= min(CANCELLED * (self.side_size + largest_entered), workspace.tolerance):
                workspace.remove_row(row)
            elif workspace.is_clear_violation(row, miss, self.side_size + self.term_size):
                workspace.declare_infeasible()
        for column in self.listed:
            self.dense[column] = self.entered[column] = 0.0
        self.listed.clear()
        return 0

    @cython.cfunc
    def vanishes(self, column: cython.int) -> cython.bint:
        """Whether only rounding error is left. A small number beside a big M is not."""
        left, reach = fabs(self.dense[column]), self.workspace.reach(column)
        if left > min(CANCELLED * self.entered[column], NEGLIGIBLE):
            return False
        if isfinite(reach):
            self.term_size += self.entered[column] * reach
        else:
            self.term_size += INFINITY if left > 0.0 else self.entered[column]
        return True

    @cython.cfunc
    def subtract(self, pivot: cython.int) -> cython.int:
        column: cython.int = self.pivot_columns[pivot]
        factor: cython.double = self.dense[column]
        if not self.vanishes(column):
            lines = self.pivot_rows
            for entry in range(lines.start[pivot], lines.start[pivot + 1]):
                self.add(lines.index[entry], -factor * lines.value[entry])
            self.side -= factor * self.pivot_sides[pivot]
            self.side_size = max(self.side_size, fabs(factor) * self.pivot_side_sizes[pivot])
            self.term_size = max(self.term_size, fabs(factor) * self.pivot_term_sizes[pivot])
            self.workspace.work += 1 + lines.start[pivot + 1] - lines.start[pivot]
        self.dense[column] = 0.0
        return 0

    @cython.cfunc
    def keep_as_pivot_row(self, largest: cython.double) -> cython.int:
        best: cython.int = -1
        for column in self.listed:
            is_stable: cython.bint = fabs(self.dense[column]) >= PIVOT_SHARE * largest
            if is_stable and (best < 0 or self.open_count[column] < self.open_count[best]):
                best = column
        for column in self.listed:
            if column != best and self.dense[column] != 0.0:
                self.pivot_rows.add_entry(column, self.dense[column] / self.dense[best])
        self.pivot_of[best] = self.pivot_rows.num_lines
        self.pivot_rows.end_line()
        self.pivot_columns.push_back(best)
        self.pivot_sides.push_back(self.side / self.dense[best])
        self.pivot_side_sizes.push_back(self.side_size / fabs(self.dense[best]))
        self.pivot_term_sizes.push_back(self.term_size / fabs(self.dense[best]))
        return 0
