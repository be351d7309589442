# The constants of outcome.pxd, for mypy.
OPTIMAL: int
INFEASIBLE: int
UNBOUNDED: int
CUT_OFF: int
ITERATION_LIMIT: int
STOPPED: int
FAILED: int
RUNNING: int
NO_ITERATION_LIMIT: int
