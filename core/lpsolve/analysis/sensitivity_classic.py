"""The sensitivity figures of -S4, as lp_solve 5.5.2.5 defines them.

They differ from the true ranges of `sensitivity` in these ways. A basic variable's dual has no
limits. The limits of a nonbasic one ignore its own other bound. A basic column that sits on a
bound has no cost limit on the side that presses it against the bound. A fixed column has the cost
limit that it would have on one bound alone, and a free one may not change its sign. And a MIP's
figures are those of a leaf of a branch and bound tree, which `sensitivity_leaf` finds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lpsolve.analysis.sensitivity import Analysis, Steps
from lpsolve.analysis.sensitivity_leaf import find_leaf
from lpsolve.check.discrete import switched
from lpsolve.model import Bools, Floats, Model
from lpsolve.options import Options
from lpsolve.result import BasisStatus, Result
from lpsolve.validation import as_solved

ON_BOUND = 1e-11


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
    solved = switched(as_solved(model, options), result.x)
    analysis = find_leaf(solved, result.x, result.basis, options)
    steps = analysis.steps() if analysis is not None and _keep_signs(analysis) else None
    if analysis is None or steps is None:
        return None
    tableau = analysis.tableau
    values = tableau.values()
    is_basic = tableau.statuses() == BasisStatus.BASIC
    duals = np.where(is_basic, 0.0, tableau.reduced_costs()) * (-1 if model.maximize else 1)
    by_variable = duals, values - steps.fall, values + steps.rise
    dual, dual_from, dual_till = (np.roll(array, model.num_rows) for array in by_variable)
    is_upper = _counts_as_upper(analysis, model)
    cost_from, cost_till = _cost_limits(analysis, steps, is_upper)
    from_value = _entering_values(analysis, steps, is_upper)
    return ClassicSensitivity(cost_from, cost_till, from_value, dual, dual_from, dual_till)


def _keep_signs(analysis: Analysis) -> bool:
    """Bound each free column by zero, as lp_solve does by splitting it into two."""
    columns = slice(analysis.model.num_columns)
    free = np.flatnonzero((np.isinf(analysis.lower) & np.isinf(analysis.upper))[columns])
    for column, value in zip(free.tolist(), analysis.tableau.values()[free].tolist(), strict=True):
        analysis.set_bounds(column, *((-np.inf, 0.0) if value < 0 else (0.0, np.inf)))
    return len(free) == 0 or analysis.solve()


def _counts_as_upper(analysis: Analysis, model: Model) -> Bools:
    """Who is at an upper bound. A fixed column is only if a set pushed it down from one."""
    statuses, reduced = analysis.tableau.statuses(), analysis.tableau.reduced_costs()
    was_upper = np.zeros(len(statuses), np.bool_)
    for sos in model.sos:
        was_upper[list(sos.columns)] = np.isfinite(model.column_upper[list(sos.columns)])
    is_fixed = (statuses != BasisStatus.BASIC) & (analysis.lower == analysis.upper)
    return np.where(is_fixed, was_upper & (reduced < 0), statuses == BasisStatus.AT_UPPER)


def _cost_limits(analysis: Analysis, steps: Steps, is_upper: Bools) -> tuple[Floats, Floats]:
    tableau = analysis.tableau
    values, reduced = tableau.values(), tableau.reduced_costs()
    is_basic = tableau.statuses() == BasisStatus.BASIC
    on_lower = is_basic & (values - analysis.lower < ON_BOUND)
    on_upper = is_basic & (analysis.upper - values < ON_BOUND) & ~on_lower
    is_fixed = ~is_basic & (analysis.lower == analysis.upper)
    if not analysis.model.maximize:  # there, the reduced cost decides on which side the limit is
        is_upper = reduced < 0
    fall = np.where(is_fixed & ~is_upper, reduced, steps.cost_fall)
    rise = np.where(is_fixed & is_upper, -reduced, steps.cost_rise)
    fall[on_upper], rise[on_lower] = np.inf, np.inf
    return analysis.cost_range(steps._replace(cost_fall=fall, cost_rise=rise))


def _entering_values(analysis: Analysis, steps: Steps, is_upper: Bools) -> Floats:
    columns = slice(analysis.model.num_columns)
    statuses, values = analysis.tableau.statuses(), analysis.tableau.values()
    step = np.where(is_upper, steps.fall, steps.rise)
    is_given = (statuses != BasisStatus.BASIC) & (np.abs(values) <= ON_BOUND) & np.isfinite(step)
    width = analysis.upper - analysis.lower
    step = np.where(width > 0, np.minimum(step, width), step)
    return np.where(is_given, np.where(is_upper & (width > 0), -step, step), -np.inf)[columns]
