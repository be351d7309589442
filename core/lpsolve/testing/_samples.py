"""The models that the format and pricing suites try."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lpsolve.model import Floats, Model, SosSet

INF = np.inf

# Each could end a statement, open a comment or a section, or pass for a number in some format.
AWKWARD_NAMES = (
    ("two words", "two_words", "a;b"),
    ("1st", "e5", "-x"),
    ("x >= 9", "y:\nEnd\nENDATA", "/* z"),
    ("end", "free", "int"),
    ("max", "inf", "RHS"),
    ("größe", "\u03b1\u2264\u03b2", "tab\there"),
    ('"quoted"', "a,b", "back\\slash"),
    ("=1+1", "*star", "$dollar"),
    ("same", "same", "C1"),
    ("x" * 300 + "a", "x" * 300 + "b", " "),
)


def dense_model(
    objective: ArrayLike,
    rows: ArrayLike,
    row_bounds: tuple[ArrayLike, ArrayLike],
    bounds: tuple[ArrayLike, ArrayLike] = (0, INF),
    **fields: Any,
) -> Model:
    """A scalar bound stands for every row or column."""
    lower, upper = bounds
    return Model.from_arrays(
        objective, rows, *row_bounds, column_lower=lower, column_upper=upper, **fields
    )


def feature_models() -> dict[str, Model]:
    """A plain model, and for each feature one that differs from it in that feature alone."""
    rows = np.array([[1.0, 2.0, 0.0], [3.0, 0.0, -1.5], [1.0, 1.0, 1.0]])
    sides = ([2, -INF, 5], [INF, 9, 5])
    names: dict[str, Any] = {"column_names": ("x", "y", "z"), "row_names": ("need", "room", "sum")}

    def varied(
        objective: ArrayLike = (2, 3, 4),
        rows: ArrayLike = rows,
        sides: tuple[ArrayLike, ArrayLike] = sides,
        **changes: Any,
    ) -> Model:
        return dense_model(objective, rows, sides, **names | changes)

    first, others = (True, False, False), (False, True, True)
    members, weights = (0, 1, 2), (1.0, 2.0, 3.5)
    return {
        "plain": varied(),
        "no_names": varied(column_names=(), row_names=()),
        "maximize": varied(maximize=True),
        "objective_constant": varied(objective_constant=-7.5),
        "bounds": varied(bounds=([1, -4, 2], [8, INF, 2])),
        "negative_bounds": varied(bounds=([-INF, -INF, -6], [INF, -1, -2])),
        "ranges": varied(sides=([2, -3, 5], [6, 9, 5])),
        "free_row": varied(sides=([2, -INF, 5], [INF, INF, 5])),
        "empty_row": varied(rows=[[1, 2, 0], [0, 0, 0], [1, 1, 1]]),
        "singleton_row": varied(rows=[[1, 2, 0], [0, 0, 2], [1, 1, 1]]),
        "empty_column": varied((0, 3, 4), [[0, 2, 1], [0, 1, -2], [0, 1, 1]]),
        "long_numbers": varied((1 / 3, 0.1 + 0.2, 1e15 + 2), rows * np.pi * 1e-7),
        "integer": varied(integer=others, bounds=(0, [INF, 7, INF])),
        "binary": varied(integer=first, bounds=(0, [1, 1, INF])),
        "semicontinuous": varied(semicontinuous=first, bounds=([1.5, 0, 0], [4, INF, INF])),
        "sos": varied(
            sos=(SosSet("one", 1, (2, 0), (1.0, 2.0), 1), SosSet("two", 2, members, weights, 2)),
            bounds=(0, 9),
        ),
    }


def planted_lp(
    seed: int, num_rows: int, num_columns: int, tied_share: float
) -> tuple[Model, float]:
    """An LP that is built around an optimal pair of x and duals, and its optimum.

    `tied_share` of the tight bounds get a multiplier of zero, which makes the LP degenerate.
    """
    rng = np.random.default_rng(seed)
    is_entry = rng.random((num_rows, num_columns)) < min(0.6, 6 / num_rows)
    rows = rng.integers(-5, 6, is_entry.shape) * is_entry
    x = rng.integers(-2, 6, num_columns).astype(float)

    def around(values: Floats, size: int) -> tuple[tuple[Floats, Floats], Floats]:
        side = rng.integers(-1, 2, size)  # 1: the lower bound is tight; -1: the upper
        below, above = rng.choice([1, 3, INF], (2, size))
        bounds = values - np.where(side == 1, 0, below), values + np.where(side == -1, 0, above)
        return bounds, side * rng.integers(1, 6, size) * (rng.random(size) >= tied_share)

    row_bounds, duals = around(rows @ x, num_rows)
    bounds, reduced_costs = around(x, num_columns)
    objective = duals @ rows + reduced_costs
    return dense_model(objective, rows, row_bounds, bounds), float(objective @ x)
