"""The conformance suite for node selectors. In a pytest file:

class TestMyOrder(NodeSelectorSuite):
    selector = MyOrder  # a class, an installed name or a path
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import ClassVar

from lpsolve.interfaces.node_selector import Next, NodeSelector, OpenNodes
from lpsolve.options import Options, PluginChoice
from lpsolve.registry import Kind
from lpsolve.testing._search import SearchSuite, Watch

__all__ = ["NodeSelectorSuite"]

# A bound and an estimate. Both are minus infinity below an unbounded LP.
EXTREMES = ((-math.inf, -math.inf), (-math.inf, 0.0), (0.0, 0.0), (-1e30, 1e30))


class NodeSelectorSuite(SearchSuite[NodeSelector]):
    selector: ClassVar[PluginChoice]

    _kind, _base, _attribute = Kind.NODES, NodeSelector, "selector"
    _no_effect = "never had a choice between two nodes"
    _is_reused = True

    def test_ranks_any_node(self) -> None:
        selector = self._create()
        selector.start(Options(parameters=self.parameters))
        for bound, estimate in EXTREMES:
            for depth in (0, 1, 100_000):
                rank = selector.rank(bound, estimate, depth)
                assert not math.isnan(rank), f"rank({bound}, {estimate}, {depth}) is NaN"

    def _with(self, options: Options, watcher: PluginChoice) -> Options:
        return replace(options, node_selection=watcher)

    def _watcher(self, choice: PluginChoice, watch: Watch) -> type[NodeSelector]:
        create = self._create

        class Watcher(NodeSelector):
            def start(self, options: Options) -> None:
                self.plugin = create(choice)
                self.plugin.start(options)

            def rank(self, bound: float, estimate: float, depth: int) -> float:
                rank = self.plugin.rank(bound, estimate, depth)
                watch.answers.append(rank)
                return rank

            def select(self, nodes: OpenNodes) -> int:
                answer = self.plugin.select(nodes)
                if answer not in tuple(Next):
                    raise AssertionError(f"`select` gave {answer!r}, which is no member of `Next`")
                watch.answers.append(answer)
                watch.effects += nodes.count > 1
                return answer

        return Watcher
