"""The three textbook orders of the open nodes."""

from __future__ import annotations

from lpsolve.interfaces.node_selector import Next, NodeSelector, OpenNodes


class DepthFirst(NodeSelector):
    def rank(self, bound: float, estimate: float, depth: int) -> float:
        return -depth

    def select(self, nodes: OpenNodes) -> int:
        return Next.NEWEST


class BestBound(NodeSelector):
    def select(self, nodes: OpenNodes) -> int:
        return Next.LOWEST_BOUND


class BestEstimate(NodeSelector):
    """The base class ranks by the estimate, and takes the first in rank."""
