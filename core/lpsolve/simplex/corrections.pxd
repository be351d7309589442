from lpsolve.simplex.resident_lp cimport ResidentLp

# Solves with the present basis for a residual of any size, in the model's own units. Each works
# in place on one number for each row, and returns False if all of them are zero.
# From the rows' residuals to the amounts, by position, that the basic values must fall by.
cdef bint solve_for_values(ResidentLp lp, double* residuals) except -1
# From the basic variables' reduced costs, by position, to the amounts that the duals must rise by.
cdef bint solve_for_duals(ResidentLp lp, double* residuals) except -1
