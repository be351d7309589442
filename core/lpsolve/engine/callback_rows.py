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
from lpsolve.labels import require_same_origin
from lpsolve.mip.solutions.enforcer import RowSource
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.result import Linear
from lpsolve.validation import as_number

FORMS = "a constraint such as x + y <= 4, or a tuple (coefficients by column, lower, upper)"


def row_source(name: str, callback: OnPoint, model: Model, monitor: Monitor) -> RowSource:
    def rows_at(x: Floats) -> list[AddedRow]:
        items = monitor.call_user(lambda: list(_flattened(callback(x))))
        try:
            return [_row_of(item, model) for item in items]
        except ModelError as error:
            raise ModelError(f"{name} returned a bad constraint: {error}") from None

    return rows_at


def _flattened(answer: object) -> Iterator[object]:
    """A callback may return None, one constraint, a block of them, or any number of those."""
    if isinstance(answer, Iterable) and not (
        _is_plain(answer) or isinstance(answer, Mapping | str)
    ):
        for item in answer:
            yield from _flattened(item)
    elif answer is not None:
        yield answer


def _is_plain(item: object) -> bool:
    return isinstance(item, tuple | list) and len(item) == 3 and isinstance(item[0], Mapping)


def _row_of(item: Any, model: Model) -> AddedRow:
    if _is_plain(item):
        coefficients, lower, upper = item
        for key in coefficients:
            require_same_origin(key, model.column_names)
        return _row(
            [model.column_index(key) for key in coefficients],
            [as_number(value, "a coefficient") for value in coefficients.values()],
            -math.inf if lower is None else as_number(lower, "a bound"),
            math.inf if upper is None else as_number(upper, "a bound"),
        )
    left = getattr(item, "expression", None)
    if not isinstance(left, Linear):
        raise ModelError(f"expected {FORMS}, not {reprlib.repr(item)}")
    require_same_origin(left, model.column_names)
    terms = left.named_terms()
    columns, values = [model.column_index(name) for name, _ in terms], [value for _, value in terms]
    return _row(columns, values, item.lower - left.constant, item.upper - left.constant)


def _row(columns: list[int], values: list[float], lower: float, upper: float) -> AddedRow:
    """The coefficients of a column that is named twice are summed."""
    unique, places = np.unique(np.asarray(columns, np.int32), return_inverse=True)
    sums = np.bincount(places, values, len(unique)).astype(np.float64)
    if not (np.isfinite(sums).all() and lower < math.inf and upper > -math.inf):
        raise ModelError("it holds a number that is not finite")
    return AddedRow(unique, sums, float(lower), float(upper))
