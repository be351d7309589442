cimport cython
from libcpp.pair cimport pair
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from lpsolve.interfaces.search cimport SearchView
from lpsolve.interfaces.separator cimport CutSink
from lpsolve.native.sparse_matrix cimport SparseMatrix


# The cuts that are not in the LP:  line k of `rows`, times the columns, is at most upper[k].
@cython.final
cdef class CutPool:
    cdef SearchView view
    cdef SparseMatrix rows
    cdef vector[double] upper, norms
    cdef vector[int] ages  # selections since it was last violated; -1 once it has left
    cdef vector[int] origins  # the number of the separator that found it, or -1
    cdef vector[long long] fingerprints
    cdef unordered_set[long long] known  # the fingerprints of those that have not left
    cdef vector[double] salts  # by column: random, for the fingerprints
    cdef vector[double] scales
    cdef public int lifetime  # the age at which a cut is forgotten
    cdef int capacity  # in entries

    cdef vector[pair[double, int]] ranking  # minus the score, and the cut
    cdef readonly CutSink chosen
    cdef vector[int] chosen_origins
    # The entries of the chosen cuts by column, as linked lists; each cut has the norm one.
    cdef vector[int] first_link, next_link, link_cut
    cdef vector[double] link_value
    cdef vector[double] products  # by chosen cut; zero between uses
    cdef vector[int] touched

    cdef void add(
        self, const int* columns, const double* coefficients, int count, double upper, int origin
    ) except *
    # Move violated cuts to `chosen`, within limits on their number and on their entries.
    cpdef int select(self, int most_cuts, int most_entries, double least_efficacy) except -1
