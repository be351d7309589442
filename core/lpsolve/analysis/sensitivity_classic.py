"""The sensitivity figures of -S4, as lp_solve 5.5.2.5 defines them.

They differ from the true ranges of `sensitivity` in these ways. A basic variable's dual has no
limits. The limits of a nonbasic one ignore its own other bound. A basic column that sits on a
bound has no cost limit on the side that presses it against the bound. A fixed column has the cost
limit that it would have on one bound alone, and a free one may not change its sign. And a MIP's
figures are those of a leaf of a branch and bound tree: the relaxation, with just the bounds that
lead to the solution.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lpsolve.analysis.discrete import SNAP_DISTANCE, fixed_lp
from lpsolve.analysis.sensitivity import Analysis, Steps, variable_bounds
from lpsolve.model import Bools, Floats
from lpsolve.options import Options
from lpsolve.result import BasisStatus, Result

ON_BOUND = 1e-11
# The way to the leaf takes one branch for each solve at first. A long way then takes all open
# branches at once, and at last fixes what is left, so that -S4 costs few solves on any model.
SINGLE_BRANCHINGS = 30
JOINT_BRANCHINGS = 10


class ClassicSensitivity(NamedTuple):
    """The first three are by column, and the others by row and then by column."""

    cost_from: Floats
    cost_till: Floats
    from_value: Floats  # what a column at zero becomes once its cost reaches its limit
    dual: Floats
    dual_from: Floats
    dual_till: Floats


def classic_sensitivity(result: Result, options: Options) -> ClassicSensitivity | None:
    """None if the time limit of the options ends the analysis."""
    model = result.model
    integer = model.integer & (not options.ignore_integers)
    relaxed = fixed_lp(replace(model, integer=np.zeros_like(integer)), result.x)
    analysis = Analysis(relaxed, options, result.basis)
    is_solved = _solve_leaf(analysis, integer, result.x) and _keep_signs(analysis)
    steps = analysis.steps() if is_solved else None
    if steps is None:
        return None
    tableau = analysis.tableau
    values = tableau.values()
    is_basic = tableau.statuses() == BasisStatus.BASIC
    duals = np.where(is_basic, 0.0, tableau.reduced_costs()) * (-1 if model.maximize else 1)
    by_variable = duals, values - steps.fall, values + steps.rise
    dual, dual_from, dual_till = (np.roll(array, model.num_rows) for array in by_variable)
    cost_from, cost_till = _cost_limits(analysis, steps)
    from_value = _entering_values(analysis, steps)
    return ClassicSensitivity(cost_from, cost_till, from_value, dual, dual_from, dual_till)


def _solve_leaf(analysis: Analysis, integer: Bools, x: Floats) -> bool:
    """Branch towards `x` until the LP's optimum has its integers. Whether that succeeded."""
    columns = np.flatnonzero(integer)
    goal = np.rint(x[columns])
    for depth in range(SINGLE_BRANCHINGS + JOINT_BRANCHINGS):
        if not analysis.solve():
            break
        values = analysis.tableau.values()[columns]
        differing = np.flatnonzero(np.abs(values - goal) > SNAP_DISTANCE)
        if len(differing) == 0:
            return True
        fractional = np.flatnonzero(np.abs(values - np.rint(values)) > SNAP_DISTANCE)
        chosen = fractional if len(fractional) else differing
        for place in chosen[:1] if depth < SINGLE_BRANCHINGS else differing:
            column, value = columns[place], values[place]
            lower, upper = analysis.lower[column], analysis.upper[column]
            if goal[place] > value:
                lower = np.floor(value + SNAP_DISTANCE) + 1
            else:
                upper = np.ceil(value - SNAP_DISTANCE) - 1
            analysis.set_bounds(column, lower, upper)
    for column, value in zip(columns.tolist(), goal.tolist(), strict=True):
        analysis.set_bounds(column, value, value)
    return analysis.solve()


def _keep_signs(analysis: Analysis) -> bool:
    """Bound each free column by zero, as lp_solve does by splitting it into two."""
    columns = slice(analysis.model.num_columns)
    free = np.flatnonzero((np.isinf(analysis.lower) & np.isinf(analysis.upper))[columns])
    for column, value in zip(free.tolist(), analysis.tableau.values()[free].tolist(), strict=True):
        analysis.set_bounds(column, *((-np.inf, 0.0) if value < 0 else (0.0, np.inf)))
    return len(free) == 0 or analysis.solve()


def _cost_limits(analysis: Analysis, steps: Steps) -> tuple[Floats, Floats]:
    tableau = analysis.tableau
    values, reduced = tableau.values(), tableau.reduced_costs()
    is_basic = tableau.statuses() == BasisStatus.BASIC
    on_lower = is_basic & (values - analysis.lower < ON_BOUND)
    on_upper = is_basic & (analysis.upper - values < ON_BOUND) & ~on_lower
    is_fixed = ~is_basic & (analysis.lower == analysis.upper)
    # One that a branch fixed counts as being at its lower bound, whatever its reduced cost.
    is_lower = (reduced >= 0) | np.not_equal(*variable_bounds(analysis.model))
    fall = np.where(is_fixed & is_lower, reduced, steps.cost_fall)
    rise = np.where(is_fixed & ~is_lower, -reduced, steps.cost_rise)
    fall[on_upper], rise[on_lower] = np.inf, np.inf
    return analysis.cost_range(steps._replace(cost_fall=fall, cost_rise=rise))


def _entering_values(analysis: Analysis, steps: Steps) -> Floats:
    columns = slice(analysis.model.num_columns)
    statuses, values = analysis.tableau.statuses(), analysis.tableau.values()
    is_upper = (statuses == BasisStatus.AT_UPPER) & (analysis.lower < analysis.upper)
    step = np.where(is_upper, steps.fall, steps.rise)
    is_given = (statuses != BasisStatus.BASIC) & (np.abs(values) <= ON_BOUND) & np.isfinite(step)
    width = analysis.upper - analysis.lower
    step = np.where(width > 0, np.minimum(step, width), step)
    return np.where(is_given, np.where(is_upper, -step, step), -np.inf)[columns]
