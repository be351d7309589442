# The shared tolerances. tolerances.py gives their values and reasons.
cdef double ROUNDOFF, ROUNDING, SUM_ERROR, CANCELLED, NOISE, VANISHED
cdef double NEGLIGIBLE, FEASIBILITY, NEAR, RESOLUTION
cdef double EXACT_WHOLE
