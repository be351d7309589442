"""The simplex method's state, as pricing rules see it.

The LP is  matrix @ x - activities = 0,  scaled, with bounds on everything. A "variable" is a
column j, or num_columns + i for the activity of row i. A "position" is a column of the basis B.
Loading or repairing a basis renumbers the positions: the core carries `rows.weights` along, and
anything else that a rule remembers is best kept by variable.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.candidates import Candidates
    from lpsolve.interfaces.factorization import Factorization
    from lpsolve.model import Floats, Ints
    from lpsolve.monitor import Monitor
    from lpsolve.native.arrays import doubles_array, ints_array
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
else:
    from cython.cimports.lpsolve.native.arrays import doubles_array, ints_array
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector


@cython.cclass
class SimplexState:
    """Plain Python rules use the methods below, which return copies."""

    if TYPE_CHECKING:
        num_columns: int
        num_rows: int
        num_variables: int
        iterations: int
        work: int
        matrix: SparseMatrix
        factorization: Factorization
        monitor: Monitor
        basic: vector[cython.int]
        position: vector[cython.int]
        reduced_cost: vector[cython.double]
        rows: Candidates
        columns: Candidates
        entering: int
        leaving: int
        leaving_position: int
        pivot: float
        pivot_column: SparseVector
        inverse_row: SparseVector
        row_count: int
        row_variables: vector[cython.int]
        row_entries: vector[cython.double]

    def basic_variables(self) -> Ints:
        """The variable at each position."""
        return ints_array(self.basic.data(), self.num_rows)

    def reduced_costs(self) -> Floats:
        """By variable."""
        return doubles_array(self.reduced_cost.data(), self.num_variables)

    def pivot_row(self) -> Floats:
        """The leaving position's row of the tableau, by variable."""
        row = np.zeros(self.num_variables)
        variables = ints_array(self.row_variables.data(), self.row_count)
        row[variables] = doubles_array(self.row_entries.data(), self.row_count)
        return row

    def column(self, variable: cython.int) -> Floats:
        """A variable's column of the scaled LP, by row."""
        if not 0 <= variable < self.num_variables:
            raise IndexError(f"there is no variable {variable}")
        column: SparseVector = SparseVector(self.num_rows)
        self.load_column(variable, column)
        return column.to_numpy()

    def ftran(self, rhs: ArrayLike) -> Floats:
        """The x of B x = rhs."""
        solution: SparseVector = SparseVector(self.num_rows)
        solution.assign(rhs)
        self.factorization.ftran(solution)
        return solution.to_numpy()

    def btran(self, rhs: ArrayLike) -> Floats:
        """The y of y B = rhs."""
        solution: SparseVector = SparseVector(self.num_rows)
        solution.assign(rhs)
        self.factorization.btran(solution)
        return solution.to_numpy()

    def load_column(self, variable: cython.int, target: SparseVector) -> None:
        target.clear()
        if variable >= self.num_columns:
            target.insert(variable - self.num_columns, -1.0)
            return
        first = self.matrix.start[variable]
        count = self.matrix.start[variable + 1] - first
        index = self.matrix.index.data() + first
        value = self.matrix.value.data() + first
        values = target.values.data()
        indices = target.indices.data()
        for k in range(count):
            indices[k] = index[k]
            values[index[k]] = value[k]
        target.count = count

    def dot_column(self, variable: cython.int, by_row: cython.p_const_double) -> cython.double:
        if variable >= self.num_columns:
            return -by_row[variable - self.num_columns]
        index = self.matrix.index.data()
        value = self.matrix.value.data()
        total = 0.0
        for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            total += value[entry] * by_row[index[entry]]
        return total
