cimport cython

from lpsolve.interfaces.presolve.editor cimport Editor
from lpsolve.interfaces.presolve.undo cimport Undo
from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve.native.sums cimport Sum


# What a pass is given. It reads through WorkingModel, and changes things through the reductions here,
# which record their own undo, or through the plain edits of Editor and a record of its own.
@cython.final
cdef class Workspace(Editor):
    cdef readonly object options
    cdef readonly bint keep_ties  # every optimum must survive, not just one
    cdef readonly object relax  # makes a Relaxation of a model
    cdef list records
    cdef SparseMatrix saved

    cpdef void fix_column(self, int column, double value) except *
    cpdef void fix_row(self, int row, bint at_lower) except *
    cpdef bint row_to_bounds(self, int row) except -1
    cpdef void substitute(self, int column, int row) except *
    cpdef void release_bounds(self, int column) except *
    cpdef void pin_column(self, int column, double value) except *
    cpdef bint can_substitute(self, int column, int row, double side) except -1

    cpdef void push(self, Undo record) except *
    # Keep a copy of a line for an undo record, and return its number in Answer.saved.
    cdef int save_row(self, int row) except -1
    cdef int save_column(self, int column) except -1

    cdef int _check_value(self, int column, double value) except -1
    cdef double _bound_from(self, int row, int column, double value, bint upper) noexcept
    cdef bint _can_eliminate(self, int target, int row, int column, Sum factor) noexcept
    cdef bint _can_pass_cost(self, int row, int column, Sum price) noexcept
    cdef int _eliminate(self, int row, int line, int column, Sum factor) except -1
