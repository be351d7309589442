"""Finds the fewest sides of an elastic model that must give way, each counted with its weight.

Each side gets a binary column that says it holds. Where hard bounds limit how far the side can
give, a row with that limit ties the two together. Elsewhere a special ordered set does, so no
guessed big M can cut off the answer.

Sets tell the LP nothing, so conflicts supply its bound: of each, at least one side must give. They
are gathered as by Parker and Ryan (1996): drop the cheapest sides that meet all known conflicts,
and look for more among the rest.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from lpsolve.analysis.elastic import Elastic
from lpsolve.analysis.extension import with_columns, with_exclusions, with_rows
from lpsolve.analysis.stages import Goal, Stages
from lpsolve.check.certificates import combined_row
from lpsolve.check.discrete import relaxation
from lpsolve.model import Bools, Floats, Matrix, Model
from lpsolve.model_arrays import from_triplets
from lpsolve.native.tolerances import NEAR, RESOLUTION
from lpsolve.result import Basis, Result, Status

# A larger limit would bound the LP no better than a set does, and would cost it accuracy.
LARGEST_REACH = 1e6
# Conflicts only speed the search up, so the hunt for them may end at any point.
MOST_COVERS = 200
SHARE_OF_TIME = 0.5


class Fewest:
    def __init__(self, elastic: Elastic, stages: Stages) -> None:
        self._elastic = elastic
        self._stages = stages
        self._count = len(elastic.slacks)
        self._holds = elastic.model.num_columns + np.arange(self._count)
        self._lp = relaxation(Goal("", np.empty(0)).set_in(elastic.model))
        self._until = SHARE_OF_TIME * stages.options.timeout
        self._basis: Basis | None = None
        self._least_cover = 0.0
        self._conflicts: list[NDArray[np.intp]] = []

    def solve(self, known: Result) -> Result:
        """The least count, given any solution of the elastic model; `known` if there is no time."""
        elastic, stages = self._elastic, self._stages
        points = [known.x]
        found = self._gather_conflicts()
        if found is not None and elastic.model.is_lp:
            points.append(found)
        point = min(points, key=lambda x: float(elastic.weights @ (elastic.amounts(x) > 0)))
        if not stages.has_ended:
            amounts = elastic.amounts(point)
            start = np.append(point, amounts == 0)
            start[elastic.slacks] = amounts
            result = stages.solve(self._model(), start=start)
            if result.has_solution:
                return self._narrowed(stages.judged(result))
        stages.has_ended, stages.is_proven = True, False
        return replace(known, x=point, basis=None)

    def with_choice_fixed(self, result: Result) -> Result:
        """The result, in a model where the sides that hold at its solution must hold."""
        if result.model.num_columns == self._elastic.model.num_columns:
            return result  # the count was never reached
        return self._holding(result, result.x[self._holds] == 1)

    def _narrowed(self, result: Result) -> Result:
        """Rule out the sides that no repair of this count can use, to spare later stages them."""
        if not self._conflicts or self._stages.has_ended:
            return result
        lp = self._stages.solve_aside(self._cover_model(integer=False), None, math.inf)
        if lp.status != Status.OPTIMAL:
            return result
        least_with = lp.objective + lp.reduced_costs
        is_outside = np.diff(self._members(0).start) == 0
        least_with[is_outside] = (
            max(lp.objective, self._least_cover) + self._elastic.weights[is_outside]
        )
        return self._holding(result, least_with > result.objective + NEAR * max(lp.objective, 1))

    def _holding(self, result: Result, sides: Bools) -> Result:
        lower, upper = result.model.column_lower.copy(), result.model.column_upper.copy()
        lower[self._holds[sides]], upper[self._elastic.slacks[sides]] = 1.0, 0.0
        return replace(result, model=replace(result.model, column_lower=lower, column_upper=upper))

    def _model(self) -> Model:
        elastic, holds, reach = self._elastic, self._holds, self._reach()
        model = with_columns(elastic.model, elastic.names("holds"), 1.0, integer=True)
        is_near = reach <= LARGEST_REACH
        model = with_exclusions(model, elastic.slacks[~is_near].tolist(), holds[~is_near].tolist())
        near = np.flatnonzero(is_near)
        ties = from_triplets(
            len(near),
            model.num_columns,
            np.tile(np.arange(len(near)), 2),
            np.append(elastic.slacks[near], holds[near]),
            np.append(np.ones(len(near)), reach[near]),
        )
        names = elastic.names("reach")
        model = with_rows(model, [names[k] for k in near], ties, -np.inf, reach[near])
        sizes = np.array([len(conflict) for conflict in self._conflicts])
        names = [f"conflict{k + 1}" for k in range(len(sizes))]
        model = with_rows(
            model, names, self._members(elastic.model.num_columns), -np.inf, sizes - 1
        )
        costs = np.append(np.zeros(elastic.model.num_columns), -elastic.weights)
        return Goal("count", costs, float(elastic.weights.sum())).set_in(model)

    def _reach(self) -> Floats:
        """How far each side can give at most, as the bounds that may not give allow."""
        elastic, matrix = self._elastic, self._elastic.original.matrix
        columns, is_entry = matrix.entry_columns(), matrix.value != 0
        lower, upper = (
            bounds[: matrix.num_columns]
            for bounds in (self._lp.column_lower, self._lp.column_upper)
        )
        reach = np.empty(self._count)
        for sign, ends in ((1.0, (upper, lower)), (-1.0, (lower, upper))):
            values = np.where(matrix.value > 0, ends[0][columns], ends[1][columns])
            terms = sign * matrix.value * np.where(is_entry, values, 0.0)
            is_exact = (terms == np.rint(terms)) & (np.abs(terms) < LARGEST_REACH)
            terms += np.where(is_exact, 0.0, RESOLUTION * np.abs(terms))
            most = np.append(sign * ends[0], np.bincount(matrix.index, terms, matrix.num_rows))
            chosen = elastic.signs == sign
            reach[chosen] = most[elastic.places[chosen]] - sign * elastic.bounds[chosen]
        return np.ceil(np.maximum(reach, 0.0))  # so that no rounding error becomes a coefficient

    def _gather_conflicts(self) -> Floats | None:
        """Returns the last point of the LP that was met on the way, if any."""
        dropped, point = np.zeros(self._count, np.bool_), None
        for _ in range(MOST_COVERS):
            known = len(self._conflicts)
            if (found := self._drop_conflicts(dropped)) is None:
                break
            point = found
            if len(self._conflicts) == known or (cover := self._cheapest_cover()) is None:
                break
            dropped = cover
        return point

    def _drop_conflicts(self, dropped: Bools) -> Floats | None:
        """Note and drop one conflict after another, until the rest has a point."""
        stages, slacks = self._stages, self._elastic.slacks
        while not stages.has_ended and stages.seconds() < self._until:
            upper = self._lp.column_upper.copy()
            upper[slacks[~dropped]] = 0.0
            lp = replace(self._lp, column_upper=upper)
            result = stages.solve_aside(lp, self._basis, self._until)
            self._basis = result.basis
            if result.farkas is None:
                return result.x if result.has_solution else None
            conflict = np.flatnonzero(~dropped & (combined_row(lp, result.farkas)[0][slacks] > 0))
            if not len(conflict):
                break
            self._conflicts.append(conflict)
            dropped[conflict] = True
        return None

    def _cheapest_cover(self) -> Bools | None:
        result = self._stages.solve_aside(self._cover_model(integer=True), None, self._until)
        if not result.has_solution:
            return None
        self._least_cover = max(self._least_cover, result.best_bound)
        return result.x > 0

    def _cover_model(self, integer: bool) -> Model:
        weights = self._elastic.weights
        return Model.from_arrays(weights, self._members(0), 1, column_upper=1, integer=integer)

    def _members(self, first_column: int) -> Matrix:
        """A row for each conflict, with a one for each of its sides."""
        count = len(self._conflicts)
        rows = np.repeat(np.arange(count), np.array(list(map(len, self._conflicts)), np.intp))
        columns = first_column + np.concatenate([np.empty(0, np.intp), *self._conflicts])
        return from_triplets(count, first_column + self._count, rows, columns, np.ones(len(rows)))
