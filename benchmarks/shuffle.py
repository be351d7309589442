"""Shuffled copies of a model, which show whether speed hangs on the order of rows and columns."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve import Matrix, Model


def shuffled(model: Model, seed: int) -> Model:
    """The same model with its rows and columns in another order, and without names."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.permutation(model.num_rows), rng.permutation(model.num_columns)
    new_row, new_column = np.argsort(rows).astype(np.int32), np.argsort(columns)
    matrix = model.matrix
    order = np.lexsort((new_row[matrix.index], new_column[matrix.entry_columns()]))
    start = np.append(0, np.cumsum(np.diff(matrix.start)[columns])).astype(np.int32)
    return replace(
        model,
        objective=model.objective[columns],
        matrix=Matrix(model.num_rows, start, new_row[matrix.index[order]], matrix.value[order]),
        row_lower=model.row_lower[rows],
        row_upper=model.row_upper[rows],
        row_kinds=model.row_kinds[rows],
        column_lower=model.column_lower[columns],
        column_upper=model.column_upper[columns],
        integer=model.integer[columns],
        semicontinuous=model.semicontinuous[columns],
        sos=tuple(
            replace(sos, columns=tuple(int(new_column[j]) for j in sos.columns))
            for sos in model.sos
        ),
        row_names=(),
        column_names=(),
    )
