"""Small models whose numbers are hard on rounding, and their solutions in rational arithmetic.

Every column has both bounds, so nothing about a cut is trusted, and no tolerance is needed.
"""

import itertools
import operator
from fractions import Fraction

import numpy as np

from support.exact import Tableau, rational
from support.models import INF, make_model

MOST_CHOICES, OBJECTIVES = 64, 5


def extreme_solutions(model, centre, rng):
    """Vertices for the integers on their bounds or next to `centre`, with the data as decimals."""
    lower = [rational(bound) for bound in (*model.column_lower, *model.row_lower)]
    upper = [rational(bound) for bound in (*model.column_upper, *model.row_upper)]
    integers = np.flatnonzero(model.integer)
    ranges = [
        sorted({lower[j], upper[j]} | {max(lower[j], min(near, upper[j])) for near in around})
        for j in integers
        for around in [(Fraction(int(np.floor(centre[j])) + step) for step in (0, 1))]
    ]
    choices = list(itertools.product(*ranges))
    costs = rng.integers(-9, 10, (OBJECTIVES, model.num_columns)).tolist()
    tableaus = [Tableau(model, list(map(Fraction, cost))) for cost in costs]
    points = set()
    for number in sorted(rng.permutation(len(choices))[:MOST_CHOICES]):
        for j, value in zip(integers, choices[number], strict=True):
            lower[j] = upper[j] = value
        for tableau in tableaus:
            if tableau.minimise(lower, upper) is None:
                break
            points.add(tuple(tableau.values[: model.num_columns]))
    return list(points)


def excluded(cuts, limits, points):
    """The points that a cut excludes, by however little."""
    if not (len(cuts) and points):
        return []
    rough = np.array(points, float)
    is_close = rough @ cuts.T - limits >= -1e-12 * (np.abs(rough) @ np.abs(cuts).T)
    return [
        points[point]
        for point, cut in zip(*np.nonzero(is_close), strict=True)
        if sum(map(operator.mul, map(Fraction, cuts[cut]), points[point])) > Fraction(limits[cut])
    ]


def big_m(rng):
    """Flows that a switch opens or closes, with one M from 1e9 to 1e15."""
    m, closes = 10.0 ** rng.integers(9, 16), rng.random(3) < 0.5
    capacity = rng.integers(100, 900, 3) * rng.choice([1, 1000]) / rng.choice([1, 100])
    demand = round(capacity.sum() * rng.uniform(0.3, 0.8), rng.choice([0, 2]))
    switching = np.hstack([np.eye(3), np.diag(np.where(closes, m, -m))])
    return make_model(
        np.append(rng.uniform(1, 2, 3), np.where(closes, -1, 1) * rng.uniform(0.5, 2, 3) * demand),
        np.vstack([[1, 1, 1, 0, 0, 0], switching]),
        [demand, -INF, -INF, -INF],
        np.append(rng.choice([demand, INF]), m * closes),
        0,
        np.append(capacity, [1, 1, 1]),
        np.arange(6) >= 3,
    )


def shifted(rng):
    """Integers far from zero, with whole or decimal entries, and a continuous column."""
    shift = np.append(rng.choice([0, 10**4, -(10**6), 10**7, 10**9], 3), 0)
    rows = rng.integers(-30, 31, (3, 4)) * [1, 1, 1, rng.integers(2)]
    sides, unit = rows @ (shift + 1) + rng.integers(1, 20, 3), rng.choice([1, 1, 10, 100])
    upper = shift + rng.integers(2, 4, 4)
    whole = np.arange(4) < 3
    return make_model(rng.normal(size=4), rows / unit, -INF, sides / unit, shift, upper, whole)


def units(rng):
    """Flows in the millions, on arcs whose capacity is bought in units."""
    size = rng.integers(2, 40, 3) * rng.choice([50_000, 33_333, 1_000_003])
    most = rng.choice([1, 1, 3, 50], 3)
    demands = (rng.uniform(0.1, 0.9, 2) * size.min() * most.min()).round()
    balance = [[1, 0, -1, 0, 0, 0], [0, 1, 1, 0, 0, 0]]
    return make_model(
        np.append(rng.uniform(0, 1, 3), rng.uniform(0.5, 3, 3) * size),
        np.vstack([balance, np.hstack([np.eye(3), -np.diag(size)])]),
        np.append(demands, [-INF] * 3),
        np.append(demands, [0] * 3),
        0,
        np.append(size * most, most),
        np.arange(6) >= 3,
    )


def wide(rng):
    """Ranges from 1 to 1e7, and entries that are nearly multiples of each other."""
    rows = rng.integers(-4, 9, (3, 4)) + rng.choice([0, 0, 1e-13, -1e-13, 1e-7, 0.1], (3, 4))
    upper = 10.0 ** rng.choice([0, 1, 7, 7], 4)
    sides = (rows @ (upper * rng.integers(0, 2, 4)) + rng.uniform(1, 9, 3)).round(1)
    whole = np.arange(4) < rng.integers(2, 5)
    return make_model(rng.normal(size=4), rows, -INF, sides, 0, upper, whole)


def cents(rng):
    """Budgets that some choice spends to the cent, and pairs that exclude each other."""
    prices = rng.integers(1, 10 ** rng.integers(3, 12), (2, 6))
    budgets = (prices * (rng.random((2, 6)) < 0.6)).sum(axis=1)
    pairs = [rng.permutation(6) < 2 for _ in range(rng.integers(0, 7))]
    rows, sides = np.vstack([prices / 100, *pairs]), np.append(budgets / 100, [1] * len(pairs))
    return make_model(-rng.uniform(1, 2, 6), rows, -INF, sides, 0, 1, True)


def thirds(rng):
    """Lot sizing with yields of rounded thirds, and decimals for all else."""
    gain = (rng.choice([1, 2, 3, 3, 4], 7) / 3).round(rng.choice([2, 6, 12]))
    scale = rng.choice([1, 10**6])
    demand, capacity = rng.integers(1, 90, 3) * scale / 10, rng.integers(300, 900) * scale / 10
    balance = np.array([[1, 0, 0, -1, 0], [0, 1, 0, 1, -1], [0, 0, 1, 0, 1]], float)
    balance[balance != 0] *= gain
    use = np.eye(3, 5) * rng.choice([1, 0.3, 0.7])
    return make_model(
        np.append(rng.uniform(0, 2, 5), rng.uniform(5, 20, 3) * scale),
        np.block([[balance, np.zeros((3, 3))], [use, -capacity * np.eye(3)]]),
        np.append(demand, [-INF] * 3),
        np.append(demand, [0] * 3),
        [0, 0, 0, rng.choice([0, -0.1, 0.1]), 0, 0, 0, 0],
        [4 * capacity] * 5 + [1] * 3,
        np.arange(8) >= 5,
    )


FAMILIES = (big_m, shifted, units, wide, cents, thirds)
