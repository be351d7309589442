"""Semi-continuous columns, seen as ranges with a hole between zero and their own bounds."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.model import Bools, Floats, Model
from lpsolve.native.tolerances import NEGLIGIBLE


def normalised(model: Model) -> Model:
    """The same model with whole bounds on integer columns, and a hole in each sec column."""
    lower, upper = model.column_lower, model.column_upper
    lower = np.where(model.integer, np.ceil(lower - NEGLIGIBLE) + 0.0, lower)
    upper = np.where(model.integer, np.floor(upper + NEGLIGIBLE), upper)
    only_zero = model.semicontinuous & (lower > upper)
    lower, upper = np.where(only_zero, 0.0, lower), np.where(only_zero, 0.0, upper)
    holed = model.semicontinuous & ((lower > 0) | (upper < 0))
    return replace(model, column_lower=lower, column_upper=upper, semicontinuous=holed)


def outer_bounds(model: Model) -> tuple[Floats, Floats]:
    """The column bounds with the holes filled in."""
    lower = np.where(model.semicontinuous, np.minimum(model.column_lower, 0.0), model.column_lower)
    upper = np.where(model.semicontinuous, np.maximum(model.column_upper, 0.0), model.column_upper)
    return lower, upper


def relaxed(model: Model) -> Model:
    """The LP relaxation. It keeps the integer marks, which scaling may ask about."""
    lower, upper = outer_bounds(model)
    plain = np.zeros_like(model.semicontinuous)
    return replace(model, column_lower=lower, column_upper=upper, semicontinuous=plain, sos=())


def within(model: Model, lower: Floats, upper: Floats) -> Model:
    """The model restricted to further outer bounds. Bounds cross where nothing is left."""
    allows_zero = model.semicontinuous & (lower <= 0) & (upper >= 0)
    restricted = replace(
        model,
        column_lower=np.maximum(model.column_lower, lower),
        column_upper=np.minimum(model.column_upper, upper),
        semicontinuous=allows_zero,
    )
    return normalised(restricted)


def switches(model: Model) -> Bools:
    """The columns for which being zero is a choice: semi-continuous ones and members of sets."""
    marks = model.semicontinuous.copy()
    for sos in model.sos:
        marks[list(sos.columns)] = True
    return marks
