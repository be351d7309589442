"""Colour refinement: splits cells of vertices until those of a cell have like neighbours.

No step depends on the numbers of the vertices. So if an automorphism maps one partition to
another, both are split in the same way, and it maps each new cell to that of the same name.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Ints
    from lpsolve.native.arrays import load_ints
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.arrays import load_ints
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# What it costs to sort and move one vertex, in the units of `work`.
VERTEX_WORK = cython.declare(cython.int, 20)


@cython.final
@cython.cclass
class Partition:
    if TYPE_CHECKING:
        graph: SparseMatrix
        order: vector[cython.int]
        place: vector[cython.int]
        cell: vector[cython.int]
        size: vector[cython.int]
        splits: vector[pair[cython.int, cython.int]]
        work: int
        queue: vector[cython.int]
        is_queued: vector[cython.schar]
        weight: vector[cython.double]
        touched: vector[cython.int]
        ranking: vector[pair[pair[cython.int, cython.double], cython.int]]

    def __init__(self, graph: SparseMatrix, colours: Ints) -> None:
        """The coarsest stable partition in which the vertices of a cell have one colour."""
        self.graph = graph
        order = np.argsort(colours, kind="stable")
        cells = np.searchsorted(colours[order], colours)
        sizes = np.bincount(cells, minlength=len(cells))
        load_ints(self.order, order)
        load_ints(self.place, np.argsort(order))
        load_ints(self.cell, cells)
        load_ints(self.size, sizes)
        self.weight.assign(graph.num_lines, 0.0)
        self.is_queued.assign(graph.num_lines, False)
        for cell in range(graph.num_lines):
            if self.size[cell] > 0:
                _enqueue(self, cell)
        _refine(self)

    def single_out(self, vertex: cython.int) -> None:
        cell = self.cell[vertex]
        last = cell + self.size[cell] - 1
        _move(self, vertex, last)
        _split_off(self, cell, last)
        _enqueue(self, last)
        _refine(self)

    def undo(self, mark: cython.int) -> None:
        while cython.cast(cython.int, self.splits.size()) > mark:
            cell, parent = self.splits.back().first, self.splits.back().second
            self.splits.pop_back()
            for place in range(cell, cell + self.size[cell]):
                self.cell[self.order[place]] = parent
            self.size[parent] += self.size[cell]


@cython.cfunc
def _refine(partition: Partition) -> cython.void:
    head: cython.size_t = 0
    while head < partition.queue.size():
        cell = partition.queue[head]
        head += 1
        partition.is_queued[cell] = False
        _rank_neighbours(partition, cell)
        ranking = partition.ranking.data()
        end: cython.int = partition.ranking.size()
        while end > 0:
            first = end - 1
            while first > 0 and ranking[first - 1].first.first == ranking[first].first.first:
                first -= 1
            _split_by_weight(partition, first, end)
            end = first
    partition.queue.clear()


@cython.cfunc
def _rank_neighbours(partition: Partition, cell: cython.int) -> cython.void:
    graph, weight = partition.graph, partition.weight.data()
    for place in range(cell, cell + partition.size[cell]):
        vertex = partition.order[place]
        partition.work += 2 * (graph.start[vertex + 1] - graph.start[vertex])
        for entry in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbour = graph.index[entry]
            if weight[neighbour] == 0:
                partition.touched.push_back(neighbour)
            weight[neighbour] += graph.value[entry]
    partition.ranking.clear()
    ranked = cython.declare(pair[pair[cython.int, cython.double], cython.int])
    for k in range(partition.touched.size()):
        vertex = partition.touched[k]
        if partition.size[partition.cell[vertex]] > 1:
            ranked.first.first, ranked.first.second = partition.cell[vertex], weight[vertex]
            ranked.second = vertex
            partition.ranking.push_back(ranked)
        weight[vertex] = 0
    partition.touched.clear()
    sort(partition.ranking.begin(), partition.ranking.end())
    partition.work += VERTEX_WORK * partition.ranking.size()


@cython.cfunc
def _split_by_weight(partition: Partition, first: cython.int, end: cython.int) -> cython.void:
    """Split the cell of these ranked vertices. Those that were not touched keep its name."""
    ranking = partition.ranking.data()
    cell = ranking[first].first.first
    place = cell + partition.size[cell]
    mark: cython.int = partition.splits.size()
    for k in range(end - 1, first - 1, -1):
        place -= 1
        _move(partition, ranking[k].second, place)
        if place > cell and (k == first or ranking[k - 1].first.second != ranking[k].first.second):
            _split_off(partition, cell, place)
    # If the whole cell has had its turn, what one piece would tell follows from the others.
    count: cython.int = partition.splits.size()
    spared = cell
    for k in range(mark, count):
        piece = partition.splits[k].first
        if not partition.is_queued[cell] and partition.size[piece] > partition.size[spared]:
            spared = piece
    for k in range(mark, count):
        if partition.splits[k].first != spared:
            _enqueue(partition, partition.splits[k].first)
    if spared != cell:
        _enqueue(partition, cell)


@cython.cfunc
def _split_off(partition: Partition, cell: cython.int, start: cython.int) -> cython.void:
    """The cell's vertices from this place on become a new one."""
    end = cell + partition.size[cell]
    for place in range(start, end):
        partition.cell[partition.order[place]] = start
    partition.size[cell], partition.size[start] = start - cell, end - start
    partition.splits.push_back(pair[cython.int, cython.int](start, cell))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _move(partition: Partition, vertex: cython.int, place: cython.int) -> cython.void:
    other, old = partition.order[place], partition.place[vertex]
    partition.order[old], partition.place[other] = other, old
    partition.order[place], partition.place[vertex] = vertex, place


@cython.cfunc
def _enqueue(partition: Partition, cell: cython.int) -> cython.void:
    partition.is_queued[cell] = True
    partition.queue.push_back(cell)
