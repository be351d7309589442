"""Turns what the user's `lazy` and `cuts` callbacks return into rows of the model."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from lpsolve.engine.observers import OnPoint
from lpsolve.errors import ModelError
from lpsolve.interfaces.constraint_handler import AddedRow
from lpsolve.labels import LinearBlock, require_same_origin
from lpsolve.mip.solutions.enforcer import RowSource
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.validation import as_number

FORMS = "a constraint such as x + y <= 4, or a tuple (coefficients by column, lower, upper)"


def row_source(name: str, callback: OnPoint, model: Model, monitor: Monitor) -> RowSource:
    def rows_at(x: Floats) -> list[AddedRow]:
        items = monitor.call_user(lambda: _listed(callback(x)))
        try:
            return [row for item in items for row in _rows(item, model)]
        except ModelError as error:
            raise ModelError(f"{name} returned a bad constraint: {error}") from None

    return rows_at


def _listed(answer: object) -> list[object]:
    """A callback may return None, one constraint, or any number of them."""
    is_one = _is_plain(answer) or hasattr(answer, "expression") or isinstance(answer, Mapping | str)
    if isinstance(answer, Iterable) and not is_one:
        return list(answer)
    return [] if answer is None else [answer]


def _is_plain(item: object) -> bool:
    return isinstance(item, tuple | list) and len(item) == 3 and isinstance(item[0], Mapping)


def _rows(item: Any, model: Model) -> Iterator[AddedRow]:
    if _is_plain(item):
        coefficients, lower, upper = item
        for key in coefficients:
            require_same_origin(key, model.column_names)
        columns = [model.column_index(key) for key in coefficients]
        values = [as_number(value, "a coefficient") for value in coefficients.values()]
        lower, upper = -math.inf if lower is None else lower, math.inf if upper is None else upper
        yield _row(columns, values, as_number(lower, "a bound"), as_number(upper, "a bound"))
        return
    left = getattr(item, "expression", None)
    if left is None:
        raise ModelError(f"expected {FORMS}, not {reprlib.repr(item)}")
    require_same_origin(left, model.column_names)
    lower, upper = item.lower - left.constant, item.upper - left.constant
    if hasattr(left, "named_terms"):
        terms = left.named_terms()
        columns = [model.column_index(name) for name, _ in terms]
        yield _row(columns, [weight for _, weight in terms], lower, upper)
    else:
        yield from _block_rows(left, np.ravel(lower), np.ravel(upper), model)


def _block_rows(
    block: LinearBlock, lower: Floats, upper: Floats, model: Model
) -> Iterator[AddedRow]:
    names, (rows, places, values) = block.named_entries()
    columns = np.array([model.column_index(names[place]) for place in places.tolist()], int)
    order = np.argsort(rows, kind="stable")
    groups = np.split(order, np.searchsorted(rows[order], np.arange(1, len(lower))))
    for entries, low, high in zip(groups, lower.tolist(), upper.tolist(), strict=False):
        yield _row(columns[entries], values[entries], low, high)


def _row(columns: Any, values: Any, lower: float, upper: float) -> AddedRow:
    """The coefficients of a column that is named twice are summed."""
    unique, places = np.unique(np.asarray(columns, np.int32), return_inverse=True)
    sums = np.bincount(places, values, len(unique)).astype(np.float64)
    if not (np.isfinite(sums).all() and lower < math.inf and upper > -math.inf):
        raise ModelError("it holds a number that is not finite")
    return AddedRow(unique, sums, float(lower), float(upper))
