"""Undo records, and the answer that they work on.

Records are undone newest first. Each gets an optimal answer to the problem as it stood just
after its reduction, and leaves an optimal answer to the problem as it stood just before. For an
LP that means values, duals, reduced costs (cost - duals @ column) and a basis.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isfinite, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.result import BasisStatus

if TYPE_CHECKING:
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO


def resting_status(value: cython.double, lower: cython.double, upper: cython.double) -> cython.int:
    if isinf(lower) and isinf(upper):
        return AT_ZERO
    return AT_LOWER if fabs(value - lower) <= fabs(upper - value) else AT_UPPER


@cython.final
@cython.cclass
class Answer:
    """Rows that are not restored yet are basic, with a dual of zero."""

    if TYPE_CHECKING:
        has_basis: bool
        x: vector[cython.double]
        reduced_costs: vector[cython.double]
        duals: vector[cython.double]
        column_status: vector[cython.schar]
        row_status: vector[cython.schar]
        saved: SparseMatrix

    def column(self, column: cython.int) -> tuple[float, float, BasisStatus]:
        """The value, the reduced cost and the status of a column."""
        _check_index(column, self.x.size())
        return self.x[column], self.reduced_costs[column], BasisStatus(self.column_status[column])

    def row(self, row: cython.int) -> tuple[float, BasisStatus]:
        """The dual and the status of a row."""
        _check_index(row, self.duals.size())
        return self.duals[row], BasisStatus(self.row_status[row])

    def set_column(
        self,
        column: cython.int,
        value: cython.double,
        reduced_cost: cython.double = 0.0,
        status: BasisStatus = BasisStatus.BASIC,
    ) -> None:
        _check_index(column, self.x.size())
        if not (isfinite(value) and isfinite(reduced_cost)):
            raise ValueError(f"the value or the reduced cost of column {column} is not finite")
        self.column_status[column] = BasisStatus(status)
        self.x[column] = value
        self.reduced_costs[column] = reduced_cost

    def set_row(self, row: cython.int, dual: cython.double, status: BasisStatus) -> None:
        _check_index(row, self.duals.size())
        if not isfinite(dual):
            raise ValueError(f"the dual of row {row} is not finite")
        self.row_status[row] = BasisStatus(status)
        self.duals[row] = dual

    def dot(self, line: cython.int, dense: cython.p_const_double) -> cython.double:
        total = 0.0
        for entry in range(self.saved.start[line], self.saved.start[line + 1]):
            total += self.saved.value[entry] * dense[self.saved.index[entry]]
        return total

    def column_at_lower(self, column: cython.int, is_fixed: cython.bint) -> cython.bint:
        if is_fixed:
            return self.reduced_costs[column] >= 0.0
        return self.column_status[column] == AT_LOWER

    def row_at_lower(self, row: cython.int, is_fixed: cython.bint) -> cython.bint:
        return self.duals[row] >= 0.0 if is_fixed else self.row_status[row] == AT_LOWER


@cython.cclass
class Undo:
    """What it takes to reverse one reduction. Override `undo`."""

    def undo(self, answer: Answer) -> None:
        """Carry `answer` back over the reduction. It is called once for each solution."""
        raise NotImplementedError

    def redo(self, answer: Answer) -> None:
        """Carry values forward. Only a reduction that gives a column a new meaning needs this."""


@cython.cfunc
def _check_index(index: cython.int, count: cython.int) -> cython.int:
    if not 0 <= index < count:
        raise IndexError(f"{index} is not between 0 and {count - 1}")
    return 0
