from lpsolve.interfaces.presolve.workspace cimport Workspace


# Changes a coefficient, and the row's bounds so that nothing changes with the column at `pivot`.
# Does nothing if the bounds would lose digits that matter.
cdef void shrink(Workspace workspace, int row, int column, double value, double pivot) except *
