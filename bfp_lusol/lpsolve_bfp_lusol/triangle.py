"""Solves with a sparse unit triangular matrix.

A solve takes the slots in order, and subtracts each nonzero's multiple of its line from the slots
still to come. For a hyper-sparse result, the usual way to skip the zeros is a depth-first search
(Gilbert and Peierls, 1988), which walks every entry twice. Slots are already in topological order,
so a bitmap of the nonzeros does the same in one walk, and skips 64 zeros at a step.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve_bfp_lusol.bits import BIT_MASK, ONE_BIT, WORD_SHIFT, leading_zeros, trailing_zeros
    from lpsolve_bfp_lusol.lines import Lines
    from lpsolve_bfp_lusol.work_vector import WorkVector
else:
    from cython.cimports.lpsolve_bfp_lusol.bits import (
        BIT_MASK,
        ONE_BIT,
        WORD_SHIFT,
        leading_zeros,
        trailing_zeros,
    )
    from cython.cimports.lpsolve_bfp_lusol.lines import Lines
    from cython.cimports.lpsolve_bfp_lusol.work_vector import WorkVector

# Starting on a line takes about as long as this many of its entries.
LINE_WORK = cython.declare(cython.int, 4)


@cython.final
@cython.cclass
class Triangle(Lines):
    if TYPE_CHECKING:
        ascending: bool
        filled: vector[cython.ulonglong]

    def __init__(self, ascending: cython.bint) -> None:
        self.ascending = ascending

    def find_filled_lines(self) -> cython.int:
        num_lines: cython.int = self.start.size()
        self.filled.assign((num_lines + BIT_MASK) >> WORD_SHIFT, 0)
        filled = self.filled.data()
        start = self.start.data()
        end = self.end.data()
        for line in range(num_lines):
            has_entries: cython.ulonglong = end[line] > start[line]
            filled[line >> WORD_SHIFT] |= has_entries << (line & BIT_MASK)
        return 0

    def transpose_into(self, target: Triangle, spare_room: cython.int) -> cython.int:
        """The lines must lie back to back in the pool, as a factorization leaves them."""
        num_lines: cython.int = self.start.size()
        target.reset(num_lines)
        target.reserve(self.used + cython.cast(cython.longlong, spare_room) * num_lines)
        target.limit.assign(num_lines, spare_room)
        start, end = self.start.data(), self.end.data()
        index, value = self.index.data(), self.value.data()
        target_start, cursor, limit = target.start.data(), target.end.data(), target.limit.data()
        target_index, target_value = target.index.data(), target.value.data()
        for entry in range(self.used):
            limit[index[entry]] += 1
        used: cython.int = 0
        for line in range(num_lines):
            target_start[line] = used
            cursor[line] = used
            used += limit[line]
            limit[line] = used
        target.used = used
        for line in range(num_lines):
            for entry in range(start[line], end[line]):
                place = cursor[index[entry]]
                cursor[index[entry]] = place + 1
                target_index[place] = line
                target_value[place] = value[entry]
        return target.find_filled_lines()

    def add_line(self) -> cython.int:
        if self.start.size() & BIT_MASK == 0:
            self.filled.push_back(0)
        self.start.push_back(self.used)
        self.end.push_back(self.used)
        self.limit.push_back(self.used)
        return 0

    def note_filled(self, line: cython.int) -> None:
        self.filled[line >> WORD_SHIFT] |= ONE_BIT << (line & BIT_MASK)

    def clear_line(self, line: cython.int) -> None:
        self.end[line] = self.start[line]
        self.filled[line >> WORD_SHIFT] &= ~(ONE_BIT << (line & BIT_MASK))

    def solve(self, work: WorkVector) -> cython.longlong:
        if self.used == 0:
            return 0
        return self._solve_sparse(work) if work.is_sparse else self._solve_dense(work)

    def _solve_sparse(self, work: WorkVector) -> cython.longlong:
        start, end = self.start.data(), self.end.data()
        index, value = self.index.data(), self.value.data()
        values, marks, filled = work.values.data(), work.marks.data(), self.filled.data()
        zero, ascending = work.zero, self.ascending
        num_words: cython.int = self.filled.size()
        operations: cython.longlong = num_words
        for step in range(num_words):
            word = step if ascending else num_words - 1 - step
            unvisited = filled[word]
            while marks[word] & unvisited:
                bit = _next_bit(marks[word] & unvisited, ascending)
                unvisited ^= ONE_BIT << bit
                line = (word << WORD_SHIFT) + bit
                multiple = values[line]
                if fabs(multiple) > zero:
                    operations += LINE_WORK + end[line] - start[line]
                    for entry in range(start[line], end[line]):
                        slot = index[entry]
                        values[slot] -= multiple * value[entry]
                        marks[slot >> WORD_SHIFT] |= ONE_BIT << (slot & BIT_MASK)
        return operations

    def _solve_dense(self, work: WorkVector) -> cython.longlong:
        start, end = self.start.data(), self.end.data()
        index, value = self.index.data(), self.value.data()
        values, filled = work.values.data(), self.filled.data()
        zero, ascending = work.zero, self.ascending
        num_words: cython.int = self.filled.size()
        operations: cython.longlong = work.size
        for step in range(num_words):
            word = step if ascending else num_words - 1 - step
            unvisited = filled[word]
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


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _next_bit(word: cython.ulonglong, ascending: cython.bint) -> cython.int:
    return trailing_zeros(word) if ascending else BIT_MASK - leading_zeros(word)
