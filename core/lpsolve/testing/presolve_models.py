"""Small random minimisations that are rich in what presolve looks for.

Their data are small whole numbers around a feasible point, so ties and degeneracy are the rule.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.model import Bools, Floats, Matrix, Model, SosSet, row_kinds_from_bounds

MULTIPLES = (1.0, 1.0, -1.0, 2.0, -2.0, 0.5)


def random_lp(seed: int, size: int = 8) -> Model:
    """Most have an optimum; some are infeasible or unbounded."""
    rng = np.random.default_rng(seed)
    return _around_a_point(rng, size, open_share=rng.choice([0.0, 0.3, 0.6]))


def random_mip(seed: int, size: int = 7) -> Model:
    """Its integer columns are bounded, so that a search always ends."""
    rng = np.random.default_rng(seed)
    if seed % 3 == 0:
        return _binary_model(rng, size)
    if seed % 6 == 1:
        return _fixed_charge_model(rng, size)
    model = _around_a_point(rng, size, open_share=rng.choice([0.0, 0.3]))
    integer = rng.random(model.num_columns) < rng.choice([0.3, 0.7, 1.0])
    integer[0] = True
    lower = np.where(integer, np.maximum(model.column_lower, -6), model.column_lower)
    upper = np.where(integer, np.minimum(model.column_upper, 8), model.column_upper)
    return replace(model, integer=integer, column_lower=lower, column_upper=upper)


def random_special_mip(seed: int, size: int = 6) -> Model:
    """With semi-continuous columns, a special ordered set, or both."""
    rng = np.random.default_rng(seed)
    model = random_mip(seed, size)
    count = model.num_columns
    lower, upper = np.maximum(model.column_lower, -20), np.minimum(model.column_upper, 20)
    gapped = (rng.random(count) < 0.3) & (upper >= 1) & (seed % 4 != 0)
    lower = np.where(gapped, np.maximum(lower, np.minimum(upper, 2)), lower)
    members = tuple(rng.permutation(count)[:3].tolist())
    weights = tuple(float(place) for place in range(1, len(members) + 1))
    sets = () if seed % 4 == 1 else (SosSet("set", int(rng.integers(1, 3)), members, weights),)
    return replace(model, column_lower=lower, column_upper=upper, semicontinuous=gapped, sos=sets)


def _around_a_point(rng: np.random.Generator, size: int, open_share: float) -> Model:
    shape = int(rng.integers(1, size + 1)), int(rng.integers(2, size + 1))
    largest = rng.choice([1, 2, 5])
    density = rng.uniform(1.5, 4) / shape[1]
    rows = _sparse_whole(rng, shape, -largest, largest, density)
    costs = _sparse_whole(rng, shape[1:], -4, 6, 0.75)
    for _ in range(rng.integers(0, 5)):
        rows, costs = _plant(rng, rows, costs)
    point = _sparse_whole(rng, costs.shape, -2, 3, 0.6)
    lower, upper = _bounds(rng, point, open_share / 2, open_share, fixed_share=0.03)
    activity = rows @ point + (rng.random(len(rows)) < 0.02)
    row_lower, row_upper = _bounds(rng, activity, 0.5, 0.4, fixed_share=rng.choice([0.1, 0.5]))
    return _model(costs, rows, (row_lower, row_upper), (lower, upper), np.zeros(len(costs), bool))


def _sparse_whole(
    rng: np.random.Generator, shape: tuple[int, ...], least: int, most: int, density: float
) -> Floats:
    return (rng.integers(least, most + 1, shape) * (rng.random(shape) < density)).astype(float)


def _plant(rng: np.random.Generator, rows: Floats, costs: Floats) -> tuple[Floats, Floats]:
    """Add a row or a column that is related to those that are there."""
    first, second = rows[rng.integers(len(rows), size=2)]
    column = rng.integers(len(costs))
    multiple = rng.choice(MULTIPLES)
    unit_row, unit_column = (
        rng.permutation(np.eye(len(costs)))[0],
        rng.permutation(np.eye(len(rows)))[0],
    )
    new_rows = (multiple * first, first + multiple * second, multiple * first + unit_row, costs)
    new_columns = (
        multiple * rows[:, column],
        multiple * unit_column,
        rows[:, column] + unit_column,
    )
    if rng.random() < 0.5:
        return np.vstack([rows, new_rows[rng.integers(len(new_rows))]]), costs
    cost = multiple * costs[column] + rng.choice([0, 0, 1, -1])
    return np.column_stack([rows, new_columns[rng.integers(3)]]), np.append(costs, cost)


def _bounds(
    rng: np.random.Generator, centre: Floats, no_lower: float, no_upper: float, fixed_share: float
) -> tuple[Floats, Floats]:
    count = len(centre)
    below, above = rng.choice([0, 0, 1, 3], count), rng.choice([0, 1, 2, 6], count)
    lower = np.where(rng.random(count) < no_lower, -np.inf, centre - below)
    upper = np.where(rng.random(count) < no_upper, np.inf, centre + above)
    fixed = rng.random(count) < fixed_share
    return np.where(fixed, centre, lower), np.where(fixed, centre, upper)


def _binary_model(rng: np.random.Generator, size: int) -> Model:
    """Packing, covering and partitioning rows, and knapsacks, with some columns complemented."""
    count, width = rng.integers(2, size + 3), rng.integers(4, size + 4)
    rows = (rng.random((count, width)) < rng.uniform(2, 4.5) / width) * 1.0
    rows[:, -1] = rows[:, 0] if rng.random() < 0.4 else rows[:, -1]
    kinds = rng.choice(4, count, p=rng.dirichlet([2, 1, 0.6, 1]))
    rows[kinds == 3] *= rng.integers(1, 9, rows.shape)[kinds == 3]
    lower = np.where((kinds == 1) | (kinds == 2), np.minimum(1.0, rows.sum(axis=1)), -np.inf)
    upper = np.choose(kinds, [1.0, np.inf, 1.0, rng.integers(4, 14, count)])
    costs = rng.integers(-3, 1, width) + rng.integers(0, 4) * 1.0
    flipped = rng.random(width) < rng.choice([0.0, 0.3])
    signs, shift = np.where(flipped, -1.0, 1.0), rows @ flipped
    bounds = np.zeros(width), np.ones(width)
    integer = np.ones(width, bool)
    return _model(costs * signs, rows * signs, (lower - shift, upper - shift), bounds, integer)


def _fixed_charge_model(rng: np.random.Generator, size: int) -> Model:
    """Flows that need their binary switch on, with a big M, to meet demands within capacities."""
    count, shared = int(rng.integers(2, size // 2 + 2)), rng.integers(1, 4)
    switches = np.hstack([np.eye(count), -np.diag(rng.choice([6.0, 40.0, 1000.0], count))])
    flows = (rng.random((shared, count)) < 0.7) * rng.choice([1.0, 1.0, 3.0], (shared, count))
    demands = flows @ rng.integers(0, 6, count)
    rows = np.vstack([switches, np.hstack([flows, np.zeros_like(flows)])])
    lower = np.append(np.full(count, -np.inf), demands - rng.choice([0, 2, np.inf], shared))
    upper = np.append(np.zeros(count), demands + rng.choice([0, 0.5, np.inf], shared))
    costs = np.append(rng.integers(-2, 4, count), rng.integers(0, 9, count)).astype(float)
    integer = np.arange(2 * count) >= count
    bounds = np.zeros(2 * count), np.where(integer, 1.0, rng.choice([9.0, np.inf], 2 * count))
    return _model(costs, rows, (lower, upper), bounds, integer)


def _model(
    costs: Floats,
    rows: Floats,
    row_bounds: tuple[Floats, Floats],
    bounds: tuple[Floats, Floats],
    integer: Bools,
) -> Model:
    columns, index = np.nonzero(rows.T)
    start = np.searchsorted(columns, np.arange(len(costs) + 1)).astype(np.int32)
    return Model(
        objective=costs,
        objective_constant=1.0,
        matrix=Matrix(len(rows), start, index.astype(np.int32), rows[index, columns]),
        row_lower=row_bounds[0],
        row_upper=row_bounds[1],
        row_kinds=row_kinds_from_bounds(*row_bounds),
        column_lower=bounds[0],
        column_upper=bounds[1],
        integer=integer,
        semicontinuous=np.zeros(len(costs), bool),
    )
