"""A debugging aid: a known optimum, which fails the search at the first step that excludes it.

Pass it as `solve_mip(..., known_optimum=x)`. It falls silent once the search has an equally good
solution, because from then on it may rightly be cut off.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.domain.holes import outer_bounds
from lpsolve.model import Floats, Matrix

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.mip.prepare.reduction import Reduction
    from lpsolve.mip.solutions.incumbents import Incumbents

# The optimum may come from another solver, with that solver's tolerances.
TOLERANCE = 1e-6
WIDEST_MARGIN = 0.5  # neighbouring integers must differ, however large
DECIDED = -1  # as in reasons.pxd


class OptimumExcludedError(AssertionError):
    """A cut, a bound change or a reduction is wrong."""


@dataclass(frozen=True, eq=False)
class Witness:
    x: Floats  # in terms of the model being searched
    objective: float
    incumbents: Incumbents

    def through(self, reduction: Reduction | None) -> Witness:
        """The same optimum in a reduced model."""
        if reduction is None:
            self._fail("the preparation of the model")
            return self
        reduced, model = replace(self, x=reduction.reduce(self.x)), reduction.model
        activity = model.matrix.times(reduced.x)
        margin = _margins(
            replace(model.matrix, value=np.abs(model.matrix.value)).times(np.abs(reduced.x))
        )
        violation = np.maximum(model.row_lower - activity, activity - model.row_upper)
        if (np.abs(reduction.restore(reduced.x) - self.x) > _margins(self.x)).any():
            self._fail("a fixed column")
        if (violation > margin).any() or not reduced._is_within(*outer_bounds(model)):
            self._fail("a tightened row or bound")
        return reduced

    def check_trail(self, trail: list[tuple[int, float, int]]) -> None:
        """The first change that excludes the optimum must be a decision."""
        for bound, value, reason in trail:
            if not self._meets(bound, value):
                if reason != DECIDED:
                    self._fail(f"{describe_bound(bound, value)}, deduced for reason {reason},")
                return

    def check_closed(self, view: SearchView, cause: str) -> None:
        if self._is_within(*view.get_local_bounds()):
            self._fail(f"{cause} at depth {view.depth}")

    def check_global_bound(self, bound: int, value: float) -> None:
        if not self._meets(bound, value):
            self._fail(f"the global bound {describe_bound(bound, value)}")

    def check_conflict(self, members: Sequence[tuple[int, float]]) -> None:
        if all(self._meets(bound, value) for bound, value in members):
            self._fail(
                "the conflict of " + ", ".join(describe_bound(*member) for member in members)
            )

    def check_cuts(self, cuts: Matrix, upper: Floats) -> None:
        """Each column of `cuts` is one cut."""
        sizes = replace(cuts, value=np.abs(cuts.value)).transpose_times(np.abs(self.x))
        violation = cuts.transpose_times(self.x) - upper
        for cut in np.flatnonzero(violation > _margins(sizes)):
            entries = slice(cuts.start[cut], cuts.start[cut + 1])
            terms = dict(
                zip(cuts.index[entries].tolist(), cuts.value[entries].tolist(), strict=True)
            )
            self._fail(f"the cut {terms} <= {upper[cut]}, violated by {violation[cut]:g},")

    def check_tables(self, view: SearchView) -> None:
        truth = np.column_stack([1 - self.x, self.x]).ravel()
        if (view.get_cliques().transpose_times(truth) > 1 + TOLERANCE).any():
            self._fail("a clique")
        implied = view.get_implications()
        for entry in np.flatnonzero(truth[implied.entry_columns()] > 0.5):
            if not self._meets(implied.index[entry], implied.value[entry]):
                self._fail("an implication")

    def _meets(self, bound: int, value: float) -> bool:
        column, is_upper = divmod(bound, 2)
        beyond = self.x[column] - value if is_upper else value - self.x[column]
        return bool(beyond <= min(TOLERANCE * max(1.0, abs(value)), WIDEST_MARGIN))

    def _is_within(self, lower: Floats, upper: Floats) -> bool:
        margin = np.minimum(_margins(self.x), WIDEST_MARGIN)
        return bool(((lower - margin <= self.x) & (self.x <= upper + margin)).all())

    def _fail(self, culprit: str) -> None:
        if self.incumbents.objective > self.objective + TOLERANCE * max(1.0, abs(self.objective)):
            raise OptimumExcludedError(f"{culprit} excludes the known optimum")


def _margins(sizes: Floats) -> Floats:
    return TOLERANCE * np.maximum(1.0, np.abs(sizes))


def describe_bound(bound: int, value: float, name: Callable[[int], str] = "x{}".format) -> str:
    column, is_upper = divmod(bound, 2)
    return f"{name(column)} {'<=' if is_upper else '>='} {value + 0.0:.12g}"
