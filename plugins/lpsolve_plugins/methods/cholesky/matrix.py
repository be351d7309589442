"""What is left of an augmented system once some columns of A are eliminated:

    | S W S' + diagonal    K        |        S: the eliminated columns, with the weights W
    | K'                   diagonal |        K: the kept columns

Without kept columns these are the normal equations. A "node" is a row of A, or the number of rows
plus the rank of a kept column; its "place" is its number in the order of elimination. The diagonal
is positive for rows and negative for columns, so every order has a factorization (Vanderbei,
"Symmetric quasi-definite matrices", 1995). The entries are never stored, but summed on demand.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Bools, Floats, Ints
    from lpsolve.native.arrays import load_doubles, load_ints
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.arrays import load_doubles, load_ints
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix


@cython.final
@cython.cclass
class ReducedMatrix:
    if TYPE_CHECKING:
        node_of_column: vector[cython.int]
        kept: vector[cython.int]
        weight: vector[cython.double]
        diagonal: vector[cython.double]
        order: vector[cython.int]
        run_start: vector[cython.int]
        run_column: vector[cython.int]
        run_entry: vector[cython.int]

    def __init__(self, columns: SparseMatrix, is_kept: Bools) -> None:
        self.columns = columns
        self.num_rows = columns.width
        load_ints(self.kept, np.flatnonzero(is_kept))
        self.size = self.num_rows + self.kept.size()
        self.node_of_column.assign(columns.num_lines, -1)
        for node in range(self.num_rows, self.size):
            self.node_of_column[self.kept[node - self.num_rows]] = node
        self.weight.assign(columns.num_lines, 1.0)
        self.diagonal.assign(self.size, 0.0)

    def set_values(self, weight: Floats, diagonal: Floats) -> None:
        if (len(weight), len(diagonal)) != (self.columns.num_lines, self.size):
            raise ValueError("expected a weight for each column, and a diagonal for each node")
        load_doubles(self.weight, weight)
        load_doubles(self.diagonal, diagonal)

    def graph(self) -> SparseMatrix:
        """Each node's neighbours. It has no values."""
        rows: SparseMatrix = SparseMatrix()
        graph: SparseMatrix = SparseMatrix()
        self.columns.transpose_into(rows)
        graph.reset(self.size)
        start, index = self.columns.start.data(), self.columns.index.data()
        last_seen = cython.declare(vector[cython.int])
        last_seen.assign(self.size, -1)
        found = cython.declare(vector[cython.int])
        found.resize(self.size + 1)
        seen_by, neighbours = last_seen.data(), found.data()
        for row in range(self.num_rows):
            seen_by[row] = row
            count: cython.int = 0
            for meeting in range(rows.start[row], rows.start[row + 1]):
                column = rows.index[meeting]
                if self.node_of_column[column] >= 0:
                    neighbours[count] = self.node_of_column[column]
                    count += 1
                    continue
                for entry in range(start[column], start[column + 1]):
                    neighbours[count] = index[entry]
                    count += seen_by[index[entry]] != row
                    seen_by[index[entry]] = row
            for k in range(count):
                graph.index.push_back(neighbours[k])
            graph.end_line()
        for column in self.kept:
            for entry in range(start[column], start[column + 1]):
                graph.index.push_back(index[entry])
            graph.end_line()
        return graph

    def permute(self, order: Ints) -> None:
        """Prepare `add_column` for this order of the nodes."""
        load_ints(self.order, order)
        rows: SparseMatrix = SparseMatrix()
        self.columns.transpose_into(rows)
        self._sort_columns(rows)
        self._link_kept_columns(rows)

    def _sort_columns(self, rows: SparseMatrix) -> cython.int:
        ordered: SparseMatrix = SparseMatrix()
        self.sorted_columns = ordered
        ordered.start.resize(self.columns.start.size())
        ordered.start = self.columns.start
        ordered.index.resize(self.columns.index.size())
        ordered.value.resize(self.columns.index.size())
        cursor = cython.declare(vector[cython.int])
        cursor.resize(ordered.start.size())
        cursor = ordered.start
        self.run_start.assign(1, 0)
        self.run_column.reserve(ordered.index.size())
        self.run_entry.reserve(ordered.index.size())
        for place in range(self.size):
            row = self.order[place]
            if row < self.num_rows:
                for meeting in range(rows.start[row], rows.start[row + 1]):
                    column = rows.index[meeting]
                    if self.node_of_column[column] < 0:
                        ordered.index[cursor[column]] = place
                        ordered.value[cursor[column]] = rows.value[meeting]
                        self.run_column.push_back(column)
                        self.run_entry.push_back(cursor[column])
                        cursor[column] += 1
            self.run_start.push_back(self.run_column.size())
        return 0

    def _link_kept_columns(self, rows: SparseMatrix) -> cython.int:
        place_of = cython.declare(vector[cython.int])
        place_of.resize(self.size)
        for place in range(self.size):
            place_of[self.order[place]] = place
        self.links = SparseMatrix()
        for place in range(self.size):
            node = self.order[place]
            is_row: cython.bint = node < self.num_rows
            lines: SparseMatrix = rows if is_row else self.columns
            line: cython.int = node if is_row else self.kept[node - self.num_rows]
            for entry in range(lines.start[line], lines.start[line + 1]):
                other = self.node_of_column[lines.index[entry]] if is_row else lines.index[entry]
                if other >= 0 and place_of[other] > place:
                    self.links.add_entry(place_of[other], lines.value[entry])
            self.links.end_line()
        return 0

    def add_column(
        self, place: cython.int, slot: cython.p_const_int, target: cython.p_double
    ) -> None:
        end = self.sorted_columns.start.data() + 1
        index, value = self.sorted_columns.index.data(), self.sorted_columns.value.data()
        run_column, run_entry = self.run_column.data(), self.run_entry.data()
        weight = self.weight.data()
        diagonal = self.diagonal[self.order[place]]
        for run in range(self.run_start[place], self.run_start[place + 1]):
            column, first = run_column[run], run_entry[run]
            factor = weight[column] * value[first]
            diagonal += factor * value[first]
            for entry in range(first + 1, end[column]):
                target[slot[index[entry]]] += factor * value[entry]
        target[slot[place]] += diagonal
        for entry in range(self.links.start[place], self.links.start[place + 1]):
            target[slot[self.links.index[entry]]] += self.links.value[entry]
