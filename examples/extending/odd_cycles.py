"""A separator: of 2k + 1 binary columns in a cycle of conflicts, at most k can be 1.

    lp_solve --enable examples/extending/odd_cycles.py MODEL

Give the conflict of u and v the length 1 - x[u] - x[v]. The LP's solution violates the cut of an
odd cycle exactly if that is shorter than 1, and Dijkstra's method finds the shortest through a
column (Groetschel, Lovasz and Schrijver, 1988).
"""

from __future__ import annotations

import heapq
import itertools
from collections import defaultdict

import numpy as np

from lpsolve import Parameter
from lpsolve.interfaces.search import SearchView
from lpsolve.interfaces.separator import CutSink, Separator
from lpsolve.model import Floats

STARTS = Parameter("odd_cycles.starts", int, 50, "Columns to search from in a round", least=0)
LONGEST = 0.99  # a longer cycle gives a cut that is hardly violated
STEP_WORK = 200  # a step in Python costs about this many compiled operations


class OddCycles(Separator):
    parameters = (STARTS,)

    def start(self, view: SearchView) -> None:
        cliques = view.get_cliques()
        self.neighbours: dict[int, set[int]] = defaultdict(set)
        for first, end in itertools.pairwise(cliques.start):
            literals = cliques.index[first:end]
            columns = (literals[literals % 2 == 1] // 2).tolist()  # those that say "it is 1"
            for column in columns:
                self.neighbours[column].update(other for other in columns if other != column)

    def separate(self, view: SearchView, sink: CutSink) -> None:
        x, fractional = view.get_values(), view.get_fractional()
        covered: set[int] = set()
        order = np.argsort(np.abs(x[fractional] - 0.5), kind="stable")
        for column in fractional[order][: STARTS.value(view.options)].tolist():
            if column not in covered and (walk := self._shortest_odd_walk(view, x, column)):
                # Half the sum of the walk's conflicts, rounded down. It may pass a column twice.
                columns, counts = np.unique(walk, return_counts=True)
                sink.add(columns, counts, len(walk) // 2)
                covered.update(walk)

    def _shortest_odd_walk(self, view: SearchView, x: Floats, start: int) -> list[int]:
        """From `start` back to it; empty if none is short enough."""
        queue: list[tuple[float, int, list[int]]] = [(0.0, start, [])]
        settled: set[tuple[int, int]] = set()
        while queue:
            length, column, walk = heapq.heappop(queue)
            if column == start and len(walk) % 2:
                return walk
            if (column, len(walk) % 2) in settled:
                continue
            settled.add((column, len(walk) % 2))
            view.work += STEP_WORK * len(self.neighbours[column])
            for other in self.neighbours[column]:
                longer = length + max(1 - x[column] - x[other], 0.0)
                if longer < LONGEST:
                    heapq.heappush(queue, (longer, other, [*walk, column]))
        return []
