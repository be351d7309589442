"""A compressed sparse matrix that compiled code can read directly and grow."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

from lpsolve.model import Matrix

if TYPE_CHECKING:
    from lpsolve.native.arrays import doubles_array, ints_array, load_doubles, load_ints
else:
    from cython.cimports.lpsolve.native.arrays import (
        doubles_array,
        ints_array,
        load_doubles,
        load_ints,
    )


@cython.final
@cython.cclass
class SparseMatrix:
    """Plain Python code makes one from a `Matrix`, and reads one with `to_matrix`."""

    if TYPE_CHECKING:
        num_lines: int
        width: int
        start: vector[cython.int]
        index: vector[cython.int]
        value: vector[cython.double]

    def __init__(self, matrix: Matrix | None = None) -> None:
        if matrix is None:
            self.reset(0)
        else:
            self.load(matrix)

    def to_matrix(self) -> Matrix:
        """A copy, with the lines as its columns."""
        entries = self.start[self.num_lines]
        return Matrix(
            self.width,
            ints_array(self.start.data(), self.num_lines + 1),
            ints_array(self.index.data(), entries),
            doubles_array(self.value.data(), entries),
        )

    def reset(self, width: cython.int) -> None:
        self.num_lines = 0
        self.width = width
        self.start.assign(1, 0)
        self.index.clear()
        self.value.clear()

    def add_entry(self, index: cython.int, value: cython.double) -> cython.int:
        self.index.push_back(index)
        self.value.push_back(value)
        return 0

    def end_line(self) -> cython.int:
        self.start.push_back(self.index.size())
        self.num_lines += 1
        return 0

    def load(self, matrix: Matrix) -> None:
        load_ints(self.start, matrix.start)
        load_ints(self.index, matrix.index)
        load_doubles(self.value, matrix.value)
        self.num_lines = matrix.num_columns
        self.width = matrix.num_rows

    def transpose_into(self, target: SparseMatrix) -> None:
        entries = self.start[self.num_lines]
        target.num_lines = self.width
        target.width = self.num_lines
        target.start.assign(self.width + 1, 0)
        target.index.resize(entries)
        target.value.resize(entries)
        # Each count becomes its line's end, and filling backwards leaves it at the line's start.
        cursor = target.start.data()
        for entry in range(entries):
            cursor[self.index[entry]] += 1
        for line in range(self.width):
            cursor[line + 1] += cursor[line]
        for line in range(self.num_lines - 1, -1, -1):
            for entry in range(self.start[line], self.start[line + 1]):
                cursor[self.index[entry]] -= 1
                place = cursor[self.index[entry]]
                target.index[place] = line
                target.value[place] = self.value[entry]
