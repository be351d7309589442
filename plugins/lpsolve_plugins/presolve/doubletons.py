"""-presolveq: an equation of two columns gives one of them in terms of the other.

The substitution adds no entry to the matrix, and the bounds of the one pass to the other.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace

# The most by which a substitution may multiply the other column's errors.
LARGEST_GROWTH = cython.declare(cython.double, 1e3)


class Doubletons(PresolvePass):
    stage = Stage.QUEUED

    def run(self, workspace: Workspace) -> Outcome:
        row = workspace.next_row()
        while row >= 0:
            if workspace.rows.size(row) == 2 and workspace.is_equation(row):
                _eliminate_one(workspace, row)
            row = workspace.next_row()
        return workspace.outcome()


@cython.cfunc
def _eliminate_one(workspace: Workspace, row: cython.int) -> cython.int:
    rows, columns = workspace.rows, workspace.columns
    first: cython.int = rows.start[row]
    second: cython.int = first + 1
    # Moving the shorter column into the longer keeps a chain of equations near linear.
    if columns.size(rows.index[second]) < columns.size(rows.index[first]):
        first, second = second, first
    if not _can_eliminate(workspace, row, first, second):
        first, second = second, first
        if not _can_eliminate(workspace, row, first, second):
            return 0
    workspace.substitute(rows.index[first], row)
    workspace.row_to_bounds(row)
    return 0


@cython.cfunc
def _can_eliminate(
    workspace: Workspace, row: cython.int, entry: cython.int, other: cython.int
) -> cython.bint:
    rows = workspace.rows
    if fabs(rows.value[other]) > LARGEST_GROWTH * fabs(rows.value[entry]):
        return False
    return workspace.can_substitute(rows.index[entry], row, workspace.row_lower[row])
