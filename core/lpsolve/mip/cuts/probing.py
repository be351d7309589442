"""Fills the clique table and the implications, at the root.

Cliques come first from the rows. Probing then adds what each value of a binary column implies.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.probing import ProbingLoop
    from lpsolve.mip.domain.reasons import DECIDED
    from lpsolve.mip.lp.node_lp import NodeLp
    from lpsolve.native.bounds import bound_moved_by, column_of, opposite, value_in
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import NEGLIGIBLE
else:
    from cython.cimports.lpsolve.interfaces.domain.probing import ProbingLoop
    from cython.cimports.lpsolve.mip.domain.reasons import DECIDED
    from cython.cimports.lpsolve.mip.lp.node_lp import NodeLp
    from cython.cimports.lpsolve.native.bounds import bound_moved_by, column_of, opposite, value_in
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import NEGLIGIBLE

# Besides its largest clique, a row gives lesser ones with up to this many times its entries.
LESSER_CLIQUE_FACTOR = cython.declare(cython.int, 4)
# Of each kind of find, keep this many and as many again as the matrix has entries.
SPARE_FINDS = cython.declare(cython.int, 20_000)


@cython.final
@cython.cclass
class Prober(ProbingLoop):
    view: NodeLp
    items: vector[pair[cython.double, cython.int]]  # a row's literals, heaviest first
    is_clique: vector[cython.schar]  # by side: whether one clique holds all its literals
    edges: vector[cython.longlong]  # conflicts of two literals: lower * 2 * columns + higher
    implied: SparseMatrix  # the implications, by probe
    probes: vector[cython.int]  # the literal of each line of `implied`
    work_limit: cython.longlong
    capacity: cython.size_t

    def __init__(self, view: NodeLp) -> None:
        self.view = view
        self.domain = view.domain
        self.implied = SparseMatrix()
        self.implied.reset(2 * view.problem.num_columns)
        self.capacity = SPARE_FINDS + view.problem.rows.index.size()

    def run(self, budget: cython.longlong) -> bool:
        """False if the problem proves infeasible. Columns that the LP leaves open go first."""
        view = self.view
        self.work_limit = view.total_work() + budget
        self.is_clique.assign(self.domain.sides.num_lines, False)
        for side in range(self.domain.sides.num_lines - 1):
            self._find_cliques(side)
        view.cliques.transpose_into(view.cliques_of)
        first = view.get_fractional().tolist()
        if not self.probe_all(dict.fromkeys(first + list(view.problem.integer_columns))):
            return False
        self._store_edges()
        self._store_implications()
        if view.witness is not None:
            view.witness.check_tables(view)
        return True

    @cython.cfunc
    def _find_cliques(self, side: cython.int) -> cython.void:
        domain, sides = self.domain, self.domain.sides
        # Two literals conflict only if they overfill the row by far more than its rounding error.
        slack = domain.limit[side] + domain.tolerance[side] + NEGLIGIBLE * fabs(domain.limit[side])
        self.items.clear()
        for entry in range(sides.start[side], sides.start[side + 1]):
            bound, coefficient = sides.index[entry], sides.value[entry]
            term = coefficient * domain.value_of(bound)
            if isinf(term):
                return
            slack += NEGLIGIBLE * fabs(term) - term
            if self.domain.is_binary(column_of(bound)):
                self.items.push_back(
                    pair[cython.double, cython.int](-fabs(coefficient), opposite(bound))
                )
        sort(self.items.begin(), self.items.end())
        count: cython.int = self.items.size()
        size: cython.int = 1
        while size < count and -self.items[size - 1].first - self.items[size].first > slack:
            size += 1
        if size < 2:
            return
        self._add_clique(size - 1, size - 1)
        self.is_clique[side] = size == count
        room = LESSER_CLIQUE_FACTOR * count
        for extra in range(size, count):
            while size > 0 and -self.items[size - 1].first - self.items[extra].first <= slack:
                size -= 1
            room -= size
            if size == 0 or room < 0:
                return
            self._add_clique(size, extra)

    @cython.cfunc
    def _add_clique(self, heaviest: cython.int, extra: cython.int) -> cython.void:
        for k in range(heaviest):
            self.view.cliques.add_entry(self.items[k].second, 1.0)
        self.view.cliques.add_entry(self.items[extra].second, 1.0)
        self.view.cliques.end_line()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def should_stop(self) -> cython.bint:
        return self.view.total_work() >= self.work_limit or self.view.should_stop()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def assume(self, literal: cython.int) -> cython.bint:
        self.domain.tighten(bound_moved_by(literal), value_in(literal), DECIDED)
        if not self.view.propagate():
            return False
        self.view.history.inferences.record(literal, self.domain.trail_bound.size() - 1, 1.0)
        self._note_implications(literal)
        return True

    @cython.cfunc
    def learn(self, bound: cython.int, value: cython.double) -> cython.void:
        self.view.tighten_globally(bound, value)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def settle(self) -> cython.bint:
        return self.view.pending_bounds.empty() or self.view.return_to_root()

    @cython.cfunc
    def _note_implications(self, literal: cython.int) -> cython.void:
        domain = self.domain
        length: cython.int = domain.trail_bound.size()
        width: cython.longlong = 2 * self.view.problem.num_columns
        for position in range(1, length):
            bound, reason = domain.trail_bound[position], domain.trail_reason[position]
            if not self.domain.is_binary(column_of(bound)):
                if domain.latest[bound] == position and self.implied.index.size() < self.capacity:
                    self.implied.add_entry(bound, domain.trail_value[position])
            elif self.edges.size() < self.capacity:
                # A new upper bound, 2 * column + 1, denies the literal of the same number.
                may_be_known: cython.bint = reason >= 0 and self.is_clique[reason] != 0
                if not (may_be_known and self.view.in_conflict(literal, bound)):
                    self.edges.push_back(min(literal, bound) * width + max(literal, bound))
        self.implied.end_line()
        self.probes.push_back(literal)

    @cython.cfunc
    def _store_edges(self) -> cython.void:
        cliques = self.view.cliques
        sort(self.edges.begin(), self.edges.end())
        for k in range(self.edges.size()):
            if k > 0 and self.edges[k] == self.edges[k - 1]:
                continue
            literal, other = self.edges[k] // cliques.width, self.edges[k] % cliques.width
            if self.domain.is_binary(column_of(literal)) and self.domain.is_binary(
                column_of(other)
            ):
                cliques.add_entry(literal, 1.0)
                cliques.add_entry(other, 1.0)
                cliques.end_line()
        cliques.transpose_into(self.view.cliques_of)

    @cython.cfunc
    def _store_implications(self) -> cython.void:
        implied, table = self.implied, self.view.implications
        lines = cython.declare(vector[cython.int])
        lines.assign(implied.width, -1)
        for line in range(implied.num_lines):
            lines[self.probes[line]] = line
        table.reset(implied.width)
        for literal in range(implied.width):
            line = lines[literal]
            if line >= 0 and self.domain.is_binary(column_of(literal)):
                for entry in range(implied.start[line], implied.start[line + 1]):
                    if not self.domain.holds(implied.index[entry], implied.value[entry]):
                        table.add_entry(implied.index[entry], implied.value[entry])
            table.end_line()
