from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sparse_vector cimport SparseVector


# The contract of each method is its docstring in factorization.py.
cdef class Factorization:
    cdef public int default_max_updates  # used when -r is not given
    cdef public long long work  # operations so far; work limits read it instead of a clock
    cdef public long long nonzeros  # in the factors, as of the last `factorize`

    # Filled by `mark_dependent`; the core clears them before each `factorize`.
    cdef vector[int] dependent_columns
    cdef vector[int] uncovered_rows
    cdef object should_stop  # the monitor's, while the core can do without the factors; else None

    cpdef void configure(self, object options) except *
    cpdef void factorize(self, SparseMatrix basis) except *
    cpdef void mark_dependent(self, int column, int row) except *
    cpdef void ftran(self, SparseVector rhs) except *
    cpdef void btran(self, SparseVector rhs) except *
    cpdef void ftran_entering(self, SparseVector rhs) except *
    cpdef void btran_leaving(self, SparseVector rhs) except *
    cpdef bint update(self, int position, SparseVector column) except -1
    cpdef bint is_worth_refactorizing(self) except -1
    cpdef bint save(self) except -1
    cpdef void restore(self) except *
    cpdef void poll(self) except *
