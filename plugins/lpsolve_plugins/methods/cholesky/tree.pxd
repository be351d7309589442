cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


@cython.final
cdef class EliminationTree:
    cdef int size
    cdef vector[int] place_of  # by node
    # By place.
    cdef vector[int] order
    cdef vector[int] parent  # `size` for a root
    cdef vector[int] count  # of the factor's column, with its diagonal
    cdef vector[int] subtree_size

    cdef int _find_parents(self, SparseMatrix graph) except -1
    cdef int _postorder(self) except -1
    cdef int _count_entries(self, SparseMatrix graph) except -1
