"""Whole-array helpers for the passes that are written with numpy."""

from __future__ import annotations

import numpy as np

from lpsolve.model import Bools, Floats, Model
from lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING


def is_whole(values: Floats) -> Bools:
    """Whole but for rounding. Infinities count as whole."""
    finite = np.where(np.isfinite(values), values, 0.0)
    return is_rounding(finite - np.rint(finite), finite)


def is_rounding(errors: Floats, sizes: Floats) -> Bools:
    """Relative, so that no tiny number passes for zero; capped, so that no big M hides a cent."""
    small: Bools = np.abs(errors) <= np.minimum(ROUNDING * np.abs(sizes), NEGLIGIBLE)
    return small


def count_by_row(model: Model, chosen: Bools) -> Floats:
    """How many of each row's entries are chosen."""
    return np.bincount(model.matrix.index, chosen, model.num_rows).astype(np.float64)


def rows_where_all(model: Model, chosen: Bools, at_least: int = 1) -> Bools:
    """The rows that have so many entries, all of them chosen."""
    rows = count_by_row(model, chosen) >= at_least
    rows[model.matrix.index[~chosen]] = False
    return rows
