# The constants of basis_status.pxd, for mypy.
from typing import TypeAlias

from cython.cimports.libcpp.vector import vector

# Cython does not know this name, so a parameter keeps the reference type that its .pxd gives it.
Statuses: TypeAlias = vector[int]

BASIC: int
AT_LOWER: int
AT_UPPER: int
AT_ZERO: int
