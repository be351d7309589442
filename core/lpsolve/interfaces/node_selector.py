"""The base class of node selectors, which choose the open node that the search takes next.

After a branching the search goes straight on with one child, and leaves the other open. Such a
run is a plunge. The selector is asked whenever a node has been closed.
"""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from lpsolve.options import Options

    NEWEST: int
    LOWEST_BOUND: int
    FIRST_RANKED: int


class Next(enum.IntEnum):
    NEWEST = 0  # the deepest open node of the present plunge, which is nearly free to set up
    LOWEST_BOUND = 1
    FIRST_RANKED = 2


@cython.cclass
class OpenNodes:
    """The state of the tree. node_selector.pxd explains each attribute."""

    if TYPE_CHECKING:
        count: int
        lowest_bound: float
        cutoff: float
        has_incumbent: bool
        can_plunge: bool
        newest_bound: float
        backtracks: int
        plunges: int
        taken: int
        taken_at_incumbent: int


@cython.cclass
class NodeSelector:
    """Override `rank`, `select`, or both. The order changes the time taken, never the optimum."""

    def start(self, options: Options) -> None:
        """Called before each tree. One object may serve several in turn, so reset it here."""

    def rank(
        self, bound: cython.double, estimate: cython.double, depth: cython.int
    ) -> cython.double:
        """A node's place in the queue: the lowest is first, and among equals the newest.

        Its subtree's best objective is at least `bound`, and is expected to be `estimate`. Both
        are those of a minimisation, and may be minus infinity. The rank must not be NaN.
        """
        return estimate

    def select(self, nodes: OpenNodes) -> cython.int:
        """A `Next`. NEWEST stands for FIRST_RANKED unless `nodes.can_plunge`.

        While the open nodes take too much memory, the search plunges without asking.
        """
        return FIRST_RANKED  # noqa: F821  (declared in the .pxd)
