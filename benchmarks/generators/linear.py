"""Linear programs of any size. Each is a minimisation that has an optimum."""

from __future__ import annotations

import numpy as np

from benchmarks.generators.blocks import Blocks, distances
from lpsolve import Model


def transportation(nonzeros: int, seed: int = 0) -> Model:
    """Ship from plants to five times as many customers, at a cost that grows with distance."""
    rng, blocks = np.random.default_rng(seed), Blocks("transportation")
    plants = max(2, round((nonzeros / 10) ** 0.5))
    customers = max(2, nonzeros // (2 * plants))
    length = distances(rng.uniform(0, 1000, (plants, 2)), rng.uniform(0, 1000, (customers, 2)))
    demand = rng.integers(10, 200, customers)
    supply = np.ceil(1.05 * demand.sum() * rng.dirichlet(np.full(plants, 5)))
    tariff = rng.uniform(0.09, 0.11, length.shape)
    shipped = blocks.columns(length.shape, (5 + tariff * length).round(2))
    blocks.put(blocks.rows((plants, 1), upper=supply[:, None]), shipped)
    blocks.put(blocks.rows(customers, lower=demand), shipped)
    return blocks.model()


def production_planning(nonzeros: int, seed: int = 0) -> Model:
    """Make goods and their parts on shared machines for 52 weeks of seasonal demand.

    Each family of goods has its own parts and machines, and all share a warehouse.
    Stock carries over. Overtime is limited, and demand may be lost at a price.
    """
    rng, blocks = np.random.default_rng(seed), Blocks("production_planning")
    weeks, entries_per_item = 52, 6.6
    family_size, family_machines = 8, 3
    families = max(1, round(nonzeros / (2 * family_size * weeks * entries_per_item)))
    goods = families * family_size
    items, machines = 2 * goods, families * family_machines
    family = np.arange(items)[:, None] % goods // family_size
    season = 1 + 0.5 * np.sin(2 * np.pi * (np.arange(weeks) / weeks + rng.random((goods, 1)) / 3))
    demand = np.zeros((items, weeks))
    demand[:goods] = rng.poisson(rng.uniform(20, 200, (goods, 1)) * season)
    parts = goods + family[:goods] * family_size + rng.integers(0, family_size, (goods, 2))
    amounts = rng.integers(1, 4, (goods, 2))
    machine = family * family_machines + rng.integers(0, family_machines, (items, 2))
    hours = rng.uniform(0.05, 0.5, (items, 2)).round(3)
    volume = demand.mean(axis=1)
    np.add.at(volume, parts, amounts * volume[:goods, None])
    load = np.bincount(machine.ravel(), (hours * volume[:, None]).ravel(), machines)[:, None]

    unit_cost = rng.uniform(5, 50, (items, 1))
    made = blocks.columns(demand.shape, (unit_cost * rng.uniform(0.97, 1.03, weeks)).round(2))
    stock = blocks.columns(demand.shape, (0.01 * unit_cost).round(3))
    lost = blocks.columns((goods, weeks), rng.integers(400, 800, (goods, 1)), upper=demand[:goods])
    overtime = blocks.columns((machines, weeks), 40, upper=np.ceil(0.2 * load))
    balance = blocks.equations(demand)
    blocks.put(balance, made)
    blocks.put(balance, stock, -1)
    blocks.put(balance[:, 1:], stock[:, :-1])
    blocks.put(balance[:goods], lost)
    blocks.put(balance[parts], made[:goods, None], -amounts[..., None])
    capacity = blocks.rows((machines, weeks), upper=np.ceil(1.3 * load))
    blocks.put(capacity[machine], made[:, None], hours[..., None])
    blocks.put(capacity, overtime, -1)
    warehouse = blocks.rows(weeks, upper=np.ceil(2 * volume.sum()))
    blocks.put(warehouse, stock[:goods], rng.uniform(0.5, 2, (goods, 1)).round(1))
    return blocks.model()


def multicommodity_flow(nonzeros: int, seed: int = 0) -> Model:
    """Route goods, each from its depot to a few towns, over a grid of roads that they share.

    What the roads cannot carry goes by air, at a price.
    """
    rng, blocks = np.random.default_rng(seed), Blocks("multicommodity_flow")
    side = max(3, round((nonzeros / 0.6) ** 0.25))
    grid = np.arange(side * side).reshape(side, side)
    west_or_north = np.concatenate([grid[:, :-1].ravel(), grid[:-1].ravel()])
    east_or_south = np.concatenate([grid[:, 1:].ravel(), grid[1:].ravel()])
    tail = np.concatenate([west_or_north, east_or_south])
    head = np.concatenate([east_or_south, west_or_north])
    goods, towns = max(2, round(nonzeros / (3 * len(tail)))), 5
    places = np.array([rng.choice(grid.size, towns + 1, replace=False) for _ in range(goods)])
    depot, town, each = places[:, :1], places[:, 1:], np.arange(goods)[:, None]
    demand = rng.integers(5, 30, town.shape)
    net_demand = np.zeros((goods, grid.size))
    net_demand[each, town] = demand
    net_demand[each, depot] = -demand.sum(axis=1, keepdims=True)

    toll = rng.uniform(1, 10, len(tail)) * rng.uniform(0.8, 1.2, (goods, len(tail)))
    flow = blocks.columns(toll.shape, toll.round(2))
    flown = blocks.columns(town.shape, 30 * side)
    conservation = blocks.equations(net_demand)
    blocks.put(conservation[:, head], flow)
    blocks.put(conservation[:, tail], flow, -1)
    blocks.put(conservation[each, town], flown)
    blocks.put(conservation[each, depot], flown, -1)
    mean_load = demand.sum() * side / len(tail)
    capacity = np.ceil(mean_load * rng.uniform(1.5, 4, len(tail)))
    blocks.put(blocks.rows(len(tail), upper=capacity), flow)
    return blocks.model()


def l1_regression(nonzeros: int, seed: int = 0) -> Model:
    """Fit a linear model with the least absolute deviations, to data with heavy-tailed noise."""
    rng, blocks = np.random.default_rng(seed), Blocks("l1_regression")
    features = max(2, round(nonzeros ** (1 / 3)))
    samples = max(features + 1, nonzeros // (features + 2))
    common_cause = rng.normal(size=(samples, 1))
    units = 10 ** rng.uniform(-1, 1, features)
    data = ((rng.normal(size=(samples, features)) + 0.5 * common_cause) * units).round(4)
    data[:, 0] = 1.0
    observed = data @ rng.normal(size=features) + rng.standard_t(2, samples)
    fit = blocks.equations(observed.round(4))
    blocks.put(fit[:, None], blocks.columns(features, lower=-np.inf), data)
    blocks.put(fit, blocks.columns(samples, 1))
    blocks.put(fit, blocks.columns(samples, 1), -1)
    return blocks.model()
