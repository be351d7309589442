"""Small MIPs whose numbers cancel, made of the structures that the presolve passes look for.

The data are decimals, and a planted point meets every row exactly, many of them with no room.
"""

import random
from decimal import Decimal

from support.models import INF, make_model

CENT = Decimal("0.01")
THIRDS = ("0.333333333333", "0.666666666667", "0.33333334", "0.66666667")


class Draft:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.big = 10 ** self.rng.randint(9, 15)
        self.has_cents = self.rng.random() < 0.5
        self.costs, self.lower, self.upper, self.integer, self.point = [], [], [], [], []
        self.rows, self.sides = [], []

    def amount(self, most=20):
        if self.has_cents:
            return self.rng.randint(1, 100 * most) * CENT
        return Decimal(self.rng.randint(1, most))

    def signed(self):
        return self.rng.choice([-1, 1]) * self.amount()

    def column(self, lower, upper, value, integer=False, cost=None):
        self.costs.append(self.signed() if cost is None else cost)
        self.lower.append(lower)
        self.upper.append(upper)
        self.integer.append(integer)
        self.point.append(value)
        return len(self.point) - 1

    def switch(self, value=None, cost=None):
        value = self.rng.randint(0, 1) if value is None else value
        return self.column(0, 1, value, True, cost)

    def count(self, cost=None):
        return self.column(0, 5, self.rng.randint(0, 5), True, cost)

    def flow(self, cost=None):
        upper = self.amount() * 10 ** self.rng.choice([0, 0, 2, 6])
        value = self.rng.choice([0, upper, min(upper, self.amount())])
        return self.column(0, upper, value, cost=cost)

    def some(self, count):
        while len(self.point) < count:
            self.rng.choice([self.flow, self.switch, self.count])()
        return {j: self.signed() for j in self.rng.sample(range(len(self.point)), count)}

    def row(self, terms, sense=None, room=None):
        """Rows whose bound has more digits than a double are left out."""
        sense = sense or self.rng.choice("<>=")
        room = self.rng.choice([0, 0, self.amount()]) if room is None else room
        side = sum(value * self.point[j] for j, value in terms.items())
        side += {"<": room, ">": -room, "=": 0}[sense]
        if all(Decimal(repr(float(number))) == number for number in (side, *terms.values())):
            self.rows.append(terms)
            self.sides.append((-INF if sense == "<" else side, INF if sense == ">" else side))

    def model(self):
        rows = [[terms.get(j, 0) for j in range(len(self.point))] for terms in self.rows]
        lower, upper = ([float(pair[k]) for pair in self.sides] for k in (0, 1))
        return make_model(self.costs, rows, lower, upper, self.lower, self.upper, self.integer)


def opening_switch(draft):
    flow, switch = draft.flow(), draft.switch(1, 100 * draft.amount())
    draft.row({flow: 1, switch: -draft.big}, "<", draft.big - draft.point[flow])
    draft.row({**draft.some(1), flow: 1}, ">")


def closing_switch(draft):
    terms = draft.some(2)
    draft.row({**terms, draft.switch(1, -10 * draft.amount()): draft.big}, "<")


def opposed_switches(draft):
    terms = draft.some(1)
    value = draft.rng.randint(0, 1)
    first, second = draft.switch(value), draft.switch(value)
    draft.row({**terms, first: draft.big, second: draft.rng.randint(0, 5) - draft.big})
    draft.row({first: 1, second: -1}, room=0)


def shifted_integer(draft):
    terms = draft.some(2)
    shifted = draft.column(100, 101, draft.rng.randint(100, 101), True)
    draft.row({**terms, shifted: draft.rng.choice([-1, 1]) * min(draft.big, 10**12)})


def small_demand_on_big_units(draft):
    units = draft.column(0, 3, 1, True, draft.amount())
    terms = {units: draft.big, **(draft.some(1) if draft.rng.random() < 0.5 else {})}
    draft.row(terms, ">", draft.big - draft.rng.randint(1, 9))


