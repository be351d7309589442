"""Builds a model from whole arrays of columns, rows and entries."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from lpsolve.model import Floats, Matrix, Model, row_kinds_from_bounds

Numbers: TypeAlias = NDArray[np.intp]
Shape: TypeAlias = int | tuple[int, ...]


class _Table:
    """Numbered records of a few numbers each, added an array at a time."""

    def __init__(self) -> None:
        self.blocks: list[Floats] = []

    def add(self, shape: Shape, *fields: ArrayLike) -> Numbers:
        first = sum(block.shape[1] for block in self.blocks)
        block = np.array([np.broadcast_to(field, shape).ravel() for field in fields], float)
        self.blocks.append(block)
        return np.arange(first, first + block.shape[1]).reshape(shape)

    def fields(self) -> Floats:
        return np.hstack(self.blocks)


class Blocks:
    """`columns` and `rows` return arrays of new numbers. All arguments broadcast as in numpy."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._columns, self._rows, self._entries = _Table(), _Table(), _Table()

    def columns(
        self, shape: Shape, cost: ArrayLike = 0, lower: ArrayLike = 0, upper: ArrayLike = np.inf
    ) -> Numbers:
        return self._columns.add(shape, cost, lower, upper, False)

    def binaries(self, shape: Shape, cost: ArrayLike = 0, upper: ArrayLike = 1) -> Numbers:
        return self._columns.add(shape, cost, 0, upper, True)

    def rows(self, shape: Shape, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> Numbers:
        return self._rows.add(shape, lower, upper)

    def equations(self, rhs: ArrayLike) -> Numbers:
        return self.rows(np.shape(rhs), rhs, rhs)

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1) -> None:
        """Entries in the same place add up."""
        shape = np.broadcast_shapes(np.shape(rows), np.shape(columns), np.shape(values))
        self._entries.add(shape, rows, columns, values)

    def model(self) -> Model:
        cost, lower, upper, integer = self._columns.fields()
        row_lower, row_upper = self._rows.fields()
        rows, columns, values = self._entries.fields()
        places = (rows.astype(np.int32), columns.astype(np.int32))
        matrix = scipy.sparse.csc_array((values, places), shape=(len(row_lower), len(cost)))
        matrix.eliminate_zeros()
        start, index = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
        return Model(
            name=self.name,
            objective=cost,
            matrix=Matrix(len(row_lower), start, index, matrix.data),
            row_lower=row_lower,
            row_upper=row_upper,
            row_kinds=row_kinds_from_bounds(row_lower, row_upper),
            column_lower=lower,
            column_upper=upper,
            integer=integer.astype(bool),
            semicontinuous=np.zeros(len(cost), bool),
        )


def distances(origins: Floats, destinations: Floats) -> Floats:
    """From each point of a plane to each."""
    return np.asarray(np.linalg.norm(origins[:, None] - destinations, axis=2))
