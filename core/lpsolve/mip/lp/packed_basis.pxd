from libcpp.vector cimport vector

from lpsolve.mip.lp.node_lp cimport NodeLp


cdef void pack_basis(NodeLp relaxation, vector[int]& packed) except *
# Retired cuts that are tight in the basis return to the LP.
cdef void unpack_basis(NodeLp relaxation, vector[int]& packed) except *
