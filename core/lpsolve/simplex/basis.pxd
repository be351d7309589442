from lpsolve.simplex.tableau cimport Tableau

# Rebuilds the positions from `status`, which may name too many basic variables or too few.
# Call `park_weights` before changing the statuses, and `factorize` before the next solve.
cdef void assign_positions(Tableau tableau) except *
cdef void park_weights(Tableau tableau) noexcept

# Returns whether the basis was singular and had to be changed: values and duals are then stale.
cdef bint factorize(Tableau tableau) except -1
# From no basic variables: makes basic those of these that are clearly independent, and then rows.
cdef void complete(Tableau tableau, const int* variables, int count) except *
