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
from cython.cimports.libc.math import INFINITY, ceil, copysign, fabs, isinf, rint

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve.native.tolerances import NEGLIGIBLE
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.tolerances import NEGLIGIBLE

# A new coefficient may safely be too large. It is kept from being tiny.
SMALLEST_COEFFICIENT = cython.declare(cython.double, 1e-3)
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
    gap = workspace.gap(row, sign > 0.0, sign > 0.0)
    excess, error = sign * gap.high, doubts.error_in(gap)
    if not 0.0 < excess < INFINITY:
        return 0
    if error > NEGLIGIBLE:
        excess = ceil(sums.add_up(excess, error))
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
            old, new = rows.value[entry], copysign(excess, rows.value[entry])
            amount = doubts.product(bound, doubts.difference(doubts.stated(old), sums.sum_of(new)))
            if workspace.can_shift(row, amount):
                workspace.set_coefficient(row, column, new)
                workspace.shift_sides(row, amount)
    workspace.work += rows.size(row)
    return 0
