"""Solves with a sparse unit triangular matrix.

A solve takes the slots in order, and subtracts each nonzero's multiple of its line from the slots
still to come. For a hyper-sparse result, the usual way to skip the zeros is a depth-first search
(Gilbert and Peierls, 1988), which walks every entry twice. Slots are already in topological order,
so a bitmap of the nonzeros does the same in one walk, and skips 512 zeros at a step.

For a dense result the cost is in branches that the processor cannot predict: is this slot zero,
and does this line end here? Short lines are therefore solved as one run of entries with no test.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import lower_bound
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve_bfp_lusol.bits import (
        BIT_MASK,
        GROUP_SHIFT,
        ONE_BIT,
        WORD_SHIFT,
        leading_zeros,
        trailing_zeros,
    )
    from lpsolve_bfp_lusol.line_pool import LinePool
    from lpsolve_bfp_lusol.work_vector import Packed, WorkVector
else:
    from cython.cimports.lpsolve_bfp_lusol.bits import (
        BIT_MASK,
        GROUP_SHIFT,
        ONE_BIT,
        WORD_SHIFT,
        leading_zeros,
        trailing_zeros,
    )
    from cython.cimports.lpsolve_bfp_lusol.line_pool import LinePool
    from cython.cimports.lpsolve_bfp_lusol.work_vector import Packed, WorkVector

# Starting on a line takes about as long as this many of its entries.
LINE_WORK = cython.declare(cython.int, 8)
# Up to this mean length, lines are too short for skipping them to pay.
SHORT_LINE = cython.declare(cython.int, 16)


@cython.final
@cython.cclass
class Triangle(LinePool):
    if TYPE_CHECKING:
        ascending: bool
        filled: vector[cython.ulonglong]
        cleared: vector[cython.int]
        cleared_ends: vector[cython.int]
        cleared_values: vector[cython.double]
        num_first_lines: int
        num_first_entries: int
        line_of_entry: vector[cython.int]
        has_short_lines: bool

    def __init__(self, ascending: cython.bint) -> None:
        self.ascending = ascending

    def complete(self, transpose: Triangle) -> cython.int:
        """The lines lie back to back, and `line_of_entry` is set. Write the transpose."""
        num_lines: cython.int = self.start.size()
        transpose.reset(num_lines)
        transpose.reserve(self.used)
        transpose.line_of_entry.resize(self.used)
        transpose.used = self.used
        transpose.end.assign(num_lines, 0)
        index, value, line_of = self.index.data(), self.value.data(), self.line_of_entry.data()
        cursor, end = transpose.start.data(), transpose.end.data()
        new_index, new_value = transpose.index.data(), transpose.value.data()
        new_line_of = transpose.line_of_entry.data()
        for entry in range(self.used):
            end[index[entry]] += 1
        total: cython.int = 0
        for line in range(num_lines):
            total += end[line]
            cursor[line] = end[line] = total
        for entry in range(self.used - 1, -1, -1):
            line = index[entry]
            place = cursor[line] - 1
            cursor[line] = place
            new_index[place] = line_of[entry]
            new_value[place] = value[entry]
            new_line_of[place] = line
        self._index_lines()
        return transpose._index_lines()

    def _index_lines(self) -> cython.int:
        self.num_first_lines = self.start.size()
        self.num_first_entries = self.used
        self.limit = self.end
        self.cleared.clear()
        self.cleared_ends.clear()
        self.cleared_values.clear()
        self.filled.resize((self.num_first_lines + BIT_MASK) >> WORD_SHIFT)
        start, end = self.start.data(), self.end.data()
        num_filled: cython.longlong = 0
        for word in range(cython.cast(cython.int, self.filled.size())):
            first: cython.int = word << WORD_SHIFT
            bits: cython.ulonglong = 0
            for line in range(min(first + BIT_MASK, self.num_first_lines - 1), first - 1, -1):
                has_entries: cython.int = end[line] > start[line]
                bits = 2 * bits + has_entries
                num_filled += has_entries
            self.filled[word] = bits
        self.has_short_lines = self.used <= SHORT_LINE * num_filled
        return 0

    def extend(
        self,
        transpose: Triangle,
        entries: Packed,
        factor: cython.double,
        alive: cython.p_const_double,
    ) -> cython.int:
        line: cython.int = self.start.size()
        self._add_line()
        transpose._add_line()
        self.reserve(entries.count)
        index, value = self.index.data(), self.value.data()
        slots, values = entries.slots.data(), entries.values.data()
        end: cython.int = self.used
        for k in range(entries.count):
            index[end] = slots[k]
            value[end] = factor * values[k]
            end += alive[slots[k]] != 0.0
        cross_end, cross_limit = transpose.end.data(), transpose.limit.data()
        cross_filled = transpose.filled.data()
        for entry in range(self.used, end):
            slot = index[entry]
            if cross_end[slot] == cross_limit[slot]:
                transpose.make_room(slot, 1)
                cross_filled[slot >> WORD_SHIFT] |= ONE_BIT << (slot & BIT_MASK)
            transpose.index[cross_end[slot]] = line
            transpose.value[cross_end[slot]] = value[entry]
            cross_end[slot] += 1
        self.filled[line >> WORD_SHIFT] |= ONE_BIT << (line & BIT_MASK)
        self.end[line] = self.limit[line] = self.used = end
        return 0

    def _add_line(self) -> cython.int:
        if self.start.size() & BIT_MASK == 0:
            self.filled.push_back(0)
        self.start.push_back(self.used)
        self.end.push_back(self.used)
        self.limit.push_back(self.used)
        return 0

    def silence_cleared_lines(self, work: WorkVector) -> None:
        values = work.values.data()
        for line in self.cleared:
            values[line] = 0.0

    def clear_line(self, line: cython.int) -> cython.int:
        self.cleared.push_back(line)
        self.cleared_ends.push_back(self.end[line])
        self.end[line] = self.start[line]
        self.filled[line >> WORD_SHIFT] &= ~(ONE_BIT << (line & BIT_MASK))
        for entry in range(self._first_entry(line), self._first_entry(line + 1)):
            self.cleared_values.push_back(self.value[entry])
            self.value[entry] = 0.0
        return 0

    def undo_clear_line(self) -> None:
        line: cython.int = self.cleared.back()
        self.cleared.pop_back()
        self.end[line] = self.cleared_ends.back()
        self.cleared_ends.pop_back()
        self.filled[line >> WORD_SHIFT] |= ONE_BIT << (line & BIT_MASK)
        for entry in range(self._first_entry(line + 1) - 1, self._first_entry(line) - 1, -1):
            self.value[entry] = self.cleared_values.back()
            self.cleared_values.pop_back()

    def _first_entry(self, line: cython.int) -> cython.int:
        """Where the factorization began this line."""
        line_of = self.line_of_entry.data()
        return lower_bound(line_of, line_of + self.num_first_entries, line) - line_of

    def undo_extend(self, transpose: Triangle) -> None:
        for entry in range(self.start.back(), self.end.back()):
            transpose.end[self.index[entry]] -= 1
        self.used = self.start.back()
        self._remove_line()
        transpose._remove_line()

    def _remove_line(self) -> None:
        self.start.pop_back()
        self.end.pop_back()
        self.limit.pop_back()
        if self.start.size() & BIT_MASK == 0:
            self.filled.pop_back()
        else:
            self.filled[self.filled.size() - 1] &= ~(ONE_BIT << (self.start.size() & BIT_MASK))

    def solve(self, transpose: Triangle, work: WorkVector) -> cython.longlong:
        if self.used == 0:
            return 0
        if work.is_sparse:
            return self._solve_sparse(work)
        if not self.has_short_lines:
            return self._solve_by_lines(work, 0)
        operations: cython.longlong
        if self.ascending:
            operations = self._solve_by_entries(work)
            self.silence_cleared_lines(work)
            return operations + transpose._gather_new_slots(work)
        operations = self._solve_by_lines(work, self.num_first_lines)
        return operations + self._solve_by_entries(work)

    def _solve_sparse(self, work: WorkVector) -> cython.longlong:
        start, end = self.start.data(), self.end.data()
        index, value = self.index.data(), self.value.data()
        values, marks, filled = work.values.data(), work.marks.data(), self.filled.data()
        has_marks, zero, ascending = work.has_marks.data(), work.zero, self.ascending
        operations: cython.longlong = work.num_groups
        for group_step in range(work.num_groups):
            group = group_step if ascending else work.num_groups - 1 - group_step
            if not has_marks[group]:
                continue
            first_word: cython.int = group << GROUP_SHIFT
            num_words: cython.int = min(1 << GROUP_SHIFT, work.num_words - first_word)
            for step in range(num_words):
                word = first_word + (step if ascending else num_words - 1 - step)
                unvisited = filled[word]
                while marks[word] & unvisited:
                    bit = _next_bit(marks[word] & unvisited, ascending)
                    unvisited ^= ONE_BIT << bit
                    line = (word << WORD_SHIFT) + bit
                    multiple = values[line]
                    if fabs(multiple) <= zero:
                        continue
                    operations += LINE_WORK + end[line] - start[line]
                    for entry in range(start[line], end[line]):
                        slot = index[entry]
                        values[slot] -= multiple * value[entry]
                        marks[slot >> WORD_SHIFT] |= ONE_BIT << (slot & BIT_MASK)
                        has_marks[slot >> (WORD_SHIFT + GROUP_SHIFT)] = True
        return operations

    def _solve_by_lines(self, work: WorkVector, first_line: cython.int) -> cython.longlong:
        start, end = self.start.data(), self.end.data()
        index, value = self.index.data(), self.value.data()
        values, filled = work.values.data(), self.filled.data()
        zero, ascending = work.zero, self.ascending
        first_word: cython.int = first_line >> WORD_SHIFT
        operations: cython.longlong = work.size - first_line
        for step in range(work.num_words - first_word):
            word = first_word + step if ascending else work.num_words - 1 - step
            unvisited = filled[word]
            if word == first_word:
                unvisited &= ~((ONE_BIT << (first_line & BIT_MASK)) - 1)
            while unvisited:
                bit = _next_bit(unvisited, ascending)
                unvisited ^= ONE_BIT << bit
                line = (word << WORD_SHIFT) + bit
                multiple = values[line]
                if fabs(multiple) > zero:
                    operations += LINE_WORK + end[line] - start[line]
                    for entry in range(start[line], end[line]):
                        values[index[entry]] -= multiple * value[entry]
        return operations

    def _solve_by_entries(self, work: WorkVector) -> cython.longlong:
        index, value, line_of = self.index.data(), self.value.data(), self.line_of_entry.data()
        values = work.values.data()
        if self.ascending:
            for entry in range(self.num_first_entries):
                values[index[entry]] -= values[line_of[entry]] * value[entry]
        else:
            for entry in range(self.num_first_entries - 1, -1, -1):
                values[index[entry]] -= values[line_of[entry]] * value[entry]
        return self.num_first_entries

    def _gather_new_slots(self, work: WorkVector) -> cython.longlong:
        """The end of a solve with the transpose: a dot product for each line of an update."""
        start, end = self.start.data(), self.end.data()
        index, value = self.index.data(), self.value.data()
        values = work.values.data()
        for line in range(self.num_first_lines, work.size):
            total = values[line]
            for entry in range(start[line], end[line]):
                total -= value[entry] * values[index[entry]]
            values[line] = total
        return self.used - self.num_first_entries + work.size - self.num_first_lines


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _next_bit(word: cython.ulonglong, ascending: cython.bint) -> cython.int:
    return trailing_zeros(word) if ascending else BIT_MASK - leading_zeros(word)
