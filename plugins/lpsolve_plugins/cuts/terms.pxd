# A term of a knapsack: the distance of a variable from one of its bounds.
cdef struct Term:
    int bound  # 2 * variable, plus one for the upper bound
    bint is_switched  # whether that is the variable bound
    double weight  # its coefficient in the knapsack
    double value  # in the LP's optimum
    double span  # the most that it can be
    double squared_norm
    double cut  # its coefficient in the best cut so far
