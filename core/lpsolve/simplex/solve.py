"""Solves one LP from start to end."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.result import Basis, Status
from lpsolve.simplex.crash import crash_basis
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve.simplex.rivalry import Rivalry
from lpsolve.simplex.vertex import Vertex, refined_solution
from lpsolve.solution import Solution

# The rounding of a larger term would show in the values of the other columns of its row.
LARGE_TERM = 1e6


def solve_lp(
    model: Model,
    options: Options,
    monitor: Monitor,
    basis: Basis | None = None,
    *,
    settles: bool = False,
    point: tuple[Floats, Floats] | None = None,
    rivalry: Rivalry | None = None,
) -> Solution:
    """Minimise, ignoring integer, semi-continuous and SOS restrictions.

    `settles` goes on from an optimum to one that is optimal far beyond the tolerances. It crosses
    over from a `point`, which is nearly optimal values and duals. A rival's answer ends it.
    """
    monitor.phase = "simplex"
    offsets = _large_fixed_values(model)
    if offsets is not None:
        model, point = _shifted(model, offsets), point and (point[0] - offsets, point[1])
    lp = ResidentLp(model, options, monitor)
    if point is not None:
        from lpsolve.simplex.crossover import cross_over

        cross_over(lp, model, *point)
    elif start := basis or crash_basis(model, options):
        lp.set_basis(start)
    if rivalry is not None:
        rivalry.enter(lp, model, 0.0 if offsets is None else offsets)
    lp.solve()
    if rivalry is not None and rivalry.answer is not None:
        return rivalry.answer
    solution = _refined(lp, model, settles)
    if offsets is None or solution.x is None:
        return solution
    return replace(solution, x=solution.x + offsets)


def _refined(lp: ResidentLp, model: Model, settles: bool) -> Solution:
    solution = refined_solution(lp, model)
    if settles and solution.status == Status.OPTIMAL:
        from lpsolve.simplex.refinement import Refinement

        settled = Refinement(Vertex(lp, model)).solution()
        if settled.status == Status.OPTIMAL:
            return replace(settled, best_bound=solution.best_bound)
    return solution


def _large_fixed_values(model: Model) -> Floats | None:
    """The values of the fixed columns that have a large term, as a big M that is switched on."""
    is_fixed = model.column_lower == model.column_upper
    if not np.count_nonzero(is_fixed):
        return None
    values = np.where(is_fixed, model.column_lower, 0.0)
    if not values.any():
        return None
    columns = model.matrix.entry_columns()
    large = columns[np.abs(model.matrix.value * values[columns]) > LARGE_TERM]
    offsets = np.zeros_like(values)
    offsets[large] = values[large]
    return offsets if len(large) else None


def _shifted(model: Model, offsets: Floats) -> Model:
    """The model in x - offsets. Here, unscaled, a large term cancels exactly against a bound."""
    from lpsolve.native.shifting import shift_rows

    moved = shift_rows(model.matrix, model.row_lower, model.row_upper, offsets)
    return replace(
        model,
        column_lower=model.column_lower - offsets,
        column_upper=model.column_upper - offsets,
        row_lower=moved.lower,
        row_upper=moved.upper,
        objective_constant=model.objective_constant + float(model.objective @ offsets),
    )
