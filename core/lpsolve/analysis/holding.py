"""Keeps a model's objective at what a solve reached, so that another one can be pursued."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from lpsolve.analysis.extension import with_rows
from lpsolve.model import Model
from lpsolve.model_arrays import as_matrix
from lpsolve.native.decimals import tidy
from lpsolve.native.tolerances import NOISE, RESOLUTION
from lpsolve.places import row_sizes, variable_bounds, with_bounds
from lpsolve.result import Result, Status


def holding(last: Result, allowance: float, is_lp: bool) -> Model:
    """The last model, with a last row that keeps its objective within `allowance` of the result."""
    model, terms = last.model, last.model.objective * last.x
    if is_lp and allowance == 0 and last.status == Status.OPTIMAL and len(last.duals):
        # A row alone would just touch the feasible region, and rounding would decide where.
        model, allowance = _optimal_face(last), NOISE * float(np.abs(terms).sum())
    reached = tidy(math.fsum(terms.tolist()))
    bounds = (reached - allowance, np.inf) if model.maximize else (-np.inf, reached + allowance)
    row = as_matrix("objective", [model.objective], model.num_columns)
    return with_rows(model, [model.objective_name], row, *bounds)


def loosened(model: Model, rows: list[int], last: Result) -> Model:
    """These rows give way by as much as the search takes for no difference in an objective."""
    margins = np.zeros(model.num_rows)
    margins[rows] = RESOLUTION * np.maximum(row_sizes(model, last.x)[rows], 1.0)
    return replace(model, row_lower=model.row_lower - margins, row_upper=model.row_upper + margins)


def _optimal_face(last: Result) -> Model:
    """Every optimum of an LP is on each bound that has a price. Doubtful prices fix nothing."""
    model, matrix = last.model, last.model.matrix
    magnitudes, largest_cost = np.abs(matrix.value), np.abs(model.objective).max(initial=0.0)
    column_sizes = replace(matrix, value=magnitudes).transpose_times(np.abs(last.duals))
    row_scales = np.zeros(model.num_rows)
    np.maximum.at(row_scales, matrix.index, magnitudes)
    prices = np.append(last.reduced_costs, last.duals * row_scales) * (-1 if model.maximize else 1)
    doubt = RESOLUTION * np.maximum(np.pad(column_sizes, (0, model.num_rows)), largest_cost)
    lower, upper = variable_bounds(model)
    at_lower = (prices > doubt) & np.isfinite(lower)
    at_upper = (prices < -doubt) & np.isfinite(upper)
    return with_bounds(model, np.where(at_upper, upper, lower), np.where(at_lower, lower, upper))
