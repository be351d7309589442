"""Adds rows to the scaled LP, and removes them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.simplex import basis
    from lpsolve.simplex.simplex import Simplex
else:
    from cython.cimports.lpsolve.simplex import basis


def append_rows(simplex: Simplex, rows: SparseMatrix) -> None:
    tableau = simplex.state
    matrix = tableau.matrix
    rows.width = tableau.num_columns
    added: SparseMatrix = SparseMatrix()
    rows.transpose_into(added)
    total = matrix.start[matrix.num_lines] + added.start[added.num_lines]
    matrix.index.resize(total)
    matrix.value.resize(total)
    # Backwards, so that each column moves into room that is already free.
    for column in range(matrix.num_lines - 1, -1, -1):
        end = matrix.start[column + 1]
        for entry in range(added.start[column], added.start[column + 1]):
            matrix.index[end + entry] = matrix.width + added.index[entry]
            matrix.value[end + entry] = added.value[entry]
        offset = added.start[column]
        for entry in range(end - 1, matrix.start[column] - 1, -1):
            matrix.index[entry + offset] = matrix.index[entry]
            matrix.value[entry + offset] = matrix.value[entry]
        matrix.start[column + 1] = end + added.start[column + 1]
    matrix.width += rows.num_lines
    basis.park_weights(tableau)
    _refit(simplex)


def remove_rows(simplex: Simplex, doomed: cython.p_const_schar) -> None:
    tableau = simplex.state
    matrix = tableau.matrix
    basis.park_weights(tableau)
    new_row = cython.declare(vector[cython.int])
    new_row.assign(tableau.num_rows, -1)
    matrix.width = 0
    for row in range(tableau.num_rows):
        if doomed[row]:
            continue
        new_row[row] = matrix.width
        source = tableau.num_columns + row
        target = tableau.num_columns + matrix.width
        tableau.true_lower[target] = tableau.true_lower[source]
        tableau.true_upper[target] = tableau.true_upper[source]
        tableau.status[target] = tableau.status[source]
        tableau.parked_weight[target] = tableau.parked_weight[source]
        matrix.width += 1
    kept: cython.int = 0
    for column in range(matrix.num_lines):
        first = matrix.start[column]
        matrix.start[column] = kept
        for entry in range(first, matrix.start[column + 1]):
            matrix.index[kept] = new_row[matrix.index[entry]]
            matrix.value[kept] = matrix.value[entry]
            kept += matrix.index[kept] >= 0
    matrix.start[matrix.num_lines] = kept
    matrix.index.resize(kept)
    matrix.value.resize(kept)
    _refit(simplex)


@cython.cfunc
def _refit(simplex: Simplex) -> cython.void:
    simplex.state.fit_to_matrix()
    basis.assign_positions(simplex.state)
    simplex.forget_changes()
    simplex.primal.weights_iteration = -1
