cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve_plugins.methods.cholesky.tree cimport EliminationTree


@cython.final
cdef class Supernodes:
    cdef readonly EliminationTree tree
    cdef readonly int count
    cdef vector[int] first  # each one's first place, and then the size
    cdef vector[int] height
    cdef vector[int] holding  # by place: its supernode

    # Predictions. Work is in the simplex method's units.
    cdef readonly double entries, bytes, factor_work, solve_work

    # After `find_rows`: each one's rows, in ascending order and so beginning with its own places.
    cdef vector[Py_ssize_t] rows_start
    cdef vector[int] rows

    cdef bint _can_join(self, int place, double nonzeros, int num_positive) noexcept
    cdef int _close(self, int end) except -1
    cdef int find_rows(self, SparseMatrix graph) except -1
