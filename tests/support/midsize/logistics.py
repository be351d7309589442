"""Networks and depots, with large flows and large switches."""

from support.midsize.sketch import INFINITY, decimal, ones


def network(rng, sketch):
    """Flows in the millions, on arcs whose capacity is bought in units."""
    nodes = rng.randint(6, 9)
    grain = rng.choice((1, 1000, 100_000, 100_000))
    demands = [grain * rng.randint(100_000 // grain, 3_000_000 // grain) for _ in range(nodes)]
    demands = [demand * (rng.random() < 0.8) for demand in demands]
    tree = [(rng.choice((node - 1, rng.randrange(node))), node) for node in range(1, nodes)]
    carried = list(demands)
    for tail, head in reversed(tree):
        carried[tail] += carried[head]
    arcs = [(tail, head, carried[head]) for tail, head in tree]
    while len(arcs) < 3 * nodes - 2:
        arcs.append((*rng.sample(range(nodes), 2), 0))
    is_whole, is_limited = rng.random() < 0.85, rng.random() < 0.3
    balances = [{} for _ in range(nodes)]
    for tail, head, planted in arcs:
        unit = rng.choice((1_000_000, 2_400_000, 4_500_000))
        needed = -(-planted // unit)
        flow = sketch.column(decimal(rng, 0.2, 5), at=planted, integer=is_whole)
        most = needed + rng.randint(1, 3) if is_limited else INFINITY
        units = sketch.whole(1000 * rng.randint(2000, 20_000), 0, most, at=needed)
        sketch.row({flow: 1, units: -unit}, upper=0)
        balances[tail][flow], balances[head][flow] = -1, 1
    for terms in balances[rng.randint(0, 1) :]:
        sketch.equation(terms)


def switches(rng, sketch):
    """Depots that a binary opens, or closes for a gain, with one M from 1e9 to 1e15."""
    depots, customers = rng.randint(6, 10), rng.randint(8, 22)
    typed, closing_share = 10 ** rng.randint(9, 15), rng.choice((0, 0.5, 1, 1))
    is_open = [depot < 2 or rng.random() < 0.4 for depot in range(depots)]
    shipments, total = [[] for _ in range(depots)], 0
    for _ in range(customers):
        demand = rng.randint(1, 40) * rng.choice((10, 1000, 1000))
        source = rng.choice([depot for depot in range(depots) if is_open[depot]])
        terms = {}
        for depot in sorted({source, *rng.sample(range(depots), 4)}):
            j = sketch.column(decimal(rng, 1, 9), at=demand * (depot == source))
            shipments[depot].append(j)
            terms[j] = 1
        sketch.row(terms, demand, rng.choice((demand, INFINITY)))
        total += demand
    m = sketch.big_m(typed, total)
    for columns, planted in zip(shipments, is_open, strict=True):
        price, closes = 10 * rng.randint(1000, 20_000), rng.random() < closing_share
        switch = sketch.binary(-price if closes else price, at=planted != closes)
        for group in [columns] if rng.random() < 0.6 else [[j] for j in columns]:
            sketch.row({**ones(group), switch: m if closes else -m}, upper=m * closes)
        if columns and rng.random() < 0.3:
            sketch.at_most(ones(columns), 1000 * rng.randint(0, 60))


def packing(rng, sketch):
    """Bids that exclude each other in pairs and in groups, and a few that must be covered."""
    sketch.maximize = True
    count, base = rng.randint(30, 60), rng.choice((0, 1000, 10**6, 10**7))
    bids = [sketch.binary(base + decimal(rng, 10, 99), at=rng.random() < 0.2) for _ in range(count)]
    if base and rng.random() < 0.5:
        for j in bids:
            sketch.columns[j].cost = base + decimal(rng, 0, 0.5)
    for _ in range(2 * count):
        terms = ones(rng.sample(bids, rng.choice((2, 2, 2, 2, 3, 4))))
        if sketch.activity(terms) <= 1:
            sketch.row(terms, upper=1)
    for _ in range(3):
        terms = ones(rng.sample(bids, 5))
        if sketch.activity(terms):
            sketch.row(terms, lower=1)
    if rng.random() < 0.4:
        sketch.add_closing_switches(rng, bids, 1, base + 50)
