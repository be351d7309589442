"""BLAS for compiled code, from the function table that SciPy publishes.

A cimport of that table would load it with the importing module, whatever the model's size.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.cpython.pycapsule import PyCapsule_GetName, PyCapsule_GetPointer

from lpsolve.errors import LpSolveError
from lpsolve.native.blas_library import function_table

if TYPE_CHECKING:
    from lpsolve.native import dense
else:
    from cython.cimports.lpsolve.native import dense

# BLAS's letters for how a matrix is to be taken.
PLAIN = cython.declare(cython.char, ord("N"))
TRANSPOSED = cython.declare(cython.char, ord("T"))
UNIT_DIAGONAL = cython.declare(cython.char, ord("U"))
FROM_LEFT = cython.declare(cython.char, ord("L"))
FROM_RIGHT = cython.declare(cython.char, ord("R"))


@cython.final
@cython.cclass
class Blas:
    """See blas.pxd."""

    def __init__(self) -> None:
        self.gemm = cython.cast(dense.Gemm, _routine("dgemm"))
        self.syrk = cython.cast(dense.Syrk, _routine("dsyrk"))
        self.trsm = cython.cast(dense.Trsm, _routine("dtrsm"))
        self.gemv = cython.cast(dense.Gemv, _routine("dgemv"))
        self.trsv = cython.cast(dense.Trsv, _routine("dtrsv"))

    def add_product(
        self,
        target: dense.Block,
        keep: cython.double,
        factor: cython.double,
        left: dense.Block,
        right: dense.Block,
    ) -> None:
        _multiply(self, target, keep, factor, left, TRANSPOSED, right)

    def subtract_product(self, target: dense.Block, left: dense.Block, right: dense.Block) -> None:
        _multiply(self, target, 1.0, -1.0, left, PLAIN, right)

    def add_square(
        self, target: dense.Block, keep: cython.double, factor: cython.double, left: dense.Block
    ) -> None:
        self.syrk(
            b"L",
            b"N",
            cython.address(target.width),
            cython.address(left.width),
            cython.address(factor),
            left.data,
            cython.address(left.stride),
            cython.address(keep),
            target.data,
            cython.address(target.stride),
        )

    def add_image(
        self,
        target: cython.p_double,
        keep: cython.double,
        factor: cython.double,
        matrix: dense.Block,
        transposed: cython.bint,
        x: cython.p_double,
    ) -> None:
        step: cython.int = 1
        self.gemv(
            b"T" if transposed else b"N",
            cython.address(matrix.height),
            cython.address(matrix.width),
            cython.address(factor),
            matrix.data,
            cython.address(matrix.stride),
            x,
            cython.address(step),
            cython.address(keep),
            target,
            cython.address(step),
        )

    def divide_by_transpose(self, target: dense.Block, lower: dense.Block) -> None:
        _solve_triangle(self, FROM_RIGHT, TRANSPOSED, PLAIN, lower, target)

    def solve_lower(self, lower: dense.Block, transposed: cython.bint, x: cython.p_double) -> None:
        step: cython.int = 1
        self.trsv(
            b"L",
            b"T" if transposed else b"N",
            b"N",
            cython.address(lower.width),
            lower.data,
            cython.address(lower.stride),
            x,
            cython.address(step),
        )

    def solve_unit_lower(self, lower: dense.Block, target: dense.Block) -> None:
        _solve_triangle(self, FROM_LEFT, PLAIN, UNIT_DIAGONAL, lower, target)


@cython.cfunc
@cython.exceptval(check=False)
def _multiply(
    blas: Blas,
    target: dense.Block,
    keep: cython.double,
    factor: cython.double,
    left: dense.Block,
    transposition: cython.char,
    right: dense.Block,
) -> cython.void:
    blas.gemm(
        b"N",
        cython.address(transposition),
        cython.address(target.height),
        cython.address(target.width),
        cython.address(left.width),
        cython.address(factor),
        left.data,
        cython.address(left.stride),
        right.data,
        cython.address(right.stride),
        cython.address(keep),
        target.data,
        cython.address(target.stride),
    )


@cython.cfunc
@cython.exceptval(check=False)
def _solve_triangle(
    blas: Blas,
    side: cython.char,
    transposition: cython.char,
    diagonal: cython.char,
    lower: dense.Block,
    target: dense.Block,
) -> cython.void:
    factor: cython.double = 1.0
    blas.trsm(
        cython.address(side),
        b"L",
        cython.address(transposition),
        cython.address(diagonal),
        cython.address(target.height),
        cython.address(target.width),
        cython.address(factor),
        lower.data,
        cython.address(lower.stride),
        target.data,
        cython.address(target.stride),
    )


@cython.cfunc
@cython.exceptval(check=True)
def _routine(name: str) -> cython.p_void:
    capsule = function_table()[name]
    signature: bytes = PyCapsule_GetName(capsule)
    if b"int *" not in signature:
        raise LpSolveError(f"this SciPy's {name} does not take 32-bit integers")
    return PyCapsule_GetPointer(capsule, signature)
