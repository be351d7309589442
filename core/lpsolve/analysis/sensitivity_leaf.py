"""Finds the LP whose figures -S4 prints for a MIP.

lp_solve analyses the node of its tree at which it found the solution, so its figures depend on the
branches above that node, and on the bounds that earlier solutions let it tighten. Our own search,
with its cuts and heuristics, passes through no such node. So a small model is searched once more,
by lp_solve's rules, until the known solution turns up. Where that takes too long, or leads to
another of several optima, the branches are taken straight towards the solution.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lpsolve.analysis.sensitivity import Analysis
from lpsolve.check.discrete import SNAP_DISTANCE, fixed_lp, relaxation
from lpsolve.model import Bools, Floats, Model
from lpsolve.native.tolerances import RESOLUTION
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus

# The second search stops after this many nodes, or sooner if they times the model's size exceed
# the work limit. That is about a tenth of a second.
MOST_NODES = 1000
MOST_WORK = 500_000
# The straight way takes one branch for each solve at first. A long way then takes all open
# branches at once, and at last fixes what is left, so that it costs few solves on any model.
SINGLE_BRANCHINGS = 30
JOINT_BRANCHINGS = 10
SMALLEST_REDUCED_COST = 2e-7  # a smaller one tightens no bound in lp_solve
MOST_SCORE_SAMPLES = 7  # lp_solve stops learning a column's score after so many


def find_leaf(model: Model, x: Floats, basis: Basis | None, options: Options) -> Analysis | None:
    """The solved LP that has `x` as its optimum. None if the time limit comes first."""
    analysis = Analysis(relaxation(model), options, basis)
    is_found = not (model.is_lp or model.sos) and _Search(model, analysis, options).find(x)
    if not (is_found or _descend(model, analysis, x)):
        return None
    return analysis if basis is None or _move_to(analysis, x, basis) else None


def _move_to(analysis: Analysis, x: Floats, basis: Basis) -> bool:
    """If the leaf has several optima, try for the printed one, from the basis that came with it."""
    if _is_at(analysis, x):
        return True
    found = analysis.basis()
    is_upper = x >= analysis.upper[: len(x)] - SNAP_DISTANCE
    sides = np.where(is_upper, BasisStatus.AT_UPPER, BasisStatus.AT_LOWER).astype(np.int8)
    columns = np.where(basis.columns == BasisStatus.BASIC, basis.columns, sides)
    is_moved = analysis.solve(Basis(columns, basis.rows)) and _is_at(analysis, x)
    return is_moved or analysis.solve(found)


def _is_at(analysis: Analysis, x: Floats) -> bool:
    return np.allclose(analysis.column_values(), x, SNAP_DISTANCE, SNAP_DISTANCE)


class _Node(NamedTuple):
    lower: Floats
    upper: Floats
    basis: Basis | None = None
    column: int = -1  # the integer that its parent branched on
    is_ceiling: bool = False
    parent_fractions: int = 0


class _Search:
    """A depth-first search with no cuts, no heuristics and lp_solve's default rules."""

    def __init__(self, model: Model, analysis: Analysis, options: Options) -> None:
        self._model = model
        self._analysis = analysis
        self._costs = -model.objective if model.maximize else model.objective
        self._is_floor_first = options.branch_direction == "floor"
        self._has_default_rule = options.branching != "first"
        self._best = math.inf
        # A column's score is the mean fall in the count of fractions when it was rounded up.
        self._scores = np.zeros(model.num_columns)
        self._samples = np.ones(model.num_columns)
        self._last_fractions = 0

    def find(self, x: Floats) -> bool:
        """Leave the analysis at the node of `x`, if the search gets there."""
        model, analysis = self._model, self._analysis
        goal = float(self._costs @ x)
        slack = RESOLUTION * max(1.0, abs(goal))
        size = model.num_rows + model.num_columns + model.num_nonzeros
        stack = [_Node(*_column_bounds(analysis.model))]
        for _ in range(min(MOST_NODES, MOST_WORK // size)):
            if not stack:
                break
            node = stack.pop()
            analysis.set_column_bounds(node.lower, node.upper)
            if not analysis.solve(node.basis):
                continue
            values = analysis.column_values()
            objective = float(self._costs @ values)
            if objective > self._best - slack:
                continue
            self._learn(node)
            children = list(self._children(node, values, objective))
            stack += children[::-1] if self._is_floor_first else children
            if children:
                continue
            if objective <= goal + slack:
                is_same = np.abs(values - x)[model.integer] <= SNAP_DISTANCE
                return bool(is_same.all()) and objective >= goal - slack
            self._best = objective
        return False

    def _learn(self, node: _Node) -> None:
        column = node.column
        if column < 0:
            return
        if node.is_ceiling and self._samples[column] < MOST_SCORE_SAMPLES:
            fall = self._last_fractions - node.parent_fractions
            self._samples[column] += 1
            self._scores[column] += (fall - self._scores[column]) / self._samples[column]
        self._last_fractions = node.parent_fractions

    def _children(self, node: _Node, values: Floats, objective: float) -> Iterator[_Node]:
        """The lower child and then the upper one; none if `values` is a solution."""
        model, tableau = self._model, self._analysis.tableau
        in_gap = np.flatnonzero(_is_in_gap(model, values))
        fractional = np.flatnonzero(_is_fractional(model, values))
        if len(in_gap) == len(fractional) == 0:
            return
        columns = slice(model.num_columns)
        is_basic = tableau.statuses()[columns] == BasisStatus.BASIC
        reduced = np.where(is_basic, 0.0, tableau.reduced_costs()[columns])
        child = _Node(node.lower, node.upper, self._analysis.basis())
        if len(in_gap):
            column = int(in_gap[0])
            ranges = [(0.0, 0.0), (model.column_lower[column], model.column_upper[column])]
        else:
            column = int(fractional[self._choose(fractional, values[fractional] % 1)])
            ranges = [(-np.inf, np.floor(values[column])), (np.ceil(values[column]), np.inf)]
            child = child._replace(column=column, parent_fractions=len(fractional))
            if self._has_default_rule:
                child = self._tightened(child, reduced, self._best - objective)
        for is_ceiling, (low, high) in zip((False, True), ranges, strict=True):
            lower, upper = child.lower.copy(), child.upper.copy()
            lower[column], upper[column] = max(lower[column], low), min(upper[column], high)
            if lower[column] <= upper[column]:
                yield child._replace(lower=lower, upper=upper, is_ceiling=is_ceiling)

    def _choose(self, columns: NDArray[np.intp], fractions: Floats) -> int:
        if not self._has_default_rule:
            return 0
        return int(np.argmax(self._scores[columns] * (1 - fractions) * self._costs[columns]))

    def _tightened(self, node: _Node, reduced: Floats, room: float) -> _Node:
        """Keep each nonbasic column from moving so far that it would cost more than `room`."""
        sizes = np.abs(reduced)
        reach = np.full_like(sizes, np.inf)
        np.divide(room, sizes, out=reach, where=sizes >= SMALLEST_REDUCED_COST)
        whole = np.where(reduced > 0, np.floor(reach + RESOLUTION), np.ceil(reach - RESOLUTION))
        reach = np.where(self._model.integer, whole, reach)
        is_nearer = reach < node.upper - node.lower
        lower, upper = node.lower.copy(), node.upper.copy()
        np.add(node.lower, reach, out=upper, where=is_nearer & (reduced > 0))
        np.subtract(node.upper, reach, out=lower, where=is_nearer & (reduced < 0))
        return node._replace(lower=lower, upper=upper)


def _descend(model: Model, analysis: Analysis, x: Floats) -> bool:
    """Branch towards `x` until the LP's optimum makes its choices. Whether that succeeded."""
    fixed = fixed_lp(model, x)
    goal = np.rint(x)
    lower = np.where(model.integer, analysis.model.column_lower, fixed.column_lower)
    upper = np.where(model.integer, analysis.model.column_upper, fixed.column_upper)
    for depth in range(SINGLE_BRANCHINGS + JOINT_BRANCHINGS):
        analysis.set_column_bounds(lower, upper)
        if not analysis.solve():
            break
        values = analysis.column_values()
        differing = np.flatnonzero(model.integer & (np.abs(values - goal) > SNAP_DISTANCE))
        if len(differing) == 0 and not _is_in_gap(model, values).any():
            return True
        fractional = np.flatnonzero(_is_fractional(model, values))
        if len(differing) == 0:
            break
        chosen = (fractional if len(fractional) else differing)[:1]
        for column in chosen if depth < SINGLE_BRANCHINGS else differing:
            if goal[column] > values[column]:
                lower[column] = np.floor(values[column] + SNAP_DISTANCE) + 1
            else:
                upper[column] = np.ceil(values[column] - SNAP_DISTANCE) - 1
    analysis.set_column_bounds(*_column_bounds(fixed))
    return analysis.solve()


def _column_bounds(model: Model) -> tuple[Floats, Floats]:
    return model.column_lower, model.column_upper


def _is_fractional(model: Model, values: Floats) -> Bools:
    return model.integer & (np.abs(values - np.rint(values)) > SNAP_DISTANCE)


def _is_in_gap(model: Model, values: Floats) -> Bools:
    """The semi-continuous columns that are neither zero nor within their bounds."""
    distance = np.maximum(model.column_lower - values, values - model.column_upper)
    return model.semicontinuous & (np.minimum(distance, np.abs(values)) > SNAP_DISTANCE)
