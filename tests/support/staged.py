"""Small random models for repair and for several objectives, and SCIP as the oracle of both.

The oracle states a repair in its own way: each restriction is an indicator constraint of SCIP's.
"""

import dataclasses
import math
import os

import numpy as np
import pyscipopt

from lpsolve import Indicator, Options
from support.models import to_scipy
from support.random_mips import random_mip

SEEDS = int(os.environ.get("LPSOLVE_STAGED_SEEDS", "60"))
SETTINGS = {"default": Options(), "fast": Options.fast(), "workers": Options(workers=2)}


def varied_model(seed):
    """Any kind of column and set, either direction; a third are LPs."""
    model, rng = random_mip(seed, 5, 5), np.random.default_rng([seed, 11])
    if seed % 3 == 0:
        plain = np.zeros(model.num_columns, bool)
        model = dataclasses.replace(model, integer=plain, semicontinuous=plain, sos=())
    elif seed % 2:
        model = _with_indicators(model, rng)
    return dataclasses.replace(model, maximize=bool(rng.integers(2)))


def _with_indicators(model, rng):
    """Up to two columns become binaries, some of them fixed, which switch most of the rows."""
    binaries = rng.permutation(model.num_columns)[:2]
    is_binary = np.isin(np.arange(model.num_columns), binaries)
    fixed = rng.choice([0, 1, 0.5, 0.5, 0.5], model.num_columns)
    rows = np.flatnonzero(rng.random(model.num_rows) < 0.7).tolist()
    return dataclasses.replace(
        model,
        column_lower=np.where(is_binary, np.floor(fixed), model.column_lower),
        column_upper=np.where(is_binary, np.ceil(fixed), model.column_upper),
        integer=model.integer | is_binary,
        semicontinuous=model.semicontinuous & ~is_binary,
        indicators=tuple(
            Indicator(row, int(rng.choice(binaries)), int(rng.integers(2))) for row in rows
        ),
    )


def broken_model(seed):
    """Most of these are infeasible, and some have bounds that cross."""
    model, rng = varied_model(seed), np.random.default_rng([seed, 12])
    m, n = model.num_rows, model.num_columns
    shift = rng.choice([0, -7, 9, 15.5, -22], m)
    return dataclasses.replace(
        model,
        row_lower=model.row_lower + shift + 12 * (rng.random(m) < 0.1),
        row_upper=model.row_upper + shift,
        column_lower=model.column_lower + 3.5 * (rng.random(n) < 0.08),
    )


class Oracle:
    """`prices` has a weight for each column's bounds and then for each row; inf if it is hard."""

    def __init__(self, model, prices=None):
        self.model = model
        self.prices = np.full(model.num_columns + model.num_rows, math.inf)
        if prices is not None:
            self.prices = prices

    def optima(self, goals, box=1e3):
        """The best value of each goal in turn, within a box; None if there is no point.

        A goal is "sum", "count" or (costs, maximize, tolerance, relative tolerance).
        """
        values = []
        for goal in goals:
            scip, expressions = self._build(box)
            for earlier, value in zip(goals, values, strict=False):
                expression, sign, tolerance, share = self._parts(earlier, expressions)
                room = max(tolerance, share * abs(value)) + 1e-8
                scip.addCons(sign * expression <= sign * value + room)
            expression, sign, *_ = self._parts(goal, expressions)
            scip.setObjective(sign * expression)
            scip.optimize()
            if scip.getStatus() == "infeasible" and not values:
                return None
            assert scip.getStatus() == "optimal"
            values.append(sign * scip.getObjVal())
        return values

    def _parts(self, goal, expressions):
        if isinstance(goal, str):
            return expressions[goal], 1, 0, 0
        costs, maximize, *tolerances = goal
        return _dot(costs, expressions["x"]), -1 if maximize else 1, *tolerances

    def _build(self, box):
        model, scip = self.model, pyscipopt.Model()
        scip.hideOutput()
        for switch_off in (scip.setPresolve, scip.setHeuristics, scip.setSeparating):
            switch_off(pyscipopt.SCIP_PARAMSETTING.OFF)
        scip.setParam("numerics/feastol", 1e-9)
        x = [scip.addVar(lb=-box, ub=box, vtype="I" if whole else "C") for whole in model.integer]
        totals = {"sum": pyscipopt.Expr(), "count": pyscipopt.Expr(), "x": x}
        rows = [_dot(row, x) for row in to_scipy(model.matrix).toarray()]
        lower = [*model.column_lower, *model.row_lower]
        upper = [*model.column_upper, *model.row_upper]
        conditions = self._conditions(scip, x)
        for place, value in enumerate([*x, *rows]):
            price = self.prices[place]
            for sign, bound in ((-1, lower[place]), (1, upper[place])):
                if math.isinf(bound):
                    continue
                slack = scip.addVar(ub=0 if math.isinf(price) else None)
                _imply(scip, conditions.get(place), sign * value - slack <= sign * bound)
                if math.isfinite(price):
                    gives = scip.addVar(vtype="B")
                    _imply(scip, (gives, 0), slack <= 0)
                    totals["sum"] += price * slack
                    totals["count"] += price * gives
        for sos in model.sos:
            windows = [scip.addVar(vtype="B") for _ in sos.columns]
            scip.addCons(pyscipopt.quicksum(windows) == 1)
            for first, window in enumerate(windows):
                for j in sos.columns[:first] + sos.columns[first + sos.order :]:
                    _zero_if(scip, (window, 1), x[j])
        return scip, totals

    def _conditions(self, scip, x):
        """By place, the binary and the value at which its bounds apply."""
        conditions = {}
        for each in self.model.indicators:
            conditions[len(x) + each.row] = (on := scip.addVar(vtype="B"), each.when)
            scip.addCons(on == x[each.column])
        for j in np.flatnonzero(self.model.semicontinuous):
            conditions[j] = (on := scip.addVar(vtype="B"), 1)
            _zero_if(scip, (on, 0), x[j])
        return conditions


def _dot(costs, x):
    return pyscipopt.quicksum(float(cost) * each for cost, each in zip(costs, x, strict=True))


def _imply(scip, condition, constraint):
    if condition is None:
        scip.addCons(constraint)
    else:
        scip.addConsIndicator(constraint, condition[0], activeone=bool(condition[1]))


def _zero_if(scip, condition, variable):
    _imply(scip, condition, variable <= 0)
    _imply(scip, condition, -variable <= 0)
