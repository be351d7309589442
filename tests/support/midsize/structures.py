"""A small core, and around it the structures that the presolve passes look for."""

from support.midsize.sketch import INFINITY, decimal, ones


def structures(rng, sketch):
    core = Core(rng, sketch)
    for motif in rng.choices(MOTIFS, k=rng.randint(8, rng.choice((16, 16, 16, 40)))):
        motif(core, rng, sketch)


class Core:
    """Bounded columns in a few rows. Each motif keeps the objective bounded."""

    def __init__(self, rng, sketch):
        self.rng, self.size = rng, 10 ** rng.choice((0, 0, 2, 4, 6))
        self.binaries = [sketch.binary(self.price(), at=rng.random() < 0.4) for _ in range(9)]
        self.counts = [sketch.whole(self.price(), 0, 9, at=rng.randint(0, 9)) for _ in range(4)]
        self.amounts = [
            sketch.column(decimal(rng, -9, 9), 0, 20 * self.size, at=self.amount())
            for _ in range(rng.randint(17, 40))
        ]
        for _ in range(rng.randint(4, 8)):
            switches = rng.sample(self.binaries + self.counts, 3)
            terms = self.terms(5) | {j: self.size * rng.randint(-9, 20) for j in switches}
            rng.choice((sketch.at_most, sketch.at_least))(terms, self.amount())

    def price(self):
        return self.size * decimal(self.rng, -40, 20)

    def amount(self):
        return self.size * self.rng.randint(0, 20)

    def terms(self, count):
        return {j: decimal(self.rng, 0.1, 9, 1) for j in self.rng.sample(self.amounts, count)}


def singleton_and_forcing_rows(core, rng, sketch):
    sketch.at_most(core.terms(1), core.amount())
    idle = [sketch.column(-decimal(rng, 1, 9)) for _ in range(2)]
    fixed = sketch.column(1, core.size, core.size, at=core.size)
    sketch.at_most({j: decimal(rng, 0.1, 9) for j in (*idle, fixed)})


def doubleton(core, rng, sketch):
    other = rng.choice((core.terms(1), {rng.choice(core.counts): rng.randint(1, 9)}))
    column = sketch.column(decimal(rng, -3, 3), at=core.amount(), integer=rng.random() < 0.1)
    sketch.equation({**other, column: rng.choice((-1, 3, decimal(rng, 0.1, 2)))})


def common_divisor(core, rng, sketch):
    divisor = rng.choice((2, 6, 1000, decimal(rng, 0.05, 3)))
    terms = {j: divisor * rng.randint(1, 5) for j in rng.sample(core.counts + core.binaries, 4)}
    sketch.at_most(terms, divisor * decimal(rng, 0, 2))


def loose_switch(core, rng, sketch):
    terms, switch = core.terms(2), sketch.binary(abs(core.price()), at=1)
    m = sketch.big_m(10 ** rng.randint(3, 12), 360 * core.size)
    sketch.row({**terms, switch: -m}, upper=0)


def defined_total(core, rng, sketch):
    total = sketch.total(core.terms(3), decimal(rng, -1, 1), rng.choice((0, -INFINITY)))
    sketch.at_most({**core.terms(2), total: 1}, core.amount())


def slack_column(core, rng, sketch):
    slack = sketch.column(rng.choice((0, decimal(rng, 0, 4))), at=core.amount())
    sketch.equation({**core.terms(3), slack: rng.choice((1, -1))})


def dear_supply(core, rng, sketch):
    """The cheaper of two unbounded supplies bounds the row's dual."""
    supplies = [sketch.column(decimal(rng, 1, 9), at=core.amount()) for _ in range(2)]
    sketch.at_least(core.terms(2) | ones(supplies))
    sketch.at_most(core.terms(2) | {supplies[1]: 1}, core.amount())


