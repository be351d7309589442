"""Moves the search from node to node, redoing only the part of the path that differs."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY

if TYPE_CHECKING:
    from lpsolve.mip.domain.reasons import DECIDED, DEDUCED
    from lpsolve.mip.lp.node_lp import NodeLp
    from lpsolve.mip.lp.packed_basis import unpack_basis
    from lpsolve.mip.tree.nodes import Node, Tree
else:
    from cython.cimports.lpsolve.mip.domain.reasons import DECIDED, DEDUCED
    from cython.cimports.lpsolve.mip.lp.node_lp import NodeLp
    from cython.cimports.lpsolve.mip.lp.packed_basis import unpack_basis
    from cython.cimports.lpsolve.mip.tree.nodes import Node, Tree

# So few levels below a node's parent, the LP's basis is as good a start as a stored one, which
# would have to be factorized.
NEAR_LEVELS = cython.declare(cython.int, 2)


@cython.final
@cython.cclass
class Path:
    if TYPE_CHECKING:
        relaxation: NodeLp
        tree: Tree
        nodes: list[Node]

    def __init__(self, relaxation: NodeLp, tree: Tree) -> None:
        self.relaxation = relaxation
        self.tree = tree
        self.nodes = []

    def plant(self) -> Node:
        root = Node()
        root.bound = -INFINITY
        self.nodes.append(root)
        return root

    def enter(self, child: Node) -> cython.bint:
        relaxation, domain = self.relaxation, self.relaxation.domain
        self.nodes.append(child)
        relaxation.depth = child.branchings
        child.mark = domain.trail_bound.size()
        count: cython.int = child.bounds.size()
        for k in range(count):
            reason = DECIDED if k < child.decisions else DEDUCED
            domain.tighten(child.bounds[k], child.values[k], reason)
        feasible = relaxation.propagate()
        if child.branch >= 0 and child.holders == 1:  # it has no children, so it is new
            history = relaxation.history
            length: cython.int = domain.trail_bound.size()
            history.inferences.record(child.branch, max(length - child.mark - 1, 0), 1.0)
            if not feasible:
                history.closures.record(child.branch, 1.0, 1.0)
        if not feasible:
            self.shorten(child.depth)
        return feasible

    def move_to(self, node: Node) -> cython.bint:
        relaxation = self.relaxation
        from_root = not relaxation.pending_bounds.empty() or relaxation.clauses.is_full()
        is_near: cython.bint = _is_near(self, node)
        missing = [node]
        ancestor = cython.cast(Node, node.parent)
        while ancestor.depth > 0 and (from_root or not _is_on_path(self, ancestor)):
            ancestor.holders += 1
            missing.append(ancestor)
            ancestor = cython.cast(Node, ancestor.parent)
        self.shorten(ancestor.depth + 1)
        feasible: cython.bint = ancestor.depth > 0 or relaxation.return_to_root()
        if not feasible:
            self.tree.prune(-INFINITY)
        while missing:
            step: Node = missing.pop()
            if feasible:
                feasible = self.enter(step)
            else:
                self.tree.release(step)
        if feasible and node.basis is not None and not is_near:
            unpack_basis(relaxation, node.basis.words)
        node.basis = None
        return feasible

    def keep_deductions(self, node: Node) -> None:
        """Store in the last node the changes that propagating its branching would not redo."""
        domain = self.relaxation.domain
        if node.depth == 0:
            domain.commit()
            return
        length: cython.int = domain.trail_bound.size()
        for position in range(node.mark, length):
            if domain.trail_reason[position] == DEDUCED:
                self.tree.note(node, domain.trail_bound[position], domain.trail_value[position])

    def shorten(self, length: cython.int) -> None:
        if len(self.nodes) > length:
            first: Node = self.nodes[length]
            self.relaxation.domain.backtrack(first.mark)
        while len(self.nodes) > length:
            self.tree.release(self.nodes.pop())


@cython.cfunc
def _is_on_path(path: Path, node: Node) -> cython.bint:
    return node.depth < len(path.nodes) and path.nodes[node.depth] is node


@cython.cfunc
def _is_near(path: Path, node: Node) -> cython.bint:
    parent = cython.cast(Node, node.parent)
    last: Node = path.nodes[len(path.nodes) - 1]
    is_own: cython.bint = node.branchings == parent.branchings + 1
    return (
        is_own and _is_on_path(path, parent) and last.branchings - parent.branchings <= NEAR_LEVELS
    )
