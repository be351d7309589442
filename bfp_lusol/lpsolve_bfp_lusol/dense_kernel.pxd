cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.factorization cimport Factorization
from lpsolve.native.blas cimport Blas
from lpsolve_bfp_lusol.nucleus cimport Nucleus


@cython.final
cdef class DenseKernel:
    cdef vector[int] rows, columns  # the basis's own numbers for those of the block
    cdef vector[int] place_of_row
    cdef vector[double] block  # by columns

    # Eliminates all that is still active. The owner is polled.
    cdef int finish(self, Nucleus nucleus, Factorization owner) except -1

    cdef int _eliminate(self, Nucleus nucleus, Factorization owner, Blas blas) except -1
    cdef long long _update_panel(self, Blas blas, int first_column, int rank) noexcept
    cdef int _gather(self, Nucleus nucleus) except -1
    cdef long long _apply_pivots(self, double* column, int first, int rank) noexcept
    cdef void _swap_rows(self, int first, int second) noexcept
    cdef int _store(self, Nucleus nucleus, int column, const double* values) except -1
