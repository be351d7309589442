"""Undo records, and the answer that they work on.

Records are undone newest first. Each gets an optimal answer to the problem as it stood just
after its reduction, and leaves an optimal answer to the problem as it stood just before. For an
LP that means values, duals, reduced costs (cost - duals @ column) and a basis.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import fabs, isfinite, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.result import Basis, BasisStatus

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.base import Snapshot
    from lpsolve.model import Bools, Bytes, Floats, Ints, Model
    from lpsolve.native import sums
    from lpsolve.native.arrays import bytes_array, doubles_array, load_bytes, load_doubles
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import (
        bytes_array,
        doubles_array,
        load_bytes,
        load_doubles,
    )
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix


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

    def shortfall(self, line: cython.int, side: cython.double) -> cython.double:
        if isinf(side):
            return side
        saved = self.saved
        total = sums.sum_of(side)
        for entry in range(saved.start[line], saved.start[line + 1]):
            total = sums.plus_product(total, -saved.value[entry], self.x[saved.index[entry]])
        return sums.nearest(total)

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


@cython.final
@cython.cclass
class Trail:
    """The records of a presolve: all that must outlive its workspace."""

    records: list[Undo]
    saved: SparseMatrix
    num_rows: cython.int
    num_columns: cython.int

    def __init__(
        self, records: list[Undo], saved: SparseMatrix, rows: cython.int, columns: cython.int
    ) -> None:
        self.records, self.saved, self.num_rows, self.num_columns = records, saved, rows, columns

    @cython.cfunc
    def _answer(self, columns: Ints, x: Floats) -> Answer:
        answer: Answer = Answer()
        answer.saved = self.saved
        load_doubles(answer.x, _spread(x, columns, self.num_columns))
        answer.reduced_costs.resize(self.num_columns)
        answer.column_status.assign(self.num_columns, BASIC)
        answer.duals.resize(self.num_rows)
        answer.row_status.assign(self.num_rows, BASIC)
        return answer

    @cython.cfunc
    def _undo(self, answer: Answer) -> Floats:
        record: Undo
        for record in reversed(self.records):
            record.undo(answer)
        return doubles_array(answer.x.data(), self.num_columns)

    def restore(self, columns: Ints, x: Floats) -> Floats:
        """The values of all columns, from those of the `columns` that are left."""
        return self._undo(self._answer(columns, x))

    def restore_optimum(
        self, left: Snapshot, x: Floats, duals: Floats, basis: Basis, original: Model
    ) -> tuple[Floats, Floats, Basis]:
        """The values, duals and basis of the `original` LP, from those of what is `left`."""
        answer = self._answer(left.columns, x)
        answer.has_basis = True
        duals = duals * (basis.rows != BASIC)
        costs = (left.model.objective - left.model.matrix.transpose_times(duals)) * (
            basis.columns != BASIC
        )
        load_doubles(answer.duals, _spread(duals, left.rows, self.num_rows))
        load_doubles(answer.reduced_costs, _spread(costs, left.columns, self.num_columns))
        load_bytes(answer.row_status, _spread(basis.rows, left.rows, self.num_rows))
        load_bytes(answer.column_status, _spread(basis.columns, left.columns, self.num_columns))
        x = self._undo(answer)
        _face_fixed(
            answer.row_status.data(), answer.duals, original.row_lower == original.row_upper
        )
        is_fixed = original.column_lower == original.column_upper
        _face_fixed(answer.column_status.data(), answer.reduced_costs, is_fixed)
        rows, columns = min(original.num_rows, self.num_rows), len(is_fixed)
        statuses = bytes_array(answer.column_status.data(), self.num_columns)[:columns]
        restored = Basis(statuses, bytes_array(answer.row_status.data(), rows))
        return x[:columns], doubles_array(answer.duals.data(), rows), restored

    def reduce(self, x: Floats) -> Floats:
        """The values of all columns, from those of the original ones."""
        answer = self._answer(np.arange(len(x), dtype=np.int32), x)
        record: Undo
        for record in self.records:
            record.redo(answer)
        return doubles_array(answer.x.data(), self.num_columns)


def _spread(values: Floats | Bytes, places: Ints, size: int) -> Floats:
    """The other places get zero, which as a status is BASIC."""
    spread = np.zeros(size)
    spread[places] = values
    return spread


@cython.cfunc
def _face_fixed(
    statuses: cython.p_schar, duals: vector[cython.double], is_fixed: Bools
) -> cython.int:
    """Put nonbasic equations, or fixed columns, at the bound that suits the sign of their dual."""
    fixed = cython.declare(vector[cython.schar])
    load_bytes(fixed, is_fixed)
    for line in range(min(fixed.size(), duals.size())):
        if fixed[line] and statuses[line] != BASIC:
            statuses[line] = AT_LOWER if duals[line] >= 0.0 else AT_UPPER
    return 0


@cython.cfunc
def _check_index(index: cython.int, count: cython.int) -> cython.int:
    if not 0 <= index < count:
        raise IndexError(f"{index} is not between 0 and {count - 1}")
    return 0
