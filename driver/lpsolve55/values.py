"""Turns what a script passes (numbers, lists, numpy and scipy.sparse arrays) into plain values."""

from __future__ import annotations

import math
import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpsolve55.errors import error


def as_number(value: Any) -> float:
    if isinstance(value, list | tuple | np.ndarray) and len(items := _flat(value)) == 1:
        value = items[0]
    try:
        number = math.nan if isinstance(value, str | bytes | complex) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if math.isnan(number):
        raise error(f"expected a number, not {value!r:.60}")
    return number


def as_whole(value: object) -> int:
    number = as_number(value)
    if not number.is_integer():
        raise error(f"expected a whole number, not {value!r}")
    return int(number)


def as_text(value: object) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise error(f"expected a string, not {value!r:.60}")
    return os.fsdecode(value)


def as_items(vector: object, length: int | None = None) -> list[Any]:
    """The elements of a vector of any type."""
    items = _flat(vector)
    _require_vector((len(items),), length)
    return items


def as_vector(vector: Any, length: int | None = None) -> NDArray[np.float64]:
    array = _floats(vector.toarray() if _is_sparse(vector) else vector)
    _require_vector(array.shape, length)
    return array.ravel()


def nonzeros(vector: Any, length: int) -> list[tuple[int, float]]:
    """The places, from 0, and the values. A sparse vector takes no time for its zeros."""
    if _is_sparse(vector):
        _require_vector(vector.shape, length)
        triplets = matrix_nonzeros(vector.reshape(1, length), 1, length)
        return [(place, value) for _, place, value in triplets]
    array = as_vector(vector, length)
    places = np.flatnonzero(array)
    return list(zip(places.tolist(), _finite(array[places]), strict=True))


def matrix_nonzeros(matrix: Any, rows: int, columns: int) -> list[tuple[int, int, float]]:
    """The row and the column, from 0, and the value of each."""
    if not _is_sparse(matrix):
        matrix = _floats(matrix)
        if matrix.ndim < 2 and min(rows, columns) <= 1 and matrix.size == rows * columns:
            matrix = matrix.reshape(rows, columns)
    if matrix.shape != (rows, columns):
        raise error(f"invalid matrix: expected the shape {rows, columns}, not {matrix.shape}")
    if _is_sparse(matrix):
        summed = matrix.tocoo(copy=True)
        summed.sum_duplicates()
        summed.eliminate_zeros()
        i, j, values = summed.row, summed.col, _floats(summed.data)
    else:
        i, j = np.nonzero(matrix)
        values = matrix[i, j]
    return list(zip(i.tolist(), j.tolist(), _finite(values), strict=True))


def _is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def _flat(vector: Any) -> list[Any]:
    array = np.asarray(vector.toarray() if _is_sparse(vector) else vector, dtype=object)
    _require_vector(array.shape, None)
    return list(array.ravel().tolist())


def _floats(values: object) -> NDArray[np.float64]:
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "cSU":
            array = array.astype(np.float64, copy=False)
            if not np.isnan(array).any():
                return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise error("invalid vector. It must hold real numbers only")


def _finite(values: NDArray[np.float64]) -> list[float]:
    if np.isinf(values).any():
        raise error("invalid vector. A coefficient must be finite")
    return list(values.tolist())


def _require_vector(shape: tuple[int, ...], length: int | None) -> None:
    """One row or one column of a matrix will do."""
    if sum(size > 1 for size in shape) > 1:
        raise error(f"invalid vector. It has the shape {shape}")
    if length not in (None, math.prod(shape)):
        raise error(f"invalid vector. It has {math.prod(shape)} elements, and needs {length}")
