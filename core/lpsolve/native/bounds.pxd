# Names for the numbering that the tree search uses for each column's two ends.
#
# A bound is 2 * column for the lower one, and 2 * column + 1 for the upper one.
# A literal is 2 * column + value: the statement that a binary column has that value.
# A branch is 2 * column for the child that rounds down, and 2 * column + 1 for the other.


cdef inline int column_of(int number) noexcept:
    return number >> 1


cdef inline int lower_bound(int column) noexcept:
    return 2 * column


cdef inline int upper_bound(int column) noexcept:
    return 2 * column + 1


cdef inline int bound_of(int column, bint is_upper) noexcept:
    return 2 * column + is_upper


cdef inline bint is_upper_bound(int bound) noexcept:
    return bound & 1


# The same column's other bound, or other branch.
cdef inline int opposite(int number) noexcept:
    return number ^ 1


cdef inline int negation(int literal) noexcept:
    return literal ^ 1


cdef inline int value_in(int literal) noexcept:
    return literal & 1


cdef inline bint rounds_up(int branch) noexcept:
    return branch & 1


# The bound that makes a literal true, or that a branch moves: the lower one, to go up.
cdef inline int bound_moved_by(int number) noexcept:
    return number ^ 1
