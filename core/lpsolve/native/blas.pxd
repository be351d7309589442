cimport cython

from lpsolve.native.dense cimport Block, Gemm, Gemv, Syrk, Trsm, Trsv


# Dense kernels. Making the first one loads SciPy's BLAS, which takes about 20 ms.
@cython.final
cdef class Blas:
    cdef Gemm gemm
    cdef Syrk syrk
    cdef Trsm trsm
    cdef Gemv gemv
    cdef Trsv trsv

    # target = keep * target + factor * left @ right.T
    cdef void add_product(
        self, Block target, double keep, double factor, Block left, Block right
    ) noexcept
    # The same for left @ left.T, and for the lower triangle alone.
    cdef void add_square(self, Block target, double keep, double factor, Block left) noexcept
    cdef void subtract_product(self, Block target, Block left, Block right) noexcept  # left @ right
    # target = keep * target + factor * matrix @ x, or with the transpose
    cdef void add_image(
        self, double* target, double keep, double factor, Block matrix, bint transposed, double* x
    ) noexcept
    cdef void divide_by_transpose(self, Block target, Block lower) noexcept  # target @ lower.T^-1
    cdef void solve_lower(self, Block lower, bint transposed, double* x) noexcept
    cdef void solve_unit_lower(self, Block lower, Block target) noexcept  # ones on its diagonal
