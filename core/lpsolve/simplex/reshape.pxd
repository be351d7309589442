from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.simplex.simplex cimport Simplex

# Both keep the basis and its pricing weights. New rows are basic, with both bounds zero.
cdef void append_rows(Simplex simplex, SparseMatrix rows) except *
cdef void remove_rows(Simplex simplex, const signed char* doomed) except *
