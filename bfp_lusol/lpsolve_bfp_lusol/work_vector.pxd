cimport cython
from libcpp.vector cimport vector

from lpsolve.native.sparse_vector cimport SparseVector


# The nonzeros of a work vector, kept from a solve for the next update.
@cython.final
cdef class Packed:
    cdef int count
    cdef vector[int] slots
    cdef vector[double] values


# The vector that a solve works on, indexed by slot. It is all zero between solves.
@cython.final
cdef class WorkVector:
    cdef int size, num_words, num_groups
    cdef vector[double] values
    cdef vector[unsigned long long] marks  # while `is_sparse`, covers every nonzero
    cdef vector[short] has_marks  # by group of words
    cdef bint is_sparse
    cdef double zero  # values this small are rounding noise
    cdef vector[double] kept  # lets `unload` drop the noise without a branch

    cdef int resize(self, int size) except -1
    # `scale` is by slot; `load` takes NULL for none. It leaves `source` empty; `unload`, this one.
    cdef void load(self, SparseVector source, const int* slot_of, const double* scale) noexcept
    cdef void unload(
        self, SparseVector target, const int* slot_of, const int* index_of, const double* scale
    ) noexcept
    cdef double dot(self, Packed first, Packed second) noexcept
    cdef int pack(self, Packed target) except -1

    cdef void _clear(self) noexcept
    cdef void _unload_marked(
        self, SparseVector target, const int* index_of, const double* scale
    ) noexcept
