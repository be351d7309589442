"""-presolveg: divides a row of integer columns by the greatest common divisor of its coefficients.

Its activity is then a whole number, so its bounds can be rounded inwards. If no whole number is
left between them, the model is infeasible. Decimal coefficients such as 0.25 count too.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.domain.tightening import most_multiples, row_divisors
from lpsolve.interfaces.presolve import Outcome, PresolvePass, Workspace
from lpsolve.model import Bools, Floats
from lpsolve.native.tolerances import EXACT_WHOLE, NEGLIGIBLE, SUM_ERROR

DECIMAL_SCALE = 1e4  # coefficients may have four decimals


class Gcd(PresolvePass):
    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        model, rows, _, _ = workspace.snapshot()
        divisors = row_divisors(model, (1.0, DECIMAL_SCALE))
        qualifies = divisors > 0
        divisors[~qualifies] = 1.0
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


def _round_down(bounds: Floats, divisors: Floats, allowance: float) -> tuple[Floats, Bools]:
    """The most that the tolerance allows each quotient, and whether that holds without it too."""
    finite = np.where(np.isfinite(bounds), bounds, 0.0)
    whole = most_multiples(finite, divisors, allowance)
    # Dividing last gives the double of the decimal, as the bound itself is.
    reached = whole * np.rint(divisors * DECIMAL_SCALE) / DECIMAL_SCALE
    reached = np.where(divisors == np.rint(divisors), whole * divisors, reached)
    is_sure = reached - finite <= np.minimum(SUM_ERROR * (np.abs(finite) + divisors), NEGLIGIBLE)
    is_sure &= np.abs(finite) < EXACT_WHOLE
    return np.where(np.isfinite(bounds), whole + 0.0, bounds), is_sure
