cimport cython
from libcpp.vector cimport vector

from lpsolve.native.blas cimport Blas
from lpsolve.native.dense cimport Block
from lpsolve_plugins.methods.cholesky.matrix cimport ReducedMatrix
from lpsolve_plugins.methods.cholesky.supernodes cimport Supernodes


@cython.final
cdef class Factor:
    cdef readonly ReducedMatrix matrix
    cdef readonly Supernodes supernodes
    cdef readonly int dropped  # pivots, in the last factorization
    cdef Blas blas
    cdef double stiffening
    cdef vector[double] values
    cdef vector[Py_ssize_t] values_start
    cdef vector[double] sign  # by panel

    # A finished panel waits in the list of the next one that it updates, at its row `cursor`.
    cdef vector[int] first_waiting, next_waiting, cursor
    cdef vector[int] slot  # by place: its row in the panel in the making
    cdef vector[int] slots  # the same for the rows of the panel that updates it
    cdef vector[double] least, product, permuted, spare

    cdef void solve_in_place(self, double* x) noexcept  # by node
    cdef Block _panel(self, int panel) noexcept
    cdef void _assemble(self, int panel) noexcept
    cdef double _apply_update(self, int source, int panel) noexcept
    cdef void _wait(self, int source, int row) noexcept
