"""Assembles a `Model` from named rows, named columns and entries in any order, in linear time.

Call order in `build`: group the entries by column, sort each column by row, merge repeats.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from lpsolve.errors import ParseError
from lpsolve.files import limits
from lpsolve.files.messages import quoted
from lpsolve.files.numbers import as_lower_bounds, as_upper_bounds
from lpsolve.model import Matrix, Model

if TYPE_CHECKING:
    from lpsolve.files.scanning import NameTable
    from lpsolve.native.arrays import bytes_array, doubles_array, ints_array
else:
    from cython.cimports.lpsolve.files.scanning import NameTable
    from cython.cimports.lpsolve.native.arrays import bytes_array, doubles_array, ints_array

_MAX_ENTRIES = cython.declare(cython.Py_ssize_t, limits.MAX_ENTRIES)
_MAX_NAME_BYTES = cython.declare(cython.Py_ssize_t, limits.MAX_NAME_BYTES)
# 0.1 x + 0.2 x - 0.3 x is zero, though not in doubles: a sum this far below its terms is noise.
_CANCELLED = cython.declare(cython.double, 4e-16)


@cython.cfunc
@cython.exceptval(-1)
def _check_limits(count: cython.Py_ssize_t, name_length: cython.Py_ssize_t) -> cython.int:
    if count >= _MAX_ENTRIES:
        raise ParseError(f"the model passes the limit of {_MAX_ENTRIES} rows, columns or nonzeros")
    if name_length > _MAX_NAME_BYTES:
        raise ParseError(f"a name is longer than the limit of {_MAX_NAME_BYTES} bytes")
    return 0


@cython.final
@cython.cclass
class ModelAssembler:
    if TYPE_CHECKING:
        columns: NameTable
        objective: vector[cython.double]
        column_lower: vector[cython.double]
        column_upper: vector[cython.double]
        integer: vector[cython.schar]
        semicontinuous: vector[cython.schar]
        rows: NameTable
        row_lower: vector[cython.double]
        row_upper: vector[cython.double]
        row_kinds: vector[cython.schar]
        entry_row: vector[cython.int]
        entry_column: vector[cython.int]
        entry_value: vector[cython.double]
        start: vector[cython.int]

    def __cinit__(self) -> None:
        self.columns = NameTable()
        self.rows = NameTable()

    def column(self, name: cython.p_const_uchar, length: cython.Py_ssize_t) -> cython.int:
        number = self.columns.find(name, length)
        return number if number >= 0 else self.add_column(name, length)

    def add_column(self, name: cython.p_const_uchar, length: cython.Py_ssize_t) -> cython.int:
        _check_limits(self.columns.size, length)
        self.objective.push_back(0)
        self.column_lower.push_back(0)
        self.column_upper.push_back(INFINITY)
        self.integer.push_back(False)
        self.semicontinuous.push_back(False)
        return self.columns.add(name, length)

    def add_row(
        self,
        name: cython.p_const_uchar,
        length: cython.Py_ssize_t,
        kind: cython.int,
        lower: cython.double,
        upper: cython.double,
    ) -> cython.int:
        _check_limits(self.rows.size, length)
        self.row_lower.push_back(lower)
        self.row_upper.push_back(upper)
        self.row_kinds.push_back(kind)
        return self.rows.add(name, length if self.rows.find(name, length) < 0 else 0)

    def add_entry(self, row: cython.int, column: cython.int, value: cython.double) -> cython.int:
        _check_limits(self.entry_row.size(), 0)
        self.entry_row.push_back(row)
        self.entry_column.push_back(column)
        self.entry_value.push_back(value)
        return 0

    def drop_last_entry(self) -> None:
        self.entry_row.pop_back()
        self.entry_column.pop_back()
        self.entry_value.pop_back()

    def build(self, **fields: Any) -> Model:
        """The model, with bounds of 1e30 and beyond made infinite. The entries are used up."""
        rows, columns = self.rows.size, self.columns.size
        for column in range(columns):
            if not isfinite(self.objective[column]):
                raise ParseError(f"the cost of {quoted(self.columns.name(column))} is too large")
        self._group_by_column()
        self._merge_repeats()
        start = self.start.data()
        matrix = Matrix(
            rows,
            ints_array(start, columns + 1),
            ints_array(self.entry_row.data(), start[columns]),
            doubles_array(self.entry_value.data(), start[columns]),
        )
        self.entry_row.clear()
        self.entry_row.shrink_to_fit()
        self.entry_value.clear()
        self.entry_value.shrink_to_fit()
        return Model(
            objective=doubles_array(self.objective.data(), columns),
            matrix=matrix,
            row_lower=as_lower_bounds(doubles_array(self.row_lower.data(), rows)),
            row_upper=as_upper_bounds(doubles_array(self.row_upper.data(), rows)),
            row_kinds=bytes_array(self.row_kinds.data(), rows),
            column_lower=as_lower_bounds(doubles_array(self.column_lower.data(), columns)),
            column_upper=as_upper_bounds(doubles_array(self.column_upper.data(), columns)),
            integer=bytes_array(self.integer.data(), columns).view(bool),
            semicontinuous=bytes_array(self.semicontinuous.data(), columns).view(bool),
            row_names=self.rows.names(),
            column_names=self.columns.names(),
            **fields,
        )

    def _group_by_column(self) -> cython.int:
        """A stable counting sort, which moves nothing if the entries came column by column."""
        owners = cython.declare(vector[cython.int])
        owners.swap(self.entry_column)
        count: cython.int = owners.size()
        self.start.assign(self.columns.size + 1, 0)
        start = self.start.data()
        grouped: cython.bint = True
        for entry in range(count):
            start[owners[entry] + 1] += 1
            grouped = grouped and (entry == 0 or owners[entry - 1] <= owners[entry])
        for column in range(self.columns.size):
            start[column + 1] += start[column]
        if grouped:
            return 0
        cursor = cython.declare(vector[cython.int], self.start)
        rows = cython.declare(vector[cython.int])
        values = cython.declare(vector[cython.double])
        rows.resize(count)
        values.resize(count)
        for entry in range(count):
            place = cursor[owners[entry]]
            cursor[owners[entry]] += 1
            rows[place] = self.entry_row[entry]
            values[place] = self.entry_value[entry]
        rows.swap(self.entry_row)
        values.swap(self.entry_value)
        return 0

    def _sort_by_row(self, first: cython.int, end: cython.int) -> cython.int:
        rows, values = self.entry_row.data(), self.entry_value.data()
        entry: cython.int = first + 1
        while entry < end and rows[entry - 1] <= rows[entry]:
            entry += 1
        if entry >= end:
            return 0
        pairs = cython.declare(vector[pair[cython.int, cython.double]])
        pairs.resize(end - first)
        for entry in range(first, end):
            pairs[entry - first].first = rows[entry]
            pairs[entry - first].second = values[entry]
        sort(pairs.begin(), pairs.end())
        for entry in range(first, end):
            rows[entry] = pairs[entry - first].first
            values[entry] = pairs[entry - first].second
        return 0

    def _merge_repeats(self) -> cython.int:
        rows, values = self.entry_row.data(), self.entry_value.data()
        start = self.start.data()
        kept: cython.int = 0
        entry: cython.int = 0
        for column in range(self.columns.size):
            end = start[column + 1]
            self._sort_by_row(entry, end)
            while entry < end:
                row = rows[entry]
                total: cython.double = 0
                largest: cython.double = 0
                while entry < end and rows[entry] == row:
                    total += values[entry]
                    largest = max(largest, fabs(values[entry]))
                    entry += 1
                if not isfinite(total):
                    name = quoted(self.columns.name(column))
                    raise ParseError(f"the coefficient of {name} in row {row + 1} is too large")
                if fabs(total) > _CANCELLED * largest:
                    rows[kept], values[kept] = row, total
                    kept += 1
            start[column + 1] = kept
        return 0
