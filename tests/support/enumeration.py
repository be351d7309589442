"""An oracle for small MIPs: it tries every discrete choice, and leaves only LPs to HiGHS."""

import dataclasses
import itertools
import math

import highspy
import numpy as np

from lpsolve import Status
from support.highs import solve_with_highs, to_highs
from support.models import to_scipy


def solve_by_enumeration(model):
    """(Status, objective) of a minimisation whose integer columns are bounded."""
    best = min(objectives_by_integers(model).values(), default=math.inf)
    if math.isinf(best):
        return (Status.INFEASIBLE if best > 0 else Status.UNBOUNDED), None
    return Status.OPTIMAL, best


def objectives_by_integers(model):
    """The best objective for each feasible tuple of values of the integer columns."""
    plain = np.zeros(model.num_columns, bool)
    lp = dataclasses.replace(model, integer=plain, semicontinuous=plain, sos=())
    highs, matrix = to_highs(lp), to_scipy(model.matrix).toarray()
    highs.setOptionValue("presolve", "off")
    best = {}
    for lower, upper in _boxes(model, matrix):
        key, objective = tuple(lower[model.integer]), _solve_box(lp, highs, lower, upper)
        if objective < best.get(key, math.inf):
            best[key] = objective
    return best


def _boxes(model, matrix):
    """Column bounds for each way to choose, but for those that a row plainly rules out."""
    for zeros in _zero_patterns(model):
        ranges = [_ranges(model, j, j in zeros) for j in range(model.num_columns)]
        boxes = np.array(list(itertools.product(*ranges)), float).reshape(-1, len(ranges), 2)
        ends = np.clip(boxes, -1e30, 1e30)
        positive, negative = np.maximum(matrix, 0).T, np.minimum(matrix, 0).T
        least = ends[:, :, 0] @ positive + ends[:, :, 1] @ negative
        most = ends[:, :, 1] @ positive + ends[:, :, 0] @ negative
        possible = (least <= model.row_upper + 1e-9) & (most >= model.row_lower - 1e-9)
        yield from (box.T.copy() for box in boxes[possible.all(axis=1)])


def _zero_patterns(model):
    outsides = [
        [
            sos.columns[:first] + sos.columns[first + sos.order :]
            for first in range(max(len(sos.columns) - sos.order, 0) + 1)
        ]
        for sos in model.sos
    ]
    return {frozenset(itertools.chain(*choice)) for choice in itertools.product(*outsides)}


def _ranges(model, column, is_zero):
    lower, upper = model.column_lower[column], model.column_upper[column]
    ranges = {(lower, upper)} if lower <= upper else set()
    if model.integer[column]:
        ranges = {(value, value) for value in range(math.ceil(lower), math.floor(upper) + 1)}
    if model.semicontinuous[column]:
        ranges.add((0, 0))
    if is_zero:
        return [(0, 0)] if any(low <= 0 <= high for low, high in ranges) else []
    return sorted(ranges)


def _solve_box(lp, highs, lower, upper):
    if (lower == upper).all():
        return lp.objective @ lower + lp.objective_constant
    highs.changeColsBounds(len(lower), np.arange(len(lower), dtype=np.int32), lower, upper)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return highs.getInfo().objective_function_value
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return math.inf
    status, value = solve_with_highs(
        dataclasses.replace(lp, column_lower=lower, column_upper=upper)
    )
    return {Status.INFEASIBLE: math.inf, Status.UNBOUNDED: -math.inf}.get(status, value)
