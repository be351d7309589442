# What `NodeSelector.select` may answer. Python has them as `Next`.
cdef enum:
    NEWEST
    LOWEST_BOUND
    FIRST_RANKED


# The state of the tree when a node is to be chosen. A selector only reads it.
cdef class OpenNodes:
    cdef readonly long long count
    cdef readonly double lowest_bound, cutoff
    cdef readonly bint has_incumbent
    cdef readonly bint can_plunge  # whether the present plunge has left a node open
    cdef readonly double newest_bound  # of the deepest such node
    cdef readonly int backtracks  # the nodes that the present plunge has come back to
    cdef readonly long long plunges
    cdef readonly long long taken, taken_at_incumbent  # choices so far, and before the incumbent


# The contract of each method is its docstring in node_selector.py.
cdef class NodeSelector:
    cpdef void start(self, object options) except *
    cpdef double rank(self, double bound, double estimate, int depth) except? -1
    cpdef int select(self, OpenNodes nodes) except? -1
