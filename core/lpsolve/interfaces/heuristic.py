"""The base class of heuristics, which look for good solutions outside the tree."""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView


class Timing(enum.Flag):
    """When a heuristic may run."""

    BEFORE_LP = enum.auto()  # the view has no LP solution yet
    FIRST_LP = enum.auto()  # at the root, before any cut: for what is quick
    ROOT = enum.auto()  # at the root, after the cuts
    TREE = enum.auto()  # at nodes of the tree, as often as its budget allows
    AFTER_SUCCESS = enum.auto()  # of a heuristic without this flag; there may be no LP solution


class Heuristic:
    """Override `run`. Each search, and each restart of one, makes its own instance."""

    timing = Timing.ROOT | Timing.TREE
    # The share of the tree search's work that it may spend. Success raises it, failure lowers it.
    effort = 0.02
    # The least work that a run counts as. The tree must earn it before the first run there.
    least_cost = 100_000
    # Whether it also runs in the searches that heuristics start for their subproblems.
    runs_nested = True

    def run(self, view: SearchView) -> None:
        """Look for solutions, and give them to `view.submit`.

        Add the operations done to `view.work`, and return soon after `view.should_stop()`.
        """
        raise NotImplementedError
