cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView


# Row rows[k], times multipliers[k], is the inflow of node k less its outflow.
@cython.final
cdef class Network:
    cdef SearchView view
    cdef vector[int] rows
    cdef vector[double] multipliers
    cdef vector[int] ends  # at 2 * column the node that it leaves, then the one that it enters; or -1
    cdef vector[int] arcs  # the columns that have an end
    cdef vector[signed char] is_waiting  # by row: whether it may yet become a node
