"""Integer programs, written as a user would write them. Each is a feasible minimisation."""

from __future__ import annotations

import numpy as np

from benchmarks.generators.blocks import Blocks, distances
from lpsolve import Model


def facility_location(seed: int = 0, sites: int = 30, customers: int = 80) -> Model:
    """Open warehouses of limited capacity, and split each customer's demand among them."""
    rng, blocks = np.random.default_rng(seed), Blocks("facility_location")
    demand = rng.integers(5, 36, customers)
    capacity = rng.uniform(10, 160, sites)
    capacity = np.ceil(capacity * 3 * demand.sum() / capacity.sum())
    rent = rng.uniform(100, 110, sites) * np.sqrt(capacity) + rng.uniform(0, 90, sites)
    length = distances(rng.random((sites, 2)), rng.random((customers, 2)))
    is_open = blocks.binaries((sites, 1), rent.round()[:, None])
    share = blocks.columns(length.shape, (10 * length * demand).round(2), upper=1)
    blocks.put(blocks.equations(np.ones(customers)), share)
    throughput = blocks.rows((sites, 1), upper=0)
    blocks.put(throughput, share, demand)
    blocks.put(throughput, is_open, -capacity[:, None])
    only_if_open = blocks.rows(length.shape, upper=0)
    blocks.put(only_if_open, share)
    blocks.put(only_if_open, is_open, -1)
    return blocks.model()


def lot_sizing(seed: int = 0, items: int = 10, periods: int = 18) -> Model:
    """Plan batches on one machine, where each set-up costs money and time. Overtime is dear."""
    rng, blocks = np.random.default_rng(seed), Blocks("lot_sizing")
    shape = (items, periods)
    demand = rng.integers(20, 180, shape) * (rng.random(shape) < 0.85)
    setup_time = rng.integers(10, 50, (items, 1))
    made = blocks.columns(shape)
    stock = blocks.columns(shape, rng.integers(1, 5, (items, 1)))
    is_set_up = blocks.binaries(shape, rng.integers(200, 1000, (items, 1)))
    balance = blocks.equations(demand)
    blocks.put(balance, made)
    blocks.put(balance, stock, -1)
    blocks.put(balance[:, 1:], stock[:, :-1])
    only_if_set_up = blocks.rows(shape, upper=0)
    blocks.put(only_if_set_up, made)
    blocks.put(only_if_set_up, is_set_up, -demand[:, ::-1].cumsum(axis=1)[:, ::-1])
    hours = blocks.rows(periods, upper=round(1.05 * (demand.sum() / periods + setup_time.sum())))
    blocks.put(hours, made)
    blocks.put(hours, is_set_up, setup_time)
    blocks.put(hours, blocks.columns(periods, 50), -1)
    return blocks.model()


def set_cover(seed: int = 0, elements: int = 350, sets: int = 700) -> Model:
    """Choose the cheapest sets that cover every element; a set holds one element in twenty."""
    rng, blocks = np.random.default_rng(seed), Blocks("set_cover")
    holds = rng.random((elements, sets)) < 0.05
    holds[np.arange(elements), rng.integers(0, sets, elements)] = True
    element, holder = np.nonzero(holds)
    is_chosen = blocks.binaries(sets, rng.integers(1, 101, sets))
    blocks.put(blocks.rows(elements, lower=1)[element], is_chosen[holder])
    return blocks.model()


