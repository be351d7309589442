"""Runs the chosen scaling rule."""

from __future__ import annotations

import numpy as np

from lpsolve.model import Floats, Model
from lpsolve.options import Options


def scale_factors(model: Model, options: Options) -> tuple[Floats, Floats]:
    """Positive (row, column) factors: entry (i, j) is solved as row[i] * a * column[j]."""
    return np.ones(model.num_rows), np.ones(model.num_columns)