def parallel_row(core, rng, sketch):
    factor = rng.choice((-1, 2, 1000, decimal(rng, 0.1, 3, 1)))
    terms = core.terms(4)
    sketch.at_most(terms, core.amount())
    copy = {j: factor * a for j, a in terms.items()}
    if rng.random() < 0.3:
        copy[rng.choice(list(copy))] += decimal(rng, 1, 9, 0).scaleb(-rng.randint(5, 8))
    sketch.at_least(copy, core.amount())


def parallel_column(core, rng, sketch):
    """A multiple of a column, which may be a little dearer or use a little more."""
    j, factor = rng.choice(core.amounts + core.counts), rng.choice((1, 1, 2, -1, 10))
    like = sketch.columns[j]
    cost = factor * like.cost + rng.choice((0, 0, decimal(rng, 0, 0.01, 6)))
    copy = sketch.column(cost, 0, like.upper, integer=like.integer)
    for row in sketch.rows:
        if j in row.terms:
            row.terms[copy] = factor * row.terms[j]


def dominated_column(core, rng, sketch):
    better, worse = sketch.column(-9), sketch.column(-decimal(rng, 5, 9))
    for _ in range(2):
        sketch.at_most(core.terms(2) | {better: 2, worse: decimal(rng, 2, 3)}, core.amount())


def dominated_row(core, rng, sketch):
    terms, room = core.terms(4), core.amount()
    sketch.at_most(terms, room)
    weaker = {j: a - decimal(rng, 0, 0.1) for j, a in terms.items()}
    sketch.row(weaker, upper=sketch.activity(terms) + room)


def summed_rows(core, rng, sketch):
    """A row that two others imply: equations or inequalities."""
    first, second = core.terms(3), core.terms(3)
    both = {j: first.get(j, 0) + second.get(j, 0) for j in first | second}
    add = rng.choice((sketch.equation, sketch.at_most))
    for terms in (first, second, both):
        add(terms)


def implied_integer(core, rng, sketch):
    terms = {j: rng.randint(1, 4) for j in rng.sample(core.counts + core.binaries, 3)}
    total = sketch.total(terms, core.price() / 10, 0)
    sketch.columns[total].upper = sketch.activity(terms) + rng.randint(0, 4)
    sketch.at_most({total: core.size, **core.terms(2)}, core.amount())


def implications(core, rng, sketch):
    """A binary needs two others, which exclude each other or which it then equals."""
    leader, *needed = (sketch.binary(core.price()) for _ in range(3))
    for j in needed:
        sketch.row({leader: 1, j: -1}, upper=0)
    sketch.at_most(*rng.choice(((ones(needed), 1), ({**ones(needed), leader: -2}, 0))))
    sketch.at_most({**core.terms(2), needed[0]: core.size, leader: core.size}, core.amount())


def exclusions(core, rng, sketch):
    """At most one of four binaries, said at once or in pairs."""
    group = [sketch.binary(-abs(core.price()), at=place == 0) for place in range(4)]
    pairs = [(first, second) for first in group for second in group if first < second]
    for members in rng.choice((pairs, [group])):
        sketch.at_most(ones(members), 1 - sketch.activity(ones(members)))
    sketch.at_most(core.terms(2) | {j: core.size * rng.randint(1, 30) for j in group})


def row_like_objective(core, rng, sketch):
    weights = [rng.randint(3, 40) for _ in range(3)]
    terms = {sketch.whole(-core.size * weight, 0, 3, at=1): weight for weight in weights}
    sketch.at_most(terms, rng.randint(0, 30))
    sketch.at_most(core.terms(2) | dict.fromkeys(list(terms)[:2], core.size), core.amount())


MOTIFS = (
    singleton_and_forcing_rows,
    doubleton,
    common_divisor,
    loose_switch,
    defined_total,
    slack_column,
    dear_supply,
    parallel_row,
    parallel_column,
    dominated_column,
    dominated_row,
    summed_rows,
    implied_integer,
    implications,
    exclusions,
    row_like_objective,
)
