"""Models with special ordered sets and semi-continuous columns."""

import math

from support.midsize.sketch import INFINITY, decimal, ones, rounded

SHAPES = (math.log, math.sqrt, lambda x: x / (1 + x), lambda x: x**0.8 + math.sin(x))


def piecewise(rng, sketch):
    """Curves through rounded points, as sets of order 2. Some come in pairs that a law links."""
    digits, points = rng.choice((3, 6, 12)), rng.randint(6, 9)
    low, high = rng.choice(((0.001, 40), (1, 100), (10, 1e6)))
    grid = [rounded(low * (high / low) ** (k / (points - 1)), digits) for k in range(points)]
    inputs, heights = [], []
    for _ in range(rng.randint(4, 5)):
        shape, factor, place = rng.choice(SHAPES), rng.uniform(0.3, 3), rng.randrange(points)
        weights = [sketch.column(at=int(k == place)) for k in range(points)]
        sketch.equation(ones(weights))
        sketch.sets.append((2, weights))
        values = [round(rounded(factor * shape(float(x)), digits), 11) for x in grid]
        inputs.append(sketch.total(dict(zip(weights, grid, strict=True)), rng.randint(0, 1), 0))
        heights.append(sketch.total(dict(zip(weights, values, strict=True)), rng.randint(0, 9)))
        if rng.random() < 0.5:
            on = sketch.binary(decimal(rng, 0, 5), at=1)
            sketch.row({inputs[-1]: 1, on: -grid[-1]}, upper=grid[0])
    sketch.row(ones(inputs), lower=round(sketch.activity(ones(inputs)), 3) - grid[0])
    for first in (0, 2)[: rng.randint(0, 2)]:
        law = {heights[first]: 1, heights[first + 1]: -1}
        level, room = round(sketch.activity(law), 3), rng.choice((0, decimal(rng, 0.001, 0.1, 3)))
        sketch.row(law, level - room, level + room)
        sketch.is_planted &= bool(room)


def sets(rng, sketch):
    """Plants that run at a least load or not at all, some in sets that may overlap."""
    size, count = 10 ** rng.randint(0, 6), rng.randint(30, 45)
    base, limit = rng.choice((0, decimal(rng, 10, 60))), rng.choice((INFINITY, 10**9, 10**12))
    for _ in range(count):
        least, is_semi = size * rng.randint(5, 30), rng.random() < 0.4
        most = rng.choice((least + size * rng.randint(0, 40), 100 * size))
        sketch.column(
            base + decimal(rng, 0, 0.0001, 6) if base else decimal(rng, 10, 60),
            least * is_semi,
            limit if rng.random() < 0.2 else most,
            at=rng.choice((0, least, most)),
            semicontinuous=is_semi,
            integer=rng.random() < 0.1,
        )
    for _ in range(rng.randint(2, 6)):
        order, members = rng.choice((1, 1, 2, 2, 3)), rng.sample(range(count), rng.randint(4, 7))
        first = rng.randrange(len(members))
        for j in members[:first] + members[first + order :]:
            sketch.columns[j].planted = 0
        sketch.sets.append((order, members))
    for _ in range(rng.randint(4, 7)):
        terms = {j: rng.choice((1, 1, decimal(rng, 0.5, 2))) for j in rng.sample(range(count), 9)}
        if rng.random() < 0.25:
            sketch.equation(terms)
        else:
            sketch.at_least(terms, size * rng.randint(0, 9))
    if rng.random() < 0.2:
        sketch.add_closing_switches(rng, range(count), 100 * size, 500 * size)
