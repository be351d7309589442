# The border between numpy arrays and C++ vectors. Data cross it by copy, so that no Python
# object ever points into storage that may move.

from libcpp.vector cimport vector

# Convert any one-dimensional array-like, and copy it into `target`.
cdef int load_doubles(vector[double]& target, object source) except -1
cdef int load_ints(vector[int]& target, object source) except -1
cdef int load_bytes(vector[signed char]& target, object source) except -1

# New float64, int32 and int8 arrays.
cdef object doubles_array(const double* data, Py_ssize_t size)
cdef object ints_array(const int* data, Py_ssize_t size)
cdef object bytes_array(const signed char* data, Py_ssize_t size)
