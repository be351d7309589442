"""The base class of propagators, which deduce tighter bounds at the nodes of a tree search."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from lpsolve.errors import PluginError

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView

# The local bounds that a deduction rests on, each made by `lower_of` or `upper_of`.
Reason: TypeAlias = Iterable[int] | None
NO_BOUND = -1


def lower_of(column: int) -> int:
    return 2 * column


def upper_of(column: int) -> int:
    return 2 * column + 1


class Deduction(NamedTuple):
    bound: int  # NO_BOUND says that the node has no solution
    value: float
    because: tuple[int, ...] | None


class Deductions:
    """Takes what a propagator has found. The core applies it when the propagator returns.

    `because` must list every local bound that the deduction needs, as it stands now. Conflict
    analysis then learns from it for the whole tree. None is always safe, and teaches nothing.
    """

    def __init__(self, num_columns: int) -> None:
        self._num_bounds = 2 * num_columns
        self.found: list[Deduction] = []

    def at_least(self, column: int, value: float, because: Reason = None) -> None:
        self._add(lower_of(column), value, because)

    def at_most(self, column: int, value: float, because: Reason = None) -> None:
        self._add(upper_of(column), value, because)

    def infeasible(self, because: Reason = None) -> None:
        self.found.append(Deduction(NO_BOUND, 0.0, self._reason(because)))

    def _add(self, bound: int, value: float, because: Reason) -> None:
        if not math.isfinite(value):
            raise PluginError(f"{value} is not a bound for a column")
        self.found.append(Deduction(self._checked(bound), float(value), self._reason(because)))

    def _reason(self, because: Reason) -> tuple[int, ...] | None:
        return None if because is None else tuple(map(self._checked, because))

    def _checked(self, bound: int) -> int:
        if not 0 <= operator.index(bound) < self._num_bounds:
            raise PluginError(f"the problem has no column {bound // 2}")
        return int(bound)


class Propagator:
    """Override `propagate`. Each search, and each restart of one, makes its own instance."""

    def start(self, view: SearchView) -> None:
        """Prepare for `view.problem`."""

    def propagate(self, view: SearchView, deductions: Deductions) -> None:
        """Read `view.get_local_bounds()`, and tell `deductions` what follows from them.

        A deduction must hold for every solution of `view.problem` within those bounds and the
        cutoff. This is called after the rows have been propagated, and again while bounds change.
        The view's LP solution may be that of another node.
        """
        raise NotImplementedError
