cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


# A point, or a direction.
@cython.final
cdef class Variables:
    cdef vector[double] x, y
    cdef vector[double] gap, z  # by side


@cython.final
cdef class Iterate:
    cdef SparseMatrix columns
    cdef readonly int num_rows, num_columns, num_sides
    cdef vector[double] cost, rhs
    cdef vector[int] column_of  # by side
    cdef vector[double] sign, bound  # by side
    cdef vector[int] free
    cdef Variables point

    # After `measure`: what each equation lacks.
    cdef vector[double] row_residual, cost_residual, side_residual
    cdef readonly double primal_error, dual_error  # the largest of those
    cdef readonly double primal_objective, dual_objective, mean_product

    cdef void measure(self) noexcept
    cdef void move(self, Variables direction, double primal_step, double dual_step) noexcept
