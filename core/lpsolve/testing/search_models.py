"""Small seeded integer models, with the structures that plugins of the search look for."""

from __future__ import annotations

import numpy as np

from lpsolve.model import Model
from lpsolve.testing._samples import INF, dense_model


def knapsacks(seed: int, size: int = 14, most: int = 1) -> Model:
    rng = np.random.default_rng(seed)
    weights = rng.integers(5, 60, (3, size))
    profits = weights.mean(axis=0).round() + rng.integers(0, 15, size)
    room = most * weights.sum(axis=1) // 2
    return dense_model(profits, weights, (-INF, room), (0, most), integer=True, maximize=True)


def stable_set(seed: int, size: int = 14) -> Model:
    """A row for each edge of a graph, which leaves its cliques and odd cycles to be found."""
    rng = np.random.default_rng(seed)
    edges = np.argwhere(np.triu(rng.random((size, size)) < 0.35, 1))
    rows = np.eye(size)[edges].sum(axis=1)
    profits = rng.integers(10, 20, size)
    return dense_model(profits, rows, (-INF, 1), (0, 1), integer=True, maximize=True)


def lot_sizing(seed: int, periods: int = 7) -> Model:
    """The columns are production, stock and set-up, for each period."""
    rng = np.random.default_rng(seed)
    demand, one = rng.integers(10, 50, periods), np.eye(periods)
    balance = np.hstack([one, np.eye(periods, k=-1) - one, 0 * one])
    switches = np.hstack([one, 0 * one, -np.diag(rng.integers(70, 130, periods))])
    costs = np.concatenate([rng.integers(1, 4, 2 * periods), rng.integers(80, 200, periods)])
    sides = np.append(demand, np.full(periods, -INF)), np.append(demand, np.zeros(periods))
    is_switch = np.arange(3 * periods) >= 2 * periods
    bounds = 0, np.where(is_switch, 1, INF)
    return dense_model(costs, np.vstack([balance, switches]), sides, bounds, integer=is_switch)


def depots(seed: int, count: int = 4, customers: int = 4) -> Model:
    """The columns are what each depot sends to each customer, and then whether it is open."""
    rng = np.random.default_rng(seed)
    demand = rng.integers(10, 30, customers)
    served = np.hstack([np.tile(np.eye(customers), count), np.zeros((customers, count))])
    sent = np.hstack(
        [np.repeat(np.eye(count), customers, 1), -np.diag(rng.integers(35, 70, count))]
    )
    costs = np.append(rng.integers(1, 9, count * customers), rng.integers(60, 150, count))
    sides = np.append(demand, np.full(count, -INF)), np.append(demand, np.zeros(count))
    is_switch = np.arange(len(costs)) >= count * customers
    bounds = 0, np.where(is_switch, 1, INF)
    return dense_model(costs, np.vstack([served, sent]), sides, bounds, integer=is_switch)


def search_models() -> list[Model]:
    families = (knapsacks, stable_set, lot_sizing, depots)
    general = [knapsacks(seed, 8, 4) for seed in range(2)]
    return [family(seed) for seed in range(4) for family in families] + general
