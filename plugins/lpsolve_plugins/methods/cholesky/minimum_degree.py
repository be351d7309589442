"""An order of elimination that always takes the node which promises the least fill.

The graph is held as a quotient graph: an eliminated node becomes an "element", the clique of its
neighbours. Degrees are upper bounds, and nodes with the same neighbours merge into one of greater
weight (Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm", 1996). A node's
score leaves out the edges that its newest clique has already (Rothberg and Eisenstat, "Node
selection strategies for bottom-up sparse matrix ordering", 1998).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.model import Ints
    from lpsolve.native.arrays import ints_array
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.arrays import ints_array
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# A node with more neighbours than this times the root of the size goes last, unexamined:
# nearly every step would have to scan its list.
DENSE_DEGREE = cython.declare(cython.double, 8.0)
WORK_BETWEEN_POLLS = cython.declare(cython.longlong, 2_000_000)
NONE = cython.declare(cython.int, -1)


def minimum_degree_order(graph: SparseMatrix, should_stop: Callable[[], bool]) -> Ints | None:
    """The nodes in the order of elimination, or None if it was stopped."""
    quotient: _QuotientGraph = _QuotientGraph(graph)
    while quotient.remaining > 0:
        quotient.eliminate(quotient.queue.pop())
        if quotient.work > WORK_BETWEEN_POLLS:
            quotient.work = 0
            if should_stop():
                return None
    for node in quotient.postponed:
        quotient.order.push_back(node)
    return ints_array(quotient.order.data(), graph.num_lines)


@cython.final
@cython.cclass
class _Queue:
    """Nodes in buckets by score. Of equal ones, the newest comes first."""

    first: vector[cython.int]
    next: vector[cython.int]
    previous: vector[cython.int]
    score: vector[cython.int]
    lowest: cython.int

    def __init__(self, size: cython.int) -> None:
        self.first.assign(size + 1, NONE)
        self.next.resize(size)
        self.previous.resize(size)
        self.score.resize(size)

    @cython.cfunc
    @cython.exceptval(check=False)
    def push(self, node: cython.int, score: cython.int) -> cython.void:
        head: cython.int = self.first[score]
        self.first[score], self.next[node], self.previous[node] = node, head, NONE
        if head != NONE:
            self.previous[head] = node
        self.score[node] = score
        self.lowest = min(self.lowest, score)

    @cython.cfunc
    @cython.exceptval(check=False)
    def remove(self, node: cython.int) -> cython.void:
        before: cython.int = self.previous[node]
        after: cython.int = self.next[node]
        if before == NONE:
            self.first[self.score[node]] = after
        else:
            self.next[before] = after
        if after != NONE:
            self.previous[after] = before

    @cython.cfunc
    @cython.exceptval(check=False)
    def pop(self) -> cython.int:
        while self.first[self.lowest] == NONE:
            self.lowest += 1
        node: cython.int = self.first[self.lowest]
        self.remove(node)
        return node


@cython.final
@cython.cclass
class _QuotientGraph:
    queue: _Queue
    order: vector[cython.int]
    postponed: vector[cython.int]
    remaining: cython.int  # the total weight
    work: cython.longlong

    # A node lists its elements and then its other neighbours. Its list never grows.
    lists: vector[cython.int]
    start: vector[cython.int]
    num_elements: vector[cython.int]
    length: vector[cython.int]
    # Zero once it is eliminated or merged. Negated while it is in the clique in the making.
    weight: vector[cython.int]
    degree: vector[cython.int]
    next_twin: vector[cython.int]  # a ring of the nodes that have merged

    # An element has the number of its node.
    members: vector[cython.int]
    members_start: vector[cython.Py_ssize_t]
    num_members: vector[cython.int]
    clique_weight: vector[cython.int]  # zero once a larger element has absorbed it
    # For the elements that meet the new clique: `epoch` plus their weight outside of it.
    outside: vector[cython.longlong]
    epoch: cython.longlong

    clique: vector[cython.int]
    first_of_hash: vector[cython.int]
    next_of_hash: vector[cython.int]
    hash_of: vector[cython.int]
    listed_by: vector[cython.longlong]
    comparisons: cython.longlong

    def __init__(self, graph: SparseMatrix) -> None:
        size: cython.int = graph.num_lines
        self.queue = _Queue(size)
        self.lists.resize(graph.index.size())
        self.lists = graph.index
        self.start.resize(size + 1)
        self.start = graph.start
        self.num_elements.assign(size, 0)
        self.length.resize(size)
        self.weight.assign(size, 1)
        self.degree.assign(size, 0)
        self.next_twin.resize(size)
        self.members_start.resize(size)
        self.num_members.resize(size)
        self.clique_weight.assign(size, 0)
        self.outside.assign(size, 0)
        self.first_of_hash.assign(size, NONE)
        self.next_of_hash.resize(size)
        self.hash_of.resize(size)
        self.listed_by.assign(size, 0)
        for node in range(size):
            self.next_twin[node] = node
            self.length[node] = graph.start[node + 1] - graph.start[node]
            if self.length[node] > DENSE_DEGREE * sqrt(size):
                self.weight[node] = 0
                self.postponed.push_back(node)
        self.remaining = size - self.postponed.size()
        for node in range(size):
            if self.weight[node] > 0:
                for entry in range(graph.start[node], graph.start[node + 1]):
                    self.degree[node] += self.weight[graph.index[entry]]
                self.queue.push(node, self.degree[node])

    @cython.cfunc
    def eliminate(self, pivot: cython.int) -> cython.void:
        self._emit(pivot)
        self._form_clique(pivot)
        self._measure_elements()
        for node in self.clique:
            self._prune_list(node, pivot)
        for node in self.clique:
            if self.weight[node] != 0:
                self._merge_twins(self.hash_of[node])
        self._store_element(pivot)

    @cython.cfunc
    def _emit(self, node: cython.int) -> cython.void:
        self.remaining -= abs(self.weight[node])
        self.weight[node] = 0
        self.order.push_back(node)
        twin: cython.int = self.next_twin[node]
        while twin != node:
            self.order.push_back(twin)
            twin = self.next_twin[twin]

    @cython.cfunc
    def _form_clique(self, pivot: cython.int) -> cython.void:
        """All neighbours of the pivot, whose elements it absorbs."""
        self.clique.clear()
        entries = self.lists.data() + self.start[pivot]
        num_elements: cython.int = self.num_elements[pivot]
        for k in range(num_elements):
            element = entries[k]
            if self.clique_weight[element] > 0:
                self.clique_weight[element] = 0
                members = self.members.data() + self.members_start[element]
                self._enlist(members, self.num_members[element])
        self._enlist(entries + num_elements, self.length[pivot] - num_elements)

    @cython.cfunc
    def _enlist(self, nodes: cython.p_const_int, count: cython.int) -> cython.void:
        for k in range(count):
            node: cython.int = nodes[k]
            if self.weight[node] > 0:
                self.weight[node] = -self.weight[node]
                self.queue.remove(node)
                self.clique.push_back(node)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _measure_elements(self) -> cython.void:
        self.epoch += self.weight.size() + 1
        epoch, outside, whole = self.epoch, self.outside.data(), self.clique_weight.data()
        for node in self.clique:
            entries = self.lists.data() + self.start[node]
            weight: cython.int = -self.weight[node]
            for k in range(self.num_elements[node]):
                element = entries[k]
                before = outside[element] if outside[element] >= epoch else epoch + whole[element]
                outside[element] = before - weight

    @cython.cfunc
    def _prune_list(self, node: cython.int, pivot: cython.int) -> cython.void:
        """Put the new element for all that it covers, and weigh what lies outside of it."""
        entries = self.lists.data() + self.start[node]
        epoch, outside, weight = self.epoch, self.outside.data(), self.weight.data()
        degree: cython.longlong = 0
        checksum: cython.ulonglong = 0
        count: cython.int = 0
        for k in range(self.num_elements[node]):
            element = entries[k]
            if outside[element] > epoch:
                degree += outside[element] - epoch
                checksum += element
                entries[count] = element
                count += 1
            else:
                self.clique_weight[element] = 0
        num_elements = count
        for k in range(self.num_elements[node], self.length[node]):
            other = entries[k]
            is_outside: cython.int = weight[other] > 0
            degree += is_outside * weight[other]
            checksum += is_outside * other
            entries[count] = other
            count += is_outside
        self.work += self.length[node]
        if count == 0:
            self._emit(node)  # it causes no more fill
            return
        entries[count] = entries[num_elements]
        entries[num_elements] = pivot
        self.num_elements[node], self.length[node] = num_elements + 1, count + 1
        self.degree[node] = min(self.degree[node], degree)
        bucket: cython.int = checksum % self.first_of_hash.size()
        self.hash_of[node], self.next_of_hash[node] = bucket, self.first_of_hash[bucket]
        self.first_of_hash[bucket] = node

    @cython.cfunc
    @cython.exceptval(check=False)
    def _merge_twins(self, bucket: cython.int) -> cython.void:
        node: cython.int = self.first_of_hash[bucket]
        self.first_of_hash[bucket] = NONE
        while node != NONE and self.next_of_hash[node] != NONE:
            self.comparisons += 1
            for entry in range(self.start[node], self.start[node] + self.length[node]):
                self.listed_by[self.lists[entry]] = self.comparisons
            before = node
            while self.next_of_hash[before] != NONE:
                other: cython.int = self.next_of_hash[before]
                if not self._is_twin(node, other):
                    before = other
                    continue
                self.weight[node] += self.weight[other]
                self.weight[other] = 0
                twins = self.next_twin.data()
                twins[node], twins[other] = twins[other], twins[node]
                self.next_of_hash[before] = self.next_of_hash[other]
            node = self.next_of_hash[node]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_twin(self, node: cython.int, other: cython.int) -> cython.bint:
        if self.length[other] != self.length[node]:
            return False
        for entry in range(self.start[other], self.start[other] + self.length[other]):
            if self.listed_by[self.lists[entry]] != self.comparisons:
                return False
        return True

    @cython.cfunc
    def _store_element(self, pivot: cython.int) -> cython.void:
        """Also queues its members again, by the root of their fill."""
        total: cython.int = 0
        for node in self.clique:
            self.weight[node] = -self.weight[node]
            total += self.weight[node]
        self.clique_weight[pivot] = total
        self.members_start[pivot] = self.members.size()
        for node in self.clique:
            weight: cython.int = self.weight[node]
            if weight > 0:
                self.members.push_back(node)
                inside: cython.double = total - weight
                self.degree[node] = min(self.degree[node] + total, self.remaining) - weight
                degree: cython.double = self.degree[node]
                fill = max(degree * degree - inside * inside, 0.0) / sqrt(weight)
                self.queue.push(node, cython.cast(cython.int, sqrt(fill)))
        self.num_members[pivot] = self.members.size() - self.members_start[pivot]
