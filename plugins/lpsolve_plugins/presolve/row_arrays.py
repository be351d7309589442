"""Whole-array helpers for the passes that are written with numpy."""

from __future__ import annotations

import numpy as np

from lpsolve.model import Bools, Floats, Model

# Relative to the number's size, so that no tiny coefficient passes for a whole zero.
WHOLE_TOLERANCE = 1e-13


def is_whole(values: Floats) -> Bools:
    """Infinities count as whole."""
    finite = np.where(np.isfinite(values), values, 0.0)
    whole: Bools = np.abs(finite - np.rint(finite)) <= WHOLE_TOLERANCE * np.abs(finite)
    return whole


def count_by_row(model: Model, chosen: Bools) -> Floats:
    """How many of each row's entries are chosen."""
    return np.bincount(model.matrix.index, chosen, model.num_rows).astype(np.float64)


def rows_where_all(model: Model, chosen: Bools, at_least: int = 1) -> Bools:
    """The rows that have so many entries, all of them chosen."""
    rows = count_by_row(model, chosen) >= at_least
    rows[model.matrix.index[~chosen]] = False
    return rows
