cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.node_selector cimport NodeSelector, OpenNodes


@cython.final
@cython.no_gc
cdef class PackedBasis:
    cdef vector[int] words


# A subproblem: its parent's, with some more bound changes.
@cython.final
@cython.no_gc
cdef class Node:
    cdef Node parent
    cdef int depth  # its place on a path
    cdef int branchings  # from the root: more than its depth if another process made some
    cdef int holders  # its living children, and one while it is open or on the path
    cdef vector[int] bounds
    cdef vector[double] values
    cdef int decisions  # the first so many changes are the branching; the rest were deduced
    cdef int mark  # while on the path: the length of the domain's trail before its changes

    cdef bint is_open
    cdef long long serial  # of its heap entries; a node that is opened again has older ones too
    cdef double bound, estimate  # of the best objective in its subtree
    cdef PackedBasis basis  # its parent's optimal one, or None

    # What the history needs to know once its LP is solved. `branch` is -1 if nothing.
    cdef int branch, parent_fractional
    cdef double distance, parent_objective

    cdef void add_change(self, int bound, double value) except *


# The open nodes, and the order in which they are taken.
@cython.final
cdef class Tree:
    cdef list plunge  # the open nodes of the present plunge, deepest last
    cdef list by_bound, by_rank  # heaps of the others; taken nodes linger in one of them
    cdef readonly long long open_nodes, memory
    cdef public long long memory_limit
    cdef public double closed_share  # of the whole tree, if each branching halves a subtree
    cdef long long serial
    cdef readonly NodeSelector selector
    cdef OpenNodes state  # what the selector sees

    cdef void adopt(self, Node parent, Node child) except *
    cdef void note(self, Node node, int bound, double value) except *  # a deduced change
    cdef void push(self, Node node) except *
    cdef void shelve(self, Node node) except *  # as `push`, for a node that is of no plunge
    cdef Node take(self, double cutoff)
    cdef Node take_apart(self, double cutoff)  # as `take`, for another process
    cdef void count_as_closed(self, Node node) noexcept
    cdef void release(self, Node node) except *
    cpdef double best_bound(self) except? -1
    cpdef void prune(self, double cutoff) except *
