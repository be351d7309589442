"""-presolveg: divides a row of integer columns by the greatest common divisor of its coefficients.

Its activity is then a whole number, so its bounds can be rounded inwards. If no whole number is
left between them, the model is infeasible. Decimal coefficients such as 0.25 count too.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Workspace
from lpsolve.model import Bools, Floats, Model
from lpsolve_plugins.presolve.row_arrays import is_whole, rows_where_all

DECIMAL_SCALE = 1e4  # coefficients may have four decimals
LARGEST_EXACT = 2.0**52
# A bound this close to a whole number, or within this share of its size, is that number.
NEARLY_WHOLE = 1e-6
ROUNDING = 1e-13


class Gcd(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        model, rows, _, _ = workspace.snapshot()
        qualifies, divisors = _divisors(model)
        allowance = np.maximum(NEARLY_WHOLE, workspace.tolerance / divisors)
        lower = -_round_down(-model.row_lower / divisors, allowance) + 0.0
        upper = _round_down(model.row_upper / divisors, allowance) + 0.0
        if np.any(qualifies & (lower > upper)):
            return Outcome.INFEASIBLE
        tighter = (lower - allowance > model.row_lower / divisors) | (
            upper + allowance < model.row_upper / divisors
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
    qualifies = rows_where_all(model, integer & is_whole(scaled) & (scaled < LARGEST_EXACT))
    # A row that holds a one, and only whole numbers, needs no arithmetic.
    plain = rows_where_all(model, matrix.value == np.rint(matrix.value))
    plain &= ~rows_where_all(model, scaled != DECIMAL_SCALE)
    open_rows = qualifies & ~plain
    entries = np.flatnonzero(open_rows[matrix.index])
    divisors = np.zeros(model.num_rows, np.int64)
    np.gcd.at(divisors, matrix.index[entries], np.rint(scaled[entries]).astype(np.int64))
    return qualifies, np.where(open_rows, divisors / DECIMAL_SCALE, 1.0)


def _round_down(values: Floats, allowance: Floats) -> Floats:
    rounded: Floats = np.floor(values + allowance + ROUNDING * np.abs(values))
    return np.where(np.abs(rounded - np.where(np.isinf(values), 0, values)) < 1, rounded, values)
