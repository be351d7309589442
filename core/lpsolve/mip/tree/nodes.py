"""The open nodes of the search, and the choice of the next one.

A node is either part of the present plunge, or in two heaps: by its bound, and by the selector's
rank. Past the memory limit the search only plunges, which adds no open nodes in the long run.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, exp2, isnan
from cython.cimports.libcpp.vector import vector

from lpsolve import registry
from lpsolve.errors import PluginError

if TYPE_CHECKING:
    from lpsolve.interfaces.node_selector import (
        FIRST_RANKED,
        LOWEST_BOUND,
        NEWEST,
        NodeSelector,
        OpenNodes,
    )

    Entry = tuple[float, int, "Node"]
else:
    from cython.cimports.lpsolve.interfaces.node_selector import (
        FIRST_RANKED,
        LOWEST_BOUND,
        NEWEST,
        NodeSelector,
        OpenNodes,
    )

MEMORY_LIMIT = 2**30
# A node with its heap entries, without its changes and its basis.
NODE_BYTES = cython.declare(cython.int, 450)
CHANGE_BYTES = cython.declare(cython.int, 12)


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
        by_rank: list[Entry]
        open_nodes: int
        memory: int
        memory_limit: int
        closed_share: float
        selector: NodeSelector
        state: OpenNodes
        serial: int

    def __init__(self, selector: NodeSelector) -> None:
        self.selector = selector
        self.state = OpenNodes()
        self.plunge = []
        self.by_bound = []
        self.by_rank = []
        self.memory_limit = MEMORY_LIMIT

    def note_incumbent(self, cutoff: float) -> None:
        self.state.has_incumbent = True
        self.prune(cutoff)

    def count_choices(self) -> int:
        return self.state.taken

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
            choice = NEWEST if _must_plunge(self, cutoff) else _ask(self, cutoff, True)
            if choice == NEWEST and self.plunge:
                self.state.backtracks += 1
                node = self.plunge.pop()
            else:
                node = _jump(self, choice)
            self.state.taken += 1
            if _claim(self, node, cutoff):
                return node
        return None

    def take_apart(self, cutoff: cython.double) -> Node | None:
        while self.open_nodes > 0:
            is_full: cython.bint = self.memory > self.memory_limit
            node = _newest(self) if is_full else _jump(self, _ask(self, cutoff, False))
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
        self.state.taken_at_incumbent = self.state.taken
        self.plunge = [node for node in self.plunge if node.is_open]
        _drop_taken(self)


@cython.cfunc
def _must_plunge(tree: Tree, cutoff: cython.double) -> cython.bint:
    """Also where that only closes a node which is cut off."""
    if not tree.plunge:
        return False
    node: Node = tree.plunge[len(tree.plunge) - 1]
    return tree.memory > tree.memory_limit or node.bound > cutoff


@cython.cfunc
def _ask(tree: Tree, cutoff: cython.double, may_plunge: cython.bint) -> cython.int:
    state = tree.state
    state.count, state.cutoff, state.lowest_bound = tree.open_nodes, cutoff, tree.best_bound()
    state.can_plunge = may_plunge and len(tree.plunge) > 0
    state.newest_bound = INFINITY
    if state.can_plunge:
        newest: Node = tree.plunge[len(tree.plunge) - 1]
        state.newest_bound = newest.bound
    choice = tree.selector.select(state)
    if choice not in (NEWEST, LOWEST_BOUND, FIRST_RANKED):
        raise _blame(tree, f"selected {choice}, which is not a member of Next")
    return choice


@cython.cfunc
def _blame(tree: Tree, fault: str) -> PluginError:
    return PluginError(f"{registry.describe(registry.Kind.NODES, tree.selector)} {fault}")


@cython.cfunc
def _jump(tree: Tree, choice: cython.int) -> Node:
    """End the plunge, and take the node at which the next one starts."""
    node: Node
    for node in tree.plunge:
        _add_to_heaps(tree, node)
    tree.plunge.clear()
    tree.state.backtracks = 0
    tree.state.plunges += 1
    if len(tree.by_bound) + len(tree.by_rank) > 3 * tree.open_nodes:
        _drop_taken(tree)
    heap = tree.by_bound if choice == LOWEST_BOUND else tree.by_rank
    while True:
        entry = heappop(heap)
        if _is_live(entry):
            return entry[2]


@cython.cfunc
def _newest(tree: Tree) -> Node:
    """The end of a heap holds late nodes with poor bounds, whose subtrees are small."""
    if tree.plunge:
        return tree.plunge.pop()
    if len(tree.by_rank) > 2 * tree.open_nodes:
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
    rank = tree.selector.rank(node.bound, node.estimate, node.branchings)
    if isnan(rank):
        raise _blame(tree, "gave a node the rank NaN")
    heappush(tree.by_rank, (rank, tree.serial, node))


@cython.cfunc
def _drop_taken(tree: Tree) -> cython.void:
    for heap in (tree.by_bound, tree.by_rank):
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
