cpdef double tidy(double value) noexcept
cpdef double decimal_remainder(double value) noexcept
