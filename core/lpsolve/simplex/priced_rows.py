"""Multiplies a row vector with the columns that can enter the basis.

Those are the nonbasic columns that are not fixed. Each row keeps their entries in front, so a
product visits no other entry; deep in a tree search, that is a small part of the matrix.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector

# With fewer terms than this for each column, noting the columns hit beats scanning all of them.
SPARSE_TERMS_PER_COLUMN = cython.declare(cython.double, 0.6)
# Past this share of the priced entries, gathering by column beats scattering by row.
BY_COLUMN_SHARE = cython.declare(cython.double, 0.75)
# What a column costs beside its entries, in entries: its loop ends unpredictably.
COLUMN_OVERHEAD = cython.declare(cython.double, 3.0)
# Keeps a sum that cancels from looking untouched; far too small to change any other.
TOUCHED = cython.declare(cython.double, 1e-200)


@cython.final
@cython.cclass
class PricedRows:
    if TYPE_CHECKING:
        columns: SparseMatrix
        start: vector[cython.int]
        priced_end: vector[cython.int]
        column: vector[cython.int]
        value: vector[cython.double]
        place_of_entry: vector[cython.int]
        entry_at_place: vector[cython.int]
        is_priced: vector[cython.schar]
        priced_entries: int
        work: int
        sums: vector[cython.double]

    def load(self, columns: SparseMatrix) -> None:
        self.columns = columns
        num_rows = columns.width
        num_entries = columns.start[columns.num_lines]
        self.start.assign(num_rows + 1, 0)
        for entry in range(num_entries):
            self.start[columns.index[entry] + 1] += 1
        for row in range(num_rows):
            self.start[row + 1] += self.start[row]
        self.column.resize(num_entries)
        self.value.resize(num_entries)
        self.place_of_entry.resize(num_entries)
        self.entry_at_place.resize(num_entries)
        self.priced_end.resize(num_rows + 1)
        self.priced_end = self.start
        cursor = self.priced_end.data()
        for column in range(columns.num_lines):
            for entry in range(columns.start[column], columns.start[column + 1]):
                place = cursor[columns.index[entry]]
                cursor[columns.index[entry]] += 1
                self.column[place] = column
                self.value[place] = columns.value[entry]
                self.place_of_entry[entry] = place
                self.entry_at_place[place] = entry
        self.priced_end = self.start
        self.is_priced.assign(columns.num_lines, False)
        self.sums.assign(columns.num_lines, 0.0)
        self.priced_entries = 0
        self.work += num_entries

    def set_priced(self, column: cython.int, priced: cython.bint) -> None:
        """Swap each of the column's entries with the one at its row's border."""
        if self.is_priced[column] == priced:
            return
        self.is_priced[column] = priced
        first = self.columns.start[column]
        end = self.columns.start[column + 1]
        row_of = self.columns.index.data()
        column_at = self.column.data()
        value_at = self.value.data()
        entry_at = self.entry_at_place.data()
        place_of = self.place_of_entry.data()
        priced_end = self.priced_end.data()
        shrink: cython.int = 0 if priced else 1
        for entry in range(first, end):
            border: cython.int = priced_end[row_of[entry]] - shrink
            priced_end[row_of[entry]] = border + 1 - shrink
            place = place_of[entry]
            other = entry_at[border]
            column_at[place], column_at[border] = column_at[border], column
            value_at[place], value_at[border] = value_at[border], value_at[place]
            entry_at[place], entry_at[border] = other, entry
            place_of[other], place_of[entry] = place, border
        self.priced_entries += end - first if priced else first - end
        self.work += end - first

    def multiply(
        self,
        multipliers: SparseVector,
        zero: cython.double,
        variables: cython.p_int,
        entries: cython.p_double,
    ) -> cython.int:
        rows = multipliers.indices.data()
        start = self.start.data()
        priced_end = self.priced_end.data()
        terms: cython.longlong = 0
        for k in range(multipliers.count):
            terms += priced_end[rows[k]] - start[rows[k]]
        num_columns = self.columns.num_lines
        self.work += terms + multipliers.count
        if terms < SPARSE_TERMS_PER_COLUMN * num_columns:
            return self._multiply_sparse(multipliers, zero, variables, entries)
        self.work += num_columns
        if terms < BY_COLUMN_SHARE * self.priced_entries + COLUMN_OVERHEAD * num_columns:
            return self._multiply_by_rows(multipliers, zero, variables, entries)
        return self._multiply_by_columns(multipliers, zero, variables, entries)

    def _multiply_sparse(
        self,
        multipliers: SparseVector,
        zero: cython.double,
        variables: cython.p_int,
        entries: cython.p_double,
    ) -> cython.int:
        sums = self.sums.data()
        column_at = self.column.data()
        value_at = self.value.data()
        touched: cython.int = 0
        for k in range(multipliers.count):
            row = multipliers.indices[k]
            multiplier = multipliers.values[row]
            for place in range(self.start[row], self.priced_end[row]):
                column = column_at[place]
                before = sums[column]
                variables[touched] = column
                touched += before == 0.0
                sums[column] = before + multiplier * value_at[place] + TOUCHED
        count: cython.int = 0
        for k in range(touched):
            column = variables[k]
            total = sums[column]
            sums[column] = 0.0
            variables[count] = column
            entries[count] = total
            count += fabs(total) > zero
        return count

    def _multiply_by_rows(
        self,
        multipliers: SparseVector,
        zero: cython.double,
        variables: cython.p_int,
        entries: cython.p_double,
    ) -> cython.int:
        sums = self.sums.data()
        column_at = self.column.data()
        value_at = self.value.data()
        for k in range(multipliers.count):
            row = multipliers.indices[k]
            multiplier = multipliers.values[row]
            for place in range(self.start[row], self.priced_end[row]):
                sums[column_at[place]] += multiplier * value_at[place]
        count: cython.int = 0
        for column in range(self.columns.num_lines):
            total = sums[column]
            sums[column] = 0.0
            variables[count] = column
            entries[count] = total
            count += fabs(total) > zero
        return count

    def _multiply_by_columns(
        self,
        multipliers: SparseVector,
        zero: cython.double,
        variables: cython.p_int,
        entries: cython.p_double,
    ) -> cython.int:
        by_row = multipliers.values.data()
        start = self.columns.start.data()
        index = self.columns.index.data()
        value = self.columns.value.data()
        is_priced = self.is_priced.data()
        count: cython.int = 0
        for column in range(self.columns.num_lines):
            if is_priced[column]:
                total = 0.0
                for entry in range(start[column], start[column + 1]):
                    total += value[entry] * by_row[index[entry]]
                variables[count] = column
                entries[count] = total
                count += fabs(total) > zero
        return count

    def multiply_all(self, multipliers: SparseVector, result: SparseVector) -> None:
        sums = result.values.data()
        indices = result.indices.data()
        column_at = self.column.data()
        value_at = self.value.data()
        touched: cython.int = 0
        for k in range(multipliers.count):
            row = multipliers.indices[k]
            multiplier = multipliers.values[row]
            for place in range(self.start[row], self.start[row + 1]):
                column = column_at[place]
                before = sums[column]
                indices[touched] = column
                touched += before == 0.0
                sums[column] = before + multiplier * value_at[place] + TOUCHED
            self.work += self.start[row + 1] - self.start[row]
        result.count = touched
