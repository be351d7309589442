from lpsolve.native cimport sums

cpdef double tidy(double value) noexcept
cpdef double decimal_remainder(double value) noexcept
cdef double decimal_near(double value, double error) noexcept
cdef sums.Sum as_written(double value) noexcept
cdef sums.Sum plus_written(sums.Sum total, double value, sums.Sum factor) noexcept
