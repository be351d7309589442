"""Clique merging: one long set-packing row in place of several short ones.

A literal is a binary column or its complement, and a clique is a set of literals of which at most
one is true. A row that says no more than that is extended greedily by literals that conflict with
all of its own. If it then contains other such rows, it replaces them.

Achterberg, Bixby, Gu, Rothberg and Weninger, "Presolve reductions in mixed integer programming",
INFORMS J. Computing 32 (2020), section 5.5.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

BASE_WORK = cython.declare(cython.longlong, 5_000_000)
WORK_PER_NONZERO = cython.declare(cython.longlong, 20)


class Cliques(PresolvePass):
    stage = Stage.COSTLY

    def run(self, workspace: Workspace) -> Outcome:
        if workspace.is_lp:
            return Outcome.DID_NOT_RUN
        budget = workspace.work + BASE_WORK + WORK_PER_NONZERO * workspace.nonzeros
        table: CliqueTable = CliqueTable(workspace)
        for clique in range(table.cliques.num_lines):
            if workspace.spend(1) or workspace.work > budget:
                break
            if table.row_of[clique] >= 0:
                table.extend(clique, budget)
                table.replace_contained(clique)
        return workspace.outcome()


@cython.final
@cython.cclass
class CliqueTable:
    """Literal 2 * column is true when the column is one, and 2 * column + 1 when it is zero."""

    workspace: Workspace
    cliques: SparseMatrix
    by_literal: SparseMatrix
    row_of: vector[cython.int]  # by clique: the row that says just this, or -1

    members: vector[cython.int]  # of the clique being extended
    candidates: vector[cython.int]
    seen: vector[cython.int]  # by literal: the last `stamp` at which it was a neighbour
    stamp: cython.int
    hits: vector[cython.int]  # by clique: how many of its literals are members

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.cliques, self.by_literal = SparseMatrix(), SparseMatrix()
        self.cliques.reset(2 * workspace.num_columns)
        for row in range(workspace.num_rows):
            if workspace.rows.size(row) > 1:
                self.read_clique(row, 1.0)
                self.read_clique(row, -1.0)
        self.cliques.transpose_into(self.by_literal)
        self.seen.resize(2 * workspace.num_columns)
        self.hits.resize(self.cliques.num_lines)

    @cython.cfunc
    def read_clique(self, row: cython.int, sign: cython.double) -> cython.int:
        """Collect the literals that each use over half of the room in `sign` times the row."""
        workspace, rows, cliques = self.workspace, self.workspace.rows, self.cliques
        room = -sign * workspace.gap(row, sign < 0.0, sign > 0.0).high
        if isinf(room):
            return 0
        size: cython.double = workspace.peak[2 * row + (sign < 0.0)]
        is_whole_row: cython.bint = isinf(workspace.row_lower[row] - workspace.row_upper[row])
        for entry in range(rows.start[row], rows.end[row]):
            column, weight = rows.index[entry], fabs(rows.value[entry])
            is_heavy = workspace.is_clear_violation(row, 2.0 * weight - room, size)
            if is_heavy and workspace.is_binary(column):
                cliques.add_entry(2 * column + (sign * rows.value[entry] < 0.0), 1.0)
                is_whole_row = is_whole_row and weight <= room
            else:
                is_whole_row = False
        start: cython.size_t = cliques.start.back()
        if cliques.index.size() > start + 1:
            cliques.end_line()
            self.row_of.push_back(row if is_whole_row else -1)
        else:
            cliques.index.resize(start)
            cliques.value.resize(start)
        return 0

    @cython.cfunc
    def mark_neighbours(self, literal: cython.int, collect: cython.bint) -> cython.int:
        cliques, by_literal = self.cliques, self.by_literal
        self.stamp += 1
        for place in range(by_literal.start[literal], by_literal.start[literal + 1]):
            clique: cython.int = by_literal.index[place]
            self.workspace.work += cliques.start[clique + 1] - cliques.start[clique]
            for entry in range(cliques.start[clique], cliques.start[clique + 1]):
                if collect and self.seen[cliques.index[entry]] != self.stamp:
                    self.candidates.push_back(cliques.index[entry])
                self.seen[cliques.index[entry]] = self.stamp
        return 0

    @cython.cfunc
    def keep_neighbours_of(self, literal: cython.int) -> cython.int:
        self.mark_neighbours(literal, False)
        kept: cython.int = 0
        for candidate in self.candidates:
            if self.seen[candidate] == self.stamp and candidate // 2 != literal // 2:
                self.candidates[kept] = candidate
                kept += 1
        self.candidates.resize(kept)
        return 0

    @cython.cfunc
    def extend(self, clique: cython.int, budget: cython.longlong) -> cython.int:
        self.members.clear()
        self.candidates.clear()
        for entry in range(self.cliques.start[clique], self.cliques.start[clique + 1]):
            self.members.push_back(self.cliques.index[entry])
        self.mark_neighbours(self.members[0], True)
        for member in self.members:
            if self.workspace.work > budget:
                self.candidates.clear()
            if not self.candidates.empty():
                self.keep_neighbours_of(member)
        while not self.candidates.empty() and self.workspace.work <= budget:
            self.members.push_back(self.candidates[0])
            self.keep_neighbours_of(self.members.back())
        return 0

    @cython.cfunc
    def replace_contained(self, clique: cython.int) -> cython.int:
        workspace, cliques, by_literal = self.workspace, self.cliques, self.by_literal
        replaces: cython.bint = False
        for member in self.members:
            for place in range(by_literal.start[member], by_literal.start[member + 1]):
                other: cython.int = by_literal.index[place]
                self.hits[other] += 1
                size: cython.int = cliques.start[other + 1] - cliques.start[other]
                if self.hits[other] == size and other != clique and self.row_of[other] >= 0:
                    workspace.remove_row(self.row_of[other])
                    self.row_of[other] = -1
                    replaces = True
        for member in self.members:
            workspace.work += by_literal.start[member + 1] - by_literal.start[member]
            for place in range(by_literal.start[member], by_literal.start[member + 1]):
                self.hits[by_literal.index[place]] = 0
        if replaces:
            bound = 1.0
            for member in self.members:
                workspace.set_coefficient(self.row_of[clique], member // 2, 1 - 2 * (member % 2))
                bound -= member % 2
            workspace.set_row_bounds(self.row_of[clique], -INFINITY, bound)
            self.row_of[clique] = -1  # the row now says more than the table knows
        return 0
