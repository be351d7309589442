# The constants of basis_status.pxd, for mypy.
BASIC: int
AT_LOWER: int
AT_UPPER: int
AT_ZERO: int
