# Why a bound was changed. A reason of zero or more is the side of a row that implied it.
cdef enum:
    DECIDED = -1  # by a branching, or by a heuristic
    DEDUCED = -2  # it follows from the changes before it, in a way that is not recorded
    EXPLAINED = -3  # by a plugin, which has told conflict analysis why
    FIRST_CLAUSE = -4  # conflict clause k is the reason FIRST_CLAUSE - k
