"""A factorization: the inverse of the basis itself, as the first simplex codes kept it.

It starts as the inverse of the identity, and each column of the basis is pivoted in by the same
step that later serves as the update.
"""

import numpy as np

from lpsolve.interfaces.factorization import Factorization
from lpsolve.model import Floats
from lpsolve.native.sparse_matrix import SparseMatrix
from lpsolve.native.sparse_vector import SparseVector

SMALLEST_PIVOT = 1e-10


class ExplicitInverse(Factorization):
    def factorize(self, basis: SparseMatrix) -> None:
        matrix = basis.to_matrix()
        self.inverse = np.eye(matrix.num_rows)
        is_open = np.ones(matrix.num_rows, bool)
        pivot_rows, dependent = [], []
        for position in range(matrix.num_columns):
            entries = slice(matrix.start[position], matrix.start[position + 1])
            column = self.inverse[:, matrix.index[entries]] @ matrix.value[entries]
            row = int(np.argmax(abs(column) * is_open))
            if not is_open[row] or abs(column[row]) < SMALLEST_PIVOT:
                dependent.append(position)
                continue
            self.pivot(row, column)
            is_open[row] = False
            pivot_rows.append(row)
        for position, uncovered in zip(dependent, np.flatnonzero(is_open), strict=True):
            self.mark_dependent(position, int(uncovered))
        self.inverse = self.inverse[pivot_rows]
        self.nonzeros = int(np.count_nonzero(self.inverse))

    def ftran(self, rhs: SparseVector) -> None:
        rhs.assign(self.inverse @ rhs.to_numpy())

    def btran(self, rhs: SparseVector) -> None:
        rhs.assign(rhs.to_numpy() @ self.inverse)

    def update(self, position: int, column: SparseVector) -> bool:
        values = column.to_numpy()
        if abs(values[position]) < SMALLEST_PIVOT:
            return False
        self.pivot(position, values)
        return True

    def pivot(self, row: int, column: Floats) -> None:
        """The row operations that turn `column` into the unit vector of `row`."""
        pivot_row = self.inverse[row] / column[row]
        touched = np.flatnonzero(column)
        self.inverse[touched] -= np.outer(column[touched], pivot_row)
        self.inverse[row] = pivot_row
        self.work += len(touched) * len(pivot_row)
