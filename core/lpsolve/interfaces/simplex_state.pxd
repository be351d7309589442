from libcpp.vector cimport vector

from lpsolve.interfaces.candidates cimport Candidates
from lpsolve.interfaces.factorization cimport Factorization
from lpsolve.monitor cimport Monitor
from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sparse_vector cimport SparseVector


# What a pricing rule sees of the simplex method. It may write only the candidates' weights.
cdef class SimplexState:
    cdef readonly int num_columns, num_rows, num_variables
    cdef readonly long long iterations
    cdef long long work  # operations so far; a rule adds its own
    cdef SparseMatrix matrix  # scaled, by column; row i's variable has the column -e_i
    cdef Factorization factorization
    cdef Monitor monitor  # ask its `should_stop` in any loop that may take long

    cdef vector[int] basic  # by position
    cdef vector[int] position  # by variable; -1 if it is nonbasic
    cdef vector[double] reduced_cost  # by variable; not kept for a fixed column
    cdef readonly Candidates rows  # by position: basic variables outside their bounds
    cdef readonly Candidates columns  # by variable: reduced costs of the wrong sign

    # The pivot in the making.
    cdef readonly int entering, leaving, leaving_position
    cdef readonly double pivot
    cdef readonly SparseVector pivot_column  # by position: the entering column, solved with B
    cdef readonly SparseVector inverse_row  # by row: the leaving position's row of B's inverse
    # The pivot row, inverse_row times each nonbasic column but the fixed ones of the model, packed.
    cdef int row_count
    cdef vector[int] row_variables
    cdef vector[double] row_entries

    cdef void load_column(self, int variable, SparseVector target) noexcept
    cdef double dot_column(self, int variable, const double* by_row) noexcept
