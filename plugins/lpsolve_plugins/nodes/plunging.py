"""The default order of the open nodes.

It goes on with the deepest open node while that one's bound is good, because such a node is nearly
free to set up. Then it jumps, to the best estimate and the best bound in turn.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import isinf

from lpsolve import Parameter
from lpsolve.options import BranchingMode, Options

if TYPE_CHECKING:
    from lpsolve.interfaces.node_selector import (
        FIRST_RANKED,
        LOWEST_BOUND,
        NEWEST,
        NodeSelector,
        OpenNodes,
    )
else:
    from cython.cimports.lpsolve.interfaces.node_selector import (
        FIRST_RANKED,
        LOWEST_BOUND,
        NEWEST,
        NodeSelector,
        OpenNodes,
    )

GAP_SHARE = Parameter(
    "plunging.gap_share", float, 0.4, "A plunge goes on within this first share of the gap", 0, 1
)
BLIND_BACKTRACKS = Parameter(
    "plunging.blind_backtracks",
    int,
    20,
    "Dead ends in a plunge, while there is no solution",
    0,
    1e9,
)
# An incumbent that has stood while the node count grew by this factor is likely to be optimal.
# Then the order of the nodes hardly matters, and a plunge goes on for this long in any case.
STALE_FACTOR = cython.declare(cython.int, 2)
STALE_BACKTRACKS = cython.declare(cython.int, 50)


@cython.cclass
class Plunging(NodeSelector):
    parameters = (GAP_SHARE, BLIND_BACKTRACKS)

    gap_share: cython.double
    blind_backtracks: cython.int
    # -Bf never ends a plunge; with -Bd that holds only until the first solution.
    is_depth_first: cython.bint
    is_dynamic: cython.bint

    @cython.ccall
    def start(self, options: Options) -> cython.void:
        self.gap_share = GAP_SHARE.value(options)
        self.blind_backtracks = BLIND_BACKTRACKS.value(options)
        self.is_depth_first = BranchingMode.DEPTH_FIRST in options.branching_modes
        self.is_dynamic = BranchingMode.DYNAMIC in options.branching_modes

    @cython.ccall
    @cython.exceptval(-1, check=True)
    def select(self, nodes: OpenNodes) -> cython.int:
        if nodes.can_plunge and self._plunges_on(nodes):
            return NEWEST
        return FIRST_RANKED if nodes.plunges % 2 else LOWEST_BOUND

    @cython.cfunc
    @cython.exceptval(check=False)
    def _plunges_on(self, nodes: OpenNodes) -> cython.bint:
        if self.is_depth_first and not (self.is_dynamic and nodes.has_incumbent):
            return True
        if isinf(nodes.cutoff):
            return nodes.backtracks < self.blind_backtracks
        is_stale: cython.bint = nodes.taken > STALE_FACTOR * nodes.taken_at_incumbent
        if is_stale and nodes.backtracks < STALE_BACKTRACKS:
            return True
        lowest = nodes.lowest_bound
        return not nodes.newest_bound > lowest + self.gap_share * (nodes.cutoff - lowest)
