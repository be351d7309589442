"""Small random MIPs, all minimisations."""

import dataclasses

import numpy as np

from lpsolve import SosSet
from support.models import INF, make_model, random_lp


def random_mip(seed, max_rows=6, max_columns=7):
    """Every kind of column and set at once, on few enough choices to enumerate.

    Integer columns are bounded; the others may not be, so some models are unbounded.
    """
    model = random_lp(seed, max_rows, max_columns)
    rng = np.random.default_rng([seed, 1])
    n = model.num_columns
    integer = rng.random(n) < rng.choice([0.0, 0.5, 0.8, 1.0], p=[0.1, 0.4, 0.3, 0.2])
    lower, upper = model.column_lower, model.column_upper
    lower = np.where(integer & np.isinf(lower), np.minimum(upper, 1) - 3, lower)
    upper = np.where(integer & np.isinf(upper), lower + 4, upper)
    # Rows that pass between the whole points make the LP fractional.
    row_lower = model.row_lower - rng.choice([0, 0.5, 1.25, 6], model.num_rows)
    row_upper = model.row_upper + rng.choice([0, 0.5, 1.25, 6], model.num_rows)
    return dataclasses.replace(
        model,
        integer=integer,
        column_lower=lower,
        column_upper=upper,
        row_lower=row_lower,
        row_upper=row_upper,
        semicontinuous=rng.random(n) < rng.choice([0.0, 0.4]),
        sos=tuple(_random_set(rng, n, k) for k in range(rng.choice([0, 0, 0, 1, 2]))),
    )


def _random_set(rng, num_columns, number):
    members = rng.permutation(num_columns)[: rng.integers(1, 6)].tolist()
    weights = tuple(float(k + 1) for k in range(len(members)))
    order, priority = int(rng.integers(1, 4)), int(rng.integers(3))
    return SosSet(f"s{number}", order, tuple(members), weights, priority)


def random_set_mip(seed):
    """Columns from zero up, in overlapping sets of any order, most of them feasible."""
    rng = np.random.default_rng([seed, 2])
    m, n = rng.integers(1, 4), rng.integers(4, 9)
    return make_model(
        rng.integers(-9, 3, n),
        rng.integers(-1, 7, (m, n)),
        row_lower=np.where(rng.random(m) < 0.4, 3, -INF),
        row_upper=rng.integers(8, 40, m) + 0.5,
        lower=-1.0 * (rng.random(n) < 0.15),
        upper=rng.integers(1, 4, n),
        integer=rng.random(n) < 0.25,
        sos=tuple(_random_set(rng, n, k) for k in range(rng.integers(1, 4))),
    )


def random_tree_mip(seed, rows=12, columns=25):
    """Feasible, bounded and large enough for a real tree: knapsacks, cliques and fixed charges."""
    rng = np.random.default_rng([seed, 3])
    integer = rng.random(columns) < rng.choice([0.6, 1.0])
    upper = np.where(integer, rng.choice([1, 1, 1, 4], columns), rng.integers(2, 20, columns))
    point = np.floor(rng.random(columns) * (upper + 0.7))
    matrix = rng.integers(-8, 25, (rows, columns)) * (rng.random((rows, columns)) < 0.4)
    matrix[rng.random(rows) < 0.3] = 0
    for row in np.flatnonzero(~matrix.any(axis=1)):
        members = rng.permutation(columns)[:4]
        matrix[row, members] = 1 if rng.random() < 0.5 else (1, 1, -rng.integers(5, 40), 0)
    activity = matrix @ point
    is_equation = rng.random(rows) < 0.12
    row_lower = np.where(rng.random(rows) < 0.2, activity - rng.integers(1, 9, rows), -INF)
    objective = -rng.integers(-5, 30, columns) + (rng.random(columns) if seed % 2 else 0)
    return make_model(
        objective,
        matrix,
        row_lower=np.where(is_equation, activity, row_lower),
        row_upper=np.where(is_equation, activity, activity + rng.integers(0, 3, rows)),
        upper=upper,
        integer=integer,
    )


def knapsacks(seed, rows=5, columns=30, upper=1, density=1.0):
    """Dense knapsack rows with correlated profits, on which cuts do little and the tree is long."""
    rng = np.random.default_rng([seed, 4])
    weights = rng.integers(10, 100, (rows, columns))
    if density < 1:
        weights *= rng.random((rows, columns)) < density
    profits = weights.mean(axis=0) + rng.uniform(0, 20, columns)
    upper = rng.integers(1, upper + 1, columns)
    capacities = np.floor(weights @ upper / 2)
    return make_model(-profits.round(1), weights, row_upper=capacities, upper=upper, integer=True)
