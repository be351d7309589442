"""Dense work on one panel of the factor: a lower triangle, with a rectangle below it.

LAPACK's Cholesky would stop at a pivot that has cancelled. Here such a pivot becomes huge instead,
which takes its row out of the system (Wright, "Modified Cholesky factorizations in interior-point
algorithms for linear programming", 1999).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import sqrt

if TYPE_CHECKING:
    from lpsolve.native import dense
    from lpsolve.native.blas import Blas
    from lpsolve.native.dense import part_of
else:
    from cython.cimports.lpsolve.native import dense
    from cython.cimports.lpsolve.native.blas import Blas
    from cython.cimports.lpsolve.native.dense import part_of

# Its square is still far from overflow.
HUGE_PIVOT = cython.declare(cython.double, 1e50)
# Up to this width a triangle is factorized by plain loops, and up to this area a whole panel.
PLAIN_WIDTH = cython.declare(cython.int, 16)
PLAIN_AREA = cython.declare(cython.int, 200)
# Narrower panels are solved by plain loops.
SOLVED_BY_BLAS = cython.declare(cython.int, 4)


def factorize_panel(blas: Blas, panel: dense.Block, least: cython.p_const_double) -> cython.int:
    width, height = panel.width, panel.height
    if width == 1 or width * height <= PLAIN_AREA:
        return _factorize_plainly(panel, least)
    if width <= PLAIN_WIDTH:
        triangle = part_of(panel, 0, 0, width, width)
        dropped = _factorize_plainly(triangle, least)
        if height > width:
            blas.divide_by_transpose(part_of(panel, width, 0, height - width, width), triangle)
        return dropped
    half: cython.int = (width // 2 + PLAIN_WIDTH - 1) // PLAIN_WIDTH * PLAIN_WIDTH
    dropped = factorize_panel(blas, part_of(panel, 0, 0, height, half), least)
    rest = part_of(panel, half, half, height - half, width - half)
    left = part_of(panel, half, 0, rest.height, half)
    blas.add_product(rest, 1.0, -1.0, left, part_of(left, 0, 0, rest.width, half))
    return dropped + factorize_panel(blas, rest, least + half)


@cython.cfunc
@cython.exceptval(check=False)
def _factorize_plainly(panel: dense.Block, least: cython.p_const_double) -> cython.int:
    dropped: cython.int = 0
    for j in range(panel.width):
        column = panel.data + j * panel.stride
        for k in range(j):
            earlier = panel.data + k * panel.stride
            factor = earlier[j]
            for i in range(j, panel.height):
                column[i] -= factor * earlier[i]
        is_sound: cython.bint = column[j] > least[j]
        dropped += not is_sound
        column[j] = sqrt(column[j]) if is_sound else HUGE_PIVOT
        reciprocal = 1.0 / column[j]
        for i in range(j + 1, panel.height):
            column[i] *= reciprocal
    return dropped


def solve_forward(
    blas: Blas,
    panel: dense.Block,
    rows: cython.p_const_int,
    x: cython.p_double,
    spare: cython.p_double,
) -> None:
    width, own = panel.width, x + rows[0]
    if width < SOLVED_BY_BLAS or width * panel.height <= PLAIN_AREA:
        for j in range(width):
            column = panel.data + j * panel.stride
            value = own[j] / column[j]
            own[j] = value
            for i in range(j + 1, panel.height):
                x[rows[i]] -= value * column[i]
        return
    blas.solve_lower(panel, False, own)
    below = part_of(panel, width, 0, panel.height - width, width)
    blas.add_image(spare, 0.0, 1.0, below, False, own)
    for i in range(below.height):
        x[rows[width + i]] -= spare[i]


def solve_backward(
    blas: Blas,
    panel: dense.Block,
    rows: cython.p_const_int,
    x: cython.p_double,
    spare: cython.p_double,
) -> None:
    width, own = panel.width, x + rows[0]
    if width < SOLVED_BY_BLAS or width * panel.height <= PLAIN_AREA:
        for j in range(width - 1, -1, -1):
            column = panel.data + j * panel.stride
            value = own[j]
            for i in range(j + 1, panel.height):
                value -= column[i] * x[rows[i]]
            own[j] = value / column[j]
        return
    below = part_of(panel, width, 0, panel.height - width, width)
    for i in range(below.height):
        spare[i] = x[rows[width + i]]
    blas.add_image(own, 1.0, -1.0, below, True, spare)
    blas.solve_lower(panel, True, own)
