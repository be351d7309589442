"""-presolvebnd: tightens the bounds of columns to what their rows imply.

In an LP a new bound is set a little outside the implied one. No feasible point then touches it,
so it never carries a reduced cost, and an optimal basis stays one without any undo.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import ceil, fabs, floor, isfinite, isinf

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace

# Two rows can go on tightening each other's columns for ever, so each run has a budget.
WORK_PER_NONZERO = cython.declare(cython.longlong, 20)
# The share of its range, or of its bound's size, that a continuous column must lose.
SMALLEST_GAIN = cython.declare(cython.double, 0.05)
# Far above any tolerance, in the units of the column and of the row alike.
LP_MARGIN = cython.declare(cython.double, 1e-3)
# A narrower continuous range would be at the mercy of the tolerances.
NARROWEST_RANGE = cython.declare(cython.double, 1e-3)
LARGEST_NEW_BOUND = cython.declare(cython.double, 1e7)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-6)


class Bounds(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        _propagate(workspace, True)
        return workspace.outcome()


class IntegerBounds(PresolvePass):
    """Leaves continuous columns alone: their implied bounds would hide dual reductions."""

    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        _propagate(workspace, False)
        return workspace.outcome()


@cython.cfunc
def _propagate(workspace: Workspace, continuous_too: cython.bint) -> cython.int:
    rows = workspace.rows
    budget = workspace.work + WORK_PER_NONZERO * (workspace.nonzeros + workspace.num_rows)
    row = workspace.next_row()
    while row >= 0:
        # A column that cannot use this up has nothing to lose.
        room = min(-workspace.gap(row, False, True).high, workspace.gap(row, True, False).high)
        for entry in range(rows.start[row], rows.end[row]):
            column, value = rows.index[entry], rows.value[entry]
            if workspace.guarded[column] or fabs(value) < SMALLEST_PIVOT:
                continue
            if workspace.integer[column]:
                _tighten_integer(workspace, row, column, value, room)
            elif continuous_too:
                _tighten_continuous(workspace, row, column, value)
        workspace.work += rows.size(row)
        row = workspace.next_row() if workspace.work < budget else -1
    return 0


@cython.cfunc
def _tighten_integer(
    workspace: Workspace,
    row: cython.int,
    column: cython.int,
    value: cython.double,
    room: cython.double,
) -> cython.int:
    allowance = workspace.tolerance / fabs(value)
    width = workspace.upper[column] - workspace.lower[column]
    if fabs(value) * width < room:
        return 0
    lower = ceil(workspace.implied_lower(row, column, value) - allowance)
    upper = floor(workspace.implied_upper(row, column, value) + allowance)
    if lower <= workspace.lower[column] or fabs(lower) > LARGEST_NEW_BOUND:
        lower = workspace.lower[column]
    if upper >= workspace.upper[column] or fabs(upper) > LARGEST_NEW_BOUND:
        upper = workspace.upper[column]
    workspace.set_column_bounds(column, lower, upper)
    return 0


@cython.cfunc
def _tighten_continuous(
    workspace: Workspace, row: cython.int, column: cython.int, value: cython.double
) -> cython.int:
    margin = LP_MARGIN / min(1.0, fabs(value)) if workspace.is_lp else 0.0
    old_lower, old_upper = workspace.lower[column], workspace.upper[column]
    implied_lower = workspace.implied_lower(row, column, value)
    implied_upper = workspace.implied_upper(row, column, value)
    upper = _tighter_upper(old_lower, old_upper, implied_upper, margin)
    lower = -_tighter_upper(-upper, -old_lower, -implied_lower, margin)
    workspace.set_column_bounds(column, lower, upper)
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _tighter_upper(
    lower: cython.double, upper: cython.double, implied: cython.double, margin: cython.double
) -> cython.double:
    if not fabs(implied) <= LARGEST_NEW_BOUND:
        return upper
    bound = max(implied + margin * (1.0 + LP_MARGIN * fabs(implied)), lower + NARROWEST_RANGE)
    if isinf(upper):
        return bound
    reach = upper - lower if isfinite(lower) else 1.0 + fabs(upper)
    return bound if upper - bound > SMALLEST_GAIN * reach else upper
