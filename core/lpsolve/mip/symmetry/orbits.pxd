cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.domain.bounds cimport Domain
from lpsolve.native.sparse_matrix cimport SparseMatrix


@cython.final
cdef class Orbits:
    cdef Domain domain
    cdef SparseMatrix permutations  # each line: the columns that it moves, with their images
    cdef SparseMatrix moves  # by column: the permutations that move it, with its images
    cdef vector[int] orbit  # the result of `find`, which starts with its column
    cdef readonly long long calls, successes

    # Each holds the number of the last call of `find` for which it was true.
    cdef vector[long long] is_member  # by column
    cdef vector[long long] is_usable, is_useless  # by permutation

    cdef void find(self, int column) except *  # the columns that can take its place at this node
