# A set of slots is a bitmap: slot k is bit k & BIT_MASK of word k >> WORD_SHIFT.
cdef enum:
    WORD_SHIFT = 6
    BIT_MASK = 63
    GROUP_SHIFT = 3  # a group is the eight words of a cache line

# One instruction each, in GCC and Clang. The word must not be zero.
cdef extern from *:
    int trailing_zeros "__builtin_ctzll"(unsigned long long word) noexcept
    int leading_zeros "__builtin_clzll"(unsigned long long word) noexcept
    const unsigned long long ONE_BIT "1ULL"
