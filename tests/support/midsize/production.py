"""Plans for factories: lots, schedules, shifts and mixtures."""

import itertools
from decimal import Decimal

from support.midsize.sketch import INFINITY, decimal, ones

# With such an M and no propagation the search tries every setting, so the binaries must be few.
ENUMERATING_M = 10**9
# Jobs, machines, and how many of those take only one job at a time.
SHOPS = ((3, 5, 5), (4, 5, 2), (4, 3, 3))


def lot_sizing(rng, sketch):
    """Set-ups and stock, for items that share a capacity."""
    typed, size = rng.choice((0, 0, 10**6, 10**9, 10**12)), rng.choice((1, 100, 10_000))
    shapes = ((1, 10), (2, 5)) if typed >= ENUMERATING_M else ((1, 12), (1, 18), (2, 6))
    items, periods = rng.choice(shapes)
    loads = [{} for _ in range(periods)]
    for _ in range(items):
        demands = [rng.randint(0, 90 * size) for _ in range(periods)]
        hours, holding, stock = decimal(rng, 0.5, 2, 1), decimal(rng, 0.2, 3), None
        for period, demand in enumerate(demands):
            made = sketch.column(decimal(rng, 3, 6), at=demand)
            setup = sketch.binary(size * rng.randint(50, 400), at=1)
            balance = {made: 1} if stock is None else {made: 1, stock: 1}
            stock = sketch.column(holding)
            sketch.equation({**balance, stock: -1})
            sketch.row({made: 1, setup: -sketch.big_m(typed, sum(demands[period:]))}, upper=0)
            loads[period][made] = hours
    if items > 1 or rng.random() < 0.3:
        capacity = max(map(sketch.activity, loads)) + size * rng.randint(0, 80)
        for terms in loads:
            sketch.row(terms, upper=capacity)


def job_shop(rng, sketch):
    """Either-or rows order the jobs on each machine."""
    size, typed = rng.choice((1, 60, 3600)), rng.choice((0, 10**4, 10**6, 10**9, 10**12))
    jobs, machines, scarce = (3, 7, 3) if typed >= ENUMERATING_M else rng.choice(SHOPS)
    clock, tasks, ends = 0, [[] for _ in range(machines)], []
    for _ in range(jobs):
        before = None
        for machine in rng.sample(range(machines), machines):
            start, length = sketch.column(at=clock), rng.randint(size, 20 * size)
            if before:
                sketch.row({start: 1, before[0]: -1}, lower=before[1])
            before, clock = (start, length), clock + length
            tasks[machine].append(before)
        ends.append(before)
    span = sketch.column(1, rng.choice((0, -INFINITY)), at=clock)
    for start, length in ends:
        sketch.row({span: 1, start: -1}, lower=length)
        sketch.columns[start].cost = rng.choice((0, decimal(rng, 0, 0.5)))
    m = sketch.big_m(typed, clock)
    for queue in tasks[:scarce]:
        for (first, first_length), (second, second_length) in itertools.combinations(queue, 2):
            in_order = sketch.binary(at=1)
            sketch.row({second: 1, first: -1, in_order: -m}, lower=first_length - m)
            sketch.row({first: 1, second: -1, in_order: m}, lower=second_length)


