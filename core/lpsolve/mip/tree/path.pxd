cimport cython

from lpsolve.mip.lp.node_lp cimport NodeLp
from lpsolve.mip.tree.nodes cimport Node, Tree


# The nodes from the root to the present one, whose changes are on the domain's trail.
@cython.final
cdef class Path:
    cdef NodeLp relaxation
    cdef Tree tree
    cdef list nodes  # by depth; the path holds each

    cdef Node plant(self)  # a new root
    # Both take over the caller's hold on the node, and return false if it is infeasible.
    cdef bint enter(self, Node child) except -1  # a child of the last node
    cdef bint move_to(self, Node node) except -1
    cdef void keep_deductions(self, Node node) except *
    cdef void shorten(self, int length) except *
