cimport cython
from libcpp.vector cimport vector

from lpsolve.interfaces.domain.bounds cimport Domain
from lpsolve.mip.domain.conflict cimport ConflictAnalysis
from lpsolve.native.sparse_matrix cimport SparseMatrix


@cython.final
cdef class OrderedSets:
    cdef Domain domain
    cdef ConflictAnalysis analysis
    cdef SparseMatrix places  # by column: its sets, each with its entry in `problem.sets`
    cdef bint has_started
    cdef vector[int] because

    # Follows up the trail's changes from this position on. True if it has added any.
    cdef bint propagate(self, int first) except -1
