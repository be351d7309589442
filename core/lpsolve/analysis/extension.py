"""Derives one model from another, whose rows and columns keep their indices and their names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.check.discrete import switch_columns
from lpsolve.files.names import column_names, row_names
from lpsolve.model import Matrix, Model, SosSet, row_kinds_from_bounds
from lpsolve.model_arrays import from_triplets, stacked

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def with_rows(
    model: Model, names: Sequence[str], entries: Matrix, lower: ArrayLike, upper: ArrayLike
) -> Model:
    lower, upper = np.full(len(names), lower, float), np.full(len(names), upper, float)
    return replace(
        model,
        matrix=stacked([model.matrix, entries], model.num_columns),
        row_lower=np.append(model.row_lower, lower),
        row_upper=np.append(model.row_upper, upper),
        row_kinds=np.append(model.row_kinds, row_kinds_from_bounds(lower, upper)),
        row_names=(*row_names(model), *names),
    )


def with_columns(
    model: Model,
    names: Sequence[str],
    upper: ArrayLike,
    rows: ArrayLike = (),
    values: ArrayLike = (),
    *,
    integer: bool = False,
) -> Model:
    """Columns from zero up, at no cost. Each has one entry, if `rows` and `values` are given."""
    old, count = model.matrix, len(names)
    new = from_triplets(model.num_rows, count, rows, np.arange(np.size(rows)), values)
    return replace(
        model,
        objective=np.append(model.objective, np.zeros(count)),
        matrix=Matrix(
            old.num_rows,
            np.append(old.start, old.start[-1] + new.start[1:]),
            np.append(old.index, new.index),
            np.append(old.value, new.value),
        ),
        column_lower=np.append(model.column_lower, np.zeros(count)),
        column_upper=np.append(model.column_upper, np.full(count, upper, float)),
        integer=np.append(model.integer, np.full(count, integer)),
        semicontinuous=np.append(model.semicontinuous, np.full(count, False)),
        column_names=(*column_names(model), *names),
    )


def with_exclusions(model: Model, first: Sequence[int], second: Sequence[int]) -> Model:
    """Of each pair of columns at most one may be nonzero. That takes no bound on either."""
    pairs = zip(first, second, strict=True)
    sets = (SosSet(model.column_name(pair[1]), 1, pair, (1.0, 2.0)) for pair in pairs)
    return replace(model, sos=(*model.sos, *sets))


def with_binary_indicators(model: Model) -> Model:
    """Whatever was taken from the column of an indicator, it is at least a binary."""
    if not model.indicators:
        return model
    is_switch = switch_columns(model)
    return replace(
        model,
        column_lower=np.where(is_switch, np.maximum(model.column_lower, 0), model.column_lower),
        column_upper=np.where(is_switch, np.minimum(model.column_upper, 1), model.column_upper),
        integer=model.integer | is_switch,
    )
