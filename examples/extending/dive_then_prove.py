"""A node selector: depth first until there is a solution, then mostly by the bound.

    lp_solve --nodes examples/extending/dive_then_prove.py --set dive_then_prove.trust=0.5 MODEL

It suits models whose first solution is hard to find, and whose proof is long.
"""

from __future__ import annotations

import math

from lpsolve import Options, Parameter
from lpsolve.interfaces.node_selector import Next, NodeSelector, OpenNodes

TRUST = Parameter(
    "dive_then_prove.trust", float, 0.2, "The estimate's share in a node's rank", least=0, most=1
)
PATIENCE = Parameter(
    "dive_then_prove.patience", int, 100, "Dead ends before a dive starts elsewhere", least=0
)


class DiveThenProve(NodeSelector):
    parameters = (TRUST, PATIENCE)

    def start(self, options: Options) -> None:
        self.trust, self.patience = TRUST.value(options), PATIENCE.value(options)

    def rank(self, bound: float, estimate: float, depth: int) -> float:
        if math.isinf(bound):
            return bound
        return bound + self.trust * (estimate - bound)

    def select(self, nodes: OpenNodes) -> int:
        if not nodes.has_incumbent and nodes.backtracks < self.patience:
            return Next.NEWEST
        return Next.FIRST_RANKED
