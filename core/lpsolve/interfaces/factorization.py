"""The base class of basis factorizations (BFPs).

The simplex method calls `configure` first, `factorize` for each fresh basis B, and in each
iteration `btran_leaving` and `ftran_entering` (in either order, with any number of plain solves
around them) and then `update`. An iteration may be abandoned before its `update`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.options import Options
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector

# lp_solve's manual gives this interval to every factorization but LUSOL.
DEFAULT_MAX_UPDATES = 42
# In a scaled basis, a column this near to the span of the others depends on them.
SMALLEST_DISTANCE = 1e-10


class _StoppedError(BaseException):
    """Unwinds a factorization, past any handler of its own, to the solve that was asked to stop."""


@cython.cclass
class Factorization:
    """Solves linear systems with the basis. Override `factorize`, `ftran` and `btran`."""

    if TYPE_CHECKING:
        default_max_updates: int
        work: int
        nonzeros: int
        dependent_columns: vector[cython.int]
        uncovered_rows: vector[cython.int]
        should_stop: Callable[[], bool] | None

    def __cinit__(self) -> None:
        self.default_max_updates = DEFAULT_MAX_UPDATES

    def configure(self, options: Options) -> None:
        """Take settings from the options of the solve.

        After numerical trouble it is called again, with a larger `options.pivot_threshold`.
        """

    def factorize(self, basis: SparseMatrix) -> None:
        """Factorize a square matrix, given by columns. Its size may differ from call to call.

        If it is singular, call `mark_dependent` once for each unit of rank that it lacks, or
        leave that to `mark_singular`. The core then repairs the basis and calls again.
        """
        raise NotImplementedError

    def poll(self) -> None:
        """Call this now and then in a long `factorize`. It raises if the solve must stop.

        No solve follows before another `factorize`, or a `restore`.
        """
        if self.should_stop is not None and self.should_stop():
            raise _StoppedError

    def mark_dependent(self, column: cython.int, row: cython.int) -> None:
        """Report that `column` found no pivot, and that the unit column of `row` can replace it."""
        self.dependent_columns.push_back(column)
        self.uncovered_rows.push_back(row)

    def mark_singular(self, basis: SparseMatrix) -> None:
        """Find and mark the dependent columns, at least one, by a dense QR factorization.

        This is slow, and for methods that notice a singular basis but cannot tell its cause.
        """
        import scipy.linalg

        matrix = basis.to_matrix()
        dense = np.zeros((matrix.num_rows, matrix.num_columns))
        dense[matrix.index, matrix.entry_columns()] = matrix.value
        q, r, columns = scipy.linalg.qr(dense, pivoting=True)
        rank = min(np.count_nonzero(np.abs(r.diagonal()) > SMALLEST_DISTANCE), len(dense) - 1)
        # The last columns of Q span what the basis misses. Take the rows that weigh most in them.
        _, rows = scipy.linalg.qr(q[:, rank:].T, mode="r", pivoting=True)
        for column, row in zip(columns[rank:], rows, strict=False):
            self.mark_dependent(column, row)

    def ftran(self, rhs: SparseVector) -> None:
        """Overwrite `rhs`, indexed by row, with the x of B x = rhs, indexed by position."""
        raise NotImplementedError

    def btran(self, rhs: SparseVector) -> None:
        """Overwrite `rhs`, indexed by position, with the y of y B = rhs, indexed by row."""
        raise NotImplementedError

    def ftran_entering(self, rhs: SparseVector) -> None:
        """`ftran` of the column that is about to enter. Keep here what `update` needs."""
        self.ftran(rhs)

    def btran_leaving(self, rhs: SparseVector) -> None:
        """`btran` of the unit vector of the position that is about to leave."""
        self.btran(rhs)

    def update(self, position: cython.int, column: SparseVector) -> cython.bint:
        """Put the entering column at `position`; `column` is the result of `ftran_entering`.

        Return False to have the new basis factorized afresh instead.
        """
        return False

    def is_worth_refactorizing(self) -> cython.bint:
        """Whether the updates have made solves so slow that a fresh start would pay."""
        return False

    def save(self) -> cython.bint:
        """Remember the present factors, with their updates, in place of any remembered before.

        Return False if that is not supported. The core then factorizes instead of `restore`.
        """
        return False

    def restore(self) -> None:
        """Return to the factors of `save`: any number of times, after any other calls."""
        raise NotImplementedError


def _factorize_and_report(
    factorization: Factorization, basis: SparseMatrix
) -> tuple[list[int], list[int]]:
    """For `lpsolve.testing`: (dependent columns, uncovered rows)."""
    factorization.dependent_columns.clear()
    factorization.uncovered_rows.clear()
    factorization.factorize(basis)
    return list(factorization.dependent_columns), list(factorization.uncovered_rows)


def _listed_indices(values: SparseVector) -> list[int]:
    """For `lpsolve.testing`: where the vector says that its nonzeros are."""
    return list(values.indices)[: values.count]
