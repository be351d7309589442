"""Turns what users hold (lists, numpy and scipy.sparse arrays) into a model's own arrays."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.files.numbers import with_infinities
from lpsolve.labels import Entries, is_index, is_series, places_in
from lpsolve.model import Floats, Matrix, Model
from lpsolve.validation import validate_model

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MAX_COUNT = np.iinfo(np.int32).max


def validated(model: Model) -> Model:
    validate_model(model)
    return model


def as_floats(name: str, values: object) -> Floats:
    """A new array of any shape."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "c":
            raise TypeError("they are complex")
        return array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ModelError(f"{name} must hold real numbers: {error}") from None


def as_vector(name: str, values: object, length: int | None = None) -> Floats:
    """A new flat array. If `length` is given, a single number stands for all."""
    array = as_floats(name, values)
    if length is not None and array.ndim == 0:
        return np.full(length, array)
    if array.ndim != 1 or length not in (None, len(array)):
        wanted = "be flat" if length is None else f"be one number, or {length} of them"
        raise ModelError(f"{name} must {wanted}, but has shape {array.shape}")
    return array


def spread(name: str, values: object, shape: tuple[int, ...], labels: Any = None) -> Floats:
    """A new flat array with a number for each place of `shape`.

    `labels` is a pandas index or a list of keys, by which a Series or a mapping is looked up.
    Other values go by position, and are broadcast.
    """
    if labels is not None and is_series(values):
        import pandas as pd

        index = labels if is_index(labels) else pd.Index(labels)
        values = values.to_numpy()[places_in(values.index, index, name) if len(index) else []]
    elif labels is not None and isinstance(values, Mapping):
        try:
            values = [values[key] for key in labels]
        except KeyError as error:
            raise ModelError(f"{name} has nothing for {error}") from None
    array = as_floats(name, values)
    try:
        flat = np.broadcast_to(array, shape).flatten()
    except ValueError:
        raise ModelError(
            f"{name} must be one number, or have shape {shape}, but has shape {array.shape}"
        ) from None
    if np.isnan(flat).any():
        place = int(np.isnan(flat).argmax())
        where = f"at place {place}" if labels is None else f"for {list(labels)[place]!r}"
        raise ModelError(f"{name} must be a number, but is NaN {where}")
    return flat


def as_bound_vector(name: str, values: object, length: int) -> Floats:
    """Taken as a number, lp_solve's 1e30 would make an unbounded model optimal."""
    return with_infinities(as_vector(name, values, length))


def as_matrix(name: str, entries: Any, num_columns: int) -> Matrix:
    """A new Matrix. A sparse input is never made dense, and its repeated entries are summed."""
    if entries is None:
        return from_triplets(0, num_columns, [], [], [])
    if isinstance(entries, Matrix):
        _require_columns(name, (entries.num_rows, entries.num_columns), num_columns)
        return copy.deepcopy(entries)
    if is_sparse(entries):
        _require_columns(name, entries.shape, num_columns)
        triplets = entries.tocoo()
        values = as_floats(name, triplets.data)
        return from_triplets(entries.shape[0], num_columns, triplets.row, triplets.col, values)
    dense = as_floats(name, entries)
    if dense.shape == (0,):
        dense = dense.reshape(0, num_columns)
    _require_columns(name, dense.shape, num_columns)
    columns, rows = np.nonzero(dense.T)
    return from_triplets(len(dense), num_columns, rows, columns, dense[rows, columns])


def is_sparse(entries: object) -> bool:
    """Without importing scipy."""
    return hasattr(entries, "tocoo")


def from_triplets(
    num_rows: int, num_columns: int, rows: ArrayLike, columns: ArrayLike, values: ArrayLike
) -> Matrix:
    """Sums repeated entries, and drops zeros. The indices must be in range."""
    weights = np.asarray(values, np.float64)
    if max(num_rows, num_columns, len(weights)) > MAX_COUNT:
        raise ModelError(f"a model can have at most {MAX_COUNT} rows, columns and nonzeros")
    keys = np.asarray(columns, np.int64) * num_rows + np.asarray(rows, np.int64)
    if not (keys[1:] > keys[:-1]).all():
        order = np.argsort(keys, kind="stable")  # quick on the sorted runs that blocks consist of
        keys, weights = keys[order], weights[order]
        is_first = np.append(True, keys[1:] != keys[:-1])
        if not is_first.all():
            keys = keys[is_first]
            weights = np.bincount(is_first.cumsum() - 1, weights).astype(np.float64, copy=False)
    kept = weights != 0
    entry_columns, index = np.divmod(keys[kept], max(num_rows, 1))
    start = np.append(0, np.bincount(entry_columns, minlength=num_columns).cumsum())
    return Matrix(num_rows, start.astype(np.int32), index.astype(np.int32), weights[kept])


def entries_of(matrix: Matrix) -> Entries:
    return matrix.index.astype(np.intp), matrix.entry_columns().astype(np.intp), matrix.value


def stacked(blocks: Sequence[Matrix], num_columns: int) -> Matrix:
    """The blocks' rows, one block below the other."""
    if not blocks:
        return from_triplets(0, num_columns, [], [], [])
    offsets = np.cumsum([0, *(block.num_rows for block in blocks)])
    return from_triplets(
        int(offsets[-1]),
        num_columns,
        np.concatenate([block.index + offsets[k] for k, block in enumerate(blocks)]),
        np.concatenate([block.entry_columns() for block in blocks]),
        np.concatenate([block.value for block in blocks]),
    )


def _require_columns(name: str, shape: tuple[int, ...], num_columns: int) -> None:
    if len(shape) != 2 or shape[1] != num_columns:
        raise ModelError(f"{name} must have rows of {num_columns} entries, but has shape {shape}")