def job_shop(seed: int = 0, jobs: int = 8, machines: int = 5) -> Model:
    """Finish all jobs soonest. A big-M pair of rows orders each two jobs on each machine."""
    rng, blocks = np.random.default_rng(seed), Blocks("job_shop")
    duration = rng.integers(1, 100, (jobs, machines))
    route = np.argsort(rng.random((jobs, machines)), axis=1)
    horizon = duration.sum()
    start = blocks.columns(duration.shape, upper=horizon)
    makespan = blocks.columns(1, 1)
    steps = np.take_along_axis(start, route, axis=1)
    sequence = blocks.rows(duration.shape, lower=np.take_along_axis(duration, route, axis=1))
    blocks.put(sequence, steps, -1)
    blocks.put(sequence[:, :-1], steps[:, 1:])
    blocks.put(sequence[:, -1], makespan)
    one, other = np.triu_indices(jobs, 1)
    one_goes_first = blocks.binaries((len(one), machines))
    for early, late, slack, sign in ((one, other, horizon, -1), (other, one, 0, 1)):
        apart = blocks.rows(one_goes_first.shape, lower=duration[early] - slack)
        blocks.put(apart, start[late])
        blocks.put(apart, start[early], -1)
        blocks.put(apart, one_goes_first, sign * horizon)
    return blocks.model()


def bin_packing(seed: int = 0, items: int = 40) -> Model:
    """Pack items into the fewest bins. There are as many bins as first fit would use."""
    rng, blocks = np.random.default_rng(seed), Blocks("bin_packing")
    capacity, size = 150, rng.integers(20, 101, (items, 1))
    room = np.full(items, capacity)
    for needed in size[:, 0]:
        room[(room >= needed).argmax()] -= needed
    bins = int(np.count_nonzero(room < capacity))
    is_used, is_in = blocks.binaries(bins, 1), blocks.binaries((items, bins))
    blocks.put(blocks.equations(np.ones((items, 1))), is_in)
    fits = blocks.rows(bins, upper=0)
    blocks.put(fits, is_in, size)
    blocks.put(fits, is_used, -capacity)
    in_order = blocks.rows(bins - 1, lower=0)
    blocks.put(in_order, is_used[:-1])
    blocks.put(in_order, is_used[1:], -1)
    return blocks.model()


def rostering(seed: int = 0, nurses: int = 12, weeks: int = 2) -> Model:
    """Give nurses early, late and night shifts by their wishes, within the rules on rest."""
    rng, blocks = np.random.default_rng(seed), Blocks("rostering")
    days, shifts, longest_run = 7 * weeks, 3, 5
    is_available = rng.random((nurses, days, 1)) > 0.08
    works = blocks.binaries(
        (nurses, days, shifts), rng.integers(1, 10, (nurses, days, shifts)), is_available
    )
    needed = np.round(nurses * np.array([0.25, 0.2, 0.1]) + rng.uniform(-0.7, 0.7, (days, 1)))
    cover = blocks.rows((days, shifts), lower=needed)
    blocks.put(cover, works)
    blocks.put(cover, blocks.columns((days, shifts), 100))  # agency staff
    blocks.put(blocks.rows((nurses, days, 1), upper=1), works)
    hours = np.array([8, 8, 10])
    blocks.put(blocks.rows((nurses, 1, 1), upper=40 * weeks), works, hours)
    for shift in range(1, shifts):  # no earlier shift on the next day
        rest = blocks.rows((nurses, days - 1, 1), upper=1)
        blocks.put(rest, works[:, :-1, shift : shift + 1])
        blocks.put(rest, works[:, 1:, :shift])
    run = blocks.rows((nurses, days - longest_run, 1), upper=longest_run)
    for offset in range(longest_run + 1):
        blocks.put(run, works[:, offset : days - longest_run + offset])
    no_lone_day_off = blocks.rows((nurses, days - 2, 1), upper=1)
    for offset, sign in enumerate((1, -1, 1)):
        blocks.put(no_lone_day_off, works[:, offset : days - 2 + offset], sign)
    works_weekend = blocks.binaries((nurses, weeks, 1), 5)
    for day in (5, 6):
        weekend = blocks.rows((nurses, weeks, 1), upper=0)
        blocks.put(weekend, works[:, day::7])
        blocks.put(weekend, works_weekend, -1)
    blocks.put(blocks.rows((nurses, 1, 1), upper=max(1, weeks - 1)), works_weekend)
    return blocks.model()
