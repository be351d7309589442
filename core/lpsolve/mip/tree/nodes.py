"""The open nodes of the search, and the choice of the next one.

The search plunges: it goes on with the deepest open node while that one's bound is good, because
such a node is nearly free to set up. Then it jumps to the best estimate or the best bound. Past
the memory limit it only plunges, and a depth-first search adds no open nodes in the long run.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, exp2, isinf
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    Entry = tuple[float, int, "Node"]

MEMORY_LIMIT = 2**30
# A node with its heap entries, without its changes and its basis.
NODE_BYTES = cython.declare(cython.int, 450)
CHANGE_BYTES = cython.declare(cython.int, 12)
# A plunge goes on while its node's bound lies in this first share of the gap.
PLUNGE_SHARE = cython.declare(cython.double, 0.4)
# With no incumbent to measure the gap by, a plunge ends after this many dead ends.
BLIND_BACKTRACKS = cython.declare(cython.int, 20)
# An incumbent that has stood while the node count grew by this factor is likely to be optimal.
# Then the order of the nodes hardly matters, and a plunge goes on for this long in any case.
STALE_FACTOR = cython.declare(cython.int, 2)
STALE_BACKTRACKS = cython.declare(cython.int, 50)
# One plunge in so many starts from the best estimate; the others from the best bound.
ESTIMATE_INTERVAL = cython.declare(cython.int, 2)


@cython.final
@cython.no_gc
@cython.cclass
class PackedBasis:
    if TYPE_CHECKING:
        words: vector[cython.int]


@cython.final
@cython.no_gc
@cython.cclass
class Node:
    if TYPE_CHECKING:
        parent: Node | None
        depth: int
        branchings: int
        holders: int
        bounds: vector[cython.int]
        values: vector[cython.double]
        decisions: int
        mark: int
        is_open: bool
        serial: int
        bound: float
        estimate: float
        basis: PackedBasis | None
        branch: int
        parent_fractional: int
        distance: float
        parent_objective: float

    def __cinit__(self) -> None:
        self.branch = -1
        self.holders = 1

    def add_change(self, bound: cython.int, value: cython.double) -> None:
        self.bounds.push_back(bound)
        self.values.push_back(value)


@cython.final
@cython.cclass
class Tree:
    if TYPE_CHECKING:
        plunge: list[Node]
        by_bound: list[Entry]
        by_estimate: list[Entry]
        open_nodes: int
        memory: int
        memory_limit: int
        closed_share: float
        depth_first: bool
        serial: int
        plunges: int
        taken: int
        taken_when_pruned: int
        backtracks: int

    def __init__(self) -> None:
        self.plunge = []
        self.by_bound = []
        self.by_estimate = []
        self.memory_limit = MEMORY_LIMIT

    def get_open_nodes(self) -> list[Node]:
        return self.plunge + [entry[2] for entry in self.by_bound if _is_live(entry)]

    def adopt(self, parent: Node, child: Node) -> None:
        child.parent = parent
        child.depth = parent.depth + 1
        child.branchings = parent.branchings + 1
        child.decisions = child.bounds.size()
        parent.holders += 1
        self.memory += NODE_BYTES + CHANGE_BYTES * child.decisions

    def note(self, node: Node, bound: cython.int, value: cython.double) -> None:
        node.add_change(bound, value)
        self.memory += CHANGE_BYTES

    def push(self, node: Node) -> None:
        _mark_open(self, node)
        self.plunge.append(node)

    def shelve(self, node: Node) -> None:
        _mark_open(self, node)
        _add_to_heaps(self, node)

    def take(self, cutoff: cython.double) -> Node | None:
        while self.open_nodes > 0:
            node: Node
            if self.plunge and _plunges_on(self, cutoff):
                self.backtracks += 1
                node = self.plunge.pop()
            else:
                node = _jump(self)
            self.taken += 1
            if _claim(self, node, cutoff):
                return node
        return None

    def take_apart(self, cutoff: cython.double) -> Node | None:
        while self.open_nodes > 0:
            node = _newest(self) if self.memory > self.memory_limit else _jump(self)
            if _claim(self, node, cutoff):
                return node
        return None

    def count_as_closed(self, node: Node) -> None:
        self.closed_share += exp2(-node.branchings)

    def release(self, node: Node) -> None:
        """Give up a hold on a node. It frees dead ancestors in a loop, as chains can be long."""
        node.basis = None
        node.holders -= 1
        while node.holders == 0 and node.parent is not None:
            self.memory -= NODE_BYTES + CHANGE_BYTES * node.bounds.size()
            parent = node.parent
            node.parent = None
            node = parent
            node.holders -= 1

    def best_bound(self) -> cython.double:
        """The lowest bound of an open node. Bounds never fall along a plunge."""
        while self.by_bound and not _is_live(self.by_bound[0]):
            heappop(self.by_bound)
        best: cython.double = self.by_bound[0][0] if self.by_bound else INFINITY
        if self.plunge:
            shallowest: Node = self.plunge[0]
            best = min(best, shallowest.bound)
        return best

    def prune(self, cutoff: cython.double) -> None:
        """Close the open nodes whose bound is above the cutoff: all, if that is minus infinity."""
        node: Node
        for node in self.get_open_nodes():
            if node.bound > cutoff or cutoff == -INFINITY:
                _mark_taken(self, node)
                self.count_as_closed(node)
                self.release(node)
        self.taken_when_pruned = self.taken
        self.plunge = [node for node in self.plunge if node.is_open]
        _drop_taken(self)


@cython.cfunc
def _plunges_on(tree: Tree, cutoff: cython.double) -> cython.bint:
    node: Node = tree.plunge[len(tree.plunge) - 1]
    if tree.depth_first or tree.memory > tree.memory_limit or node.bound > cutoff:
        return True
    if isinf(cutoff):
        return tree.backtracks < BLIND_BACKTRACKS
    if tree.taken > STALE_FACTOR * tree.taken_when_pruned and tree.backtracks < STALE_BACKTRACKS:
        return True
    best = tree.best_bound()
    return not node.bound > best + PLUNGE_SHARE * (cutoff - best)


@cython.cfunc
def _jump(tree: Tree) -> Node:
    """End the plunge, and choose where the next one starts."""
    node: Node
    for node in tree.plunge:
        _add_to_heaps(tree, node)
    tree.plunge.clear()
    tree.backtracks = 0
    tree.plunges += 1
    if len(tree.by_bound) + len(tree.by_estimate) > 3 * tree.open_nodes:
        _drop_taken(tree)
    heap = tree.by_estimate if tree.plunges % ESTIMATE_INTERVAL == 0 else tree.by_bound
    while True:
        entry = heappop(heap)
        if _is_live(entry):
            return entry[2]


@cython.cfunc
def _newest(tree: Tree) -> Node:
    """The end of a heap holds late nodes with poor bounds, whose subtrees are small."""
    if tree.plunge:
        return tree.plunge.pop()
    if len(tree.by_estimate) > 2 * tree.open_nodes:
        _drop_taken(tree)
    while not _is_live(tree.by_bound[len(tree.by_bound) - 1]):
        tree.by_bound.pop()
    return tree.by_bound.pop()[2]


@cython.cfunc
def _claim(tree: Tree, node: Node, cutoff: cython.double) -> cython.bint:
    """Take an open node. False if it is cut off, and so closed at once."""
    _mark_taken(tree, node)
    if node.bound <= cutoff:
        return True
    tree.count_as_closed(node)
    tree.release(node)
    return False


@cython.cfunc
def _add_to_heaps(tree: Tree, node: Node) -> cython.void:
    tree.serial -= 1  # among equals, the newest comes first
    node.serial = tree.serial
    heappush(tree.by_bound, (node.bound, tree.serial, node))
    heappush(tree.by_estimate, (node.estimate, tree.serial, node))


@cython.cfunc
def _drop_taken(tree: Tree) -> cython.void:
    for heap in (tree.by_bound, tree.by_estimate):
        heap[:] = [entry for entry in heap if _is_live(entry)]
        heapify(heap)


@cython.cfunc
def _is_live(entry: Entry) -> cython.bint:
    node: Node = entry[2]
    return node.is_open and node.serial == cython.cast(cython.longlong, entry[1])


@cython.cfunc
def _mark_open(tree: Tree, node: Node) -> cython.void:
    node.is_open = True
    node.serial = 0
    tree.open_nodes += 1
    tree.memory += _basis_bytes(node)


@cython.cfunc
def _mark_taken(tree: Tree, node: Node) -> cython.void:
    node.is_open = False
    tree.open_nodes -= 1
    tree.memory -= _basis_bytes(node)


@cython.cfunc
@cython.exceptval(check=False)
def _basis_bytes(node: Node) -> cython.longlong:
    return 0 if node.basis is None else cython.sizeof(cython.int) * node.basis.words.size()
