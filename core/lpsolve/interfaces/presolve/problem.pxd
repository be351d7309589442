from libcpp.vector cimport vector

from lpsolve.interfaces.presolve.storage cimport Lines
from lpsolve.native.sums cimport Sum


# The reading half of a Workspace. Compiled passes read the fields directly, and never write them.
# `cpdef` methods check their arguments; `cdef` methods trust them.
cdef class WorkingModel:
    cdef readonly int num_rows, num_columns  # removed ones too: numbers never change
    cdef readonly int rows_left, columns_left, nonzeros
    cdef readonly bint is_lp  # as the model came; only then are duals and a basis restored
    cdef readonly double tolerance  # by how much a row may be violated

    cdef Lines rows, columns  # a removed line is empty
    cdef vector[signed char] row_alive, column_alive
    cdef vector[double] row_lower, row_upper
    cdef vector[double] cost, lower, upper  # a semi-continuous column's bounds include zero
    cdef vector[signed char] integer
    cdef vector[signed char] guarded  # protected: semi-continuous, or in a special ordered set
    cdef double constant
    cdef list sets
    cdef object original

    # At 2 * row for the least activity, and at 2 * row + 1 for the greatest:
    cdef vector[double] finite_sum  # of the terms that are finite
    cdef vector[int] infinite_terms
    cdef vector[double] magnitude  # the sum of the finite terms' magnitudes
    cdef vector[double] peak  # the greatest magnitude since the sum was last computed afresh
    cdef vector[double] shifted  # by row: the largest amount ever taken off its bounds
    cdef vector[Sum] activities  # `finite_sum`, in twice the precision
    cdef vector[double] inexact  # the part of `magnitude` whose factors are not both whole
    # At 2 * row for the lower bound, and at 2 * row + 1 for the upper, with their errors.
    cdef vector[Sum] sides

    cpdef double min_activity(self, int row) except? -1
    cpdef double max_activity(self, int row) except? -1
    cpdef bint is_lower_implied(self, int column) except -1
    cpdef bint is_upper_implied(self, int column) except -1
    cpdef double coefficient(self, int row, int column) except? -1

    # The bounds that one row puts on its column, whose coefficient there is `value`.
    cdef double implied_lower(self, int row, int column, double value) noexcept
    cdef double implied_upper(self, int row, int column, double value) noexcept
    # The activity of the row without that column, with rounding errors on the safe side.
    cdef double min_rest(self, int row, int column, double value) noexcept
    cdef double max_rest(self, int row, int column, double value) noexcept
    cdef double rounding_error(self, int row, bint greatest) noexcept  # of that activity
    # The least or the greatest activity, less the lower or the upper bound, with all its doubt.
    cdef Sum gap(self, int row, bint greatest, bint at_upper) noexcept
    # The column's value that puts the row at that bound, with the rest at that extreme.
    cdef Sum solved_for(
        self, int row, int column, double value, bint greatest, bint at_upper
    ) noexcept
    # Whether the row, kept from passing that bound, holds the column within this one of its own.
    cdef bint implies(self, int row, int column, double value, bint at_upper, bint upper) noexcept
    cdef double reach(self, int column) noexcept  # the greatest magnitude within its bounds
    # The most by which a row multiplies an error in the column, and at least one.
    cdef double leverage(self, int column) noexcept
    # Whether a derived number may be stored without its error. An LP's answer is proven on the
    # original model, so there it always may.
    cdef bint is_harmless(self, double error) noexcept
    # Whether a column that could move only this far may be held still.
    cdef bint can_ignore_move(self, int column, double distance) noexcept
    cdef bint is_clear_violation(self, int row, double violation, double size) noexcept
    cdef bint is_equation(self, int row) noexcept
    cdef bint is_binary(self, int column) noexcept  # and not protected
    # Whether a move of a column with this coefficient, in this direction, can violate the row.
    cdef bint locks(self, int row, double value, bint upwards) noexcept
    # Whether the row, held at `side`, makes the column whole when its other columns are.
    cdef bint keeps_whole(self, int row, int column, double side) noexcept
    cdef int find(self, int row, int column) noexcept  # the entry in `rows`, or -1

    cdef int check_row(self, int row) except -1
    cdef int check_column(self, int column) except -1
    cdef void count_term(self, int row, int column, double value, int sign) noexcept
    cdef void recount(self, int row) noexcept
    cdef int _size_rows(self) except -1
    cdef bint _is_implied(self, int column, bint upper) noexcept
    cdef Sum _rest(self, int row, bint greatest, double value, double bound) noexcept
    cdef Sum _without(self, int row, int column, double value, bint greatest) noexcept
    cdef object _matrix(self, vector[int] rows, vector[int] columns)
