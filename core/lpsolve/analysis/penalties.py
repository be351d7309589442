"""Which rows and bounds may give way in a repair, and at what price."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, cast

import numpy as np

from lpsolve.errors import ModelError, OptionError
from lpsolve.files.names import column_names, row_names
from lpsolve.labels import is_many, listed, require_same_origin
from lpsolve.model import Column, Floats, Model
from lpsolve.validation import as_number

# A name or a pattern, for rows and columns alike; the index of a row; or a builder's variable.
# Or many of those: a list, a block, or the dict or Series that a builder returned.
Selector: TypeAlias = "Column | Iterable[Selector]"
Only: TypeAlias = Literal["rows", "bounds"]


def penalties(
    model: Model,
    weights: Mapping[Selector, float] | None,
    hard: Selector,
    only: Only | None,
) -> Floats:
    """The weight of each column's bounds, and then of each row; infinite if they may not give."""
    if only not in (None, "rows", "bounds"):
        raise OptionError(f"only must be 'rows', 'bounds' or None, not {only!r}")
    if weights is not None and not hasattr(weights, "items"):
        raise ModelError(f"weights must map names to numbers, not be a {type(weights).__name__}")
    places = _Places(model)
    prices = np.ones(model.num_columns + model.num_rows)
    columns, rows = prices[: model.num_columns], prices[model.num_columns :]
    # These bounds say what the variable is: no one can take a decision twice, or minus once.
    columns[model.integer & (model.column_lower == 0) & (model.column_upper == 1)] = math.inf
    may_give = np.isfinite(prices)
    for selector, value in () if weights is None else weights.items():
        if not (weight := as_number(value, f"the weight of {selector}")) > 0:
            raise ModelError(f"the weight of {selector} must be above zero, not {weight:g}")
        prices[places.of(selector)] = weight
    prices[~may_give] = math.inf
    prices[places.of(hard)] = math.inf
    if only is not None:
        (columns if only == "rows" else rows)[:] = math.inf
    return prices


class _Places:
    """Finds what a selector stands for, among the columns and then the rows."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._by_name: dict[str, list[int]] = {}
        for place, name in enumerate([*column_names(model), *row_names(model)]):
            self._by_name.setdefault(name, []).append(place)

    def of(self, selector: Selector) -> list[int]:
        model = self._model
        if is_many(selector):
            require_same_origin(selector, model.column_names)
            return [place for each in listed(selector) for place in self.of(each)]
        if isinstance(selector, int | np.integer):
            return [model.num_columns + model.row_index(selector)]
        if not isinstance(selector, str):
            return [model.column_index(cast(Column, selector))]
        if selector in self._by_name:
            return self._by_name[selector]
        # Not fnmatch, to which the brackets of cover[*] would mean a set of characters.
        pattern = re.compile(".*".join(map(re.escape, selector.split("*"))), re.DOTALL)
        names = [name for name in self._by_name if pattern.fullmatch(name)]
        if not names:
            raise ModelError(f"no row or column is named {selector!r}")
        return [place for name in names for place in self._by_name[name]]
