"""-presolvec: shrinks coefficients that are larger than their row needs, such as a big M."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import ceil, copysign, fabs, isinf, rint

from lpsolve.interfaces.domain.tightening import excessive_coefficients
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


class Coefficients(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        errors = {}  # of the activity of each row that is worth a look
        while (row := workspace.next_row()) >= 0:
            has_upper: cython.bint = isinf(workspace.row_lower[row])
            gap = workspace.gap(row, has_upper, has_upper)
            if _may_shrink(workspace, row, gap.high if has_upper else -gap.high):
                errors[row] = doubts.error_in(gap)
        if errors:
            _shrink_rows(workspace, errors)
        return workspace.outcome()


@cython.cfunc
def _may_shrink(workspace: Workspace, row: cython.int, excess: cython.double) -> cython.bint:
    """A quick look, which spares most runs the snapshot."""
    rows = workspace.rows
    if excess > 0.0 and isinf(workspace.row_lower[row]) != isinf(workspace.row_upper[row]):
        workspace.work += rows.size(row)
        for entry in range(rows.start[row], rows.end[row]):
            if (
                fabs(rows.value[entry]) > excess + NEGLIGIBLE
                and workspace.integer[rows.index[entry]]
            ):
                return True
    return False


@cython.cfunc
def _shrink_rows(workspace: Workspace, errors: dict[int, float]) -> cython.void:
    model, rows, columns, _ = workspace.snapshot()
    entries, values, pivots = excessive_coefficients(model, np.isin(rows, list(errors)))
    rows, columns = (
        rows[model.matrix.index[entries]],
        columns[model.matrix.entry_columns()[entries]],
    )
    for row, column, value, pivot in zip(
        rows.tolist(), columns.tolist(), values.tolist(), pivots.tolist(), strict=True
    ):
        size = _safe_size(fabs(value), errors[row])
        if not workspace.guarded[column] and size < fabs(workspace.coefficient(row, column)):
            shrink(workspace, row, column, copysign(size, value), pivot)


@cython.cfunc
def _safe_size(size: cython.double, error: cython.double) -> cython.double:
    """Allow for the error that earlier reductions left in the row, and keep whole rows whole."""
    if error > NEGLIGIBLE:
        return ceil(sums.add_up(size, error))
    return max(rint(size) if fabs(size - rint(size)) <= error else size, SMALLEST_COEFFICIENT)


def shrink(
    workspace: Workspace,
    row: cython.int,
    column: cython.int,
    value: cython.double,
    pivot: cython.double,
) -> None:
    old = doubts.stated(workspace.coefficient(row, column))
    amount = doubts.product(pivot, doubts.difference(old, sums.sum_of(value)))
    if workspace.can_shift(row, amount):
        workspace.set_coefficient(row, column, value)
        workspace.shift_sides(row, amount)
