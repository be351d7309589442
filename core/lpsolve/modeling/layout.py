"""How the expressions of a block are arranged, and how two arrangements meet.

Where both have a pandas index, labels decide. Otherwise positions do, by numpy's rules.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.labels import Places, index_of, is_index, is_series, places_in

if TYPE_CHECKING:
    import pandas as pd


class Layout(NamedTuple):
    shape: tuple[int, ...]
    labels: pd.Index[Any] | None = None

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def places(self) -> Places:
        return np.arange(self.size).reshape(self.shape)


def labelled(index: pd.Index[Any]) -> Layout:
    return Layout((len(index),), index)


def as_layout(keys: Any) -> Layout:
    """From a count, a shape, a pandas index, or a Series or a table that has one."""
    index = keys if is_index(keys) else index_of(keys)
    if index is not None:
        return labelled(index)
    shape = keys if isinstance(keys, tuple) and keys else (keys,)
    if not all(isinstance(length, int | np.integer) and length >= 0 for length in shape):
        raise ModelError(
            "a block's keys must be a count, a shape or a pandas index; "
            f"for a {type(keys).__name__} of keys, use `variables`"
        )
    return Layout(tuple(map(int, shape)))


def layout_of(values: Any) -> Layout:
    """Of numbers: one, an array or a Series."""
    if is_series(values):
        return labelled(values.index)
    try:
        return Layout(np.shape(values))
    except ValueError as error:
        raise ModelError(f"these numbers do not form an array: {error}") from None


def common_layout(left: Layout, right: Layout, is_product: bool = False) -> Layout:
    """The layout of a result. An index with fewer levels is repeated over the other.

    A sum or a comparison must not lose a label of `right`, as that might lose a demand that
    nothing can meet. Factors are only looked up.
    """
    if left.labels is None or right.labels is None:
        return _broadcast(left, right)
    if right.labels.nlevels > left.labels.nlevels:
        return right
    if right.labels.nlevels == left.labels.nlevels and not is_product and right.size > left.size:
        try:
            places_in(left.labels, right.labels, "one side")
        except ModelError as error:
            raise ModelError(f"{error}; reindex it, or select from the other") from None
        return right
    return left


def sources(source: Layout, target: Layout) -> Places | None:
    """For each place of `target`, the place of `source` that it takes. None if it is the same."""
    if source.labels is not None and target.labels is not None:
        if source.labels is target.labels:
            return None
        return places_in(source.labels, target.labels, "one side")
    if source.shape == target.shape:
        return None
    return np.broadcast_to(source.places(), target.shape).ravel()


def grouped(layout: Layout, by: Any) -> tuple[Layout, Places]:
    """The groups in sorted order, and the group of each place."""
    index = layout.labels
    if index is None:
        raise ModelError("only a block with a pandas index has groups; sum this one over an axis")
    import pandas as pd

    keys = [_group_key(index, key) for key in (by if isinstance(by, list) else [by])]
    if not keys:
        raise ModelError("by must name at least one level")
    groups = np.zeros(len(index), np.intp)
    for codes, labels in keys:
        groups = _ranks(groups * len(labels) + codes)
    member = np.empty(groups.max(initial=-1) + 1, np.intp)
    member[groups] = np.arange(len(index))
    levels = [labels[codes[member]] for codes, labels in keys]
    return labelled(pd.MultiIndex.from_arrays(levels) if len(levels) > 1 else levels[0]), groups


def without_axes(layout: Layout, axis: int | tuple[int, ...]) -> tuple[Layout, Places]:
    """What a sum over `axis` leaves, and where each place goes."""
    try:
        flat: Any = np.broadcast_to(False, layout.shape).any(axis, keepdims=True)
    except (ValueError, TypeError):
        raise ModelError(f"a block of shape {layout.shape} has no axis {axis!r}") from None
    targets = np.broadcast_to(Layout(flat.shape).places(), layout.shape).ravel()
    return Layout(flat.squeeze(axis).shape), targets


def _broadcast(left: Layout, right: Layout) -> Layout:
    holder = left if right.labels is None else right
    try:
        shape = np.broadcast_shapes(left.shape, right.shape)
    except ValueError:
        shape = None
    if shape is None or (holder.labels is not None and shape != holder.shape):
        raise ModelError(f"the shapes {left.shape} and {right.shape} do not fit together")
    return Layout(shape, holder.labels)


def _ranks(numbers: Places) -> Places:
    """The place of each among the distinct ones. Counting beats sorting while they are small."""
    if numbers.max(initial=0) > 2 * len(numbers):
        return np.unique(numbers, return_inverse=True)[1]
    return np.take((np.bincount(numbers) > 0).cumsum() - 1, numbers)


def _group_key(index: Any, key: Any) -> tuple[Any, pd.Index[Any]]:
    """The distinct values of `key` in sorted order, and before them a code for each label."""
    import pandas as pd

    if is_series(key):
        values = pd.Index(key.iloc[places_in(key.index, index, "by")])
    elif (is_index(key) or isinstance(key, np.ndarray)) and key.shape == index.shape:
        values = pd.Index(key)
    elif not isinstance(key, str | int) or key not in index.names:
        raise ModelError(
            f"by must be among the levels {list(index.names)}, or be a Series or an array with "
            "a group for each key"
        )
    elif index.nlevels > 1 and (index.codes[level := index.names.index(key)] >= 0).all():
        ranks, labels = index.levels[level].factorize(sort=True)  # far fewer than the keys
        return ranks[index.codes[level]], labels.rename(key)
    else:
        values = index.get_level_values(key)
    codes, labels = values.factorize(sort=True, use_na_sentinel=False)
    return codes, labels.rename(values.name)
