"""Compares two models exactly, place by place, without making their matrices dense."""

import numpy as np

from support.models import to_scipy

ARRAYS = (
    "objective",
    "row_lower",
    "row_upper",
    "column_lower",
    "column_upper",
    "integer",
    "semicontinuous",
)


def assert_same_model(found, expected):
    """Rows and columns are matched by their places. Names may differ."""
    for field in ARRAYS:
        np.testing.assert_array_equal(getattr(found, field), getattr(expected, field), field)
    assert (to_scipy(found.matrix) != to_scipy(expected.matrix)).nnz == 0
    assert found.indicators == expected.indicators
    assert found.maximize == expected.maximize
    assert found.objective_constant == expected.objective_constant
    assert [(s.order, s.columns, s.weights) for s in found.sos] == [
        (s.order, s.columns, s.weights) for s in expected.sos
    ]
