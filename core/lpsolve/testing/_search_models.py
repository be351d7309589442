"""The models that the suites of the tree search try. Each has a few thousand solutions at most."""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from lpsolve.model import Model, SosSet
from lpsolve.testing._samples import INF, dense_model

BINARY = (0, 1)
SEEDS = (0, 1)


def search_models() -> list[Model]:
    makers = (_knapsacks, _stable_set, _integers, _equations, _covering, _fixed_charges, _lots)
    models = [make(np.random.default_rng(seed)) for seed in SEEDS for make in makers]
    rng = np.random.default_rng(len(SEEDS))
    no_objective = replace(_equations(rng), objective=np.zeros(12))
    no_upper_bounds = dense_model(
        [7, 9, 11], [[3, 5, 7], [8, 3, 4]], ([32, 29], INF), integer=True, objective_constant=-40
    )
    infeasible = dense_model([1, 2, 3, 4, 5], [[7, 11, 13, 17, 19]], (34, 34), BINARY, integer=True)
    return [*models, _sets_and_holes(rng), no_objective, no_upper_bounds, infeasible]


def _knapsacks(rng: np.random.Generator) -> Model:
    weights = rng.integers(5, 60, (3, 13))
    profits = weights.mean(axis=0).round() + rng.integers(0, 15, 13)
    sides = (-INF, weights.sum(axis=1) // 2)
    return dense_model(profits, weights, sides, BINARY, integer=True, maximize=True)


def _stable_set(rng: np.random.Generator) -> Model:
    """A clique of four, cycles of five and seven, and a few random edges."""
    edges = [*itertools.combinations(range(4), 2), *itertools.pairwise([*range(4, 9), 4])]
    edges += [*itertools.pairwise([*range(9, 16), 9])]
    edges += [tuple(rng.choice(16, 2, replace=False)) for _ in range(4)]
    rows = np.eye(16)[np.array(edges)].sum(axis=1)
    profits = rng.integers(10, 15, 16)
    return dense_model(profits, rows, (-INF, 1), BINARY, integer=True, maximize=True)


def _integers(rng: np.random.Generator) -> Model:
    """Both signs, in bounds and in rows, and a range on each row."""
    rows = rng.integers(-9, 10, (4, 6))
    middle = rows @ rng.integers(-1, 3, 6)
    sides = (middle - rng.integers(8, 25, 4), middle + rng.integers(2, 9, 4))
    return dense_model(rng.normal(0, 5, 6).round(2), rows, sides, (-2, 3), integer=True)


def _equations(rng: np.random.Generator) -> Model:
    weights = rng.integers(3, 40, (1, 12))
    total = weights @ (rng.random(12) < 0.5)
    return dense_model(rng.integers(1, 30, 12), weights, (total, total), BINARY, integer=True)


def _covering(rng: np.random.Generator) -> Model:
    rows = np.eye(11)[[rng.choice(11, 3, replace=False) for _ in range(22)]].sum(axis=1)
    return dense_model(rng.integers(8, 13, 11), rows, (1, INF), BINARY, integer=True)


def _fixed_charges(rng: np.random.Generator) -> Model:
    """Continuous flows on five arcs with a switch each. Two of them also share a switch."""
    room, none = rng.integers(3, 7, 5), np.zeros(5)
    rows = np.vstack(
        [
            np.r_[np.ones(5), none, 0],
            np.c_[np.eye(5), -np.diag(room), none],
            np.r_[1, 1, 0, 0, 0, none, -room[:2].sum()],
        ]
    )
    demand = room.sum() // 2 + 1
    costs = np.r_[rng.integers(1, 3, 5), rng.integers(9, 20, 5), 5]
    sides = (np.r_[demand, np.full(6, -INF)], np.r_[demand, np.zeros(6)])
    bounds = (0, np.r_[room, np.ones(6)])
    return dense_model(costs, rows, sides, bounds, integer=np.arange(11) >= 5)


def _lots(rng: np.random.Generator) -> Model:
    """Lot sizing over four periods: the stock, the output and the set-up of each."""
    demands, one, none = rng.integers(1, 4, 4), np.eye(4), np.zeros((4, 4))
    most = demands.sum()
    rows = np.block([[np.eye(4, k=-1) - one, one, none], [none, one, -most * one]])
    sides = (np.r_[demands, np.full(4, -INF)], np.r_[demands, np.zeros(4)])
    costs = np.r_[np.ones(4), rng.integers(1, 3, 4), rng.integers(4, 9, 4)]
    bounds = (0, np.r_[np.full(8, most), np.ones(4)])
    return dense_model(costs, rows, sides, bounds, integer=np.arange(12) >= 8)


def _sets_and_holes(rng: np.random.Generator) -> Model:
    weights = rng.integers(3, 20, (2, 8))
    return dense_model(
        rng.integers(5, 25, 8),
        weights,
        (-INF, weights.sum(axis=1) * 2 // 3),
        ([2, 0, 0, 0, 0, 0, 0, 0], [4, 2, 2, 2, 2, 2, 2, 2]),
        integer=True,
        semicontinuous=np.arange(8) == 0,
        sos=(SosSet("pair", 2, (1, 2, 3, 4), (1.0, 2.0, 3.0, 4.0)),),
        maximize=True,
    )
