from lpsolve.interfaces.presolve.problem cimport WorkingModel
from lpsolve.interfaces.presolve.storage cimport Journal
from lpsolve.monitor cimport Monitor
from lpsolve.native.sums cimport Sum


# The plain edits and the queues of a Workspace. Each method's contract is in editor.py.
cdef class Editor(WorkingModel):
    cdef readonly long long changes  # the number of edits so far
    cdef readonly long long work  # operations so far
    cdef Journal changed_rows, changed_columns
    cdef Monitor monitor
    cdef object verdict  # None, Outcome.INFEASIBLE or Outcome.UNBOUNDED
    cdef bint halted
    cdef long long changes_before_pass, next_poll
    cdef double constant_rest  # what rounding took from `constant`

    cpdef int next_row(self) except -2
    cpdef int next_column(self) except -2
    cpdef bint spend(self, long long operations) except -1
    cpdef void declare_infeasible(self) except *
    cpdef void declare_unbounded(self) except *

    cpdef void set_column_bounds(self, int column, double lower, double upper) except *
    cpdef void set_row_bounds(self, int row, double lower, double upper) except *
    cpdef void set_cost(self, int column, double cost) except *
    cpdef void set_coefficient(self, int row, int column, double value) except *
    cpdef void delete_column(self, int column) except *
    cpdef void remove_row(self, int row) except *
    cpdef int add_row(self, double lower, double upper) except -1

    cdef int check_unprotected(self, int column) except -1
    cdef int write_entry(self, int row, int column, int entry, double value) except -1
    cdef int shift_row(self, int row, double amount) except -1
    cdef int shift_sides(self, int row, Sum amount) except -1
    cdef bint can_shift(self, int row, Sum amount) noexcept
    cdef int set_sides(self, int row, Sum lower, Sum upper) except -1
    cdef void add_to_constant(self, Sum amount) noexcept


cdef double cancelling_sum(double first, double second) noexcept