def near_twins(draft):
    """Two columns that are parallel, or all but, with costs that are equal, or all but."""
    unit = draft.rng.choice([1, 1, draft.big])
    cost, make = unit * draft.signed(), draft.rng.choice([draft.flow, draft.switch])
    first, second = make(cost=cost), make(cost=cost + draft.rng.choice([0, 1, Decimal("1e-8")]))
    for _ in range(2):
        value = draft.rng.choice([draft.signed(), draft.big])
        draft.row({**draft.some(1), first: value, second: value + draft.rng.choice([0, 0, 3])})


def related_rows(draft):
    first, second = draft.some(2), draft.some(2)
    first[draft.switch()] = draft.rng.choice([draft.big, 1])
    factor, sense = draft.rng.choice([1, 3, -2, Decimal("0.1")]), draft.rng.choice(["=", None])
    combined = {j: factor * value for j, value in first.items()}
    if draft.rng.random() < 0.5:
        draft.row(second, sense)
        for j, value in second.items():
            combined[j] = combined.get(j, 0) + value
    combined[max(first)] += draft.rng.choice([0, 0, 5])
    draft.row(first, sense)
    draft.row(combined, sense)


def budget(draft):
    unit = 10 ** draft.rng.choice([0, 6, 10])
    prices = [unit * draft.rng.randint(1, 9) + draft.amount() for _ in range(3)]
    is_parallel = draft.rng.random() < 0.5
    draft.row({draft.switch(cost=-price if is_parallel else None): price for price in prices})


def rounded_thirds(draft):
    third = Decimal(draft.rng.choice(THIRDS))
    other = draft.rng.choice([draft.count, draft.flow, draft.switch])()
    draft.row({draft.count(): third, other: 1}, room=draft.rng.choice([0, Decimal("0.99999998")]))


def penalty(draft):
    terms = draft.some(2)
    price = draft.rng.choice([0, draft.amount(), draft.big])
    slack = draft.column(0, INF, 0, cost=price)
    draft.row({**terms, slack: draft.rng.choice([1, 3])}, draft.rng.choice("=>"))


def linked_pair(draft):
    first, second = draft.count(), draft.flow()
    draft.row({first: draft.rng.choice([1, 3]), second: draft.rng.choice([1, 3, 7])}, "=")
    draft.row({**draft.some(1), second: draft.rng.choice([draft.big, 1000])})


def choices(draft):
    switches = [draft.switch(int(k == 0)) for k in range(4)]
    if draft.rng.random() < 0.5:
        draft.row(dict.fromkeys(switches, 1), "<", 0)
    else:
        for first, second in ((0, 1), (0, 2), (1, 2)):
            draft.row({switches[first]: draft.big, switches[second]: draft.big}, "<",
                      0 if first == 0 else draft.big)  # fmt: skip


def starting_times(draft):
    """One of several, with a limit on the time; with a large offset, its sums are not exact."""
    switches = [draft.switch(int(k == 1)) for k in range(4)]
    offset = draft.rng.choice([0, 0, 10**8, draft.big])
    draft.row(dict.fromkeys(switches, 1), draft.rng.choice("<="), 0)
    times = {switch: offset + draft.rng.randint(1, 9) for switch in switches}
    draft.row({**times, draft.count(): -1}, room=draft.rng.randint(0, 1))


def fixed_column(draft):
    terms, value = draft.some(2), draft.amount()
    draft.row({**terms, draft.column(value, value, value): draft.rng.choice([draft.big, 10**6])})


STRUCTURES = (
    opening_switch,
    closing_switch,
    opposed_switches,
    shifted_integer,
    small_demand_on_big_units,
    near_twins,
    related_rows,
    budget,
    rounded_thirds,
    penalty,
    linked_pair,
    choices,
    starting_times,
    fixed_column,
)


def harsh_mip(seed):
    draft = Draft(seed)
    draft.switch()
    for structure in draft.rng.choices(STRUCTURES, k=draft.rng.randint(1, 3)):
        structure(draft)
    return draft.model()