def thirds(rng, sketch):
    """Shifts that count for a rounded third, sixth or seventh of a post."""
    places = rng.choice((2, 3, 4, 6, 7, 8, 9))
    fractions = ((1, 3), (1, 3), (2, 3), (2, 3), (1, 6), (1, 7), (4, 3), (1, 1))
    shares = [round(Decimal(above) / below, places) for above, below in fractions]
    shifts, size = [], rng.choice((1, 1, 100, 10_000, 1_000_000))
    for place in range(rng.randint(30, 50)):
        is_whole = place < 12
        cost = decimal(rng, 10, 30) if is_whole else decimal(rng, 20, 90)
        most, planted = size * rng.choice((3, 6, 9)), size * rng.choice((0, 3))
        shifts.append(sketch.column(cost, 0, most, at=planted, integer=is_whole))
    for _ in range(rng.randint(6, 10)):
        pool = shifts[:12] if rng.random() < 0.4 else shifts
        terms = {j: rng.choice(shares) for j in rng.sample(pool, rng.randint(3, 6))}
        activity = sketch.activity(terms)
        if rng.random() < 0.7:
            sketch.row(terms, lower=min(int(activity), rng.randint(1, 5 * size)))
        else:
            sketch.row(terms, upper=-int(-activity // 1) + bool(activity % 1))
    for _ in range(rng.randint(0, 4)):
        # Hours are paid in whole blocks.
        hours = {j: rng.choice(shares) for j in rng.sample(shifts[:12], 3)}
        block = size * rng.randint(1, 4)
        blocks = sketch.whole(
            block * decimal(rng, 5, 40), at=int(sketch.activity(hours) / block) + 1
        )
        sketch.row({**hours, blocks: -block}, upper=0)
    if rng.random() < 0.3:
        sketch.add_closing_switches(rng, shifts, 9 * size, 50 * size)


def blending(rng, sketch):
    """Mixtures within limits on their contents, from stocks with a least order."""
    products, stocks, size = rng.randint(3, 8), rng.randint(9, 14), 10 ** rng.randint(0, 4)
    contents = [
        [decimal(rng, 0, 60, 1).scaleb(-scale) for _ in range(stocks)] for scale in (2, 2, 3, 6)
    ]
    if rng.random() < 0.05:
        products = 33
    uses = [[] for _ in range(stocks)]
    for _ in range(products):
        mixture = {}
        for place, stock in enumerate(rng.sample(range(stocks), 7)):
            mixture[stock] = sketch.column(at=size * rng.randint(5, 50) * (place < 4))
            uses[stock].append(mixture[stock])
        amount = sketch.activity(ones(mixture.values()))
        batch = sketch.total(ones(mixture.values()))
        sketch.row({batch: 1}, amount, rng.choice((amount, INFINITY)))
        for content in rng.sample(contents, 3):
            terms = {j: content[stock] for stock, j in mixture.items()}
            share = sketch.activity(terms) / amount
            step = Decimal(1).scaleb(share.adjusted() - 2)
            if rng.random() < 0.5:
                sketch.row({**terms, batch: -share.quantize(step, "ROUND_DOWN")}, lower=0)
            else:
                sketch.row({**terms, batch: -share.quantize(step, "ROUND_UP")}, upper=0)
    kind = rng.choice(("plain", "least order", "least order", "truckloads", "contract"))
    base, typed = rng.choice((0, decimal(rng, 100, 900))), 10 ** rng.randint(9, 15)
    for place, columns in enumerate(uses):
        used, price = sketch.activity(ones(columns)), decimal(rng, 20, 900)
        if base:
            price = base + decimal(rng, 0, 0.001, 5)
        if kind == "contract" and place < 7:
            signed = sketch.binary(size * rng.randint(1, 900), at=1)
            m = sketch.big_m(typed, used + 200 * size)
            sketch.row({**ones(columns), signed: -m}, upper=0)
        if kind == "truckloads" and place < 5:
            bought = sketch.whole(price * 25 * size, at=-(-used // (25 * size)))
            sketch.row({**ones(columns), bought: -25 * size}, upper=0)
            continue
        bought = sketch.columns[sketch.total(ones(columns), price, 0)]
        bought.upper = used + size * rng.randint(40, 200)
        if kind == "least order":
            bought.semicontinuous, bought.lower = True, min(used or INFINITY, 40 * size)
    if rng.random() < 0.4 and kind != "least order":
        mixed = [j for columns in uses for j in columns]
        sketch.add_closing_switches(rng, mixed, 200 * size, 900 * size)
