# lpsolve.BasisStatus, for compiled code.
cdef enum:
    BASIC = 0
    AT_LOWER = 1
    AT_UPPER = 2
    AT_ZERO = 3
