"""The model of a tree search, in the forms that compiled loops read."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Ints, Model
    from lpsolve.native.arrays import ints_array, load_bytes, load_doubles, load_ints
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.arrays import (
        ints_array,
        load_bytes,
        load_doubles,
        load_ints,
    )
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix


@cython.cclass
class Bounds:
    if TYPE_CHECKING:
        lower: vector[cython.double]
        upper: vector[cython.double]


@cython.final
@cython.cclass
class Problem:
    """Plain Python code reads `model` and `locks`.

    The model is not the user's: the search drops fixed columns and tightens rows before it starts.
    """

    if TYPE_CHECKING:
        model: Model
        num_columns: int
        num_rows: int
        rows: SparseMatrix
        columns: SparseMatrix
        row_lower: vector[cython.double]
        row_upper: vector[cython.double]
        cost: vector[cython.double]
        constant: float
        integer: vector[cython.schar]
        integer_columns: vector[cython.int]
        down_locks: vector[cython.int]
        up_locks: vector[cython.int]
        hole_lower: vector[cython.double]
        hole_upper: vector[cython.double]
        holed_columns: vector[cython.int]
        sets: SparseMatrix
        set_orders: vector[cython.int]
        discrete: vector[cython.schar]

    def __init__(self, model: Model) -> None:
        self.model = model
        self.num_columns = model.num_columns
        self.num_rows = model.num_rows
        self.columns = SparseMatrix(model.matrix)
        self.rows = SparseMatrix()
        self.columns.transpose_into(self.rows)
        load_doubles(self.row_lower, model.row_lower)
        load_doubles(self.row_upper, model.row_upper)
        load_doubles(self.cost, model.objective)
        self.constant = model.objective_constant
        load_bytes(self.integer, model.integer)
        load_ints(self.integer_columns, np.flatnonzero(model.integer))
        _count_locks(self)
        _load_holes(self)
        _load_sets(self)

    def locks(self) -> tuple[Ints, Ints]:
        """For each column, how many rows can be violated by lowering it, and by raising it."""
        size = self.num_columns
        return ints_array(self.down_locks.data(), size), ints_array(self.up_locks.data(), size)


@cython.cfunc
def _count_locks(problem: Problem) -> cython.void:
    model = problem.model
    matrix = model.matrix
    has_lower = np.isfinite(model.row_lower)[matrix.index]
    has_upper = np.isfinite(model.row_upper)[matrix.index]
    positive, columns = matrix.value > 0, matrix.entry_columns()
    down = columns[np.where(positive, has_lower, has_upper)]
    up = columns[np.where(positive, has_upper, has_lower)]
    load_ints(problem.down_locks, np.bincount(down, minlength=problem.num_columns))
    load_ints(problem.up_locks, np.bincount(up, minlength=problem.num_columns))


@cython.cfunc
def _load_holes(problem: Problem) -> cython.void:
    model = problem.model
    hole_lower = np.where(model.semicontinuous, np.minimum(model.column_upper, 0.0), 0.0)
    hole_upper = np.where(model.semicontinuous, np.maximum(model.column_lower, 0.0), 0.0)
    holed = hole_lower < hole_upper
    load_doubles(problem.hole_lower, hole_lower)
    load_doubles(problem.hole_upper, hole_upper)
    load_ints(problem.holed_columns, np.flatnonzero(holed))
    load_bytes(problem.discrete, holed | model.integer)


@cython.cfunc
def _load_sets(problem: Problem) -> cython.void:
    problem.sets = SparseMatrix()
    problem.sets.reset(problem.num_columns)
    sets = problem.model.sos
    for number in np.argsort([sos.priority for sos in sets], kind="stable"):
        sos = sets[number]
        for column, weight in zip(sos.columns, sos.weights, strict=True):
            problem.sets.add_entry(column, weight)
            problem.discrete[column] = True
        problem.sets.end_line()
        problem.set_orders.push_back(sos.order)
