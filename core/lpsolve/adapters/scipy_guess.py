"""Turns `linprog`'s x0 into a basis."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.engine import pipeline
from lpsolve.model import Floats, Model
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus


def basis_at(model: Model, x: Floats) -> Basis | None:
    """The basis of a vertex of the smallest face that holds x; None if x is not feasible.

    It is found by solving the LP with all bounds fixed that x lies on.
    """
    values = np.append(x, model.matrix.times(x))
    lower = np.append(model.column_lower, model.row_lower)
    upper = np.append(model.column_upper, model.row_upper)
    tolerance = Options.primal_tolerance * np.maximum(1.0, np.abs(values))
    if (np.maximum(lower - values, values - upper) > tolerance).any():
        return None
    at_lower = values - lower <= tolerance
    at_upper = (upper - values <= tolerance) & ~at_lower
    lower, upper = np.where(at_upper, upper, lower), np.where(at_lower, lower, upper)
    count = model.num_columns
    face = replace(
        model,
        column_lower=lower[:count],
        column_upper=upper[:count],
        row_lower=lower[count:],
        row_upper=upper[count:],
    )
    found = pipeline.solve(face).basis
    if found is None:
        return None
    statuses = np.append(found.columns, found.rows)
    is_nonbasic = statuses != BasisStatus.BASIC
    statuses[is_nonbasic & at_lower] = BasisStatus.AT_LOWER
    statuses[is_nonbasic & at_upper] = BasisStatus.AT_UPPER
    return Basis(statuses[:count], statuses[count:])
