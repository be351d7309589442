cimport cython
from libcpp.vector cimport vector

from lpsolve.files.scanning cimport NameTable


# Collects a model as a reader meets it. The reader sets costs, bounds and marks in the vectors,
# and ends with `build(**other_model_fields)`. A method that passes a stated limit raises a
# ParseError with no place, to which the reader should add its own.
@cython.final
cdef class ModelAssembler:
    cdef readonly NameTable columns
    cdef vector[double] objective  # a new column has cost 0, and bounds 0 and infinity
    cdef vector[double] column_lower
    cdef vector[double] column_upper
    cdef vector[signed char] integer
    cdef vector[signed char] semicontinuous

    cdef readonly NameTable rows
    cdef vector[double] row_lower
    cdef vector[double] row_upper
    cdef vector[signed char] row_kinds  # values of lpsolve.RowKind

    cdef vector[int] entry_row
    cdef vector[int] entry_column
    cdef vector[double] entry_value
    cdef vector[int] start  # of each column, once the entries are grouped

    # The number of the column of that name, which is added if it is new.
    cdef int column(self, const unsigned char* name, Py_ssize_t length) except -1
    cdef int add_column(self, const unsigned char* name, Py_ssize_t length) except -1  # a new one
    # The new row's number. A row whose name is empty or already taken has no name.
    cdef int add_row(
        self, const unsigned char* name, Py_ssize_t length, int kind, double lower, double upper
    ) except -1
    # In any order, also ahead of the row itself. Repeats are summed, and zeros dropped.
    cdef int add_entry(self, int row, int column, double value) except -1
    cdef void drop_last_entry(self) noexcept

    cdef int _group_by_column(self) except -1
    cdef int _sort_by_row(self, int first, int end) except -1
    cdef int _merge_repeats(self) except -1
