"""Cut-set inequalities of fixed-charge networks.

A set of nodes with the net demand d must get that much through the arcs that enter it. No arc needs
to bring more, so with flows x_j and switches y_j, and either term for each arc,

    sum over the entering arcs of (x_j or d y_j)  >=  d

(Ortega and Wolsey, "A branch-and-cut algorithm for the single-commodity, uncapacitated,
fixed-charge network flow problem", 2003). The sets come from maximum flows: each node draws its own
demand d through the capacities min(x_j, d y_j), and if it cannot, the bottleneck is such a set.
The same is done for supplies, against the arcs.

The flows only choose the rows. The cut is a rounding or a cover of their sum.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.unordered_set import unordered_set
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native.bounds import lower_bound, upper_bound
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import NEAR
    from lpsolve_plugins.cuts import inexact
    from lpsolve_plugins.cuts.budget import work_budget
    from lpsolve_plugins.cuts.deriver import Deriver
    from lpsolve_plugins.cuts.network import Network
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native.bounds import lower_bound, upper_bound
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import NEAR
    from cython.cimports.lpsolve_plugins.cuts import inexact
    from cython.cimports.lpsolve_plugins.cuts.budget import work_budget
    from cython.cimports.lpsolve_plugins.cuts.deriver import Deriver
    from cython.cimports.lpsolve_plugins.cuts.network import Network
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

# A bottleneck counts if it holds back this share of the demand.
LEAST_SHORTFALL = cython.declare(cython.double, 0.01)
# A bottleneck is then widened, to find the next one behind it: so many for one node.
MOST_BOTTLENECKS = cython.declare(cython.int, 3)
# A call's work, for each entry of the problem.
WORK_PER_ENTRY = cython.declare(cython.longlong, 200)
UNREACHED = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class CutSet(Separator):
    network: Network
    deriver: Deriver
    variables: Variables
    outside: cython.int  # one more node, which balances all the others
    demands: vector[cython.double]  # by node

    # The links are the arcs that carry a flow, and each node's demand or supply. Line 2 * link of
    # `nodes_at` holds the node that it leaves, and the next line the one that it enters.
    nodes_at: SparseMatrix
    ends_at: SparseMatrix  # the same by node
    flows: vector[cython.double]
    openings: vector[cython.double]

    # The maximum flow of one node.
    inward: cython.int  # 1 if it draws along the arcs, and 0 if against them
    need: cython.double
    drawn: vector[cython.double]  # by link
    used_links: vector[cython.int]
    reached: vector[cython.int]  # the nodes that could send it more
    reached_by: vector[cython.int]  # by node: the end of a link, at the next node on the way
    salts: vector[cython.int]  # by node: random, for the fingerprints
    tried: unordered_set[cython.longlong]  # the fingerprints of this call's sets

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.network = Network(view)
        self.outside = self.network.rows.size()
        if self.outside > 0:
            self.deriver = Deriver(view)
            self.variables = self.deriver.variables
            self.nodes_at, self.ends_at = SparseMatrix(), SparseMatrix()
            self.reached_by.assign(self.outside + 1, UNREACHED)
            for _ in range(self.outside):
                self.salts.push_back(view.random.below(2**30))

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        if self.outside == 0:
            return
        self.variables.refresh()
        if not self._list_links():
            return
        self.tried.clear()
        work_limit = view.work + work_budget(view, sink, WORK_PER_ENTRY)
        first = view.random.below(self.outside)
        for k in range(self.outside):
            node = (first + k) % self.outside
            if fabs(self.demands[node]) > NEAR:
                self._serve(node, work_limit, sink)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _opening(self, column: cython.int) -> cython.double:
        """How far its switch is open; infinite if it has none."""
        variables, bound = self.variables, upper_bound(column)
        slope = variables.slope[bound].value
        if variables.switch[bound] < 0 or slope == 0:
            return INFINITY
        capacity = variables.offset[bound].value + slope * variables.value[variables.switch[bound]]
        return (capacity - variables.lower[column]) / fabs(slope)

    @cython.cfunc
    def _list_links(self) -> cython.bint:
        """False if no switch is partly open."""
        network, variables = self.network, self.variables
        self.nodes_at.reset(self.outside + 1)
        self.flows.clear()
        self.openings.clear()
        self.demands.assign(self.outside + 1, 0.0)
        is_fractional: cython.bint = False
        for column in network.arcs:
            flow = variables.value[column] - variables.lower[column]
            if NEAR < flow < INFINITY:
                tail, head = network.ends[2 * column], network.ends[2 * column + 1]
                tail, head = self.outside if tail < 0 else tail, self.outside if head < 0 else head
                self._add_link(tail, head, flow, self._opening(column))
                self.demands[tail] -= flow
                self.demands[head] += flow
                is_fractional |= self.openings.back() < 1 - LEAST_SHORTFALL
        for node in range(self.outside):
            if self.demands[node] > NEAR:
                self._add_link(node, self.outside, self.demands[node], INFINITY)
            elif self.demands[node] < -NEAR:
                self._add_link(self.outside, node, -self.demands[node], INFINITY)
        self.nodes_at.transpose_into(self.ends_at)
        self.drawn.assign(self.flows.size(), 0.0)
        variables.view.work += 2 * network.arcs.size() + 20 * self.flows.size()
        return is_fractional

    @cython.cfunc
    def _add_link(
        self, tail: cython.int, head: cython.int, flow: cython.double, opening: cython.double
    ) -> cython.void:
        self.nodes_at.add_entry(tail, 1.0)
        self.nodes_at.end_line()
        self.nodes_at.add_entry(head, 1.0)
        self.nodes_at.end_line()
        self.flows.push_back(flow)
        self.openings.push_back(opening)

    @cython.cfunc
    def _serve(self, node: cython.int, work_limit: cython.longlong, sink: CutSink) -> cython.void:
        self.inward = self.demands[node] > 0
        self.need = missing = fabs(self.demands[node])
        bottlenecks: cython.int = 0
        while missing > LEAST_SHORTFALL * self.need and bottlenecks < MOST_BOTTLENECKS:
            if self.variables.view.work > work_limit:
                break
            if self._find_path(node):
                missing -= self._draw(node, missing)
            else:
                self._offer(sink)
                self._widen()
                bottlenecks += 1
            for other in self.reached:
                self.reached_by[other] = UNREACHED
        for link in self.used_links:
            self.drawn[link] = 0.0
        self.used_links.clear()

    @cython.cfunc
    @cython.exceptval(check=False)
    def _room(self, end: cython.int) -> cython.double:
        """How much more the node at this end of a link can draw through it."""
        link = end // 2
        if end % 2 != self.inward:
            return self.drawn[link]
        return min(self.flows[link], self.need * self.openings[link]) - self.drawn[link]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _far_node(self, end: cython.int) -> cython.int:
        return self.nodes_at.index[end + 1 - 2 * (end % 2)]

    @cython.cfunc
    def _find_path(self, node: cython.int) -> cython.bint:
        """Search breadth first for the outside."""
        start, ends = self.ends_at.start.data(), self.ends_at.index.data()
        self.reached.assign(1, node)
        self.reached_by[node] = 0
        done: cython.size_t = 0
        while done < self.reached.size():
            near = self.reached[done]
            done += 1
            self.variables.view.work += 4 * (start[near + 1] - start[near])
            for entry in range(start[near], start[near + 1]):
                far = self._far_node(ends[entry])
                if self.reached_by[far] == UNREACHED and self._room(ends[entry]) > NEAR * self.need:
                    self.reached_by[far] = ends[entry]
                    self.reached.push_back(far)
                    if far == self.outside:
                        return True
        return False

    @cython.cfunc
    def _draw(self, node: cython.int, amount: cython.double) -> cython.double:
        """Send up to this amount along the path, and return how much that was."""
        place = self.outside
        while place != node:
            amount = min(amount, self._room(self.reached_by[place]))
            place = self.nodes_at.index[self.reached_by[place]]
        place = self.outside
        while place != node:
            end = self.reached_by[place]
            self.drawn[end // 2] += amount if end % 2 == self.inward else -amount
            self.used_links.push_back(end // 2)
            place = self.nodes_at.index[end]
        return amount

    @cython.cfunc
    def _widen(self) -> cython.void:
        for node in self.reached:
            for entry in range(self.ends_at.start[node], self.ends_at.start[node + 1]):
                end = self.ends_at.index[entry]
                if end % 2 == self.inward and self.reached_by[self._far_node(end)] == UNREACHED:
                    self.drawn[end // 2] -= self.need
                    self.used_links.push_back(end // 2)

    @cython.cfunc
    def _offer(self, sink: CutSink) -> cython.void:
        network, equation = self.network, self.deriver.equation
        sign = 1.0 if self.inward else -1.0
        demand = 0.0
        fingerprint: cython.longlong = 0
        for node in self.reached:
            demand += sign * self.demands[node]
            fingerprint += self.salts[node]
        if demand <= NEAR or self.tried.count(fingerprint):
            return
        self.tried.insert(fingerprint)
        equation.clear()
        for node in self.reached:
            equation.add_equation(network.rows[node], -sign * network.multipliers[node])
        equation.drop_cancelled()
        if self._load(demand):
            self.deriver.offer_best(sink)

    @cython.cfunc
    def _load(self, demand: cython.double) -> cython.bint:
        """Relax the set's balance,  outflows - inflows = -demand,  to a knapsack."""
        variables, equation, knapsack = self.variables, self.deriver.equation, self.deriver.knapsack
        knapsack.begin(equation, 1.0)
        for variable in equation.members:
            coefficient: inexact.Inexact = equation.coefficient(variable)
            flow = variables.value[variable] - variables.lower[variable]
            if flow == INFINITY or self._opening(variable) == INFINITY:
                if not knapsack.add(variable, coefficient):
                    return False
                continue
            capacity = fabs(variables.slope[upper_bound(variable)].value)
            by_switch = min(capacity, demand) * self._opening(variable)
            if coefficient.value < 0 and by_switch <= flow + NEAR:
                knapsack.substitute(upper_bound(variable), True, coefficient)
            else:
                knapsack.substitute(lower_bound(variable), False, coefficient)
        return knapsack.finish()
