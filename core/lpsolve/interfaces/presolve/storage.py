"""The containers of the workspace: a matrix that can change, and queues of what changed.

The matrix is held by rows and by columns, and each entry knows the place of its twin, so that
removing an entry takes constant time. A line that outgrows its room moves to the end.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, fma
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING
else:
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import NEGLIGIBLE, ROUNDING

SPARE_ROOM = cython.declare(cython.int, 4)
RETIRED = cython.declare(cython.int, 2**31 - 1)
# A fingerprint sees ratios in steps this fine. It is no round number, so that round ratios do
# not fall on the edge of a step.
FINGERPRINT_STEPS = cython.declare(cython.double, 1048573.37)
MIXER = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)  # 2**64 over the golden ratio


@cython.final
@cython.cclass
class Lines:
    if TYPE_CHECKING:
        start: vector[cython.int]
        end: vector[cython.int]
        limit: vector[cython.int]
        index: vector[cython.int]
        value: vector[cython.double]
        twin: vector[cython.int]
        size: Callable[[int], int]  # inline, in the .pxd

    def largest(self, line: cython.int) -> cython.double:
        largest = 0.0
        for entry in range(self.start[line], self.end[line]):
            largest = max(largest, fabs(self.value[entry]))
        return largest

    def find(self, line: cython.int, index: cython.int) -> cython.int:
        for entry in range(self.start[line], self.end[line]):
            if self.index[entry] == index:
                return entry
        return -1

    def shortest_crossing(self, line: cython.int, crosswise: Lines) -> cython.int:
        best: cython.int = -1
        for entry in range(self.start[line], self.end[line]):
            if best < 0 or crosswise.size(self.index[entry]) < crosswise.size(self.index[best]):
                best = entry
        return best

    def find_parallel(
        self, width: cython.int, leader: cython.p_int, scale: cython.p_double
    ) -> cython.int:
        table = cython.declare(vector[cython.int])
        fingerprints = cython.declare(vector[cython.ulonglong])
        dense = cython.declare(vector[cython.double])
        count: cython.int = self.start.size()
        mask: cython.int = 1
        while mask < 2 * count:
            mask = 2 * mask + 1
        table.assign(mask + 1, -1)
        fingerprints.resize(count)
        dense.assign(width, 0.0)
        for line in range(count):
            leader[line] = -1
            if self.size(line) == 0:
                continue
            first = self.start[line]
            for entry in range(first + 1, self.end[line]):
                if self.index[entry] < self.index[first]:
                    first = entry
            scale[line] = self.value[first]
            fingerprints[line] = self._fingerprint(line, scale[line])
            slot: cython.int = (fingerprints[line] >> 32) & mask
            while table[slot] >= 0 and fingerprints[table[slot]] != fingerprints[line]:
                slot = (slot + 1) & mask
            other: cython.int = table[slot]
            if other < 0:
                table[slot] = line
            elif self._is_multiple(line, other, scale[line] / scale[other], dense.data()):
                leader[line] = other
        return 0

    def _fingerprint(self, line: cython.int, scale: cython.double) -> cython.ulonglong:
        total: cython.ulonglong = 0
        inverse = 1.0 / scale
        for entry in range(self.start[line], self.end[line]):
            ratio = max(-FINGERPRINT_STEPS, min(self.value[entry] * inverse, FINGERPRINT_STEPS))
            mixed: cython.ulonglong = cython.cast(cython.longlong, ratio * FINGERPRINT_STEPS)
            mixed = (mixed * MIXER + self.index[entry]) * MIXER
            total += (mixed ^ (mixed >> 32)) * MIXER
        return total

    def _is_multiple(
        self, line: cython.int, other: cython.int, ratio: cython.double, dense: cython.p_double
    ) -> cython.bint:
        """Only rounding may explain a difference: nearly parallel rows meet somewhere.

        The optimum may be there. And beside a big M, what looks like rounding may be whole units.
        """
        most = NEGLIGIBLE * min(1.0, fabs(ratio))
        same: cython.bint = self.size(line) == self.size(other)
        for entry in range(self.start[other], self.end[other]):
            dense[self.index[entry]] = self.value[entry]
        for entry in range(self.start[line], self.end[line]):
            difference = fma(-ratio, dense[self.index[entry]], self.value[entry])
            same = same and fabs(difference) <= min(ROUNDING * fabs(self.value[entry]), most)
        for entry in range(self.start[other], self.end[other]):
            dense[self.index[entry]] = 0.0
        return same

    def load(self, matrix: SparseMatrix, crosswise: Lines) -> cython.int:
        """Take the lines of `matrix` without their zeros, and give `crosswise` the transpose."""
        entries = matrix.start[matrix.num_lines]
        crosswise.limit.assign(matrix.width, 0)
        for entry in range(entries):
            crosswise.limit[matrix.index[entry]] += 1
        crosswise.start.assign(matrix.width, 0)
        for other in range(1, matrix.width):
            crosswise.start[other] = crosswise.limit[other - 1]
            crosswise.limit[other] += crosswise.start[other]
        crosswise.end = crosswise.start
        crosswise.index.resize(entries)
        crosswise.value.resize(entries)
        crosswise.twin.resize(entries)
        self.index.resize(entries)
        self.value.resize(entries)
        self.twin.resize(entries)
        for line in range(matrix.num_lines):
            place: cython.int = matrix.start[line]
            self.start.push_back(place)
            for entry in range(matrix.start[line], matrix.start[line + 1]):
                if matrix.value[entry] != 0.0:
                    twin: cython.int = crosswise.end[matrix.index[entry]]
                    crosswise.end[matrix.index[entry]] += 1
                    self.index[place] = matrix.index[entry]
                    self.value[place] = matrix.value[entry]
                    self.twin[place] = twin
                    crosswise.index[twin] = line
                    crosswise.value[twin] = matrix.value[entry]
                    crosswise.twin[twin] = place
                    place += 1
            self.end.push_back(place)
            self.limit.push_back(matrix.start[line + 1])
        return 0

    def add_line(self) -> cython.int:
        self.start.push_back(0)
        self.end.push_back(0)
        self.limit.push_back(0)
        return 0

    def append(
        self, line: cython.int, index: cython.int, value: cython.double, crosswise: Lines
    ) -> cython.int:
        """Returns the new entry, whose twin the caller sets."""
        if self.end[line] == self.limit[line]:
            size = self.size(line)
            start: cython.int = self.index.size()
            self.limit[line] = start + size + size // 2 + SPARE_ROOM
            self.index.resize(self.limit[line])
            self.value.resize(self.limit[line])
            self.twin.resize(self.limit[line])
            for offset in range(size):
                self._move(self.start[line] + offset, start + offset, crosswise)
            self.start[line] = start
            self.end[line] = start + size
        entry: cython.int = self.end[line]
        self.end[line] += 1
        self.index[entry] = index
        self.value[entry] = value
        return entry

    def remove(self, line: cython.int, entry: cython.int, crosswise: Lines) -> None:
        self.end[line] -= 1
        if entry != self.end[line]:
            self._move(self.end[line], entry, crosswise)

    def _move(self, source: cython.int, target: cython.int, crosswise: Lines) -> None:
        self.index[target] = self.index[source]
        self.value[target] = self.value[source]
        self.twin[target] = self.twin[source]
        crosswise.twin[self.twin[target]] = target


@cython.final
@cython.cclass
class Journal:
    if TYPE_CHECKING:
        log: vector[cython.int]
        latest: vector[cython.int]
        cursor: int
        frontier: int

    def add_line(self) -> cython.int:
        self.latest.push_back(self.log.size())
        self.log.push_back(self.latest.size() - 1)
        return 0

    def touch(self, line: cython.int) -> cython.int:
        if self.latest[line] < self.frontier:
            self.latest[line] = self.log.size()
            self.log.push_back(line)
        return 0

    def retire(self, line: cython.int) -> None:
        self.latest[line] = RETIRED

    def next(self) -> cython.int:
        size: cython.int = self.log.size()
        while self.cursor < size:
            line: cython.int = self.log[self.cursor]
            self.cursor += 1
            if self.latest[line] == self.cursor - 1:
                self.frontier = max(self.frontier, self.cursor)
                return line
        self.frontier = size
        return -1
