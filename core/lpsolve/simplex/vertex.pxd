cimport cython
from libcpp.vector cimport vector

from lpsolve.native cimport sums
from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.simplex.resident_lp cimport ResidentLp


# The point and the duals of an LP's present basis, to about 30 digits, in the model's own units.
@cython.final
cdef class Vertex:
    cdef ResidentLp lp
    cdef SparseMatrix matrix  # unscaled, by column
    cdef vector[double] cost, lower, upper  # by variable
    cdef double constant
    # By variable. A row's reduced cost is its dual; those of the columns need `price`.
    cdef vector[sums.Sum] values, reduced_costs
    cdef vector[sums.Sum] activities
    cdef vector[double] residuals

    cpdef void compute(self, int rounds) except *  # each round gains about 12 digits
    cdef sums.Sum price(self, int column) noexcept
    cdef double objective(self) noexcept
