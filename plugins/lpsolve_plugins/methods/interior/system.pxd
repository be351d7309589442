cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve_plugins.methods.cholesky.factor cimport Factor
from lpsolve_plugins.methods.cholesky.matrix cimport ReducedMatrix


@cython.final
cdef class NewtonSystem:
    cdef SparseMatrix columns
    cdef ReducedMatrix matrix
    cdef readonly Factor factor
    cdef readonly int num_rows, num_columns, solves
    cdef readonly double error  # the largest that the last refinement left
    cdef vector[double] curvature  # D, by column
    cdef vector[double] by_node, residual, image, spare_x, spare_g

    cdef bint factorize(self, double unit, double caution, object should_stop) except -1
    cdef void solve(self, const double* g, const double* r, double* dx, double* dy) noexcept
    cdef void refine(
        self, const double* g, const double* r, double* dx, double* dy, double tolerance
    ) noexcept
    cdef void _expand(self, const double* g, double* dx) noexcept
    cdef void _multiply(self, const double* dx, const double* dy, double* image) noexcept
