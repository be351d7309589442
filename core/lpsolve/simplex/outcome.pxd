# How a run of the simplex method ended.
cdef enum Outcome:
    OPTIMAL
    INFEASIBLE
    UNBOUNDED
    CUT_OFF  # the duals show an optimum above the cutoff
    ITERATION_LIMIT
    STOPPED  # by the monitor
    FAILED  # numerical trouble that no recovery mended
    RUNNING  # inside the methods only

cdef enum:
    NO_ITERATION_LIMIT = 2147483647
