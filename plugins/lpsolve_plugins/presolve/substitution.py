"""Substitutes columns whose bounds the rows imply, which removes a row along with each.

The pivot row is an equation, or the only row that keeps the column from moving as its cost
would like: some optimum has that row at its bound. Short columns go first, and only where the
matrix gains few entries.

Achterberg, Bixby, Gu, Rothberg and Weninger, "Presolve reductions in mixed integer programming",
INFORMS J. Computing 32 (2020), section 4.5.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace

MOST_NEW_ENTRIES = cython.declare(cython.int, 10)
# The columns are taken in rounds of up to 2, 4, 8 ... entries.
LONGEST_COLUMN = cython.declare(cython.int, 128)
# Threshold pivoting: a pivot must reach this share of the largest entry in its row or column,
PIVOT_SHARE = cython.declare(cython.double, 1e-2)
# and this share of both.
SMALLEST_PIVOT_SHARE = cython.declare(cython.double, 1e-4)
# Columns that this budget does not reach are left for the next run.
WORK_PER_NONZERO = cython.declare(cython.longlong, 100)


class Substitution(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        budget = workspace.work + WORK_PER_NONZERO * workspace.nonzeros
        shortest: cython.int = 1
        longest: cython.int = 2
        while longest <= LONGEST_COLUMN:
            for column in range(workspace.num_columns):
                if shortest <= workspace.columns.size(column) <= longest:
                    if workspace.spend(longest) or workspace.work > budget:
                        return workspace.outcome()
                    if not workspace.guarded[column]:
                        _try_column(workspace, column)
            shortest, longest = longest + 1, 2 * longest
        return workspace.outcome()


@cython.cfunc
def _try_column(workspace: Workspace, column: cython.int) -> cython.int:
    if not (workspace.is_upper_implied(column) and workspace.is_lower_implied(column)):
        return 0
    columns = workspace.columns
    cost: cython.double = workspace.cost[column]
    holds_up: cython.int = -1
    holds_down: cython.int = -1
    if cost > 0.0 or (cost == 0.0 and not workspace.keep_ties):
        holds_up = _only_lock(workspace, column, False)
    if cost < 0.0 or (cost == 0.0 and not workspace.keep_ties):
        holds_down = _only_lock(workspace, column, True)
    best: cython.int = -1
    best_at_lower: cython.bint = False
    for entry in range(columns.start[column], columns.end[column]):
        row, value = columns.index[entry], columns.value[entry]
        if not (workspace.is_equation(row) or row in (holds_up, holds_down)):
            continue
        if best >= 0 and workspace.rows.size(row) >= workspace.rows.size(best):
            continue
        at_lower: cython.bint = (row == holds_up) == (value > 0.0)
        side = workspace.row_lower[row] if at_lower else workspace.row_upper[row]
        if not (
            _has_little_fill(workspace, row, column) and _is_stable(workspace, row, column, value)
        ):
            continue
        if not workspace.integer[column] or workspace.keeps_whole(row, column, side):
            best, best_at_lower = row, at_lower
    if best >= 0:
        if not workspace.is_equation(best):
            workspace.fix_row(best, best_at_lower)
        workspace.substitute(column, best)
        workspace.remove_row(best)
    return 0


@cython.cfunc
def _only_lock(workspace: Workspace, column: cython.int, upwards: cython.bint) -> cython.int:
    """The row that alone objects to the column moving this way, or -1."""
    columns = workspace.columns
    only: cython.int = -1
    for entry in range(columns.start[column], columns.end[column]):
        if workspace.locks(columns.index[entry], columns.value[entry], upwards):
            if only >= 0:
                return -1
            only = columns.index[entry]
    return only


@cython.cfunc
def _is_stable(
    workspace: Workspace, row: cython.int, column: cython.int, pivot: cython.double
) -> cython.bint:
    workspace.work += workspace.rows.size(row)
    in_row = fabs(pivot) / workspace.rows.largest(row)
    in_column = fabs(pivot) / workspace.columns.largest(column)
    return max(in_row, in_column) >= PIVOT_SHARE and min(in_row, in_column) >= SMALLEST_PIVOT_SHARE


@cython.cfunc
def _has_little_fill(workspace: Workspace, row: cython.int, column: cython.int) -> cython.bint:
    rows, columns = workspace.rows, workspace.columns
    allowed: cython.longlong = MOST_NEW_ENTRIES + rows.size(row) + columns.size(column) - 1
    worst: cython.longlong = rows.size(row) - 1
    if worst * (columns.size(column) - 1) <= allowed:
        return True
    for target in range(columns.start[column], columns.end[column]):
        if columns.index[target] == row:
            continue
        for entry in range(rows.start[row], rows.end[row]):
            workspace.work += 1
            allowed -= workspace.find(columns.index[target], rows.index[entry]) < 0
            if allowed < 0:
                return False
    return True
