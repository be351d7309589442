"""Makes a float point exact: fixes its discrete choices, and solves the rest in rationals."""

import functools
import math
from fractions import Fraction

import numpy as np

from support import exact

# Only guides the first basis, so no result depends on it.
ON_BOUND = 1e-9

rational = functools.lru_cache(maxsize=100_000)(exact.rational)


class ExactModel:
    """A model with each number read as its shortest decimal."""

    def __init__(self, model):
        self.model = model
        self.costs, self.lower, self.upper, self.row_lower, self.row_upper = (
            [rational(number) for number in numbers.tolist()]
            for numbers in (
                model.objective,
                model.column_lower,
                model.column_upper,
                model.row_lower,
                model.row_upper,
            )
        )
        self.rows, matrix = [{} for _ in range(model.num_rows)], model.matrix
        entries = (matrix.index.tolist(), matrix.entry_columns().tolist(), matrix.value.tolist())
        for i, j, value in zip(*entries, strict=True):
            self.rows[i][j] = rational(value)
        self._completions = {}

    def objective(self, point):
        terms = (cost * value for cost, value in zip(self.costs, point, strict=True) if value)
        return sum(terms, rational(self.model.objective_constant))

    def holds(self, point):
        """Whether a point of rationals meets every restriction exactly."""
        model = self.model
        for j, value in enumerate(point):
            is_off = model.semicontinuous[j] and value == 0
            if not (is_off or self.lower[j] <= value <= self.upper[j]):
                return False
            if model.integer[j] and value.denominator != 1:
                return False
        return obeys_sets(model, point) and all(
            lower <= sum(a * point[j] for j, a in terms.items() if point[j]) <= upper
            for terms, lower, upper in zip(self.rows, self.row_lower, self.row_upper, strict=True)
        )

    def optimum_near(self, x):
        """The best exact objective with the discrete choices of x; None if they cannot hold."""
        fixed = _discrete_choices(self.model, x)
        key = tuple(fixed.items())
        if key not in self._completions:
            point = self._complete(fixed, x)
            is_proven = point is not None and self.holds(point)
            self._completions[key] = self.objective(point) if is_proven else None
        return self._completions[key]

    def _complete(self, fixed, x):
        lower, upper = list(self.lower), list(self.upper)
        for j, value in fixed.items():
            lower[j] = upper[j] = Fraction(value)
        rows = self._open_rows(lower, upper)
        if rows is None:
            return None
        free = [j for j in range(len(lower)) if lower[j] != upper[j]]
        sign = -1 if self.model.maximize else 1
        tableau = GuidedTableau(rows, free, [sign * self.costs[j] for j in free])
        lows = [lower[j] for j in free] + [row[1] for row in rows]
        highs = [upper[j] for j in free] + [row[2] for row in rows]
        tableau.start_near([x[j] for j in free], lows, highs)
        if tableau.minimise(lows, highs) is None:
            return None
        values = dict(zip(free, tableau.values, strict=False))
        return [values.get(j, bound) for j, bound in enumerate(lower)]

    def _open_rows(self, lower, upper):
        """The rows without their fixed columns; None if one fails. Singletons become bounds."""
        rows, is_fixed = [], [low == high for low, high in zip(lower, upper, strict=True)]
        for terms, low, high in zip(self.rows, self.row_lower, self.row_upper, strict=True):
            known = sum(a * lower[j] for j, a in terms.items() if is_fixed[j] and lower[j])
            rest = {j: a for j, a in terms.items() if not is_fixed[j]}
            low, high = low - known, high - known
            if len(rest) > 1:
                rows.append((rest, low, high))
            elif rest:
                ((j, a),) = rest.items()
                low, high = sorted((low / a, high / a))
                lower[j], upper[j] = max(lower[j], low), min(upper[j], high)
                if lower[j] > upper[j]:
                    return None
                is_fixed[j] = lower[j] == upper[j]
            elif not low <= 0 <= high:
                return None
        # A column may have been fixed after one of its rows was passed.
        for place, (rest, low, high) in enumerate(rows):
            known = sum(rest.pop(j) * lower[j] for j in list(rest) if is_fixed[j])
            rows[place] = rest, low - known, high - known
        return rows


class GuidedTableau(exact.Tableau):
    """Starts from the basis that a float point suggests, so that few exact pivots are left."""

    def __init__(self, rows, columns, costs):
        self.rows = [[terms.get(j, 0) for j in columns] for terms, _, _ in rows]
        self.costs, self.reduced = costs, list(costs)
        self.nonbasic = list(range(len(columns)))
        self.basic = list(range(len(columns), len(columns) + len(rows)))
        self.values = [Fraction(0)] * (len(columns) + len(rows))

    def start_near(self, x, lower, upper):
        targets = [_bound_at(value, abs(value), lower[k], upper[k]) for k, value in enumerate(x)]
        for variable, row in zip(self.basic, self.rows, strict=True):
            terms = [float(a) * value for a, value in zip(row, x, strict=True) if a]
            size = sum(map(abs, terms))
            targets.append(_bound_at(sum(terms), size, lower[variable], upper[variable]))
        for k in range(len(x)):
            if targets[k] is None:
                tight = (i for i, v in enumerate(self.basic) if targets[v] is not None)
                if (i := next((i for i in tight if self.rows[i][k]), None)) is not None:
                    self._pivot(i, k)
        for k, variable in enumerate(self.nonbasic):
            self._move(k, targets[variable] or 0)


def _bound_at(value, size, lower, upper):
    near = (b for b in (lower, upper) if abs(value - float(b)) <= ON_BOUND * max(size, 1))
    return next(near, None)


def _discrete_choices(model, x):
    """The value of each integer column, and of each column that is switched off."""
    fixed = {j: round(x[j]) for j in np.flatnonzero(model.integer).tolist()}
    for j in np.flatnonzero(model.semicontinuous).tolist():
        if math.fabs(x[j]) < model.column_lower[j] / 2:
            fixed[j] = 0
    for sos in model.sos:
        sizes = np.abs(x[list(sos.columns)])
        first = max(range(len(sizes)), key=lambda k: sizes[k : k + sos.order].sum())
        fixed |= dict.fromkeys(sos.columns[:first] + sos.columns[first + sos.order :], 0)
    return fixed


def obeys_sets(model, point):
    for sos in model.sos:
        places = [place for place, j in enumerate(sos.columns) if point[j]]
        if places and places[-1] - places[0] >= sos.order:
            return False
    return True
