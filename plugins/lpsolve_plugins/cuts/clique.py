"""Clique cuts: of literals that conflict in pairs, at most one is true.

The conflict graph is built on the fractional literals, as rows of bits. From each vertex a clique
grows greedily by LP value. A violated one is then widened with literals that are zero in the LP,
which makes it hold for longer (Atamturk, Nemhauser and Savelsbergh, "Conflict graphs in solving
integer programming problems", 2000).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native.bounds import column_of, value_in
    from lpsolve.native.tolerances import NEAR
    from lpsolve_plugins.cuts.budget import work_budget
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native.bounds import column_of, value_in
    from cython.cimports.lpsolve.native.tolerances import NEAR
    from cython.cimports.lpsolve_plugins.cuts.budget import work_budget

LEAST_VIOLATION = cython.declare(cython.double, 0.01)
MOST_VERTICES = cython.declare(cython.size_t, 2048)
# Widening takes time in the square of the number of literals that it considers.
MOST_OUTSIDERS = cython.declare(cython.size_t, 200)
# A call's work, for each entry of the problem.
WORK_PER_ENTRY = cython.declare(cython.longlong, 50)


@cython.final
@cython.cclass
class Clique(Separator):
    view: SearchView
    vertices: vector[pair[cython.double, cython.int]]  # minus the LP value, and the literal
    vertex_of: vector[cython.int]  # by literal, or -1
    words: cython.int  # in a row of bits
    neighbours: vector[cython.ulonglong]  # a row of bits for each vertex
    open_bits: vector[cython.ulonglong]  # the vertices that may still join
    is_used: vector[cython.schar]  # by vertex: whether a cut of this call holds it
    members: vector[cython.int]  # literals
    outsiders: vector[cython.int]  # the literals that conflict with all members
    order: vector[pair[cython.double, cython.int]]
    marks: vector[cython.longlong]  # by literal or by clique: when it was last visited
    clique_marks: vector[cython.longlong]
    mark: cython.longlong
    columns: vector[cython.int]
    coefficients: vector[cython.double]

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.view = view
        self.vertex_of.assign(2 * view.problem.num_columns, -1)
        self.marks.assign(2 * view.problem.num_columns, 0)
        self.clique_marks.assign(view.cliques.num_lines, 0)

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        self._list_vertices()
        self._build_graph()
        work_limit = view.work + work_budget(view, sink, WORK_PER_ENTRY)
        self.is_used.assign(self.vertices.size(), False)
        for vertex in range(self.vertices.size()):
            if view.work > work_limit:
                break
            if not self.is_used[vertex] and self._grow(vertex) > 1 + LEAST_VIOLATION:
                for literal in self.members:
                    self.is_used[self.vertex_of[literal]] = True
                self._widen()
                self._offer(sink)

    @cython.cfunc
    def _list_vertices(self) -> cython.void:
        view, start = self.view, self.view.cliques_of.start.data()
        for item in self.vertices:
            self.vertex_of[item.second] = -1
        self.vertices.clear()
        for column in view.fractional:
            for literal in range(2 * column, 2 * column + 2):
                value = view.values[column] if value_in(literal) else 1 - view.values[column]
                if start[literal + 1] > start[literal] and value > NEAR:
                    key = -value * (1 + NEAR * view.random.fraction())
                    self.vertices.push_back(pair[cython.double, cython.int](key, literal))
        sort(self.vertices.begin(), self.vertices.end())
        self.vertices.resize(min(self.vertices.size(), MOST_VERTICES))
        for vertex in range(self.vertices.size()):
            self.vertex_of[self.vertices[vertex].second] = vertex

    @cython.cfunc
    def _build_graph(self) -> cython.void:
        cliques_of = self.view.cliques_of
        self.words = (self.vertices.size() + 63) // 64
        self.neighbours.assign(self.vertices.size() * self.words, 0)
        self.mark += 1
        for item in self.vertices:
            for entry in range(cliques_of.start[item.second], cliques_of.start[item.second + 1]):
                if self.clique_marks[cliques_of.index[entry]] != self.mark:
                    self.clique_marks[cliques_of.index[entry]] = self.mark
                    self._connect(cliques_of.index[entry])

    @cython.cfunc
    def _connect(self, clique: cython.int) -> cython.void:
        cliques = self.view.cliques
        self.members.clear()
        for entry in range(cliques.start[clique], cliques.start[clique + 1]):
            if self.vertex_of[cliques.index[entry]] >= 0:
                self.members.push_back(self.vertex_of[cliques.index[entry]])
        self.open_bits.assign(self.words, 0)
        for vertex in self.members:
            self.open_bits[vertex >> 6] |= _bit(vertex)
        for vertex in self.members:
            row = self.neighbours.data() + vertex * self.words
            for word in range(self.words):
                row[word] |= self.open_bits[word]
            row[vertex >> 6] &= ~_bit(vertex)
        self.view.work += cliques.start[clique + 1] - cliques.start[clique]
        self.view.work += (1 + self.members.size()) * self.words

    @cython.cfunc
    def _grow(self, first: cython.int) -> cython.double:
        """Fill `members` with a clique around a vertex, and return its LP value."""
        self.members.clear()
        self.open_bits.assign(self.words, ~cython.cast(cython.ulonglong, 0))
        total = self._join(first)
        for word in range(self.words):
            bit = 0
            while self.open_bits[word] != 0:
                if self.open_bits[word] >> bit & 1:
                    total += self._join(64 * word + bit)
                bit += 1
        return total

    @cython.cfunc
    @cython.exceptval(check=False)
    def _join(self, vertex: cython.int) -> cython.double:
        self.members.push_back(self.vertices[vertex].second)
        for word in range(self.words):
            self.open_bits[word] &= self.neighbours[vertex * self.words + word]
        self.view.work += 20 + self.words
        return -self.vertices[vertex].first

    @cython.cfunc
    def _widen(self) -> cython.void:
        """Add literals that conflict with all members, those of least reduced cost first."""
        cliques, cliques_of = self.view.cliques, self.view.cliques_of
        first = self.members[0]
        self.outsiders.clear()
        self.mark += 1
        for place in range(cliques_of.start[first], cliques_of.start[first + 1]):
            clique = cliques_of.index[place]
            self.view.work += 2 * (cliques.start[clique + 1] - cliques.start[clique])
            for entry in range(cliques.start[clique], cliques.start[clique + 1]):
                if self.marks[cliques.index[entry]] != self.mark:
                    self.marks[cliques.index[entry]] = self.mark
                    self.outsiders.push_back(cliques.index[entry])
        for member in self.members:
            self._keep_neighbours_of(member)
        self._keep_cheapest()
        while not self.outsiders.empty():
            self.members.push_back(self.outsiders[0])
            self._keep_neighbours_of(self.members.back())

    @cython.cfunc
    def _keep_cheapest(self) -> cython.void:
        self.order.clear()
        for literal in self.outsiders:
            cost = fabs(self.view.reduced_costs[column_of(literal)])
            self.order.push_back(pair[cython.double, cython.int](cost, literal))
        sort(self.order.begin(), self.order.end())
        self.view.work += 20 * self.order.size()
        self.outsiders.resize(min(self.order.size(), MOST_OUTSIDERS))
        for k in range(self.outsiders.size()):
            self.outsiders[k] = self.order[k].second

    @cython.cfunc
    def _keep_neighbours_of(self, member: cython.int) -> cython.void:
        cliques_of = self.view.cliques_of
        start, cliques = cliques_of.start.data(), cliques_of.index.data()
        self.mark += 1
        for entry in range(start[member], start[member + 1]):
            self.clique_marks[cliques[entry]] = self.mark
        kept = 0
        for literal in self.outsiders:
            entry = start[literal]
            while entry < start[literal + 1] and self.clique_marks[cliques[entry]] != self.mark:
                entry += 1
            self.view.work += 2 + entry - start[literal]
            if entry < start[literal + 1] and column_of(literal) != column_of(member):
                self.outsiders[kept] = literal
                kept += 1
        self.outsiders.resize(kept)

    @cython.cfunc
    def _offer(self, sink: CutSink) -> cython.void:
        self.columns.clear()
        self.coefficients.clear()
        limit = 1.0
        for literal in self.members:
            self.columns.push_back(column_of(literal))
            self.coefficients.push_back(1.0 if value_in(literal) else -1.0)
            limit -= 1 - (value_in(literal))
        sink.add_cut(self.columns.data(), self.coefficients.data(), self.columns.size(), limit)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _bit(vertex: cython.int) -> cython.ulonglong:
    return cython.cast(cython.ulonglong, 1) << (vertex & 63)
