"""Turns the compiled state of a search into messages, and back."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

from lpsolve.mip.parallel.messages import Changes, RootLp, Subtrees

if TYPE_CHECKING:
    from lpsolve.mip.lp.node_lp import NodeLp
    from lpsolve.mip.lp.packed_basis import pack_basis, unpack_basis
    from lpsolve.mip.tree.nodes import Node, PackedBasis, Tree
    from lpsolve.model import Floats, Ints
    from lpsolve.native.arrays import doubles_array, ints_array, load_doubles, load_ints
    from lpsolve.native.bounds import column_of, is_upper_bound
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.mip.lp.node_lp import NodeLp
    from cython.cimports.lpsolve.mip.lp.packed_basis import pack_basis, unpack_basis
    from cython.cimports.lpsolve.mip.tree.nodes import Node, PackedBasis, Tree
    from cython.cimports.lpsolve.native.arrays import (
        doubles_array,
        ints_array,
        load_doubles,
        load_ints,
    )
    from cython.cimports.lpsolve.native.bounds import column_of, is_upper_bound
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix


@cython.final
@cython.cclass
class Parcel:
    """`Subtrees` in compiled storage."""

    bounds: vector[cython.double]
    estimates: vector[cython.double]
    branchings: vector[cython.int]
    change_starts: vector[cython.int]
    change_bounds: vector[cython.int]
    change_values: vector[cython.double]
    basis_starts: vector[cython.int]
    basis_words: vector[cython.int]
    last_user: vector[cython.int]  # by bound: one more than the last node that changed it

    @cython.cfunc
    def add(self, node: Node, state: NodeLp) -> cython.void:
        self.bounds.push_back(node.bound)
        self.estimates.push_back(node.estimate)
        self.branchings.push_back(node.branchings)
        self._add_changes(node, state)
        if node.basis is not None:
            for k in range(node.basis.words.size()):
                self.basis_words.push_back(node.basis.words[k])
        self.change_starts.push_back(self.change_bounds.size())
        self.basis_starts.push_back(self.basis_words.size())

    @cython.cfunc
    def _add_changes(self, node: Node, state: NodeLp) -> cython.void:
        """Only the last change of each bound counts, and only if it is not global by now."""
        user: cython.int = self.bounds.size()
        while node.depth > 0:
            count: cython.int = node.bounds.size()
            for k in range(count - 1, -1, -1):
                bound, value = node.bounds[k], node.values[k]
                if self.last_user[bound] != user and _is_tighter(state, bound, value):
                    self.last_user[bound] = user
                    self.change_bounds.push_back(bound)
                    self.change_values.push_back(value)
            node = cython.cast(Node, node.parent)

    @cython.cfunc
    def make_node(self, number: cython.int) -> Node:
        node: Node = Node.__new__(Node)
        node.bound, node.estimate = self.bounds[number], self.estimates[number]
        for k in range(self.change_starts[number + 1] - 1, self.change_starts[number] - 1, -1):
            node.add_change(self.change_bounds[k], self.change_values[k])
        first, end = self.basis_starts[number], self.basis_starts[number + 1]
        if first < end:
            basis: PackedBasis = PackedBasis.__new__(PackedBasis)
            basis.words.resize(end - first)
            for k in range(first, end):
                basis.words[k - first] = self.basis_words[k]
            node.basis = basis
        return node


def take_subtrees(state: NodeLp, tree: Tree, most: cython.longlong) -> Subtrees:
    """Take the most promising open nodes out of the tree."""
    parcel: Parcel = Parcel()
    parcel.last_user.assign(2 * state.problem.num_columns, 0)
    parcel.change_starts.push_back(0)
    parcel.basis_starts.push_back(0)
    for _ in range(most):
        node = tree.take_apart(state.cutoff)
        if node is None:
            break
        parcel.add(node, state)
        tree.release(node)
    return Subtrees(
        _doubles(parcel.bounds),
        _doubles(parcel.estimates),
        _ints(parcel.branchings),
        _ints(parcel.change_starts),
        Changes(_ints(parcel.change_bounds), _doubles(parcel.change_values)),
        _ints(parcel.basis_starts),
        _ints(parcel.basis_words),
    )


def add_subtrees(tree: Tree, root: Node, subtrees: Subtrees) -> None:
    """Each becomes an open child of the root, with all the changes of its path."""
    parcel: Parcel = Parcel()
    load_doubles(parcel.bounds, subtrees.bounds)
    load_doubles(parcel.estimates, subtrees.estimates)
    load_ints(parcel.branchings, subtrees.branchings)
    load_ints(parcel.change_starts, subtrees.change_starts)
    load_ints(parcel.change_bounds, subtrees.changes.bounds)
    load_doubles(parcel.change_values, subtrees.changes.values)
    load_ints(parcel.basis_starts, subtrees.basis_starts)
    load_ints(parcel.basis_words, subtrees.basis_words)
    for number in range(parcel.bounds.size()):
        node = parcel.make_node(number)
        tree.adopt(root, node)
        node.branchings = parcel.branchings[number]
        tree.shelve(node)


def global_changes(state: NodeLp) -> Changes:
    """The global bounds that are tighter than the model's own."""
    lower, upper = state.get_global_bounds()
    model = state.problem.model
    values = lower.repeat(2)
    values[1::2] = upper
    is_changed = (lower != model.column_lower).repeat(2)
    is_changed[1::2] = upper != model.column_upper
    return Changes(is_changed.nonzero()[0].astype("int32"), values[is_changed])


