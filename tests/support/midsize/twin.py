"""The same model in other variables: permuted, negated, shifted and rescaled, all exactly."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from support.midsize.sketch import Row, Sketch

# No row is scaled up past the largest M that people type.
LARGEST_COEFFICIENT = 10**15
# A double must hold a shifted bound this closely, as a share of what is left of it unshifted.
# Otherwise reading the twin would move its optimum, and no solver could be right.
READING_ERROR = Decimal("1e-13")


@dataclass
class Mapping:
    """x[j] = factors[j] * (twin's x[places[j]] - shifts[j]); the objectives differ likewise."""

    places: list
    factors: list
    shifts: list
    sign: int
    offset: Fraction

    def point_back(self, x):
        return (x[self.places] - self.shifts) * np.array(self.factors, float)

    def twin_objective(self, objective):
        return self.sign * objective + self.offset


def make_twin(rng, sketch):
    """The twin's sketch, which has no planted point, and the mapping."""
    count = len(sketch.columns)
    factors, shifts = _draw_substitution(rng, sketch)
    _drop_inexact_shifts(sketch, factors, shifts)
    places, sign = rng.sample(range(count), count), rng.choice((1, -1))
    twin = Sketch([None] * count, maximize=sketch.maximize == (sign == 1), is_planted=False)
    offset = 0
    for column, place, factor, shift in zip(sketch.columns, places, factors, shifts, strict=True):
        lower, upper = sorted(bound / factor + shift for bound in (column.lower, column.upper))
        cost = sign * factor * column.cost
        twin.columns[place] = replace(column, cost=cost, lower=lower, upper=upper)
        offset += cost * shift
    scales_rows = rng.random() < 0.5
    for row in rng.sample(sketch.rows, len(sketch.rows)):
        moved = _substituted(row, factors, shifts)
        scale = Decimal(rng.choice((1, -1))).scaleb(rng.randint(-3, 3) * scales_rows)
        if not _survives_reading(row, moved, scale):
            scale = Decimal(1)
        terms = {places[j]: a * scale for j, a in moved.terms.items()}
        twin.row(terms, *sorted((moved.lower * scale, moved.upper * scale)))
    for order, members in sketch.sets:
        twin.sets.append((order, [places[j] for j in members][:: rng.choice((1, -1))]))
    return twin, Mapping(places, factors, shifts, sign, Fraction(offset))


def _draw_substitution(rng, sketch):
    negated, shifted, rescaled = (rng.choice((0, 0.5, 1)) for _ in range(3))
    in_sets = {j for _, members in sketch.sets for j in members}
    factors, shifts = [], []
    for j, column in enumerate(sketch.columns):
        keeps_zero = column.semicontinuous or j in in_sets
        factor = Decimal(-1 if rng.random() < negated and not keeps_zero else 1)
        if not column.integer and rng.random() < rescaled:
            factor = factor.scaleb(rng.randint(-3, 3))
        may_shift = column.integer and not keeps_zero and rng.random() < shifted
        factors.append(factor)
        shifts.append(rng.choice((1, -1, 7, 100, -100, 1000)) if may_shift else 0)
    return factors, shifts


def _drop_inexact_shifts(sketch, factors, shifts):
    while inexact := [
        j
        for row in sketch.rows
        if any(shifts[j] for j in row.terms)
        and not _survives_reading(row, _substituted(row, factors, shifts), 1)
        for j in row.terms
    ]:
        for j in inexact:
            shifts[j] = 0


def _substituted(row, factors, shifts):
    terms = {j: a * factors[j] for j, a in row.terms.items()}
    moved = sum((a * shifts[j] for j, a in terms.items() if shifts[j]), Decimal(0))
    return Row(terms, row.lower + moved, row.upper + moved)


def _survives_reading(row, moved, scale):
    if any(abs(a * scale) > LARGEST_COEFFICIENT for a in moved.terms.values()):
        return False
    largest = max(map(abs, row.terms.values()), default=0)
    for before, after in ((row.lower, moved.lower * scale), (row.upper, moved.upper * scale)):
        if after.is_finite():
            read = float(after)
            # A bound near an M is that M and a small rest.
            rest = max(1, min(abs(before), abs(abs(before) - largest)))
            if Decimal(repr(read)) != after:
                return False
            if abs(Decimal(read) - after) > READING_ERROR * rest * abs(scale):
                return False
    return True
