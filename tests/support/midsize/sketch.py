"""A model as a person would type it: whole and decimal numbers, and a point that holds."""

import math
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from lpsolve import Matrix, Model, SosSet

INFINITY = Decimal("Infinity")


@dataclass
class Column:
    cost: object
    lower: object
    upper: object
    planted: object
    integer: bool = False
    semicontinuous: bool = False


@dataclass
class Row:
    terms: dict
    lower: object
    upper: object


@dataclass
class Sketch:
    """Numbers are ints and Decimals. The planted point holds unless `is_planted` is false."""

    columns: list = field(default_factory=list)
    rows: list = field(default_factory=list)
    sets: list = field(default_factory=list)  # (order, columns)
    maximize: bool = False
    is_planted: bool = True
    # The oracles get the least M that serves, since they go wrong on a large one.
    has_tame_m: bool = False

    def column(self, cost=0, lower=0, upper=INFINITY, *, at=0, **kinds):
        self.columns.append(Column(cost, lower, upper, at, **kinds))
        return len(self.columns) - 1

    def whole(self, cost=0, lower=0, upper=INFINITY, *, at=0):
        return self.column(cost, lower, upper, at=at, integer=True)

    def binary(self, cost=0, *, at=0):
        return self.whole(cost, 0, 1, at=int(at))

    def row(self, terms, lower=-INFINITY, upper=INFINITY):
        self.rows.append(Row({j: a for j, a in terms.items() if a}, lower, upper))

    def at_most(self, terms, room=0):
        """A row that the planted point meets with this room, as in the next two."""
        self.row(terms, upper=self.activity(terms) + room)

    def at_least(self, terms, room=0):
        self.row(terms, lower=self.activity(terms) - room)

    def equation(self, terms):
        activity = self.activity(terms)
        self.row(terms, activity, activity)

    def total(self, terms, cost=0, lower=-INFINITY):
        """A new column, free by default, that an equation makes the sum of these terms."""
        j = self.column(cost, lower, at=self.activity(terms))
        self.row({**terms, j: -1}, 0, 0)
        return j

    def activity(self, terms):
        return sum(a * self.columns[j].planted for j, a in terms.items())

    def costs(self):
        return {j: column.cost for j, column in enumerate(self.columns)}

    def big_m(self, typed, enough):
        return math.ceil(enough) if self.has_tame_m else max(typed, math.ceil(enough))

    def add_closing_switches(self, rng, columns, most, gain):
        """Binaries that each shut three of these columns, of up to `most`, for a gain."""
        m = self.big_m(10 ** rng.randint(9, 15), 3 * most)
        for _ in range(rng.randint(3, 6)):
            switch = self.binary(decimal(rng, 0, gain) * (1 if self.maximize else -1))
            self.row({**ones(rng.sample(columns, 3)), switch: m}, upper=m)

    def to_model(self):
        entries = sorted(
            (j, i, float(a)) for i, row in enumerate(self.rows) for j, a in row.terms.items()
        )
        places, index, value = zip(*entries, strict=True)
        start = np.searchsorted(places, np.arange(len(self.columns) + 1)).astype(np.int32)
        return Model.from_arrays(
            [float(column.cost) for column in self.columns],
            Matrix(len(self.rows), start, np.array(index, np.int32), np.array(value)),
            [float(row.lower) for row in self.rows],
            [float(row.upper) for row in self.rows],
            column_lower=[float(column.lower) for column in self.columns],
            column_upper=[float(column.upper) for column in self.columns],
            integer=[column.integer for column in self.columns],
            semicontinuous=[column.semicontinuous for column in self.columns],
            sos=[
                SosSet(f"set{k}", order, tuple(members), tuple(map(float, range(len(members)))))
                for k, (order, members) in enumerate(self.sets)
            ],
            maximize=self.maximize,
        )


def decimal(rng, low, high, places=2):
    """A number between these with so many decimal places."""
    return Decimal(rng.randint(round(low * 10**places), round(high * 10**places))).scaleb(-places)


def rounded(number, digits):
    """A float, cut to the significant digits that a person would copy."""
    return Decimal(f"{number:.{digits}g}")


def ones(columns):
    return dict.fromkeys(columns, 1)
