# The constants of reasons.pxd, for mypy.
DECIDED: int
DEDUCED: int
FIRST_CLAUSE: int
EXPLAINED: int
