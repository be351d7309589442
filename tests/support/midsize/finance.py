"""Choices of investments: near ties, and money to the cent."""

from decimal import Decimal

from support.midsize.sketch import decimal, ones, rounded


def near_ties(rng, sketch):
    """Nearly equal returns, on columns with ranges from 1 to 1e7, in a few funds."""
    sketch.maximize = True
    rate, funds = decimal(rng, 1.02, 1.2), rng.randint(2, 3)
    closeness = rng.randint(5, 9)
    everything, offers = [], rng.choice((20, 20, 20, 100))
    for _ in range(funds):
        prices, wholes = {}, rng.randint(1, 3)
        for place in range(rng.randint(15, offers)):
            width = 10 ** (7 if place == 0 else rng.choice((0, 0, 1, 1, 3, 5, 7)))
            price = max(decimal(rng, 0, 900_000 / width), decimal(rng, 0.01, 0.3))
            if place <= wholes or rng.random() < 3 / offers:
                edge = Decimal(rng.randint(-9, 9) * rng.randint(0, 1)).scaleb(-closeness)
            else:
                edge = -decimal(rng, 0.01, 0.5)
            is_whole = rng.random() < (0.5 if place == 0 else place <= wholes and width <= 10)
            planted = rng.randint(0, min(width, 4)) if 0 < place <= wholes else 0
            gain = rounded(price * rate * (1 + edge), 12)
            prices[sketch.column(gain, 0, width, at=planted, integer=is_whole)] = price
        sketch.at_most(prices, rng.choice((0, 0, decimal(rng, 0, 200_000))))
        sketch.at_most(ones(rng.sample(list(prices), 3)), decimal(rng, 1000, 900_000))
        everything += prices
    sketch.at_most(ones(rng.sample(everything, 6)), decimal(rng, 1000, 5_000_000))


def budgets(rng, sketch):
    """Projects priced to the cent. The planted ones use a budget up, or miss it by a cent."""
    sketch.maximize = True
    size, years = 10 ** rng.randint(3, 7), rng.randint(1, 2)
    outlays, projects = [{} for _ in range(years)], []
    for _ in range(rng.randint(30, 44)):
        prices, is_chosen = [decimal(rng, size / 10, size) for _ in outlays], rng.random() < 0.3
        rate = rng.uniform(1.2, 2) if is_chosen else rng.uniform(0.3, 1.4)
        gain = round(sum(prices) * rounded(rate, 4), 2)
        projects.append(sketch.whole(gain, 0, rng.choice((1, 1, 1, 1, 3)), at=int(is_chosen)))
        for terms, price in zip(outlays, prices, strict=True):
            terms[projects[-1]] = price
    for terms in outlays:
        one_more = terms[rng.choice(projects)] - Decimal("0.01")
        if rng.random() < 0.4:
            cent = Decimal("0.01")  # what is left over earns interest, in whole cents
            terms[sketch.whole(cent * decimal(rng, 0.01, 0.9), 0, 10**9)] = cent
        if rng.random() < 0.3:
            terms[sketch.column(-decimal(rng, 2, 5))] = -1  # a loan
        sketch.at_most(terms, rng.choice((0, 0, Decimal("0.01"), one_more)))
    for _ in range(rng.randint(0, 8)):
        first, second, third = rng.sample(projects, 3)
        terms = rng.choice(({first: 1, second: -1}, ones((first, second, third))))
        sketch.row(terms, upper=max(sketch.activity(terms), len(terms) - 2))
