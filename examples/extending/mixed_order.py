"""A node selector: depth first until there is a solution, then a blend of bound and estimate.

lp_solve --nodes examples/extending/mixed_order.py --set mixed_order.trust=0.2 MODEL
"""

from __future__ import annotations

import math

from lpsolve import Options, Parameter
from lpsolve.interfaces.node_selector import Next, NodeSelector, OpenNodes

TRUST = Parameter("mixed_order.trust", float, 0.5, "The estimate's weight in the rank", 0, 1)


class MixedOrder(NodeSelector):
    parameters = (TRUST,)

    def start(self, options: Options) -> None:
        self.trust = TRUST.value(options)

    def rank(self, bound: float, estimate: float, depth: int) -> float:
        return bound if math.isinf(bound) else bound + self.trust * (estimate - bound)

    def select(self, nodes: OpenNodes) -> int:
        return Next.FIRST_RANKED if nodes.has_incumbent else Next.NEWEST
