"""Turns `linprog`'s x0 into a basis."""

from __future__ import annotations

import numpy as np

from lpsolve.engine import pipeline
from lpsolve.model import Floats, Model
from lpsolve.options import Options
from lpsolve.places import variable_bounds, variable_values, with_bounds
from lpsolve.result import Basis, BasisStatus


def basis_at(model: Model, x: Floats) -> Basis | None:
    """The basis of a vertex of the smallest face that holds x; None if x is not feasible.

    It is found by solving the LP with all bounds fixed that x lies on.
    """
    values = variable_values(model, x)
    lower, upper = variable_bounds(model)
    tolerance = Options.primal_tolerance * np.maximum(1.0, np.abs(values))
    if (np.maximum(lower - values, values - upper) > tolerance).any():
        return None
    at_lower = values - lower <= tolerance
    at_upper = (upper - values <= tolerance) & ~at_lower
    face = with_bounds(model, np.where(at_upper, upper, lower), np.where(at_lower, lower, upper))
    found = pipeline.solve(face).basis
    if found is None:
        return None
    statuses = np.append(found.columns, found.rows)
    is_nonbasic = statuses != BasisStatus.BASIC
    statuses[is_nonbasic & at_lower] = BasisStatus.AT_LOWER
    statuses[is_nonbasic & at_upper] = BasisStatus.AT_UPPER
    return Basis(statuses[: model.num_columns], statuses[model.num_columns :])
