"""A whole factorization plugin in plain Python.

`factorize` computes P B = L U with LAPACK. Replacing the column at position p by a column a
multiplies B from the right by E, the identity with B^-1 a as its column p. So after k updates
the basis is B E1 ... Ek, and a solve is one with L and U and one with each E.
"""

from __future__ import annotations

import os
import warnings

import numpy as np
from scipy.linalg import LinAlgWarning, lu_factor, lu_solve, solve_triangular
from scipy.linalg.lapack import dlaswp

from lpsolve import Matrix, PluginError
from lpsolve.interfaces.factorization import Factorization
from lpsolve.model import Floats, Ints
from lpsolve.native.sparse_matrix import SparseMatrix
from lpsolve.native.sparse_vector import SparseVector

SMALLEST_PIVOT = 1e-11  # a column with nothing larger left depends on the others
ZERO = 1e-14  # smaller results are rounding noise
PANEL = 512  # columns that LAPACK eliminates at once
COPIES = 5  # of the basis, at the peak: saved, old and new factors, and the repair's


class DenseLu(Factorization):
    def factorize(self, basis: SparseMatrix) -> None:
        matrix = basis.to_matrix()
        size = matrix.num_rows
        require_memory(size)
        with warnings.catch_warnings(action="ignore", category=LinAlgWarning):
            self.factors = self.eliminate(to_dense(matrix))
        self.updates: list[tuple[int, Floats]] = []
        self.nonzeros = size * size
        self.work += size**3 // 3
        if (np.abs(self.factors[0].diagonal()) < SMALLEST_PIVOT).any():
            self.mark_singular(basis)

    def eliminate(self, dense: Floats) -> tuple[Floats, Ints]:
        """As `lu_factor`, but by panels of columns, between which the solve can stop."""
        swaps = np.zeros(len(dense), np.int32)
        for first in range(0, len(dense), PANEL):
            self.poll()
            done, own, below = slice(first), slice(first, first + PANEL), slice(first, None)
            top = solve_triangular(
                dense[done, done], dense[done, own], lower=True, unit_diagonal=True
            )
            dense[done, own] = top
            panel, order = lu_factor(dense[below, own] - dense[below, done] @ top)
            swaps[own] = first + order
            dense = dlaswp(dense, swaps, first, first + len(order) - 1, overwrite_a=True)
            dense[below, own] = panel
        return dense, swaps

    def ftran(self, rhs: SparseVector) -> None:
        x = lu_solve(self.factors, rhs.to_numpy(), check_finite=False)
        for position, column in self.updates:
            step = x[position] / column[position]
            x -= step * column
            x[position] = step
        self.store(rhs, x)

    def btran(self, rhs: SparseVector) -> None:
        y = rhs.to_numpy()
        for position, column in reversed(self.updates):
            target, y[position] = y[position], 0.0
            y[position] = (target - y @ column) / column[position]
        self.store(rhs, lu_solve(self.factors, y, trans=1, check_finite=False))

    def update(self, position: int, column: SparseVector) -> bool:
        values = column.to_numpy()
        if abs(values[position]) < SMALLEST_PIVOT:
            return False
        self.updates.append((position, values))
        return True

    def save(self) -> bool:
        self.saved = self.factors, self.updates.copy()
        return True

    def restore(self) -> None:
        self.factors, self.updates = self.saved[0], self.saved[1].copy()

    def store(self, rhs: SparseVector, result: Floats) -> None:
        rhs.assign(np.where(np.abs(result) <= ZERO, 0.0, result))
        self.work += rhs.size * (rhs.size + len(self.updates))


def to_dense(matrix: Matrix) -> Floats:
    dense = np.zeros((matrix.num_rows, matrix.num_columns), order="F")
    dense[matrix.index, matrix.entry_columns()] = matrix.value
    return dense


def require_memory(size: int) -> None:
    needed = COPIES * size * size * np.dtype(np.float64).itemsize
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    if needed > installed:
        raise PluginError(
            f"bfp_dense needs {needed / 1e9:.1f} GB for a basis of {size} rows, and this machine "
            f"has {installed / 1e9:.1f} GB; use -bfp lusol"
        )
