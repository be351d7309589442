"""An exact oracle for small models, in rational arithmetic.

Each number is taken as the shortest decimal that rounds to it, which is what a user wrote.
The LPs are solved by the bounded simplex method of Dutertre and de Moura (2006) with Bland's
rule. Semi-continuous columns and special ordered sets are enumerated; integers are branched on,
and need finite bounds for that to end.
"""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

from lpsolve import Status


def solve_exactly(model):
    """(Status, objective as a Fraction); the objective is None unless the status is OPTIMAL."""
    sign = -1 if model.maximize else 1
    tableau = Tableau(model, [sign * rational(cost) for cost in model.objective])
    integers = [j for j in range(model.num_columns) if model.integer[j]]
    best = None
    for lower, upper in _continuous_choices(model):
        value = _branch(tableau, lower, upper, integers, best)
        if value == -math.inf:
            return Status.UNBOUNDED, None
        best = best if value is None else value
    if best is None:
        return Status.INFEASIBLE, None
    return Status.OPTIMAL, sign * best + rational(model.objective_constant)


def rational(number):
    """Infinities stay floats, which compare with Fractions as they should."""
    number = float(number)
    return Fraction(Decimal(repr(number))) if math.isfinite(number) else number


class Tableau:
    """basic[i] = rows[i] @ nonbasic, over the columns and then the rows' activities."""

    def __init__(self, model, costs):
        m, n = model.num_rows, model.num_columns
        self.rows = [[0] * n for _ in range(m)]
        matrix = model.matrix
        for i, j, value in zip(matrix.index, matrix.entry_columns(), matrix.value, strict=True):
            self.rows[i][j] = rational(value)
        self.costs, self.reduced = costs, list(costs)
        self.nonbasic, self.basic = list(range(n)), list(range(n, n + m))
        self.values = [Fraction(0)] * (n + m)

    def minimise(self, lower, upper):
        """The optimum; None if infeasible; minus infinity, at a feasible point, if unbounded."""
        if any(low > high for low, high in zip(lower, upper, strict=True)):
            return None
        for k, variable in enumerate(self.nonbasic):
            value = self.values[variable]
            self._move(k, max(lower[variable], min(value, upper[variable])) - value)
        if not self._become_feasible(lower, upper):
            return None
        while (k := self._first_able([-d for d in self.reduced], lower, upper)) is not None:
            if not self._improve(k, lower, upper):
                return -math.inf
        return sum(cost * value for cost, value in zip(self.costs, self.values, strict=False))

    def _become_feasible(self, lower, upper):
        while broken := [v for v in self.basic if not lower[v] <= self.values[v] <= upper[v]]:
            variable = min(broken)
            i, value = self.basic.index(variable), self.values[variable]
            change = max(lower[variable], min(value, upper[variable])) - value
            k = self._first_able([a if change > 0 else -a for a in self.rows[i]], lower, upper)
            if k is None:
                return False
            self._move(k, change / self.rows[i][k])
            self._pivot(i, k)
        return True

    def _first_able(self, gains, lower, upper):
        """The place of the first nonbasic variable that can move the way its gain points."""
        able = [
            (v, k)
            for k, (v, gain) in enumerate(zip(self.nonbasic, gains, strict=True))
            if gain and self.values[v] != (upper[v] if gain > 0 else lower[v])
        ]
        return min(able)[1] if able else None

    def _improve(self, k, lower, upper):
        direction = 1 if self.reduced[k] < 0 else -1
        moving = [(self.nonbasic[k], direction, None)]
        moving += [(v, direction * self.rows[i][k], i) for i, v in enumerate(self.basic)]
        limits = [
            ((bound - self.values[v]) / rate, v, i)
            for v, rate, i in moving
            if rate and isinstance(bound := upper[v] if rate > 0 else lower[v], Fraction)
        ]
        if not limits:
            return False
        step, _, i = min(limits)
        self._move(k, direction * step)
        if i is not None:
            self._pivot(i, k)
        return True

    def _move(self, k, step):
        if step:
            self.values[self.nonbasic[k]] += step
            for variable, row in zip(self.basic, self.rows, strict=True):
                if row[k]:
                    self.values[variable] += row[k] * step

    def _pivot(self, i, k):
        pivot = self.rows[i][k]
        solved = [-a / pivot if a else 0 for a in self.rows[i]]
        solved[k] = 1 / pivot
        self.rows[i] = solved
        for row in (*self.rows, self.reduced):
            if row is not solved and (factor := row[k]):
                row[k] = 0
                for place, a in enumerate(solved):
                    if a:
                        row[place] += factor * a
        self.basic[i], self.nonbasic[k] = self.nonbasic[k], self.basic[i]


def _continuous_choices(model):
    """The bounds for each way to pick the columns that must be zero."""
    lower = [rational(bound) for bound in (*model.column_lower, *model.row_lower)]
    upper = [rational(bound) for bound in (*model.column_upper, *model.row_upper)]
    choices = [[(), (j,)] for j in range(model.num_columns) if model.semicontinuous[j]]
    for sos in model.sos:
        firsts = range(max(len(sos.columns) - sos.order, 0) + 1)
        choices.append([sos.columns[:k] + sos.columns[k + sos.order :] for k in firsts])
    for zeros in {frozenset(itertools.chain(*picks)) for picks in itertools.product(*choices)}:
        if all(model.semicontinuous[j] or lower[j] <= 0 <= upper[j] for j in zeros):
            yield tuple(
                [Fraction(0) if v in zeros else bound for v, bound in enumerate(bounds)]
                for bounds in (lower, upper)
            )


def _branch(tableau, lower, upper, integers, cutoff):
    """The best value below `cutoff`, or None."""
    best, nodes = None, [(lower, upper)]
    while nodes:
        lower, upper = nodes.pop()
        value = tableau.minimise(lower, upper)
        if value is None or (cutoff is not None and value >= cutoff):
            continue
        j = next((j for j in integers if tableau.values[j].denominator != 1), None)
        if j is None:
            best = cutoff = value
            continue
        floor = Fraction(math.floor(tableau.values[j]))
        nodes.append(([*lower[:j], floor + 1, *lower[j + 1 :]], upper))
        nodes.append((lower, [*upper[:j], floor, *upper[j + 1 :]]))
    return best
