"""Columns and rows alike, as variables with bounds.

A place is the index of a column, or the number of columns plus the index of a row.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.model import Bytes, Floats, Model
from lpsolve.result import Basis, BasisStatus


def variable_bounds(model: Model) -> tuple[Floats, Floats]:
    """The lower and the upper bounds of the columns, and then of the rows."""
    return (
        np.concatenate([model.column_lower, model.row_lower]),
        np.concatenate([model.column_upper, model.row_upper]),
    )


def with_bounds(model: Model, lower: Floats, upper: Floats) -> Model:
    """The bounds are those of the columns, and then of the rows."""
    count = model.num_columns
    return replace(
        model,
        column_lower=lower[:count],
        column_upper=upper[:count],
        row_lower=lower[count:],
        row_upper=upper[count:],
    )


def variable_values(model: Model, x: Floats) -> Floats:
    """The values of the columns, and then of the rows."""
    return np.append(x, model.matrix.times(x))


def row_sizes(model: Model, x: Floats) -> Floats:
    """The sum of the sizes of each row's terms, which its rounding error is proportional to."""
    return replace(model.matrix, value=np.abs(model.matrix.value)).times(np.abs(x))


def resized_basis(basis: Basis | None, model: Model) -> Basis | None:
    """For a model that has grown or shrunk at its end. New columns rest, and new rows are basic.

    So growth keeps the vertex. The solver repairs what a cut breaks.
    """

    def resized(statuses: Bytes, length: int, filler: BasisStatus) -> Bytes:
        return np.append(statuses, np.full(length, filler, np.int8))[:length]

    return basis and Basis(
        resized(basis.columns, model.num_columns, BasisStatus.AT_LOWER),
        resized(basis.rows, model.num_rows, BasisStatus.BASIC),
    )
