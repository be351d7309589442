"""Seeded models with symmetry, independent blocks, sets or semi-continuous columns."""

import itertools

import numpy as np
from scipy.linalg import block_diag

from lpsolve import Model, ModelBuilder, SosSet


def packing(sizes, capacity, bins):
    builder = ModelBuilder()
    used = [builder.variable(f"y{k}", upper=1, integer=True) for k in range(bins)]
    places = [
        [builder.variable(f"x{i}_{k}", upper=1, integer=True) for k in range(bins)]
        for i in range(len(sizes))
    ]
    for row in places:
        builder.add(sum(row) == 1)
    for k in range(bins):
        load = sum(size * row[k] for size, row in zip(sizes, places, strict=True))
        builder.add(load <= capacity * used[k])
    builder.minimize(sum(used))
    return builder.build()


def symmetric(seed):
    """Random rows, with all their images under swaps or rotations of some groups of columns."""
    rng = np.random.default_rng(seed)
    groups, width = rng.integers(3, 6), rng.integers(3, 5)
    orders = [np.roll(np.arange(groups), shift) for shift in range(groups)]
    if seed % 2:
        orders = list(itertools.permutations(range(groups)))
    rows, limits = [], []
    for _ in range(rng.integers(2, 5)):
        row = np.zeros((groups, width))
        row[: rng.integers(1, 4)] = rng.integers(-2, 10, width)
        row[1] = np.roll(row[1], rng.integers(2))
        images = np.unique([row[list(order)].ravel() for order in orders], axis=0)
        rows += list(images)
        limits += [np.abs(row).sum() * rng.uniform(0.3, 0.7) // 1 + 0.5] * len(images)
    costs = np.tile(-rng.integers(3, 12, width), groups).astype(float)
    costs[0] += seed % 5 == 0  # which leaves a smaller group
    return Model.from_arrays(
        costs,
        np.array(rows),
        row_upper=limits,
        column_upper=np.tile(rng.choice([1, 1, 3], width), groups),
        integer=np.tile(np.arange(width) < 3, groups),
    )


def block(seed, size=6):
    """Two knapsack rows on integers, semi-continuous columns or a set."""
    rng = np.random.default_rng(seed)
    kind = rng.choice(["integer", "holes", "set"])
    matrix = rng.integers(1, 20, (2, size))
    lower, upper = np.zeros(size), rng.integers(3, 9, size).astype(float)
    if kind == "holes":
        lower = upper - 1
    is_negative = rng.random(size) < 0.2
    lower, upper = np.where(is_negative, -upper, lower), np.where(is_negative, -lower, upper)
    order, places = int(rng.integers(1, 4)), tuple(rng.permutation(size).tolist())
    return Model.from_arrays(
        -rng.integers(1, 30, size) * np.where(is_negative, -1, 1) / 10,
        matrix,
        row_upper=rng.integers(40, 120, 2),
        column_lower=lower,
        column_upper=upper,
        integer=(kind == "integer") | (rng.random(size) < 0.2),
        semicontinuous=kind == "holes",
        sos=[SosSet("s", order, places, tuple(map(float, range(size))))] * (kind == "set"),
    )


def side_by_side(models):
    def joined(name):
        return np.concatenate([getattr(model, name) for model in models])

    firsts = np.cumsum([0, *(model.num_columns for model in models)]).tolist()
    sets = [
        SosSet(f"s{first}", sos.order, tuple(first + j for j in sos.columns), sos.weights)
        for first, model in zip(firsts, models, strict=False)
        for sos in model.sos
    ]
    names = ("row_lower", "row_upper", "column_lower", "column_upper", "integer", "semicontinuous")
    return Model.from_arrays(
        joined("objective"),
        block_diag(*map(dense, models)),
        sos=sets,
        **{name: joined(name) for name in names},
    )


def dense(model):
    table = np.zeros((model.num_rows, model.num_columns))
    table[model.matrix.index, model.matrix.entry_columns()] = model.matrix.value
    return table
