"""-presolveg: divides a row of integer columns by the greatest common divisor of its coefficients.

Its activity is then a whole number, so its bounds can be rounded inwards. If no whole number is
left between them, the model is infeasible. Decimal coefficients such as 0.25 count too.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Workspace
from lpsolve.model import Bools, Floats, Model
from lpsolve.native.tolerances import EXACT_WHOLE, NEGLIGIBLE, ROUNDING, SUM_ERROR
from lpsolve_plugins.presolve.row_arrays import is_rounding, rows_where_all

DECIMAL_SCALE = 1e4  # coefficients may have four decimals


class Gcd(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        model, rows, _, _ = workspace.snapshot()
        qualifies, divisors = _divisors(model)
        allowance = max(workspace.tolerance, NEGLIGIBLE)
        lower, is_lower_sure = _round_down(-model.row_lower, divisors, allowance)
        upper, is_upper_sure = _round_down(model.row_upper, divisors, allowance)
        lower = 0.0 - lower
        if np.any(qualifies & (lower > upper)):
            return Outcome.INFEASIBLE
        qualifies &= is_lower_sure & is_upper_sure
        tighter = (lower * divisors - allowance > model.row_lower) | (
            upper * divisors + allowance < model.row_upper
        )
        for place in np.flatnonzero(qualifies & (tighter | (divisors > 1))).tolist():
            row = rows[place]
            if divisors[place] != 1:
                columns, values = workspace.row(row)
                whole = np.rint(values / divisors[place])
                for column, value in zip(columns.tolist(), whole.tolist(), strict=True):
                    workspace.set_coefficient(row, column, value)
            workspace.set_row_bounds(row, lower[place], upper[place])
        return workspace.outcome()


def _divisors(model: Model) -> tuple[Bools, Floats]:
    """Which rows qualify, and the divisor of each row."""
    matrix = model.matrix
    scaled = np.abs(matrix.value) * DECIMAL_SCALE
    integer = np.repeat(model.integer, np.diff(matrix.start))
    is_decimal = is_rounding(np.rint(scaled) / DECIMAL_SCALE - np.abs(matrix.value), matrix.value)
    qualifies = rows_where_all(model, integer & is_decimal & (scaled < EXACT_WHOLE))
    # A row that holds a one, and only whole numbers, needs no arithmetic.
    plain = rows_where_all(model, matrix.value == np.rint(matrix.value))
    plain &= ~rows_where_all(model, scaled != DECIMAL_SCALE)
    open_rows = qualifies & ~plain
    entries = np.flatnonzero(open_rows[matrix.index])
    divisors = np.zeros(model.num_rows, np.int64)
    np.gcd.at(divisors, matrix.index[entries], np.rint(scaled[entries]).astype(np.int64))
    return qualifies, np.where(open_rows, divisors / DECIMAL_SCALE, 1.0)


def _round_down(bounds: Floats, divisors: Floats, allowance: float) -> tuple[Floats, Bools]:
    """The most that the tolerance allows each quotient, and whether that holds without it too."""
    finite = np.where(np.isfinite(bounds), bounds, 0.0)
    whole = np.floor((finite + allowance + ROUNDING * np.abs(finite)) / divisors)
    # Dividing last gives the double of the decimal, as the bound itself is.
    reached = whole * np.rint(divisors * DECIMAL_SCALE) / DECIMAL_SCALE
    reached = np.where(divisors == np.rint(divisors), whole * divisors, reached)
    is_sure = reached - finite <= np.minimum(SUM_ERROR * (np.abs(finite) + divisors), NEGLIGIBLE)
    is_sure &= np.abs(finite) < EXACT_WHOLE
    return np.where(np.isfinite(bounds), whole + 0.0, bounds), is_sure
