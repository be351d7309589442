"""The limits that options put on a search: its depth, and which objectives are of interest."""

from __future__ import annotations

import math

import numpy as np

from lpsolve.model import Floats, Model
from lpsolve.native.tolerances import CANCELLED, RESOLUTION, ROUNDING
from lpsolve.options import Options

NO_LIMIT = 2**31 - 2
NEVER = 2**62  # a count of nodes or of work that no search reaches
# A general integer column counts towards a relative depth limit by its range, up to this.
WIDEST_RANGE = 1000
# The search proves that no solution is better by this share of RESOLUTION. The rest is left for
# the last digits of the incumbent, which a worker, postsolve or the check may still change.
SEARCH_SHARE = 0.5
# The cutoff lies above the next whole step of the objective by this share of a step, plus a share
# of the objective's size: the LP's errors must not hide a solution that is exactly there.
STEP_MARGIN = 1e-4
RELATIVE_STEP_MARGIN = 1e-8
# A node is searched for solutions that are level with a bound if it comes this near, relatively.
TIE_CUTOFF = 1e-7


def depth_limit(model: Model, options: Options) -> int:
    """The most branchings that may lead to a node.

    A relative limit is a multiple of a depth that few searches need: two for each binary column,
    one for each semi-continuous column or member of a set, and the range of any other integer.
    """
    if options.depth_limit >= 0:
        return min(options.depth_limit or NO_LIMIT, NO_LIMIT)
    ranges = (model.column_upper - model.column_lower)[model.integer]
    order = np.clip(ranges, 2, WIDEST_RANGE).sum() + model.semicontinuous.sum()
    order += sum(len(sos.columns) for sos in model.sos)
    return min(-options.depth_limit * int(order), NO_LIMIT)


def allowed_gap(objective: float, options: Options) -> float:
    return max(options.absolute_gap, options.relative_gap * abs(objective))


def resolution(model: Model, x: Floats, objective: float) -> float:
    """By how much a solution must beat this one. Where its terms cancel, their rounding counts."""
    size = float(np.abs(model.objective) @ np.abs(x)) + abs(model.objective_constant)
    return max(SEARCH_SHARE * RESOLUTION * max(1.0, abs(objective)), ROUNDING * size)


def cutoff_below(
    objective: float, least_gain: float, options: Options, step: float, constant: float
) -> float:
    """The highest bound of a node that may still improve on a solution by enough.

    The objective of every solution is `constant` plus a multiple of `step`, if that is not zero.
    """
    cutoff = objective - allowed_gap(objective, options)
    size = max(abs(objective), abs(objective - constant))
    if step <= max(RESOLUTION, CANCELLED * size):
        return min(cutoff, objective - least_gain)
    margin = min(STEP_MARGIN * step + RELATIVE_STEP_MARGIN * size, step / 2)
    steps = math.ceil((objective - constant - margin / 2) / step) - 1
    return min(cutoff, constant + steps * step + margin)


def level_with(objective: float, tolerance: float) -> float:
    """The highest objective that counts as no worse than this one."""
    return objective + tolerance * max(1.0, abs(objective))
