"""The vector inside a solve, in pivot order, with a bitmap of where its nonzeros may be."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libc.string import memset
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve_bfp_lusol.bits import BIT_MASK, GROUP_SHIFT, ONE_BIT, WORD_SHIFT, trailing_zeros
else:
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve_bfp_lusol.bits import (
        BIT_MASK,
        GROUP_SHIFT,
        ONE_BIT,
        WORD_SHIFT,
        trailing_zeros,
    )

# About fifty roundings of a number near one, which is what scaling makes of the data.
ZERO = cython.declare(cython.double, 1e-14)


@cython.final
@cython.cclass
class Packed:
    if TYPE_CHECKING:
        count: int
        slots: vector[cython.int]
        values: vector[cython.double]


@cython.final
@cython.cclass
class WorkVector:
    if TYPE_CHECKING:
        size: int
        num_words: int
        num_groups: int
        values: vector[cython.double]
        marks: vector[cython.ulonglong]
        has_marks: vector[cython.short]
        is_sparse: bool
        zero: float
        kept: vector[cython.double]

    def __init__(self) -> None:
        self.zero = ZERO

    def resize(self, size: cython.int) -> cython.int:
        self.size = size
        self.num_words = (size + BIT_MASK) >> WORD_SHIFT
        self.values.resize(size)
        self.kept.resize(size + 1)
        self.marks.resize(self.num_words)
        self.num_groups = (self.num_words >> GROUP_SHIFT) + 1
        self.has_marks.resize(self.num_groups)
        return 0

    def load(
        self, source: SparseVector, slot_of: cython.p_const_int, scale: cython.p_const_double
    ) -> None:
        values = self.values.data()
        marks = self.marks.data()
        source_values = source.values.data()
        source_indices = source.indices.data()
        is_sparse = self.is_sparse
        for k in range(source.count):
            index = source_indices[k]
            slot: cython.int = slot_of[index]
            value = source_values[index]
            source_values[index] = 0.0
            values[slot] = value * scale[slot] if scale else value
            if is_sparse:
                marks[slot >> WORD_SHIFT] |= ONE_BIT << (slot & BIT_MASK)
                self.has_marks[slot >> (WORD_SHIFT + GROUP_SHIFT)] = True
        source.count = 0

    def unload(
        self,
        target: SparseVector,
        slot_of: cython.p_const_int,
        index_of: cython.p_const_int,
        scale: cython.p_const_double,
    ) -> None:
        if self.is_sparse:
            self._unload_marked(target, index_of, scale)
            return
        values = self.values.data()
        target_values = target.values.data()
        target_indices = target.indices.data()
        zero = self.zero
        count: cython.int = 0
        for index in range(target.size):
            slot: cython.int = slot_of[index]
            value = values[slot] * scale[slot]
            keep: cython.int = fabs(value) > zero
            target_values[index] = value * keep  # no branch: the pattern is unpredictable
            target_indices[count] = index
            count += keep
        target.count = count
        self._clear()

    def _unload_marked(
        self, target: SparseVector, index_of: cython.p_const_int, scale: cython.p_const_double
    ) -> None:
        values = self.values.data()
        marks = self.marks.data()
        target_values = target.values.data()
        target_indices = target.indices.data()
        zero = self.zero
        count: cython.int = 0
        has_marks, kept = self.has_marks.data(), self.kept.data()
        for group in range(self.num_groups):
            if not has_marks[group]:
                continue
            has_marks[group] = False
            for word in range(group << GROUP_SHIFT, _group_end(group, self.num_words)):
                pending = marks[word]
                marks[word] = 0
                while pending:
                    slot = (word << WORD_SHIFT) + trailing_zeros(pending)
                    pending &= pending - 1
                    value = values[slot] * scale[slot]
                    values[slot] = 0.0
                    target_indices[count] = index_of[slot]
                    kept[count] = value
                    count += fabs(value) > zero
        for k in range(count):
            target_values[target_indices[k]] = kept[k]
        target.count = count

    def dot(self, first: Packed, second: Packed) -> cython.double:
        values = self.values.data()
        for k in range(first.count):
            values[first.slots[k]] = first.values[k]
        total = 0.0
        for k in range(second.count):
            total += values[second.slots[k]] * second.values[k]
        for k in range(first.count):
            values[first.slots[k]] = 0.0
        return total

    def pack(self, target: Packed) -> cython.int:
        if cython.cast(cython.int, target.slots.size()) <= self.size:
            target.slots.resize(2 * self.size + 1)
            target.values.resize(2 * self.size + 1)
        values = self.values.data()
        marks = self.marks.data()
        packed_slots = target.slots.data()
        packed_values = target.values.data()
        zero = self.zero
        count: cython.int = 0
        slot: cython.int
        if self.is_sparse:
            for group in range(self.num_groups):
                if not self.has_marks[group]:
                    continue
                for word in range(group << GROUP_SHIFT, _group_end(group, self.num_words)):
                    pending = marks[word]
                    while pending:
                        slot = (word << WORD_SHIFT) + trailing_zeros(pending)
                        pending &= pending - 1
                        packed_slots[count] = slot
                        packed_values[count] = values[slot]
                        count += fabs(values[slot]) > zero
        else:
            for slot in range(self.size):
                packed_slots[count] = slot
                packed_values[count] = values[slot]
                count += fabs(values[slot]) > zero
        target.count = count
        return 0

    def _clear(self) -> None:
        if self.size > 0:
            memset(self.values.data(), 0, self.size * cython.sizeof(cython.double))
            memset(self.marks.data(), 0, self.num_words * cython.sizeof(cython.ulonglong))
            memset(self.has_marks.data(), 0, self.num_groups * cython.sizeof(cython.short))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _group_end(group: cython.int, num_words: cython.int) -> cython.int:
    return min((group + 1) << GROUP_SHIFT, num_words)
