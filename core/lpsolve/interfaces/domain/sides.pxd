from libcpp.vector cimport vector

from lpsolve.interfaces.search_problem cimport Bounds, Problem
from lpsolve.native.sparse_matrix cimport SparseMatrix


# The rows' upper sides, then their lower sides, and last the objective, as  line @ x <= limit.
# An entry is indexed by the bound of its column that gives the least activity.
cdef class Sides(Bounds):
    cdef Problem problem
    cdef SparseMatrix sides
    cdef SparseMatrix sides_of  # line `bound`: the sides whose least activity depends on it
    cdef vector[double] limit, tolerance
    cdef vector[signed char] exact  # whether the activity is free of rounding errors

    # Call it once the bounds are set. A side without a limit is left out, unless `every_side`.
    cdef void load_sides(self, bint every_side) except *
