"""Lets a result's methods take many rows or columns, and answer in the same shape."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeVar, cast, overload

import numpy as np

from lpsolve.labels import LinearBlock, is_many, listed, require_same_origin, shaped_like

Key_contra = TypeVar("Key_contra", contravariant=True)


class Lookup(Protocol[Key_contra]):
    @overload
    def __call__(self, *key: Key_contra, **named: Key_contra) -> float: ...
    @overload
    def __call__(self, *keys: Iterable[Any], **named: Iterable[Any]) -> Any: ...


def for_many(method: Callable[[Any, Key_contra], float]) -> Lookup[Key_contra]:
    """Extends a method of a result that gives the number for one key."""
    takes_expressions = method.__name__ == "value"

    @functools.wraps(method)
    def extended(result: Any, *args: Any, **kwargs: Any) -> Any:
        given = [*args, *kwargs.values()]
        for keys in given:
            require_same_origin(keys, result.model.column_names)
        if len(given) != 1 or not is_many(keys := given[0]):
            return method(result, *args, **kwargs)
        if not (takes_expressions and isinstance(keys, LinearBlock)):
            return shaped_like(keys, np.array([extended(result, key) for key in listed(keys)]))
        names, (places, columns, weights) = keys.named_entries()
        values = np.array([method(result, cast(Any, name)) for name in names])
        sums = np.bincount(places, weights * values[columns], len(keys.constant))
        return shaped_like(keys, sums + keys.constant)

    return cast("Lookup[Key_contra]", extended)
