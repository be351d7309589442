"""The factors L S L' of a reduced matrix, where S holds the signs of the pivots.

It is left-looking: each panel in turn is assembled, takes the updates of the earlier panels that
have entries in its rows, and is factorized. So it needs little memory beside L (Ng and Peyton,
"Block sparse Cholesky algorithms on advanced uniprocessor computers", 1993).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import fill
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.model import Floats
    from lpsolve.native import dense
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve.native.blas import Blas
    from lpsolve.native.dense import block_at, part_of
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve_plugins.methods.cholesky import panels
    from lpsolve_plugins.methods.cholesky.matrix import ReducedMatrix
    from lpsolve_plugins.methods.cholesky.supernodes import Supernodes
else:
    from cython.cimports.lpsolve.native import dense
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve.native.blas import Blas
    from cython.cimports.lpsolve.native.dense import block_at, part_of
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve_plugins.methods.cholesky import panels
    from cython.cimports.lpsolve_plugins.methods.cholesky.matrix import ReducedMatrix
    from cython.cimports.lpsolve_plugins.methods.cholesky.supernodes import Supernodes

# A pivot that has fallen to this share of its diagonal entry is only rounding.
CANCELLED_PIVOT = cython.declare(cython.double, 1e-16)
# An update of up to this many multiply-adds is quicker without BLAS.
PLAIN_UPDATE = cython.declare(cython.double, 300.0)
# From this width on, it pays to leave out what lies above the diagonal.
TRIANGLE_WIDTH = cython.declare(cython.int, 48)
# A few milliseconds of multiply-adds.
WORK_BETWEEN_POLLS = cython.declare(cython.double, 5e7)
NONE = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class Factor:
    if TYPE_CHECKING:
        dropped: int
        values: vector[cython.double]
        values_start: vector[cython.Py_ssize_t]
        sign: vector[cython.double]
        first_waiting: vector[cython.int]
        next_waiting: vector[cython.int]
        cursor: vector[cython.int]
        slot: vector[cython.int]
        slots: vector[cython.int]
        least: vector[cython.double]
        product: vector[cython.double]
        permuted: vector[cython.double]
        spare: vector[cython.double]

    def __init__(self, matrix: ReducedMatrix, graph: SparseMatrix, supernodes: Supernodes) -> None:
        self.matrix, self.supernodes, self.blas = matrix, supernodes, Blas()
        supernodes.find_rows(graph)
        matrix.permute(supernodes.tree.nodes())
        self.values_start.assign(1, 0)
        largest: cython.Py_ssize_t = 0
        for panel in range(supernodes.count):
            first = supernodes.first[panel]
            area: cython.Py_ssize_t = supernodes.first[panel + 1] - first
            area *= supernodes.height[panel]
            largest = max(largest, area)
            self.values_start.push_back(self.values_start.back() + area)
            self.sign.push_back(1.0 if matrix.order[first] < matrix.num_rows else -1.0)
        self.values.resize(self.values_start.back())
        self.product.resize(largest)
        self.next_waiting.resize(supernodes.count)
        self.cursor.resize(supernodes.count)
        self.slot.resize(matrix.size)
        self.slots.resize(matrix.size)
        self.least.resize(matrix.size)
        self.permuted.resize(matrix.size)
        self.spare.resize(matrix.size)

    def factorize(self, stiffening: float, should_stop: Callable[[], bool]) -> bool:
        """Factorize the present values, with the diagonal larger by a share. False if stopped."""
        self.stiffening = stiffening
        self.first_waiting.assign(self.supernodes.count, NONE)
        self.dropped = 0
        work = 0.0
        for panel in range(self.supernodes.count):
            self._assemble(panel)
            source: cython.int = self.first_waiting[panel]
            while source != NONE:
                following: cython.int = self.next_waiting[source]
                work += self._apply_update(source, panel)
                source = following
                if work > WORK_BETWEEN_POLLS:
                    work = 0.0
                    if should_stop():
                        return False
            block = self._panel(panel)
            self.dropped += panels.factorize_panel(self.blas, block, self.least.data())
            self._wait(panel, block.width)
        return True

    def _panel(self, panel: cython.int) -> dense.Block:
        height = self.supernodes.height[panel]
        width = self.supernodes.first[panel + 1] - self.supernodes.first[panel]
        return block_at(self.values.data() + self.values_start[panel], height, width, height)

    def _assemble(self, panel: cython.int) -> None:
        """A panel is held times its sign, so that its pivots are positive."""
        block = self._panel(panel)
        rows = self.supernodes.rows.data() + self.supernodes.rows_start[panel]
        for i in range(block.height):
            self.slot[rows[i]] = i
        column = block.data
        for j in range(block.width):
            fill(column, column + block.height, 0.0)
            self.matrix.add_column(rows[j], self.slot.data(), column)
            self.least[j] = CANCELLED_PIVOT * fabs(column[j])
            column[j] *= 1.0 + self.stiffening
            if self.sign[panel] < 0.0:
                for i in range(j, block.height):
                    column[i] = -column[i]
            column += block.stride

    def _apply_update(self, source: cython.int, panel: cython.int) -> cython.double:
        """Subtract what `source` adds to the panel's columns, and return the multiply-adds."""
        whole, target, top = self._panel(source), self._panel(panel), self.cursor[source]
        left = part_of(whole, top, 0, whole.height - top, whole.width)
        rows = self.supernodes.rows.data() + self.supernodes.rows_start[source] + top
        slots = self.slots.data()
        width: cython.int = 0
        for i in range(left.height):
            slots[i] = self.slot[rows[i]]
            width += slots[i] < target.width
        self._wait(source, top + width)
        factor = -self.sign[source] * self.sign[panel]
        work = cython.cast(cython.double, left.height) * width * left.width
        if slots[left.height - 1] - slots[0] == left.height - 1 and work > PLAIN_UPDATE:
            in_place = part_of(target, slots[0], slots[0], left.height, width)
            _multiply(self.blas, in_place, 1.0, factor, left)
        elif left.width == 1 or work <= PLAIN_UPDATE:
            for k in range(left.width):
                entries = left.data + k * left.stride
                for j in range(width):
                    _scatter(target, slots, j, left.height, factor * entries[j], entries)
        else:
            product = block_at(self.product.data(), left.height, width, left.height)
            _multiply(self.blas, product, 0.0, 1.0, left)
            for j in range(width):
                _scatter(target, slots, j, left.height, factor, product.data + j * product.stride)
        return work

    def _wait(self, source: cython.int, row: cython.int) -> None:
        if row < self.supernodes.height[source]:
            place = self.supernodes.rows[self.supernodes.rows_start[source] + row]
            panel = self.supernodes.holding[place]
            self.cursor[source] = row
            self.next_waiting[source] = self.first_waiting[panel]
            self.first_waiting[panel] = source

    def solve(self, rhs: Floats) -> Floats:
        """The x of matrix @ x = rhs, by node."""
        if len(rhs) != self.matrix.size:
            raise ValueError(f"expected {self.matrix.size} values, not {len(rhs)}")
        x = cython.declare(vector[cython.double])
        load_doubles(x, rhs)
        self.solve_in_place(x.data())
        return doubles_array(x.data(), x.size())

    def solve_in_place(self, x: cython.p_double) -> None:
        supernodes, order = self.supernodes, self.matrix.order.data()
        permuted, spare = self.permuted.data(), self.spare.data()
        for place in range(self.matrix.size):
            permuted[place] = x[order[place]]
        for panel in range(supernodes.count):
            rows = supernodes.rows.data() + supernodes.rows_start[panel]
            panels.solve_forward(self.blas, self._panel(panel), rows, permuted, spare)
        if self.matrix.size > self.matrix.num_rows:
            for place in range(self.matrix.size):
                permuted[place] *= self.sign[supernodes.holding[place]]
        for panel in range(supernodes.count - 1, -1, -1):
            rows = supernodes.rows.data() + supernodes.rows_start[panel]
            panels.solve_backward(self.blas, self._panel(panel), rows, permuted, spare)
        for place in range(self.matrix.size):
            x[order[place]] = permuted[place]


@cython.cfunc
@cython.exceptval(check=False)
def _multiply(
    blas: Blas, target: dense.Block, keep: cython.double, factor: cython.double, left: dense.Block
) -> cython.void:
    """Add `left` times the transpose of its top, from the diagonal down."""
    width = target.width
    top = part_of(left, 0, 0, width, left.width)
    if width < TRIANGLE_WIDTH or left.width < TRIANGLE_WIDTH:
        blas.add_product(target, keep, factor, left, top)
        return
    blas.add_square(target, keep, factor, top)
    rest = part_of(left, width, 0, left.height - width, left.width)
    blas.add_product(part_of(target, width, 0, rest.height, width), keep, factor, rest, top)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _scatter(
    target: dense.Block,
    slots: cython.p_const_int,
    j: cython.int,
    height: cython.int,
    factor: cython.double,
    entries: cython.p_const_double,
) -> cython.void:
    column = target.data + slots[j] * target.stride
    for i in range(j, height):
        column[slots[i]] += factor * entries[i]
