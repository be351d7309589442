cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix


# The vertices of a graph, in cells. A cell is named by the place in `order` at which it starts.
@cython.final
cdef class Partition:
    cdef SparseMatrix graph  # by vertex: its neighbours, with a whole number for each edge's colour
    cdef vector[int] order
    cdef vector[int] place, cell  # by vertex
    cdef vector[int] size  # by cell
    cdef vector[pair[int, int]] splits  # each new cell and the one that it left, oldest first
    cdef long long work

    cdef vector[int] queue  # the cells whose neighbours are yet to be told apart
    cdef vector[signed char] is_queued
    cdef vector[double] weight  # by vertex: the sum of its edges into the present cell
    cdef vector[int] touched
    cdef vector[pair[pair[int, double], int]] ranking  # the touched vertices, by cell and weight

    cdef void single_out(self, int vertex) except *  # gives it a cell of its own, and refines
    cdef void undo(self, int mark) noexcept  # back to this number of splits
