"""Some rows and columns of an LP."""

from __future__ import annotations

import numpy as np

from lpsolve import Matrix, Model
from lpsolve.model import Bools


def submatrix(matrix: Matrix, rows: Bools, columns: Bools) -> Matrix:
    if rows.all() and columns.all():
        return matrix
    stays = rows[matrix.index] & np.repeat(columns, np.diff(matrix.start))
    start = np.append(0, np.cumsum(stays))[matrix.start[np.append(columns, True)]]
    new_row = np.cumsum(rows, dtype=np.int32) - 1
    return Matrix(
        int(rows.sum()), start.astype(np.int32), new_row[matrix.index[stays]], matrix.value[stays]
    )


def part_of(model: Model, rows: Bools, columns: Bools) -> Model:
    """The other columns count as zero."""
    return Model(
        objective=model.objective[columns],
        objective_constant=model.objective_constant,
        matrix=submatrix(model.matrix, rows, columns),
        row_lower=model.row_lower[rows],
        row_upper=model.row_upper[rows],
        row_kinds=model.row_kinds[rows],
        column_lower=model.column_lower[columns],
        column_upper=model.column_upper[columns],
        integer=model.integer[columns],
        semicontinuous=model.semicontinuous[columns],
    )
