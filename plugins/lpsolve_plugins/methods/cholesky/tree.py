"""The elimination tree of an order, and the length of each column of the factor.

A column's parent is the first row below its diagonal that has an entry (Liu, 1990). The lengths
take time in proportion to the graph, not to the factor (Gilbert, Ng and Peyton, "An efficient
algorithm to compute row and column counts for sparse Cholesky factorization", 1994).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Ints
    from lpsolve.native.arrays import ints_array, load_ints
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.arrays import ints_array, load_ints
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix


@cython.final
@cython.cclass
class EliminationTree:
    """Changes the order, but not its fill, so that each subtree has consecutive places."""

    if TYPE_CHECKING:
        place_of: vector[cython.int]
        order: vector[cython.int]
        parent: vector[cython.int]
        count: vector[cython.int]
        subtree_size: vector[cython.int]

    def __init__(self, graph: SparseMatrix, order: Ints) -> None:
        self.size = graph.num_lines
        if not np.array_equal(np.sort(order), np.arange(self.size)):
            raise ValueError("the order must hold each node once")
        load_ints(self.order, order)
        self.place_of.resize(self.size)
        for place in range(self.size):
            self.place_of[self.order[place]] = place
        self.count.assign(self.size + 1, 0)
        self._find_parents(graph)
        self._postorder()
        self._count_entries(graph)
        self._postorder()

    def nodes(self) -> Ints:
        return ints_array(self.order.data(), self.size)

    def counts(self) -> Ints:
        return ints_array(self.count.data(), self.size)

    def _find_parents(self, graph: SparseMatrix) -> cython.int:
        self.parent.assign(self.size, self.size)
        shortcut = cython.declare(vector[cython.int])  # to some ancestor
        shortcut.assign(self.size, self.size)
        for place in range(self.size):
            node = self.order[place]
            for entry in range(graph.start[node], graph.start[node + 1]):
                below: cython.int = self.place_of[graph.index[entry]]
                while below < place:
                    above: cython.int = shortcut[below]
                    shortcut[below] = place
                    if above == self.size:
                        self.parent[below] = place
                    below = above
        return 0

    def _postorder(self) -> cython.int:
        """The child with the longest column comes last, where it can join its parent."""
        size = self.size
        weight, heir = cython.declare(vector[cython.int]), cython.declare(vector[cython.int])
        weight.assign(size + 1, 1)
        heir.assign(size + 1, -1)
        for place in range(size):
            parent = self.parent[place]
            weight[parent] += weight[place]
            if heir[parent] < 0 or self.count[place] >= self.count[heir[parent]]:
                heir[parent] = place
        # From the top down, each subtree gets the last free places under its parent.
        moved, last_free = cython.declare(vector[cython.int]), cython.declare(vector[cython.int])
        moved.assign(size + 1, size)
        last_free.resize(size + 1)
        for place in range(size, -1, -1):
            if place < size and heir[self.parent[place]] != place:
                moved[place] = last_free[self.parent[place]]
                last_free[self.parent[place]] -= weight[place]
            if heir[place] >= 0:
                moved[heir[place]] = moved[place] - 1
                last_free[place] = moved[place] - 1 - weight[heir[place]]
        for place in range(size):
            self.parent[place] = moved[self.parent[place]]
            self.place_of[self.order[place]] = moved[place]
        self.subtree_size.swap(weight)
        _move(cython.address(self.order), moved.data())
        _move(cython.address(self.parent), moved.data())
        _move(cython.address(self.count), moved.data())
        _move(cython.address(self.subtree_size), moved.data())
        return 0

    def _count_entries(self, graph: SparseMatrix) -> cython.int:
        """A row's entries form a subtree. Its leaves add one, and their meeting points take one."""
        size = self.size
        last_leaf, root = cython.declare(vector[cython.int]), cython.declare(vector[cython.int])
        last_leaf.assign(size, -1)
        root.resize(size + 1)  # of the finished part of the tree that a place is in
        for place in range(size + 1):
            root[place] = place
        count = self.count.data()
        for place in range(size):
            count[place] += self.subtree_size[place] == 1
            count[self.parent[place]] -= 1
            first_descendant = place - self.subtree_size[place] + 1
            node = self.order[place]
            for entry in range(graph.start[node], graph.start[node + 1]):
                row = self.place_of[graph.index[entry]]
                if row <= place:
                    continue
                if last_leaf[row] < first_descendant:
                    count[place] += 1
                    if last_leaf[row] >= 0:
                        count[_find_root(root.data(), last_leaf[row])] -= 1
                last_leaf[row] = place
            root[place] = self.parent[place]
        for place in range(size):
            count[self.parent[place]] += count[place]
        return 0


@cython.cfunc
@cython.exceptval(check=False)
def _find_root(root: cython.p_int, place: cython.int) -> cython.int:
    while root[place] != place:
        root[place] = root[root[place]]
        place = root[place]
    return place


@cython.cfunc
def _move(values: cython.pointer[vector[cython.int]], moved: cython.p_const_int) -> cython.void:
    result = cython.declare(vector[cython.int])
    result.resize(values[0].size())
    for place in range(result.size()):
        result[moved[place]] = values[0][place]
    values[0].swap(result)
