"""Small random minimisations with indicator constraints, and an oracle that tries each switch."""

import dataclasses
import itertools
import math

import numpy as np

from lpsolve import Indicator, Model, SosSet, Status
from support.enumeration import solve_by_enumeration
from support.models import INF


def random_indicator_model(seed):
    """Columns are tightly, hugely or not at all bounded, so that M is small, large or missing."""
    rng = np.random.default_rng([seed, 16])
    k, n, m = rng.integers(1, 4), rng.integers(1, 5), rng.integers(2, 8)
    width = rng.choice([8, 1e7, INF], (2, n), p=rng.dirichlet([1, 0.3, 1]))
    integer = (rng.random(n) < 0.2) & (np.arange(n) < 2)
    lower = np.where(integer, -1, np.where(rng.random(n) < 0.6, 0, -width[0]))
    upper = np.where(integer, 2, width[1])
    semicontinuous = (rng.random(n) < 0.1) & (lower == 0)
    matrix = rng.integers(-4, 5, (m, k + n)) * (rng.random((m, k + n)) < [0.15] * k + [0.7] * n)
    matrix = matrix * rng.choice([1, 1, 0.1, 37.5], (m, 1))
    side = rng.integers(-6, 12, m) * rng.choice([1, 0.3])
    kind = rng.choice(4, m, p=[0.5, 0.25, 0.1, 0.15])
    rows = np.flatnonzero(rng.random(m) < 0.75).tolist() or [0]
    fixed = rng.choice([-1, 0, 1], k, p=[0.9, 0.05, 0.05])
    members = tuple(rng.permutation(k + n)[:3].tolist())
    return Model.from_arrays(
        np.r_[rng.integers(-9, 10, k), rng.integers(-4, 5, n)],
        matrix,
        np.choose(kind, [-INF, -side, side, side - 4]),
        np.choose(kind, [side, INF, side, side]),
        column_lower=np.r_[fixed == 1, np.where(semicontinuous, 2, lower)],
        column_upper=np.r_[fixed != 0, upper],
        integer=np.r_[[True] * k, integer],
        semicontinuous=np.r_[[False] * k, semicontinuous],
        sos=[SosSet("s", 1, members, (1.0, 2.0, 3.0)[: len(members)], 1)] * (seed % 7 == 0),
        indicators=[Indicator(row, int(rng.integers(k)), int(rng.integers(2))) for row in rows],
    )


def plain_models(model):
    """A model without indicators for each way to set their binaries."""
    columns = sorted({each.column for each in model.indicators})
    ranges = [range(int(model.column_lower[j]), int(model.column_upper[j]) + 1) for j in columns]
    for values in itertools.product(*ranges):
        lower, upper = model.column_lower.copy(), model.column_upper.copy()
        lower[columns] = upper[columns] = values
        row_lower, row_upper = model.row_lower.copy(), model.row_upper.copy()
        for each in model.indicators:
            if lower[each.column] != each.when:
                row_lower[each.row], row_upper[each.row] = -INF, INF
        yield dataclasses.replace(
            model,
            column_lower=lower,
            column_upper=upper,
            row_lower=row_lower,
            row_upper=row_upper,
            indicators=(),
        )


def solve_by_switching(model):
    """(Status, objective), with None for an objective that there is not."""
    answers = [solve_by_enumeration(plain) for plain in plain_models(model)]
    if any(status == Status.UNBOUNDED for status, _ in answers):
        return Status.UNBOUNDED, None
    best = min((value for _, value in answers if value is not None), default=math.inf)
    return (Status.INFEASIBLE, None) if best == math.inf else (Status.OPTIMAL, best)


def job_shop(seed, jobs=5, machines=3, horizon=INF):
    """The least makespan. Each pair of tasks on a machine has a binary that says which is first."""
    rng = np.random.default_rng([seed, 17])
    times = rng.integers(1, 20, (jobs, machines))
    pairs = list(itertools.product(itertools.combinations(range(jobs), 2), range(machines)))
    starts, end = np.arange(jobs * machines).reshape(jobs, machines), jobs * machines
    orders, indicators = [], []
    for job in range(jobs):
        route = starts[job, rng.permutation(machines)].tolist()
        orders += itertools.pairwise([*route, end])
    for binary, ((one, other), machine) in enumerate(pairs, end + 1):
        for when, (first, second) in enumerate([(one, other), (other, one)]):
            indicators.append(Indicator(len(orders), binary, when))
            orders.append((starts[first, machine], starts[second, machine]))
    columns = np.arange(end + 1 + len(pairs))
    return Model.from_arrays(
        columns == end,
        [1.0 * (columns == second) - (columns == first) for first, second in orders],
        [times.flat[first] for first, _ in orders],
        column_upper=np.select([columns > end, columns == end], [1, horizon], INF),
        integer=columns > end,
        indicators=indicators,
    )
