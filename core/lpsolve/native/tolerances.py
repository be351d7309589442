"""The tolerances that more than one part of the solver needs.

Compiled modules cimport them, and plain Python imports them. A module names a number of its own
only where that tunes its own method, and decides nothing about what is right.
"""

import cython  # noqa: F401  (compiled, for the declarations of tolerances.pxd)

# Rounding errors, each as a share of the size of the numbers that were combined.

# Of one operation: 2**-53, and a little more, so that an error bound that is itself summed in
# floating point still holds.
ROUNDOFF = 1.12e-16
# Of a few operations. It also covers the difference between a decimal and its double.
ROUNDING = 1e-15
# Of a plain sum of some dozens of terms.
SUM_ERROR = 1e-14
# A sum this much smaller than its terms has no digit of its own left, and stands for zero.
CANCELLED = 1e-13
# What solving with the factors of a well-scaled basis leaves in place of a zero.
NOISE = 1e-12
# What is left of that after refinement in twice the precision.
VANISHED = 1e-24

# Distances, in the model's own units.

# Too small to mean anything: a value this near to zero, to a whole number or to a bound is there.
NEGLIGIBLE = 1e-9
# Propagation and rounding let a row be violated by this much, as the LP does by default.
FEASIBILITY = 1e-7
# An LP's value this near to a bound, or to a whole number, counts as being on it. It only steers
# the choice of cuts and branchings: nothing may be discarded on the strength of it.
NEAR = 1e-6
# Objectives nearer than this, or than this share of their size, count as equal.
RESOLUTION = 1e-9

# Sums of whole numbers up to this size are exact in floating point, with room to spare.
EXACT_WHOLE = 2.0**50

# Compiling makes C variables of the names above, which Python would not see.
globals().update(
    ROUNDOFF=ROUNDOFF,
    ROUNDING=ROUNDING,
    SUM_ERROR=SUM_ERROR,
    CANCELLED=CANCELLED,
    NOISE=NOISE,
    VANISHED=VANISHED,
    NEGLIGIBLE=NEGLIGIBLE,
    FEASIBILITY=FEASIBILITY,
    NEAR=NEAR,
    RESOLUTION=RESOLUTION,
    EXACT_WHOLE=EXACT_WHOLE,
)
