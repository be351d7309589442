cimport cython
from libcpp.vector cimport vector


# A vector held twice over: all of its values, and a list of where the nonzeros are.
# indices[:count] names every nonzero exactly once, in any order, and may name zeros too.
@cython.final
cdef class SparseVector:
    cdef readonly int size
    cdef readonly int count
    cdef vector[double] values
    cdef vector[int] indices  # has room for size + 1, so that a loop may write before it tests
    # A running mean of count / size. Each vector serves one purpose, so this predicts whether
    # the next solve into it will be hyper-sparse.
    cdef double expected_density

    cdef void resize(self, int size) except *  # also clears
    cdef void clear(self) noexcept
    cdef void insert(self, int index, double value) noexcept  # the index must not be listed yet
    cdef void copy_from(self, SparseVector other) noexcept
    cdef void reindex(self, double zero) noexcept  # list the values above `zero`; drop the rest
    cdef void note_density(self) noexcept
    cdef double squared_norm(self) noexcept
