cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView


# The fractional columns of a node, lowest first. A rule writes `scores`.
@cython.final
cdef class BranchingCandidates:
    cdef readonly int count
    cdef vector[int] columns
    cdef vector[double] fractions  # each value's distance above its floor
    cdef vector[double] scores


# The contract of each method is its docstring in branching.py.
cdef class BranchingRule:
    cdef public bint uses_pseudo_costs, orders_children

    cpdef void score(self, SearchView view, BranchingCandidates candidates) except *
