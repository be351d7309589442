"""Finds symmetries by individualisation and refinement, without backtracking.

To map one column to another, each is singled out in its own copy of a stable partition. While the
copies differ in a cell of several vertices, one more pair is singled out. Then the cells spell out
a permutation, which counts only if it maps every edge to an equal one (Darga, Sakallah and Markov,
"Faster symmetry discovery using sparsity of symmetries", 2008).

A column is mapped to its peers, and then held fixed for good, and so on. That gives far more
permutations than the group needs: at a node, only those are of use that respect its decisions.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

from lpsolve.mip.symmetry.graph import edges, vertex_colours

if TYPE_CHECKING:
    from lpsolve.interfaces.search_problem import Problem
    from lpsolve.mip.symmetry.partition import Partition
    from lpsolve.model import Matrix
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.interfaces.search_problem import Problem
    from cython.cimports.lpsolve.mip.symmetry.partition import Partition
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# A column is mapped to this many peers even if other permutations already lead there.
SPARE_PERMUTATIONS = cython.declare(cython.int, 40)
# Vertices can look alike and not be. After so many such peers the rest are not tried.
MOST_FAILURES = cython.declare(cython.int, 5)
# The search for the partner that makes a permutation a swap looks at this many vertices.
LONGEST_SCAN = cython.declare(cython.int, 200)


def find_symmetries(problem: Problem, work_limit: cython.longlong) -> tuple[Matrix, int]:
    """Permutations, and the work spent. Each lists the columns that it moves, with their images."""
    finder: _Finder = _Finder(problem, work_limit)
    for k in range(problem.integer_columns.size()):
        column = problem.integer_columns[k]
        if finder.left.size[finder.left.cell[column]] > 1 and finder.has_time():
            finder.map_to_peers(column)
    return finder.found.to_matrix(), finder.total_work()


@cython.final
@cython.cclass
class _Finder:
    graph: SparseMatrix
    left: Partition
    right: Partition
    found: SparseMatrix
    work: cython.longlong
    work_limit: cython.longlong
    image: vector[cython.int]  # by vertex; the identity between attempts
    moved: vector[cython.int]
    colours: vector[cython.double]  # by vertex: of its edge to the one being checked
    leaders: vector[cython.int]  # by column: a union-find forest of the orbits so far

    def __init__(self, problem: Problem, work_limit: cython.longlong) -> None:
        self.graph = SparseMatrix(edges(problem.model))
        colours = vertex_colours(problem.model)
        self.left, self.right = Partition(self.graph, colours), Partition(self.graph, colours)
        self.found = SparseMatrix()
        self.found.reset(problem.num_columns)
        self.work_limit = work_limit
        self.colours.assign(self.graph.num_lines, 0.0)
        for vertex in range(self.graph.num_lines):
            self.image.push_back(vertex)
        self.leaders = self.image

    @cython.cfunc
    def total_work(self) -> cython.longlong:
        return self.work + self.left.work + self.right.work

    @cython.cfunc
    def has_time(self) -> cython.bint:
        return self.total_work() < self.work_limit

    @cython.cfunc
    def map_to_peers(self, column: cython.int) -> cython.void:
        left, right = self.left, self.right
        peers = cython.declare(vector[cython.int])
        cell = left.cell[column]
        for place in range(cell, cell + left.size[cell]):
            if left.order[place] != column:
                peers.push_back(left.order[place])
        sort(peers.begin(), peers.end())
        self.work += 10 * peers.size()
        mark: cython.int = left.splits.size()
        left.single_out(column)
        own_mark: cython.int = left.splits.size()
        successes: cython.int = 0
        failures: cython.int = 0
        for peer in peers:
            if failures >= MOST_FAILURES or not self.has_time():
                break
            if successes >= SPARE_PERMUTATIONS and self._leader(peer) == self._leader(column):
                continue
            right.single_out(peer)
            if self._match(mark) and self._keep_if_symmetry(mark):
                successes += 1
            else:
                failures += 1
            left.undo(own_mark)
            right.undo(mark)
        right.single_out(column)

    @cython.cfunc
    def _match(self, mark: cython.int) -> cython.bint:
        """Refine both sides until their cells of several vertices are the same sets."""
        left, right = self.left, self.right
        compared: cython.size_t = mark
        scanned: cython.size_t = mark
        while left.splits.size() == right.splits.size() and self.has_time():
            while compared < left.splits.size():
                if left.splits[compared] != right.splits[compared]:
                    return False
                compared += 1
            vertex: cython.int = -1
            while vertex < 0 and scanned < compared:
                vertex = self._unmatched(left.splits[scanned].first)
                scanned += vertex < 0
            if vertex < 0:
                return True
            right.single_out(self._partner(vertex))
            left.single_out(vertex)
        return False

    @cython.cfunc
    def _unmatched(self, cell: cython.int) -> cython.int:
        """A vertex that only one side has in this cell, and that has no image yet; or -1."""
        left, right = self.left, self.right
        for place in range(cell, cell + left.size[cell]):
            self.work += 2
            for side in range(2):
                vertex = right.order[place] if side else left.order[place]
                if left.cell[vertex] != right.cell[vertex] and left.size[left.cell[vertex]] > 1:
                    return vertex
        return -1

    @cython.cfunc
    def _partner(self, vertex: cython.int) -> cython.int:
        """An image for it: if possible the vertex that maps to it, or else one that must move."""
        left, right = self.left, self.right
        cell, other = left.cell[vertex], right.cell[vertex]
        if left.size[other] == 1 and right.cell[left.order[other]] == cell:
            return left.order[other]
        partner: cython.int = -1
        for place in range(cell, cell + right.size[cell]):
            self.work += 1
            candidate = right.order[place]
            if left.cell[candidate] == other:
                return candidate
            if left.cell[candidate] != cell:
                partner = candidate
            if partner >= 0 and place - cell > LONGEST_SCAN:
                break
        return partner

    @cython.cfunc
    def _keep_if_symmetry(self, mark: cython.int) -> cython.bint:
        is_symmetry: cython.bint = self._read_permutation(mark)
        for vertex in self.moved:
            is_symmetry = is_symmetry and self._keeps_edges(vertex)
        for vertex in self.moved:
            if is_symmetry and vertex < self.found.width:
                self.found.add_entry(vertex, self.image[vertex])
                leader = self._leader(vertex)
                self.leaders[leader] = self._leader(self.image[vertex])
            self.image[vertex] = vertex
        if is_symmetry:
            self.found.end_line()
        return is_symmetry

    @cython.cfunc
    def _read_permutation(self, mark: cython.int) -> cython.bint:
        """False unless each vertex whose cells differ is alone in its cell."""
        left, right = self.left, self.right
        self.moved.clear()
        for k in range(mark, cython.cast(cython.int, left.splits.size())):
            cell = left.splits[k].first
            if self._unmatched(cell) >= 0:
                return False
            for side in range(2):
                vertex = right.order[cell] if side else left.order[cell]
                if left.cell[vertex] != right.cell[vertex] and self.image[vertex] == vertex:
                    self.image[vertex] = right.order[left.cell[vertex]]
                    self.moved.push_back(vertex)
        return True

    @cython.cfunc
    def _keeps_edges(self, vertex: cython.int) -> cython.bint:
        graph, image = self.graph, self.image[vertex]
        degree = graph.start[vertex + 1] - graph.start[vertex]
        self.work += 4 * degree
        is_kept: cython.bint = degree == graph.start[image + 1] - graph.start[image]
        for entry in range(graph.start[image], graph.start[image + 1]):
            self.colours[graph.index[entry]] = graph.value[entry]
        for entry in range(graph.start[vertex], graph.start[vertex + 1]):
            is_kept &= self.colours[self.image[graph.index[entry]]] == graph.value[entry]
        for entry in range(graph.start[image], graph.start[image + 1]):
            self.colours[graph.index[entry]] = 0.0
        return is_kept

    @cython.cfunc
    @cython.exceptval(check=False)
    def _leader(self, column: cython.int) -> cython.int:
        while self.leaders[column] != column:
            self.leaders[column] = self.leaders[self.leaders[column]]
            column = self.leaders[column]
        return column
