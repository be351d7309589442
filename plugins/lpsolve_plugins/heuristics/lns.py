"""Adaptive large neighbourhood search (after Hendel, 2022).

Each run frees some integer columns of the incumbent, and searches them. The next neighbourhood is
the one that has had the least work for its successes, and each adapts its own size.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.domain.holes import within
from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.model import Matrix, RowKind
from lpsolve_plugins.heuristics.neighbourhood import NODE_LIMIT, Neighbourhood
from lpsolve_plugins.heuristics.vicinity import distances

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Bools, Floats, Model

# A success pays for this many times the work that a neighbourhood has without one.
SUCCESS_WEIGHT = 2
# The share of the columns that is free at first. It is larger where a row or the costs keep the
# search near the incumbent.
FIRST_FREE_SHARE, GUIDED_FREE_SHARE = 0.2, 0.5
# Mutation starts from up to this many columns.
MOST_SOURCES = 3
# Local branching lets this share of the free columns change, but no fewer or more than these.
RADIUS_SHARE, LEAST_RADIUS, LARGEST_RADIUS = 0.05, 4, 20
# Proximity asks for a solution that closes this share of the gap.
GAP_SHARE = 0.05


class Around(Neighbourhood):
    """A neighbourhood of the incumbent."""

    free_share = FIRST_FREE_SHARE

    def __init__(self) -> None:
        super().__init__()
        self.work = self.successes = 0

    def run(self, view: SearchView) -> None:
        incumbent = view.get_incumbent()
        assert incumbent is not None
        centre = np.clip(np.rint(incumbent), *view.get_global_bounds())
        bounds = self.fixed_but_nearest(view, centre, self.remoteness(view, centre))
        model = within(view.problem.model, *bounds)
        cutoff = view.cutoff
        finished = view.solve_variant(self.variant(view, model, centre), NODE_LIMIT)
        self.adapt(finished, view.cutoff < cutoff)

    def remoteness(self, view: SearchView, centre: Floats) -> Floats:
        """By column. Those with the least are left free."""
        return self.firmness(view) - self.disputed(view, centre)

    def variant(self, view: SearchView, model: Model, centre: Floats) -> Model:
        return model

    def disputed(self, view: SearchView, centre: Floats) -> Bools:
        """The integer columns whose value the LP would change."""
        moves = np.abs(view.get_values()[: len(centre)] - centre)
        return view.problem.model.integer & (moves > view.options.integer_tolerance)


class Mutation(Around):
    """Frees the vicinity of a few random columns that the LP would change."""

    def remoteness(self, view: SearchView, centre: Floats) -> Floats:
        columns = np.flatnonzero(self.disputed(view, centre))
        return distances(
            view, self.random(view).permutation(columns)[: 1 + self.searches % MOST_SOURCES]
        )


class Crossover(Around):
    """Frees the columns in which two other solutions differ, and their vicinity."""

    def remoteness(self, view: SearchView, centre: Floats) -> Floats:
        others = np.array(view.get_solutions()[1:] or [view.get_values()[: len(centre)]])
        differs = (np.rint(self.random(view).permutation(others)[:2]) != centre).any(axis=0)
        return distances(view, np.flatnonzero(differs & view.problem.model.integer))


class LocalBranching(Around):
    """Lets only a few of the free columns change (Fischetti and Lodi, 2003)."""

    free_share = GUIDED_FREE_SHARE

    def variant(self, view: SearchView, model: Model, centre: Floats) -> Model:
        slopes = _slopes(model, centre)
        radius = np.clip(
            round(RADIUS_SHARE * np.count_nonzero(slopes)), LEAST_RADIUS, LARGEST_RADIUS
        )
        return _with_row(model, slopes, slopes @ centre + radius)


class Proximity(Around):
    """Seeks the nearest solution that is clearly better (Fischetti and Monaci, 2014)."""

    free_share = GUIDED_FREE_SHARE

    def variant(self, view: SearchView, model: Model, centre: Floats) -> Model:
        gap = view.cutoff - view.best_bound
        goal = view.cutoff - GAP_SHARE * gap if gap < math.inf else view.cutoff
        better = _with_row(model, model.objective, goal - model.objective_constant)
        return replace(better, objective=_slopes(model, centre), objective_constant=0.0)


class Lns(Heuristic):
    timing = Timing.TREE
    effort = 0.06
    least_cost = 20_000_000  # a small tree ends sooner without it
    runs_nested = False

    def __init__(self) -> None:
        self.neighbourhoods = [Mutation(), Crossover(), LocalBranching(), Proximity()]

    def run(self, view: SearchView) -> None:
        if view.get_incumbent() is None or view.cutoff == math.inf:
            return
        chosen = min(self.neighbourhoods, key=lambda n: n.work / (1 + SUCCESS_WEIGHT * n.successes))
        work, cutoff = view.total_work(), view.cutoff
        chosen.run(view)
        chosen.work += view.total_work() - work
        chosen.successes += view.cutoff < cutoff


def _slopes(model: Model, centre: Floats) -> Floats:
    """The distance from the centre as costs, in the free integer columns that are on a bound."""
    slopes: Floats = 1.0 * (centre == model.column_lower) - (centre == model.column_upper)
    return slopes * model.integer


def _with_row(model: Model, coefficients: Floats, upper: float) -> Model:
    matrix, columns = model.matrix, np.flatnonzero(coefficients)
    ends = matrix.start[columns + 1]
    return replace(
        model,
        matrix=Matrix(
            model.num_rows + 1,
            matrix.start + np.append(0, np.cumsum(coefficients != 0)).astype(np.int32),
            np.insert(matrix.index, ends, model.num_rows),
            np.insert(matrix.value, ends, coefficients[columns]),
        ),
        row_lower=np.append(model.row_lower, -math.inf),
        row_upper=np.append(model.row_upper, upper),
        row_kinds=np.append(model.row_kinds, np.int8(RowKind.AT_MOST)),
        row_names=(),
    )
