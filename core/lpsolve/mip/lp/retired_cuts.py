"""Keeps the cuts that have left the LP, for the open nodes in whose basis they are tight.

A basis that has lost a row is no longer dual feasible, and mending it takes about ten times the
iterations of a node. So such a cut returns to the LP with the node that needs it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from cython.cimports.libcpp.vector import vector

    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# About 50 MB. Beyond it, the older half is forgotten.
CAPACITY = 4_000_000


@cython.final
@cython.cclass
class RetiredCuts:
    if TYPE_CHECKING:
        rows: SparseMatrix
        upper: vector[cython.double]
        ids: vector[cython.int]
        line_of: vector[cython.int]
        capacity: int

    def __init__(self) -> None:
        self.rows = SparseMatrix()
        self.capacity = CAPACITY

    def keep(
        self, cut_id: cython.int, rows: SparseMatrix, row: cython.int, upper: cython.double
    ) -> None:
        if self.find(cut_id) >= 0:
            return
        if self.rows.index.size() > self.capacity:
            _forget_older_half(self)
        if cut_id >= cython.cast(cython.int, self.line_of.size()):
            self.line_of.resize(2 * cut_id + 1, -1)
        self.line_of[cut_id] = self.rows.num_lines
        self.ids.push_back(cut_id)
        self.upper.push_back(upper)
        copy_line(rows, row, self.rows)

    def find(self, cut_id: cython.int) -> cython.int:
        return self.line_of[cut_id] if cut_id < cython.cast(cython.int, self.line_of.size()) else -1


def copy_line(source: SparseMatrix, line: cython.int, target: SparseMatrix) -> None:
    for entry in range(source.start[line], source.start[line + 1]):
        target.add_entry(source.index[entry], source.value[entry])
    target.end_line()


@cython.cfunc
def _forget_older_half(cuts: RetiredCuts) -> cython.void:
    rows, upper, ids = cuts.rows, cuts.upper, cuts.ids
    cuts.rows = SparseMatrix()
    cuts.upper.clear()
    cuts.ids.clear()
    cuts.line_of.clear()
    for line in range(rows.num_lines):
        if 2 * rows.start[line] > rows.start[rows.num_lines]:
            cuts.keep(ids[line], rows, line, upper[line])
