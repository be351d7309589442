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
from cython.cimports.libcpp.vector import vector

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
        holder = cython.declare(vector[cython.int])  # by row: the last column tried that is in it
        holder.assign(workspace.num_rows, -1)
        waiting = cython.declare(vector[cython.int])
        for column in range(workspace.num_columns):
            if (
                0 < workspace.columns.size(column) <= LONGEST_COLUMN
                and not workspace.guarded[column]
            ):
                waiting.push_back(column)
        longest: cython.int = 2
        while longest <= LONGEST_COLUMN:
            longer: cython.int = 0
            for column in waiting:
                if workspace.columns.size(column) > longest:
                    waiting[longer] = column
                    longer += 1
                elif workspace.work < budget and not workspace.spend(longest):
                    _try_column(workspace, column, holder.data())
            waiting.resize(longer)
            longest *= 2
        return workspace.outcome()


@cython.cfunc
def _try_column(workspace: Workspace, column: cython.int, holder: cython.p_int) -> cython.int:
    lower_implied = workspace.is_lower_implied(column)
    upper_implied = workspace.is_upper_implied(column)
    holds_up: cython.int = _only_lock(workspace, column, False) if lower_implied else -1
    holds_down: cython.int = _only_lock(workspace, column, True) if upper_implied else -1
    is_free: cython.bint = lower_implied and upper_implied
    if not is_free and holds_up < 0 and holds_down < 0:
        return 0
    columns = workspace.columns
    for entry in range(columns.start[column], columns.end[column]):
        holder[columns.index[entry]] = column
    best: cython.int = -1
    best_at_lower: cython.bint = False
    for entry in range(columns.start[column], columns.end[column]):
        row, value = columns.index[entry], columns.value[entry]
        if not ((is_free and workspace.is_equation(row)) or row in (holds_up, holds_down)):
            continue
        if best >= 0 and workspace.rows.size(row) >= workspace.rows.size(best):
            continue
        at_lower: cython.bint = (row == holds_up) == (value > 0.0)
        side = workspace.row_lower[row] if at_lower else workspace.row_upper[row]
        # As an equation, the row must imply the column's other bound too.
        if not (is_free or workspace.implies(row, column, value, not at_lower, row == holds_up)):
            continue
        if workspace.integer[column] and not workspace.keeps_whole(row, column, side):
            continue
        is_sparse = _has_little_fill(workspace, row, column, holder)
        if not (is_sparse and _is_stable(workspace, row, column, value)):
            continue
        if workspace.can_substitute(column, row, side):
            best, best_at_lower = row, at_lower
    if best >= 0:
        if not workspace.is_equation(best):
            workspace.fix_row(best, best_at_lower)
        workspace.substitute(column, best)
        workspace.remove_row(best)
    return 0


@cython.cfunc
def _only_lock(workspace: Workspace, column: cython.int, upwards: cython.bint) -> cython.int:
    """The row that alone objects to the column moving this way, if its cost does not, or -1."""
    gain = -workspace.cost[column] if upwards else workspace.cost[column]
    if gain < 0.0 or (gain == 0.0 and workspace.keep_ties):
        return -1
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
def _has_little_fill(
    workspace: Workspace, row: cython.int, column: cython.int, holder: cython.p_int
) -> cython.bint:
    rows, columns = workspace.rows, workspace.columns
    allowed: cython.longlong = MOST_NEW_ENTRIES + rows.size(row) + columns.size(column) - 1
    worst: cython.longlong = rows.size(row) - 1
    if worst * (columns.size(column) - 1) <= allowed:
        return True
    # Each other row gains at least as many entries as it is shorter than this one.
    gained: cython.longlong = 0
    for target in range(columns.start[column], columns.end[column]):
        gained += max(0, rows.size(row) - rows.size(columns.index[target]))
    if gained > allowed:
        return False
    for entry in range(rows.start[row], rows.end[row]):
        other: cython.int = rows.index[entry]
        allowed -= columns.size(column) - _shared_rows(workspace, column, other, holder)
        if allowed < 0:
            return False
    return True


@cython.cfunc
def _shared_rows(
    workspace: Workspace, column: cython.int, other: cython.int, holder: cython.p_int
) -> cython.int:
    columns = workspace.columns
    shared: cython.int = 0
    if columns.size(other) <= LONGEST_COLUMN:
        for entry in range(columns.start[other], columns.end[other]):
            shared += holder[columns.index[entry]] == column
    else:
        for entry in range(columns.start[column], columns.end[column]):
            shared += workspace.find(columns.index[entry], other) >= 0
    workspace.work += min(columns.size(other), LONGEST_COLUMN)
    return shared
