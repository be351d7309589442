"""The node loop of branch and cut.

For each node: enter it (bounds, propagation, basis), solve its LP, fix columns by reduced cost,
then settle a whole solution, or else separate, run heuristics and branch. One child is taken at
once, on the LP as it stands; the other waits in the tree.

A node is closed only by propagation, or by a bound that `Proof` has summed. Without one, its LP is
solved again with more care, and then the node is split further. Only after that is it given up.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, floor, rint
from cython.cimports.libcpp.vector import vector

from lpsolve import registry
from lpsolve.interfaces.node_selector import NodeSelector
from lpsolve.mip.limits import NEVER
from lpsolve.options import BranchingMode

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.mip.domain.reasons import DEDUCED
    from lpsolve.mip.lp.packed_basis import pack_basis
    from lpsolve.mip.lp.state import SearchState
    from lpsolve.mip.symmetry.orbits import Orbits
    from lpsolve.mip.tree.nodes import Node, PackedBasis, Tree
    from lpsolve.mip.tree.path import Path
    from lpsolve.mip.tree.selection import ColumnSelection
    from lpsolve.mip.tree.splitter import Splitter
    from lpsolve.model import Matrix
    from lpsolve.native.arrays import load_doubles
    from lpsolve.native.bounds import bound_of, column_of, is_upper_bound, opposite
    from lpsolve.native.tolerances import FEASIBILITY, NEGLIGIBLE
    from lpsolve.simplex.outcome import CUT_OFF, INFEASIBLE, OPTIMAL, STOPPED, UNBOUNDED
else:
    from cython.cimports.lpsolve.mip.domain.reasons import DEDUCED
    from cython.cimports.lpsolve.mip.lp.packed_basis import pack_basis
    from cython.cimports.lpsolve.mip.lp.state import SearchState
    from cython.cimports.lpsolve.mip.symmetry.orbits import Orbits
    from cython.cimports.lpsolve.mip.tree.nodes import Node, PackedBasis, Tree
    from cython.cimports.lpsolve.mip.tree.path import Path
    from cython.cimports.lpsolve.mip.tree.selection import ColumnSelection
    from cython.cimports.lpsolve.mip.tree.splitter import Splitter
    from cython.cimports.lpsolve.native.arrays import load_doubles
    from cython.cimports.lpsolve.native.bounds import bound_of, column_of, is_upper_bound, opposite
    from cython.cimports.lpsolve.native.tolerances import FEASIBILITY, NEGLIGIBLE
    from cython.cimports.lpsolve.simplex.outcome import (
        CUT_OFF,
        INFEASIBLE,
        OPTIMAL,
        STOPPED,
        UNBOUNDED,
    )

# What to do next with the present node.
SOLVE_AGAIN = cython.declare(cython.int, 0)
SPLIT = cython.declare(cython.int, 1)
CLOSE = cython.declare(cython.int, 2)
GIVE_UP = cython.declare(cython.int, 3)
PAUSE = cython.declare(cython.int, 4)

# With -ca the ceiling comes first from this fraction on: raising a column settles more.
CEILING_FROM = cython.declare(cython.double, 0.3)
# Splitting at random, for want of a proof, may go on for ever. It gets this many nodes, and this
# share of all nodes.
BLIND_SPLITS = cython.declare(cython.int, 1000)
BLIND_SHARE = cython.declare(cython.double, 0.1)
# If the rule asks, a child comes first if its pseudo-costs are so many times less for each bound
# that it settles. A cost counts as at least the next share of the mean.
CLEAR_LEAD = cython.declare(cython.double, 2.0)
LEAST_GAIN_SHARE = cython.declare(cython.double, 0.01)
NODE_WORK = cython.declare(cython.int, 1000)


@cython.final
@cython.cclass
class Search:
    tree = cython.declare(Tree, visibility="readonly")
    root = cython.declare(Node, visibility="readonly")
    selection = cython.declare(ColumnSelection, visibility="readonly")
    # The lowest bound of a node that was given up, at the depth limit or for want of a proof.
    lost_bound = cython.declare(cython.double, visibility="public")
    has_failed = cython.declare(cython.bint, visibility="public")
    # Whether whole solutions are split further, to find others.
    enumerates = cython.declare(cython.bint, visibility="public")
    # The host is called at the first fractional node from these on.
    next_cut_node = cython.declare(cython.longlong, visibility="public")
    next_heuristic_work = cython.declare(cython.longlong, visibility="public")

    state: SearchState
    path: Path
    splitter: Splitter
    orbits: Orbits | None
    node: Node | None
    depth_limit: cython.longlong
    ceiling_from: cython.double
    reverses: cython.bint
    minds_gains: cython.bint
    splits_cliques: cython.bint
    traces: cython.bint
    overrule: Callable[[SearchState, int], tuple[int, bool | None]] | None
    blind_splits: cython.longlong
    selecting_seconds: cython.double

    def __init__(self, state: SearchState, limit: cython.longlong) -> None:
        """`limit` is the greatest depth of a node."""
        options = state.options
        self.state = state
        selector = registry.create(registry.Kind.NODES, options.node_selection, NodeSelector)
        selector.start(options)
        self.tree = Tree(selector)
        self.path = Path(state, self.tree)
        self.splitter = Splitter(state)
        self.selection = ColumnSelection(state)
        self.lost_bound = INFINITY
        self.next_cut_node = self.next_heuristic_work = NEVER
        self.depth_limit = limit
        modes, direction = options.branching_modes, options.branch_direction
        self.ceiling_from = {"ceiling": -1.0, "floor": 2.0, "auto": CEILING_FROM}[direction]
        self.reverses = direction == "auto" and BranchingMode.BRANCH_REVERSE in modes
        self.minds_gains = direction == "auto" and self.selection.rule.orders_children
        self.splits_cliques = BranchingMode.GUB in modes
        self.traces = options.trace_search and not state.nested
        self.overrule = None if state.nested else getattr(options.branching, "overrule", None)
        self.node = self.root = self.path.plant()

    def use_symmetries(self, permutations: Matrix) -> None:
        self.orbits = Orbits(self.state.domain, permutations)

    def clear(self) -> None:
        """Drop all nodes, and enter the plugins' work in the ledger."""
        ledger, kind = self.state.monitor.ledger, registry.Kind.NODES
        name, calls = registry.name_of(kind, self.tree.selector), self.tree.count_choices()
        ledger.record(kind.noun, name, self.selecting_seconds, calls, calls)
        self.selection.record_work()
        if self.orbits is not None:
            ledger.record("search", "symmetry", 0.0, self.orbits.successes, self.orbits.calls)
        self.tree.prune(-INFINITY)
        self.path.shorten(0)
        self.node = None

    def skip_root(self) -> None:
        """For a search that gets its nodes from another."""
        self.node = None

    def suspend(self) -> bool:
        """Put the present node among the open ones, and return to the root.

        False if no solution of interest is left at all. The root must have been split.
        """
        if self.node is not None:
            self.node.holders += 1
            self._push_with_basis(self.node)
            self.node = None
        self.path.shorten(1)
        if self.state.return_to_root():
            return True
        self.tree.prune(-INFINITY)
        return False

    @cython.ccall
    def open_bound(self) -> cython.double:
        """The lowest bound of what has not been searched; infinite if that is nothing."""
        bound = min(self.tree.best_bound(), self.lost_bound)
        return bound if self.node is None else min(bound, self.node.bound)

    def is_exhausted(self) -> bool:
        return self.node is None and self.tree.open_nodes == 0

    def run(self, work_limit: cython.longlong, node_limit: cython.longlong) -> bool:
        """Search until the totals reach a limit, or the search must stop. True if it finished."""
        state = self.state
        while self.node is not None or self._take_node():
            if state.should_stop() or state.total_work() > work_limit or state.nodes >= node_limit:
                return False
            if state.monitor.nodes >= state.monitor.node_limit and not state.nested:
                return False
            self._process(cython.cast(Node, self.node))
        return self.tree.open_nodes == 0

    @cython.cfunc
    def _take_node(self) -> cython.bint:
        """False if none is left, or the search must stop: deep nodes may fail by the thousand."""
        state = self.state
        while True:
            state.set_best_bound(min(self.open_bound(), state.cutoff))
            started = state.monitor.seconds()
            node = self.tree.take(state.cutoff)
            self.selecting_seconds += state.monitor.seconds() - started
            if node is None:
                return False
            if self.path.move_to(node):
                self.node = node
                return True
            self.tree.count_as_closed(node)
            if state.should_stop():
                return False

    @cython.cfunc
    def _process(self, node: Node) -> cython.void:
        state = self.state
        state.nodes += 1
        state.work += NODE_WORK
        state.monitor.nodes += not state.nested
        outcome = state.solve()
        self._record_gain(node, outcome)
        verdict = self._judge(node, outcome)
        while verdict == SOLVE_AGAIN:
            verdict = self._judge(node, state.solve())
        if self.traces:
            state.host.trace_node(self._describe_split(verdict))
        if verdict == PAUSE:
            return
        self.node = None
        if verdict == SPLIT and node.branchings < self.depth_limit:
            self._branch(node)
            return
        if verdict != CLOSE:
            self.lost_bound = min(self.lost_bound, node.bound)
        elif state.witness is not None:
            state.witness.check_closed(state, "closing a node")
        self.tree.count_as_closed(node)

    @cython.cfunc
    def _describe_split(self, verdict: cython.int) -> list[tuple[int, float]]:
        """The changes of the child that comes first."""
        if verdict != SPLIT:
            return []
        child = self.splitter.up if self._goes_up() else self.splitter.down
        return [(child.bounds[k], child.values[k]) for k in range(child.bounds.size())]

    @cython.cfunc
    def _record_gain(self, node: Node, outcome: cython.int) -> cython.void:
        state, history = self.state, self.state.history
        if node.branch < 0:
            return
        history.closures.record(node.branch, outcome in (INFEASIBLE, CUT_OFF), 1.0)
        if outcome in (OPTIMAL, CUT_OFF):
            gain = max(state.lp.objective - node.parent_objective, 0.0)
            history.gains.record(node.branch, gain / node.distance, 1.0)
        if outcome == OPTIMAL:
            left: cython.int = state.fractional.size()
            history.settled.record(node.branch, node.parent_fractional - left, 1.0)

    @cython.cfunc
    def _judge(self, node: Node, outcome: cython.int) -> cython.int:
        state = self.state
        if outcome in (INFEASIBLE, CUT_OFF):
            return CLOSE
        if outcome == STOPPED:
            return PAUSE
        if outcome == UNBOUNDED:
            return self._settle_unbounded()
        if outcome != OPTIMAL:
            return self._settle_carefully(node)
        state.prove_objective()
        node.bound = state.bound = max(node.bound, state.bound)
        if node.bound > state.cutoff:
            return CLOSE
        mark = state.mark()
        state.fix_by_reduced_costs()
        if state.mark() > mark or state.domain.infeasible:
            if not state.propagate():
                return CLOSE
            if self._excludes_solution(mark):
                return SOLVE_AGAIN
        if self.splitter.split_hole(NEGLIGIBLE) or self.splitter.split_set(NEGLIGIBLE):
            return SPLIT
        if state.fractional.empty():
            return self._settle_whole(node)
        if state.nodes >= self.next_cut_node and state.host.separate_at_node():
            return SOLVE_AGAIN
        if state.total_work() >= self.next_heuristic_work:
            state.host.run_heuristics_at_node()
        return CLOSE if state.is_cut_off() else self._split_integer()

    @cython.cfunc
    def _excludes_solution(self, mark: cython.int) -> cython.bint:
        """Whether a change since `mark`, of a bound that the LP is told, cuts off its solution."""
        domain = self.state.domain
        for position in range(mark, self.state.mark()):
            bound = domain.trail_bound[position]
            beyond = self.state.values[column_of(bound)] - domain.trail_value[position]
            if (
                domain.shared[column_of(bound)]
                and (beyond if is_upper_bound(bound) else -beyond) > FEASIBILITY
            ):
                return True
        return False

    @cython.cfunc
    def _split_integer(self) -> cython.int:
        state = self.state
        column = self.selection.choose()
        if column < 0:
            for k in range(state.forced.size()):
                self._tighten_orbit(state.forced[k].first, state.forced[k].second)
            return SOLVE_AGAIN if state.propagate() else CLOSE
        goes_up = None
        if self.overrule is not None:
            column, goes_up = self.overrule(state, column)
        if state.domain.lower[column] == state.domain.upper[column]:
            return SOLVE_AGAIN  # propagation has just fixed it, very near to its value
        state.history.times_branched[column] += 1
        if not (self.splits_cliques and self.splitter.split_clique(column)):
            self.splitter.split_integer(column, state.values[column])
            self._extend_to_orbit(self.splitter.down)
            if goes_up is not None:
                self.splitter.lean = INFINITY if goes_up != self.reverses else -INFINITY
            elif self.minds_gains:
                self._lean_by_gains(column)
        return SPLIT

    @cython.cfunc
    def _lean_by_gains(self, column: cython.int) -> cython.void:
        """A plunge finds the best solutions where it settles the most for the least cost."""
        gains, inferences = self.state.history.gains, self.state.history.inferences
        least = LEAST_GAIN_SHARE * gains.overall_mean + NEGLIGIBLE
        down = least + gains.expected(2 * column) * self.splitter.lean
        up = least + gains.expected(2 * column + 1) * (1 - self.splitter.lean)
        down /= 1 + inferences.expected(2 * column)
        up /= 1 + inferences.expected(2 * column + 1)
        if max(down, up) > CLEAR_LEAD * min(down, up):
            self.splitter.lean = up < down

    @cython.cfunc
    def _tighten_orbit(self, bound: cython.int, value: cython.double) -> cython.void:
        """What holds for a column in all of the node's solutions holds for its whole orbit."""
        self.state.domain.tighten(bound, value, DEDUCED)
        if self.orbits is not None:
            self.orbits.find(column_of(bound))
            for column in self.orbits.orbit:
                self.state.domain.tighten(bound_of(column, is_upper_bound(bound)), value, DEDUCED)

    @cython.cfunc
    def _extend_to_orbit(self, child: Node) -> cython.void:
        """A solution in which a column of the orbit breaks the bound has a twin in the sibling."""
        if self.orbits is not None:
            bound, value = child.bounds[0], child.values[0]
            self.orbits.find(column_of(bound))
            for k in range(1, self.orbits.orbit.size()):
                child.add_change(bound_of(self.orbits.orbit[k], is_upper_bound(bound)), value)

    @cython.cfunc
    def _settle_whole(self, node: Node) -> cython.int:
        """The LP's solution is whole within the tolerances. That alone closes no node."""
        state = self.state
        needed: cython.double = state.host.verify_node()
        if state.is_cut_off():
            return CLOSE
        if state.host.add_broken_rows():
            return SOLVE_AGAIN
        if state.host.has_rejected:
            return self._split_past(state.host.column_to_split())
        if needed == INFINITY and state.should_stop():
            return PAUSE
        if self.splitter.split_leak():
            return SPLIT
        if state.bound < needed <= state.objective:
            state.prove_bound(needed)
        return self._settle_solved() if state.bound >= needed else self._settle_carefully(node)

    @cython.cfunc
    def _split_past(self, column: int | None) -> cython.int:
        """The LP's choices are dealt with, but that says nothing of any others."""
        if column is None:
            return SPLIT if self.splitter.split_undecided() else CLOSE
        if column < 0:
            return CLOSE
        self.splitter.split_integer(column, rint(self.state.values[column]))
        return SPLIT

    @cython.cfunc
    def _settle_solved(self) -> cython.int:
        """The node's best solution is known, and has been offered."""
        return self._split_past(self.state.host.column_to_vary()) if self.enumerates else CLOSE

    @cython.cfunc
    def _settle_carefully(self, node: Node) -> cython.int:
        """The resident LP has neither closed the node, nor shown where to split it."""
        state = self.state
        state.host.solve_carefully()
        node.bound = state.bound = max(node.bound, state.bound)
        if node.bound > state.cutoff or node.bound == INFINITY:
            return CLOSE
        if state.should_stop():
            return PAUSE
        if state.has_lp_solution:
            is_whole: cython.bint = state.fractional.empty()
            needed: cython.double = state.host.verify_node() if is_whole else INFINITY
            if node.bound > state.cutoff:
                return CLOSE
            if is_whole and state.host.add_broken_rows():
                return SOLVE_AGAIN
            if is_whole and state.host.has_rejected:
                return self._split_past(state.host.column_to_split())
            if self.splitter.split_leak():
                return SPLIT
            if node.bound >= needed:
                return self._settle_solved()
        return self._split_blindly()

    @cython.cfunc
    def _split_blindly(self) -> cython.int:
        """With fewer choices left, the children may fare better. With none, one LP is left."""
        state = self.state
        if self.splitter.split_undecided():
            self.blind_splits += 1
            if self.blind_splits <= BLIND_SPLITS + BLIND_SHARE * state.nodes:
                return SPLIT
        elif state.host.settle_leaf():
            return CLOSE
        if state.should_stop():
            return PAUSE
        self.has_failed = True
        return GIVE_UP

    @cython.cfunc
    def _settle_unbounded(self) -> cython.int:
        """A ray that no open hole or set can block leads on from any solution of the node."""
        direction = self.state.host.find_ray()
        if self.state.host.add_rows_against(direction):
            return SOLVE_AGAIN
        ray = cython.declare(vector[cython.double])
        load_doubles(ray, direction)
        if self.splitter.split_along(ray.data()):
            return SPLIT
        if self.state.host.rule_out_ray(direction):
            return CLOSE
        return SOLVE_AGAIN if self.state.host.add_rows_against(direction) else GIVE_UP

    @cython.cfunc
    def _goes_up(self) -> cython.bint:
        return (self.splitter.lean >= self.ceiling_from) != self.reverses

    @cython.cfunc
    def _branch(self, node: Node) -> cython.void:
        state, splitter = self.state, self.splitter
        first, second = splitter.down, splitter.up
        if self._goes_up():
            first, second = second, first
        self.path.keep_deductions(node)
        estimate = self._estimate(node)
        self._prepare_child(node, first, estimate)
        self._prepare_child(node, second, estimate)
        if state.has_lp_solution:
            self._push_with_basis(second)
        else:
            self.tree.push(second)
        if self.path.enter(first):
            self.node = first
        else:
            self.tree.count_as_closed(first)

    @cython.cfunc
    def _push_with_basis(self, node: Node) -> cython.void:
        basis: PackedBasis = PackedBasis.__new__(PackedBasis)
        pack_basis(self.state, basis.words)
        node.basis = basis
        self.tree.push(node)

    @cython.cfunc
    def _estimate(self, node: Node) -> cython.double:
        """The objective after rounding each fractional column the cheaper way, by pseudo-costs."""
        state, gains = self.state, self.state.history.gains
        estimate = node.bound
        for k in range(state.fractional.size()):
            column = state.fractional[k]
            fraction = state.values[column] - floor(state.values[column])
            down, up = gains.expected(2 * column), gains.expected(2 * column + 1)
            estimate += min(down * fraction, up * (1 - fraction))
        return estimate

    @cython.cfunc
    def _prepare_child(self, node: Node, child: Node, estimate: cython.double) -> cython.void:
        state, gains = self.state, self.state.history.gains
        self.tree.adopt(node, child)
        child.bound = node.bound
        child.estimate = estimate
        if child.branch >= 0:
            own = gains.expected(child.branch) * child.distance
            other = gains.expected(opposite(child.branch)) * (1 - child.distance)
            child.estimate += max(own - other, 0.0)
            child.parent_objective = state.objective
            child.parent_fractional = state.fractional.size()
