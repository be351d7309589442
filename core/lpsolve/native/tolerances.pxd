# The shared tolerances. tolerances.py gives their values and reasons.
cdef double ROUNDOFF, ROUNDING, SUM_ERROR, CANCELLED, NOISE
cdef double NEGLIGIBLE, FEASIBILITY, NEAR
cdef double EXACT_WHOLE
