"""What ties values to the user's own keys: pandas labels, and the builder of a variable.

pandas is never imported here. Whoever passes one of its objects has imported it already.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeGuard, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from lpsolve.errors import ModelError

if TYPE_CHECKING:
    import pandas as pd

Places = NDArray[np.intp]
Entries = tuple[Places, Places, NDArray[np.float64]]  # rows, columns and coefficients


@runtime_checkable
class LinearBlock(Protocol):
    """Many expressions in the variables of a `ModelBuilder`, in the order of `numpy.ravel`."""

    @property
    def constant(self) -> NDArray[np.float64]: ...
    def named_entries(self) -> tuple[list[str], Entries]: ...
    def variable_names(self) -> list[str]: ...


def origin_of(holder: object) -> str:
    """Empty for what no builder made."""
    return getattr(holder, "origin", "")


def require_same_origin(expression: object, names: object) -> None:
    """Where either comes from no builder, as a model from a file does, the names decide."""
    theirs, ours = origin_of(expression), origin_of(names)
    if theirs and ours and theirs != ours:
        raise ModelError("these variables belong to another builder than this model's")


def is_series(value: object) -> TypeGuard[pd.Series[Any]]:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].Series)


def is_index(value: object) -> TypeGuard[pd.Index[Any]]:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].Index)


def is_table(value: object) -> TypeGuard[pd.DataFrame]:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def index_of(value: object) -> pd.Index[Any] | None:
    """The pandas index of a Series or a block."""
    index = getattr(value, "index", None)
    return index if is_index(index) else None


def is_many(keys: object) -> bool:
    """Whether `keys` stands for many rows or columns, rather than for one."""
    return not isinstance(keys, int | str) and isinstance(keys, Iterable)


def listed(keys: Any) -> list[Any]:
    """Each of many rows or columns: a name, an index or a variable."""
    if isinstance(keys, LinearBlock):
        return keys.variable_names()
    if isinstance(keys, Mapping):
        return list(keys.values())
    each = list(np.ravel(keys).tolist() if hasattr(keys, "__array__") else keys)
    if any(isinstance(key, bool) for key in each):
        raise ModelError("expected names, indices or variables, not a mask")
    return each


def shaped_like(keys: Any, values: NDArray[Any]) -> Any:
    """One value for each of `keys`: a Series or a dict with their labels, or else an array."""
    if (index := index_of(keys)) is not None:
        return sys.modules["pandas"].Series(values, index=index)
    if isinstance(keys, Mapping):
        return dict(zip(keys, values.tolist(), strict=True))
    return values.reshape(getattr(keys, "shape", -1))


def places_in(source: pd.Index[Any], target: pd.Index[Any], role: str) -> Places:
    """For each label of `target`, its place in `source`, which may have only some of its levels."""
    if source is target or (source.names == target.names and source.equals(target)):
        return np.arange(len(target))
    wanted = levels_like(source, target, role)
    places = source.get_indexer(wanted)
    if (places < 0).any():
        raise ModelError(f"{role} has nothing for {_first(wanted, places < 0)!r}")
    return places


def levels_like(source: pd.Index[Any], target: pd.Index[Any], role: str) -> pd.Index[Any]:
    """The labels of `target` as `source` would have them.

    Levels go by name. Where the names differ, as `from` and `to` do, they go by position.
    """
    if not source.is_unique:
        raise ModelError(f"{role} has the label {_first(source, source.duplicated())!r} twice")
    names, others = list(source.names), list(target.names)
    if None in names or target.nlevels == 1 or not set(names) <= set(others):
        pairs = zip(names, others, strict=False)
        is_crossed = any(name not in (None, other) and name in others for name, other in pairs)
        if is_crossed or len(names) != len(others):
            raise ModelError(f"{role} has the levels {names}, which do not fit {others}")
        return target
    spare: Any = [k for k, name in enumerate(others) if name not in names]
    kept: Any = target.droplevel(spare)
    levels: pd.Index[Any] = kept.reorder_levels(names) if len(names) > 1 else kept
    return levels


def _first(index: pd.Index[Any], chosen: NDArray[np.bool_]) -> object:
    return index[chosen][:1].tolist()[0]
