"""-presolvebnd: tightens the bounds of columns to what their rows imply.

In an LP a new bound is set a little outside the implied one. No feasible point then touches it,
so it never carries a reduced cost, and an optimal basis stays one without any undo.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isfinite, isinf

from lpsolve.interfaces.presolve import Outcome, PresolvePass

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.interfaces.presolve.propagation import (
        domain_of,
        keep_integer_bounds,
        spend_work_of,
    )
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native.bounds import column_of, is_upper_bound
else:
    from cython.cimports.lpsolve.interfaces.domain.bounds import Domain
    from cython.cimports.lpsolve.interfaces.presolve.propagation import (
        domain_of,
        keep_integer_bounds,
        spend_work_of,
    )
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native.bounds import column_of, is_upper_bound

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
        domain = _propagate(workspace)
        if not domain.infeasible:
            for bound in range(2 * workspace.num_columns):
                _keep_continuous_bound(workspace, domain, bound)
        return workspace.outcome()


class IntegerBounds(PresolvePass):
    """Leaves continuous columns alone: their implied bounds would hide dual reductions."""

    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        is_promising: cython.bint = False
        while (row := workspace.next_row()) >= 0:
            is_promising = is_promising or _may_bound_integer(workspace, row)
        if is_promising:
            _propagate(workspace)
        return workspace.outcome()


@cython.cfunc
def _may_bound_integer(workspace: Workspace, row: cython.int) -> cython.bint:
    """A quick look, which spares most runs the copy: can an integer column use up the room?"""
    rows = workspace.rows
    room = min(-workspace.gap(row, False, True).high, workspace.gap(row, True, False).high)
    workspace.work += rows.size(row)
    for entry in range(rows.start[row], rows.end[row]):
        column = rows.index[entry]
        span = fabs(rows.value[entry]) * (workspace.upper[column] - workspace.lower[column])
        if workspace.integer[column] and (span > room or isinf(span)):
            return True
    return False


@cython.cfunc
def _propagate(workspace: Workspace) -> Domain:
    domain = domain_of(workspace)
    domain.propagate()
    assert domain.check_invariants()
    spend_work_of(workspace, domain)
    if not workspace.is_lp:
        keep_integer_bounds(workspace, domain)
    return domain


@cython.cfunc
def _keep_continuous_bound(workspace: Workspace, domain: Domain, bound: cython.int) -> cython.void:
    column, change = column_of(bound), domain.latest[bound]
    if change < 0 or workspace.integer[column] or workspace.guarded[column]:
        return
    pivot = fabs(workspace.coefficient(domain.trail_reason[change] % workspace.num_rows, column))
    if pivot < SMALLEST_PIVOT:
        return
    margin = LP_MARGIN / min(1.0, pivot) if workspace.is_lp else 0.0
    lower, upper = workspace.lower[column], workspace.upper[column]
    if is_upper_bound(bound):
        upper = _tighter_upper(lower, upper, domain.upper[column], margin)
    else:
        lower = -_tighter_upper(-upper, -lower, -domain.lower[column], margin)
    workspace.set_column_bounds(column, lower, upper)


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