def add_global_changes(state: NodeLp, changes: Changes) -> None:
    """They take effect at the next return to the root."""
    bounds = cython.declare(vector[cython.int])
    values = cython.declare(vector[cython.double])
    load_ints(bounds, changes.bounds)
    load_doubles(values, changes.values)
    for k in range(bounds.size()):
        if _is_tighter(state, bounds[k], values[k]):
            state.tighten_globally(bounds[k], values[k])


def describe_lp(state: NodeLp) -> RootLp:
    rows, first = state.lp_rows, state.problem.num_rows
    cuts: SparseMatrix = SparseMatrix()
    cuts.reset(rows.width)
    for row in range(first, rows.num_lines):
        for entry in range(rows.start[row], rows.start[row + 1]):
            cuts.add_entry(rows.index[entry], rows.value[entry])
        cuts.end_line()
    basis = cython.declare(vector[cython.int])
    pack_basis(state, basis)
    limits = _doubles(state.lp_row_upper)[first:]
    return RootLp(cuts.to_matrix(), limits, _ints(state.cut_ids), _ints(basis))


def load_lp(state: NodeLp, lp: RootLp) -> None:
    """For a new state, which has no cuts."""
    cuts: SparseMatrix = SparseMatrix()
    cuts.load(lp.cuts)
    limits = cython.declare(vector[cython.double])
    load_doubles(limits, lp.cut_limits)
    if cuts.num_lines > 0:
        state.add_cuts(cuts, limits.data())
    load_ints(state.cut_ids, lp.cut_ids)
    basis = cython.declare(vector[cython.int])
    load_ints(basis, lp.basis_words)
    unpack_basis(state, basis)


@cython.cfunc
@cython.exceptval(check=False)
def _is_tighter(state: NodeLp, bound: cython.int, value: cython.double) -> cython.bint:
    if is_upper_bound(bound):
        return value < state.global_bounds.upper[column_of(bound)]
    return value > state.global_bounds.lower[column_of(bound)]


@cython.cfunc
def _doubles(source: vector[cython.double]) -> Floats:
    return doubles_array(source.data(), source.size())


@cython.cfunc
def _ints(source: vector[cython.int]) -> Ints:
    return ints_array(source.data(), source.size())
