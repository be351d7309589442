"""`milp`, with the arguments and the result of the function of that name in scipy.optimize."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lpsolve.adapters.array_solving import solve_with
from lpsolve.adapters.scipy_common import (
    OptimizeResult,
    as_model,
    as_settings,
    broadcast,
    common_fields,
)
from lpsolve.errors import ModelError
from lpsolve.model import Floats, Matrix
from lpsolve.model_arrays import as_floats, as_matrix, is_sparse, stacked

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Block(NamedTuple):
    matrix: Matrix
    lower: Floats
    upper: Floats


def milp(
    c: ArrayLike,
    *,
    integrality: ArrayLike | None = None,
    bounds: object = None,
    constraints: object = None,
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Minimise c @ x.

    `integrality` is 0 for a continuous variable, 1 for an integer, 2 for a semi-continuous and 3
    for a semi-integer one. `bounds` is a `Bounds` or a pair (lb, ub); the default is x >= 0.
    `constraints` is a `LinearConstraint` or a triple (A, lb, ub), or a sequence of them.
    """
    if is_sparse(c):
        raise ModelError("c must be dense")
    costs = np.atleast_1d(as_floats("c", c))
    if costs.ndim != 1 or not len(costs):
        raise ModelError(f"c must be flat and not empty, but has shape {costs.shape}")
    blocks = _blocks(constraints, len(costs))
    matrix = stacked([block.matrix for block in blocks], len(costs))
    row_lower = np.concatenate([[], *(block.lower for block in blocks)])
    row_upper = np.concatenate([[], *(block.upper for block in blocks)])
    column_bounds = _column_bounds(bounds, len(costs))
    model = as_model(costs, matrix, (row_lower, row_upper), column_bounds, integrality)
    return common_fields(solve_with(model, as_settings(options)))


def _column_bounds(bounds: Any, length: int) -> tuple[Floats, Floats]:
    if bounds is None:
        bounds = (0.0, np.inf)
    lower, upper = _parts("bounds", bounds, {"lb": -np.inf, "ub": np.inf})
    return broadcast("bounds.lb", lower, length), broadcast("bounds.ub", upper, length)


def _blocks(constraints: Any, num_columns: int) -> list[Block]:
    if hasattr(constraints, "A") and hasattr(constraints, "lb"):
        return [_block(constraints, num_columns)]
    if constraints is None:
        return []
    if not isinstance(constraints, Iterable):
        raise ModelError("constraints must be a LinearConstraint, a triple or a sequence of them")
    items = list(constraints)
    try:
        return [_block(items, num_columns)] if len(items) == 3 else _each(items, num_columns)
    except ModelError as as_triple:
        # Three items may be one triple, or three constraints.
        if len(items) != 3 or not all(
            hasattr(c, "lb") or isinstance(c, tuple | list) for c in items
        ):
            raise
        try:
            return _each(items, num_columns)
        except ModelError as as_three:
            raise ModelError(f"as one constraint, {as_triple}; as three, {as_three}") from None


def _each(items: list[object], num_columns: int) -> list[Block]:
    return [_block(item, num_columns) for item in items]


def _block(constraint: object, num_columns: int) -> Block:
    entries, lower, upper = _parts(
        "a constraint", constraint, {"A": [], "lb": -np.inf, "ub": np.inf}
    )
    if not is_sparse(entries):
        entries = np.atleast_2d(as_floats("A", entries))
    matrix = as_matrix("A", entries, num_columns)
    rows = matrix.num_rows
    return Block(matrix, broadcast("lb", lower, rows), broadcast("ub", upper, rows))


def _parts(name: str, given: Any, defaults: dict[str, object]) -> list[object]:
    """The attributes of scipy's object, or the arguments that its class would be called with."""
    if all(hasattr(given, field) for field in defaults):
        return [getattr(given, field) for field in defaults]
    # scipy's classes take one more argument, keep_feasible, which means nothing to milp.
    if not isinstance(given, Iterable) or len(parts := list(given)) > len(defaults) + 1:
        raise ModelError(f"{name} must have, or be a sequence of, {', '.join(defaults)}")
    return [*parts, *list(defaults.values())[len(parts) :]][: len(defaults)]
