"""-presolvec: shrinks coefficients that are larger than their row needs.

Take a row  a x + rest <= b  with x integer, whose activity can exceed b by at most e < a. It
binds only with x at its upper bound u, so  e x + rest <= b - (a - e) u  allows the same integer
points, and fewer fractional ones. This is what cuts a big M down to size.

Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems",
ORSA J. Computing 6 (1994).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, copysign, fabs, isinf, rint

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace

# A new coefficient may safely be too large. It is kept from being tiny,
SMALLEST_COEFFICIENT = cython.declare(cython.double, 1e-3)
# and is raised by its possible rounding error where that exceeds this.
NEGLIGIBLE = cython.declare(cython.double, 1e-9)
SMALLEST_GAIN = cython.declare(cython.double, 1e-4)


class Coefficients(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        row = workspace.next_row()
        while row >= 0:
            if isinf(workspace.row_lower[row]) != isinf(workspace.row_upper[row]):
                _tighten(workspace, row, 1.0 if isinf(workspace.row_lower[row]) else -1.0)
            row = workspace.next_row()
        return workspace.outcome()


@cython.cfunc
def _tighten(workspace: Workspace, row: cython.int, sign: cython.double) -> cython.int:
    """`sign` times the row has an upper bound only."""
    side = workspace.row_upper[row] if sign > 0.0 else -workspace.row_lower[row]
    excess = (workspace.max_activity(row) if sign > 0.0 else -workspace.min_activity(row)) - side
    if not 0.0 < excess < INFINITY:
        return 0
    error = workspace.rounding_error(row, sign > 0.0)
    if error > NEGLIGIBLE:
        excess += error
    elif fabs(excess - rint(excess)) <= error:
        excess = rint(excess)
    excess = max(excess, SMALLEST_COEFFICIENT)
    rows = workspace.rows
    for entry in range(rows.start[row], rows.end[row]):
        column, value = rows.index[entry], sign * rows.value[entry]
        if not workspace.integer[column] or workspace.guarded[column]:
            continue
        if excess < (1.0 - SMALLEST_GAIN) * fabs(value):
            bound = workspace.upper[column] if value > 0.0 else workspace.lower[column]
            shrunk = copysign(excess, value)
            # The big term goes first, so that it cancels exactly.
            side = (side - value * bound) + shrunk * bound
            workspace.set_coefficient(row, column, sign * shrunk)
    if sign > 0.0:
        workspace.set_row_bounds(row, -INFINITY, side)
    else:
        workspace.set_row_bounds(row, 0.0 - side, INFINITY)
    workspace.work += rows.size(row)
    return 0
