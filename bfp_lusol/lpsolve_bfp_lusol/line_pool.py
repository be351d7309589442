"""Storage for sparse lines that grow.

A line that outgrows its room moves to the end of the pool and doubles. What it leaves behind is
thus less than what it holds, and the pool needs no compaction between two factorizations.

Presolve's `Lines` is another structure: there each entry points to its twin in the transpose, so
that it can be removed in constant time. The factors remove nothing, and would pay for those
pointers at every move.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

# Keeps a short line from moving at each of its first few entries.
SPARE_ROOM = cython.declare(cython.int, 4)
# Places in the pool are C ints.
LARGEST_POOL = cython.declare(cython.longlong, 2**31 - 1)


@cython.cclass
class LinePool:
    if TYPE_CHECKING:
        start: vector[cython.int]
        end: vector[cython.int]
        limit: vector[cython.int]
        index: vector[cython.int]
        value: vector[cython.double]
        used: int

    def reset(self, num_lines: cython.int) -> cython.int:
        self.start.resize(num_lines)
        self.end.resize(num_lines)
        self.limit.resize(num_lines)
        self.used = 0
        return 0

    def reserve(self, extra: cython.longlong) -> cython.int:
        needed: cython.longlong = self.used + extra + 1  # a loop may write before it tests
        if needed > cython.cast(cython.longlong, self.index.size()):
            if needed > LARGEST_POOL:
                raise MemoryError("the factors of the basis have too many nonzeros")
            size = min(needed + needed // 2, LARGEST_POOL)
            self.index.resize(size)
            self.value.resize(size)
        return 0

    def make_room(self, line: cython.int, extra: cython.int) -> cython.int:
        if self.end[line] + extra <= self.limit[line]:
            return 0
        source: cython.int = self.start[line]
        length: cython.int = self.end[line] - source
        room = 2 * length + extra + SPARE_ROOM
        self.reserve(room)
        index = self.index.data()
        value = self.value.data()
        target = self.used
        for offset in range(length):
            index[target + offset] = index[source + offset]
            value[target + offset] = value[source + offset]
        self.start[line] = target
        self.end[line] = target + length
        self.limit[line] = target + room
        self.used = target + room
        return 0
