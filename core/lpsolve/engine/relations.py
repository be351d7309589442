"""Adds constraints that were made with operators to a draft."""

from __future__ import annotations

from typing import Any, Protocol, cast, runtime_checkable

import numpy as np

from lpsolve.engine.axis import Axis
from lpsolve.engine.draft import Draft
from lpsolve.engine.names import block_names
from lpsolve.errors import ModelError
from lpsolve.labels import Entries, require_same_origin, shaped_like


@runtime_checkable
class Relation(Protocol):
    """A `Constraint`: on one expression, or with arrays for bounds on a block of them."""

    @property
    def expression(self) -> Any: ...
    @property
    def lower(self) -> Any: ...
    @property
    def upper(self) -> Any: ...


def add_relation(draft: Draft, constraint: Relation, name: str) -> Any:
    """The new row's index. For a block, an array or a Series of them."""
    try:
        left, lower, upper = constraint.expression, constraint.lower, constraint.upper
    except AttributeError:
        hint = "; neither side has a variable" if isinstance(constraint, bool | np.bool_) else ""
        raise ModelError(
            f"expected a constraint such as x + y <= 4, not {constraint!r}{hint}"
        ) from None
    if not isinstance(lower, np.ndarray):
        terms = terms_on(draft.columns, left)
        return draft.add_row(terms, lower - left.constant, upper - left.constant, name)
    with np.errstate(invalid="ignore"):  # the draft refuses NaN
        lower, upper = lower - left.constant, upper - left.constant
    names = block_names(name, left.shape, left.index)
    return shaped_like(left, draft.add_rows(_entries_on(draft.columns, left), lower, upper, names))


def terms_on(columns: Axis, expression: Any) -> dict[int, float]:
    """An expression's coefficients by slot. A solver's columns may have moved, so names decide."""
    if expression.belongs_to(columns.names):
        return cast(dict[int, float], expression.terms())
    require_same_origin(expression, columns.names)
    return {columns.find(name): weight for name, weight in expression.named_terms()}


def _entries_on(columns: Axis, block: Any) -> Entries:
    entries: Entries = block.entries
    if block.belongs_to(columns.names):
        return entries
    require_same_origin(block, columns.names)
    names, (places, theirs, weights) = block.named_entries()
    return places, columns.find_all(names)[theirs], weights
