"""Groups the factor's columns into dense panels, and predicts the work and the memory.

A column joins its last child's panel if that adds few zeros (Ashcraft and Grimes, "The influence of
relaxed supernode partitions on the multifrontal method", 1989). All of a panel's pivots have the
same sign.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve_plugins.methods.cholesky.tree import EliminationTree
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve_plugins.methods.cholesky.tree import EliminationTree

# BLAS is at full speed with this, and a wider panel would waste more above its diagonal.
MAX_WIDTH = cython.declare(cython.int, 256)
# A panel of width w may be zeros to a share of the first figure plus the second over w.
ZERO_SHARE = cython.declare(cython.double, 0.05)
NARROW_ZERO_SHARE = cython.declare(cython.double, 1.5)
# The work of a dense multiply-add, of an entry that is scattered or solved with, and of a panel.
DENSE_WORK = cython.declare(cython.double, 0.016)
SCATTER_WORK = cython.declare(cython.double, 0.35)
SOLVE_WORK = cython.declare(cython.double, 0.3)
PANEL_WORK = cython.declare(cython.double, 30.0)


@cython.final
@cython.cclass
class Supernodes:
    if TYPE_CHECKING:
        count: int
        first: vector[cython.int]
        height: vector[cython.int]
        holding: vector[cython.int]
        entries: float
        bytes: float
        factor_work: float
        solve_work: float
        rows_start: vector[cython.Py_ssize_t]
        rows: vector[cython.int]

    def __init__(self, tree: EliminationTree, num_positive: cython.int) -> None:
        """The nodes below `num_positive` have positive pivots, and the others negative ones."""
        self.tree = tree
        self.first.assign(1, 0)
        self.holding.resize(tree.size)
        nonzeros: cython.double = 0.0
        for place in range(tree.size):
            if place > 0 and not self._can_join(place, nonzeros, num_positive):
                self._close(place)
                nonzeros = 0.0
            nonzeros += tree.count[place]
            self.holding[place] = self.count
        if tree.size > 0:
            self._close(tree.size)

    def _can_join(
        self, place: cython.int, nonzeros: cython.double, num_positive: cython.int
    ) -> cython.bint:
        """Whether the column at `place` belongs in the open panel, which has these nonzeros."""
        tree = self.tree
        width: cython.double = place + 1 - self.first.back()
        if tree.parent[place - 1] != place or width > MAX_WIDTH:
            return False
        if (tree.order[place - 1] < num_positive) != (tree.order[place] < num_positive):
            return False
        if tree.count[place - 1] == tree.count[place] + 1:
            return True
        stored = width * (tree.count[place] + (width - 1) / 2)
        zeros = stored - nonzeros - tree.count[place]
        return zeros <= (ZERO_SHARE + NARROW_ZERO_SHARE / (width + 2)) * stored

    def _close(self, end: cython.int) -> cython.int:
        width: cython.double = end - self.first.back()
        below: cython.double = self.tree.count[end - 1] - 1
        self.height.push_back(cython.cast(cython.int, width + below))
        self.first.push_back(end)
        self.count += 1
        area = width * (width + below)
        self.entries += area
        self.bytes += area * cython.sizeof(cython.double) + below * cython.sizeof(cython.int)
        updates = below * (below + 1) / 2
        self.factor_work += DENSE_WORK * width * (updates + area) + SCATTER_WORK * (updates + area)
        self.factor_work += PANEL_WORK
        self.solve_work += SOLVE_WORK * area + PANEL_WORK / 2 + below
        return 0

    def find_rows(self, graph: SparseMatrix) -> cython.int:
        """A panel has the rows of its nodes' neighbours, and those that its children hand up."""
        tree = self.tree
        self.rows_start.assign(1, 0)
        for height in self.height:
            self.rows_start.push_back(self.rows_start.back() + height)
        self.rows.resize(self.rows_start.back() + 1)  # the loops write before they test
        seen_by = cython.declare(vector[cython.int])
        seen_by.assign(tree.size, -1)
        waiting = cython.declare(vector[cython.int])  # panels whose parents are still to come
        for panel in range(self.count):
            first, end = self.first[panel], self.first[panel + 1]
            rows = self.rows.data() + self.rows_start[panel]
            found: cython.int = end - first
            for place in range(first, end):
                rows[place - first] = place
                node = tree.order[place]
                for entry in range(graph.start[node], graph.start[node + 1]):
                    row = tree.place_of[graph.index[entry]]
                    rows[found] = row
                    found += row >= end and seen_by[row] != panel
                    seen_by[row] = panel
            while not waiting.empty() and tree.parent[self.first[waiting.back() + 1] - 1] < end:
                child: cython.int = waiting.back()
                waiting.pop_back()
                for k in range(self.rows_start[child], self.rows_start[child + 1]):
                    row = self.rows[k]
                    rows[found] = row
                    found += row >= end and seen_by[row] != panel
                    seen_by[row] = panel
            assert found == self.height[panel]
            sort(rows + (end - first), rows + found)
            waiting.push_back(panel)
        return 0
