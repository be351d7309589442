cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView
from lpsolve.mip.tree.nodes cimport Node


# The ways to split a node in two. Each method that succeeds leaves new nodes in `down` and `up`.
@cython.final
cdef class Splitter:
    cdef SearchView view
    cdef Node down, up
    cdef double lean  # from 0 to 1: how much nearer the LP's solution is to `up`
    cdef vector[double] sizes  # by column: its largest coefficient, the objective's included
    cdef vector[double] priorities  # by set

    cdef void split_integer(self, int column, double value) except *
    cdef bint split_clique(self, int column) except -1
    # These two act on a violation by more than the tolerance.
    cdef bint split_hole(self, double tolerance) except -1
    cdef bint split_set(self, double tolerance) except -1
    cdef bint split_leak(self) except -1  # on a violation within the tolerances that matters
    cdef bint split_undecided(self) except -1  # on any discrete choice that is still open
    cdef bint split_along(self, const double* ray) except -1  # on a hole or set that it touches
